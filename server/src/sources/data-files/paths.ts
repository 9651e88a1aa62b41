// The file that an expression names, opens or reads, where that is plain in the code.
import { fileOf } from '../../binder/scope';
import { keywordOf } from '../../checker/annotations/variables';
import { importedNameOf, textOf } from '../../checker/names/definitions';
import type { Call, Expression, FString, Subscript } from '../../syntax/nodes';
import { type Passed, plainValueOf } from '../plain-values';
import { defaultOfOption } from '../settings/argparse';

/** Real paths take a dozen steps. The limit ends cycles, and constants that double at each step. */
const MAX_PATH_STEPS = 100;

const OPENS = /^(?:(?:io|codecs|aiofiles)\.)?open$/;
const JOINS = /^(?:os\.path\.join|pathlib\.(?:Pure)?(?:Posix)?Path)$/;
const KEEPS_PATH = /^(?:str|os\.fspath|os\.path\.(?:abspath|realpath|normpath|expanduser))$/;
const CURRENT_FOLDER = /^(?:os\.getcwd|pathlib\.Path\.cwd)$/;
const METHODS_KEEPING_PATH = /^(?:resolve|absolute|expanduser|as_posix)$/;
const METHODS_KEEPING_CONTENT = /^(?:read|readlines|splitlines|decode|strip|rstrip)$/;

export function firstArgumentOf({ args: [first] }: Call): Expression | undefined {
  return first?.stars === 0 ? first.value : undefined;
}

function joined(parts: readonly (string | undefined)[]): string | undefined {
  if (!parts.every((part) => part !== undefined)) return undefined;
  return parts.reduce((path, part) => (path === '' || part.startsWith('/') ? part : `${path}/${part}`), '');
}

function parentOf(path: string | undefined, levels = 1): string | undefined {
  return path === undefined ? undefined : joined([path, ...Array<string>(levels).fill('..')]);
}

export class PathReader {
  /** What the file was opened with, once `sourceOf` has found it. */
  encoding: string | undefined;
  private steps = 0;

  constructor(private readonly passed: Passed) {}

  /** The path of an open file, or of the file whose text this is. */
  sourceOf(written: Expression | undefined): string | undefined {
    const value = this.follow(written);
    // An option of type `FileType` is opened by argparse.
    if (value?.kind === 'Attribute') return this.pathOf(defaultOfOption(value, this.passed));
    if (value?.kind === 'Await') return this.sourceOf(value.value);
    if (value?.kind !== 'Call') return undefined;
    const { callee } = value;
    const encoding = keywordOf(value, 'encoding');
    if (encoding) this.encoding = this.pathOf(encoding) ?? 'utf-8-sig';
    if (OPENS.test(importedNameOf(callee) ?? ''))
      return this.pathOf(keywordOf(value, 'file') ?? firstArgumentOf(value));
    if (callee.kind !== 'Attribute') return undefined;
    if (/^(?:open|read_text|read_bytes)$/.test(callee.name)) return this.pathOf(callee.value);
    return METHODS_KEEPING_CONTENT.test(callee.name) ? this.sourceOf(callee.value) : undefined;
  }

  private follow(written: Expression | undefined): Expression | undefined {
    return written && ++this.steps <= MAX_PATH_STEPS ? plainValueOf(written, this.passed) : undefined;
  }

  pathOf(written: Expression | undefined): string | undefined {
    const value = this.follow(written);
    switch (value?.kind) {
      case 'String':
        return value.value;
      case 'FString':
        return this.pathOfTemplate(value);
      case 'Name':
        return value.id === '__file__' ? fileOf(value).path : undefined;
      case 'Attribute':
        return value.name === 'parent'
          ? parentOf(this.pathOf(value.value))
          : this.pathOf(defaultOfOption(value, this.passed));
      case 'Subscript':
        return this.pathOfAncestor(value);
      case 'Binary': {
        const [left, right] = [this.pathOf(value.left), this.pathOf(value.right)];
        if (value.operator === '/') return joined([left, right]);
        return value.operator === '+' && left !== undefined && right !== undefined ? left + right : undefined;
      }
      case 'Logical':
        return value.operator === 'or' ? this.pathOf(value.operands.at(-1)) : undefined;
      case 'Call':
        return this.pathOfCall(value);
      default:
        return undefined;
    }
  }

  private pathOfAncestor({ value, index }: Subscript): string | undefined {
    const isAncestor = value.kind === 'Attribute' && value.name === 'parents' && /^\d$/.test(textOf(index));
    return isAncestor ? parentOf(this.pathOf(value.value), Number(textOf(index)) + 1) : undefined;
  }

  private pathOfTemplate(template: FString): string | undefined {
    const parts = /^f(["'])([^"'\\]*)\1$/.exec(textOf(template))?.[2]?.split(/\{[\w.]+\}/);
    if (parts?.length !== template.fields.length + 1) return undefined;
    const fields = template.fields.map((field) => this.pathOf(field));
    return fields.includes(undefined) ? undefined : parts.map((part, index) => part + (fields[index] ?? '')).join('');
  }

  private pathOfCall(call: Call): string | undefined {
    const { callee, args } = call;
    const name = importedNameOf(callee) ?? '';
    const parts = (): (string | undefined)[] => args.map(({ stars, value }) => this.pathOf(stars ? undefined : value));
    if (JOINS.test(name)) return joined(parts());
    if (KEEPS_PATH.test(name)) return this.pathOf(firstArgumentOf(call));
    if (CURRENT_FOLDER.test(name)) return '.';
    if (name === 'os.path.dirname') return parentOf(this.pathOf(firstArgumentOf(call)));
    if (name === 'os.getenv' || name === 'os.environ.get') return this.pathOf(args[1]?.value);
    if (callee.kind !== 'Attribute') return undefined;
    const base = this.pathOf(callee.value);
    if (METHODS_KEEPING_PATH.test(callee.name)) return base;
    if (callee.name === 'joinpath') return joined([base, ...parts()]);
    if (callee.name === 'with_name') return joined([parentOf(base), ...parts()]);
    const suffix = callee.name === 'with_suffix' ? parts()[0] : undefined;
    return base === undefined || suffix === undefined ? undefined : base.replace(/\.\w+$/, '') + suffix;
  }
}
