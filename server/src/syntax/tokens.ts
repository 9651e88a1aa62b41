import type { SyntaxProblem } from './nodes';

// prettier-ignore
export const enum Token {
  End, Newline, Indent, Dedent, SkippedBody, Invalid,
  Name, Number, String, OpenString, FStringStart, FStringEnd, FieldStart, FormatSpecification, FieldEnd,
  OpenParen, CloseParen, OpenBracket, CloseBracket, OpenBrace, CloseBrace,
  Comma, Colon, Semicolon, Dot, Ellipsis, Arrow, Assign, AugmentedAssign, Walrus, Exclamation, Tilde,
  Pipe, Caret, Ampersand, ShiftLeft, ShiftRight, Plus, Minus, Star, Slash, DoubleSlash, Percent, At, DoubleStar,
  Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual,
  False, None, True, And, As, Async, Await, Else, For, From, If, In, Is, Lambda, Not, Or, Yield,
  // From here on, keywords that never stand inside brackets.
  Assert, Break, Class, Continue, Def, Del, Elif, Except, Finally, Global, Import, Nonlocal, Pass, Raise, Return,
  Try, While, With,
}

// prettier-ignore
export const KEYWORDS: ReadonlyMap<string, Token> = new Map([
  ['False', Token.False], ['None', Token.None], ['True', Token.True], ['and', Token.And], ['as', Token.As],
  ['assert', Token.Assert], ['async', Token.Async], ['await', Token.Await], ['break', Token.Break],
  ['class', Token.Class], ['continue', Token.Continue], ['def', Token.Def], ['del', Token.Del], ['elif', Token.Elif],
  ['else', Token.Else], ['except', Token.Except], ['finally', Token.Finally], ['for', Token.For], ['from', Token.From],
  ['global', Token.Global], ['if', Token.If], ['import', Token.Import], ['in', Token.In], ['is', Token.Is],
  ['lambda', Token.Lambda], ['nonlocal', Token.Nonlocal], ['not', Token.Not], ['or', Token.Or], ['pass', Token.Pass],
  ['raise', Token.Raise], ['return', Token.Return], ['try', Token.Try], ['while', Token.While], ['with', Token.With],
  ['yield', Token.Yield],
]);

const INITIAL_CAPACITY = 1 << 14;

/** Tokens as parallel arrays, which one parse after another reuses. Brackets always balance. */
export class TokenBuffer {
  count = 0;
  kinds = new Uint8Array(INITIAL_CAPACITY);
  starts = new Int32Array(INITIAL_CAPACITY);
  ends = new Int32Array(INITIAL_CAPACITY);
  /** The text of each name, at its token's index. */
  names = new Array<string>(INITIAL_CAPACITY).fill('');
  problems: SyntaxProblem[] = [];

  push(kind: Token, start: number, end: number): void {
    const index = this.count++;
    if (index === this.kinds.length) this.grow();
    this.kinds[index] = kind;
    this.starts[index] = start;
    this.ends[index] = end;
  }

  kindAt(index: number): Token {
    // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- the array holds only Tokens
    return this.kinds[index] ?? Token.End;
  }

  startAt(index: number): number {
    return this.starts[index] ?? 0;
  }

  endAt(index: number): number {
    return this.ends[index] ?? 0;
  }

  private grow(): void {
    const { kinds, starts, ends } = this;
    const capacity = kinds.length * 2;
    (this.kinds = new Uint8Array(capacity)).set(kinds);
    (this.starts = new Int32Array(capacity)).set(starts);
    (this.ends = new Int32Array(capacity)).set(ends);
    this.names = this.names.concat(new Array<string>(kinds.length).fill(''));
  }
}
