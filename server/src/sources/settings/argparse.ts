// The default of a command-line option, which is the likeliest value of `args.option`.
import { nodeAt } from '../../binder/find';
import { fileOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import { keywordOf } from '../../checker/annotations/variables';
import { textOf } from '../../checker/names/definitions';
import type { Attribute, Call, Expression } from '../../syntax/nodes';
import { enclosing, lastNameOf } from '../../syntax/walk';
import { type Passed, declarationOf, plainValueOf } from '../plain-values';

const PARSES = /\bparse_(?:known_|intermixed_)?args\b/;

/** Nothing where two options of that name have different defaults, as those of subcommands may. */
export function defaultOfOption({ value, name }: Attribute, passed: Passed): Expression | undefined {
  const file = parsingFileOf(plainValueOf(value, passed));
  if (!file) return undefined;
  const defaults = [...file.text.matchAll(/add_argument\(/g)].flatMap(({ index }) => {
    const call = enclosing(nodeAt(file, index + 1), 'Call');
    return call && lastNameOf(call.callee) === 'add_argument' && destinationOf(call) === name
      ? [keywordOf(call, 'default')]
      : [];
  });
  return new Set(defaults.map((one) => one && textOf(one))).size === 1 ? defaults[0] : undefined;
}

/** The file with the options behind a value: `parser.parse_args()`, the result of a function that calls it, or a part of either. */
function parsingFileOf(parsed: Expression): SourceFile | undefined {
  const unpacked = parsed.kind === 'Name' ? declarationOf(parsed)?.parent?.parent : undefined;
  const call = unpacked?.kind === 'Assign' ? unpacked.value : parsed.kind === 'Subscript' ? parsed.value : parsed;
  if (call.kind !== 'Call') return undefined;
  if (PARSES.test(lastNameOf(call.callee))) {
    const parser = call.callee.kind === 'Attribute' ? plainValueOf(call.callee.value) : call;
    const maker = parser.kind === 'Call' ? declarationOf(parser.callee) : undefined;
    return fileOf(maker && fileOf(maker).origin === 'workspace' ? maker : parser);
  }
  const called = declarationOf(call.callee)?.parent;
  return called?.kind === 'FunctionDef' && PARSES.test(textOf(called)) ? fileOf(called) : undefined;
}

function destinationOf(call: Call): string | undefined {
  const chosen = keywordOf(call, 'dest');
  if (chosen) return chosen.kind === 'String' ? chosen.value : undefined;
  const flags = call.args.flatMap(({ name, value }) =>
    name === undefined && value.kind === 'String' ? value.value : [],
  );
  return (flags.find((flag) => flag.startsWith('--')) ?? flags[0])?.replace(/^-+/, '').replaceAll('-', '_');
}
