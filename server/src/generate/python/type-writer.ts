import type { PythonVersion } from '../../../../shared/settings';
import { isNone, namesOf, partsOf, type LiteralValue, type TypeExpr } from '../model';
import { importFor, type Import } from './imports';
import { flatten, type Layout } from './layout';
import { quoteString, type Quote } from './text';

export interface WriteOptions {
  readonly pythonVersion: PythonVersion;
  /** `"` unless given. */
  readonly quote?: Quote;
  /** Four spaces unless given. */
  readonly indent?: string;
  /** `\n` unless given. */
  readonly lineEnd?: string;
  /** 88 unless given. */
  readonly lineWidth?: number;
  /** How the target file spells a name that it already imports (`t.TypedDict`), or undefined to have it imported. */
  readonly spell?: (wanted: Import) => string | undefined;
}

/** Spells types for one Python version, and gathers the imports that they need. */
export class TypeWriter {
  /** Names that Python has not reached yet where the type stands, and that must therefore be quoted. */
  readonly undefinedNames = new Set<string>();
  private readonly needed = new Map<string, Import>();
  private readonly minor: number;

  constructor(private readonly options: WriteOptions) {
    this.minor = options.pythonVersion[1];
  }

  get imports(): Import[] {
    return [...this.needed.values()];
  }

  /** The spelling of a name from `typing`. */
  use(name: string, wanted = importFor(name, this.options.pythonVersion)): string {
    const spelling = this.options.spell?.(wanted);
    if (spelling === undefined) this.needed.set(name, wanted);
    return spelling ?? name;
  }

  string(text: string): string {
    return quoteString(text, this.options.quote);
  }

  /** `isAliasValue`: an alias must not be one string or a bare `None`, as `Alias | None` would then fail at run time. */
  layout(type: TypeExpr, isAliasValue = false): Layout {
    if (isAliasValue && isNone(type)) return { head: this.use('Literal'), items: ['None'] };
    return this.spellType(type, this.undefinedNames, isAliasValue);
  }

  /** For a place that Python evaluates late. */
  unquotedLayout(type: TypeExpr): Layout {
    return this.spellType(type, new Set());
  }

  private spellType(type: TypeExpr, toQuote: ReadonlySet<string>, isAliasValue = false): Layout {
    switch (type.kind) {
      case 'builtin':
        return type.name;
      case 'text':
        return type.text;
      case 'any':
        return this.use('Any');
      case 'never':
        return this.use(this.minor >= 11 ? 'Never' : 'NoReturn');
      case 'named':
        return toQuote.has(type.name) ? this.string(type.name) : type.name;
      case 'literal':
        return { head: this.use('Literal'), items: type.values.map((value) => this.spellValue(value)) };
      case 'list':
        return { head: this.minor >= 9 ? 'list' : this.use('List'), items: [this.spellType(type.item, toQuote)] };
      case 'dict':
        return {
          head: this.minor >= 9 ? 'dict' : this.use('Dict'),
          items: [type.key ? this.spellType(type.key, toQuote) : 'str', this.spellType(type.value, toQuote)],
        };
      case 'union':
        return this.spellUnion(type.members, toQuote, isAliasValue);
    }
  }

  private spellUnion(members: readonly TypeExpr[], toQuote: ReadonlySet<string>, isAliasValue: boolean): Layout {
    if (this.minor >= 10) {
      // A quoted name is a string, which has no `|`: the whole union is quoted instead, unless it holds strings itself.
      const hasForwardName = namesOf(members).some((name) => toQuote.has(name));
      const isQuotedText = (member: TypeExpr): boolean => member.kind === 'text' && /^["']/.test(member.text);
      if (!hasForwardName && !members.some(isQuotedText)) {
        return { alternatives: members.map((member) => this.spellType(member, toQuote)) };
      }
      const mayHoldStrings = members.flatMap(partsOf).some(({ kind }) => kind === 'literal' || kind === 'text');
      if (!mayHoldStrings && !isAliasValue) return this.string(flatten(this.spellUnion(members, new Set(), false)));
    }
    const items = members.map((member) => this.spellType(member, toQuote));
    if (members.length === 2 && members.some(isNone)) {
      return { head: this.use('Optional'), items: items.filter((item) => item !== 'None') };
    }
    return { head: this.use('Union'), items };
  }

  private spellValue(value: LiteralValue): string {
    if (typeof value === 'boolean') return value ? 'True' : 'False';
    return typeof value === 'string' ? this.string(value) : String(value);
  }
}
