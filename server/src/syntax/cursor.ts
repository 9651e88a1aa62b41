import type { Missing, Name, Span, SyntaxProblem } from './nodes';
import { Token, type TokenBuffer } from './tokens';

/** A place in the tokens, and the problems found so far. The parsing functions share one. */
export class Cursor {
  kind: Token;
  index = 0;
  /** How deep the expression being parsed is nested. */
  depth = 0;
  readonly problems: SyntaxProblem[] = [];
  /** A logical line gets one report, since what follows a mistake is only its echo. */
  private silentUntil = -1;
  private readonly lexicalStarts: readonly number[];
  private nextLexical = 0;
  /** The token at which a list last went on without its comma. */
  private resumedAt = -1;

  constructor(
    readonly text: string,
    readonly tokens: TokenBuffer,
  ) {
    this.kind = tokens.kindAt(0);
    this.lexicalStarts = tokens.problems.map(({ start }) => start).sort((a, b) => a - b);
  }

  get start(): number {
    return this.tokens.startAt(this.index);
  }

  get end(): number {
    return this.tokens.endAt(this.index);
  }

  get previousEnd(): number {
    return this.index === 0 ? this.start : this.tokens.endAt(this.index - 1);
  }

  /** A method, because the compiler would keep a narrowing of `kind` across calls that advance. */
  at(kind: Token): boolean {
    return this.kind === kind;
  }

  peek(distance = 1): Token {
    const index = this.index + distance;
    return index < this.tokens.count ? this.tokens.kindAt(index) : Token.End;
  }

  advance(): void {
    if (this.kind !== Token.End) this.kind = this.tokens.kindAt(++this.index);
  }

  take(kind: Token): boolean {
    if (this.kind !== kind) return false;
    this.advance();
    return true;
  }

  expect(kind: Token, shown: string): boolean {
    if (this.take(kind)) return true;
    this.fail(`Expected "${shown}".`);
    return false;
  }

  atWord(softKeyword: string): boolean {
    return this.kind === Token.Name && this.tokens.names[this.index] === softKeyword;
  }

  /** The text of the name that must stand here; empty if there is none. */
  takeIdentifier(): string {
    if (this.kind !== Token.Name) {
      this.fail('Expected a name.');
      return '';
    }
    const name = this.tokens.names[this.index] ?? '';
    this.advance();
    return name;
  }

  takeName(): Name {
    const start = this.kind === Token.Name ? this.start : this.previousEnd;
    const id = this.takeIdentifier();
    return { kind: 'Name', start, end: this.previousEnd, parent: undefined, scope: undefined, id, flow: undefined };
  }

  missing(message: string): Missing {
    this.fail(message);
    const start = this.previousEnd;
    return { kind: 'Missing', start, end: Math.max(start, this.start), parent: undefined, scope: undefined };
  }

  /** Passes over one token, or over one pair of brackets with all that it holds. */
  skipItem(): void {
    let depth = 0;
    do {
      if (isOpener(this.kind)) depth++;
      else if (isCloser(this.kind)) depth--;
      this.advance();
    } while (depth > 0 && this.kind !== Token.End);
  }

  /** After an item of a bracketed list: steps over what is left of it, and says whether another follows. */
  takeSeparator(closer: Token): boolean {
    if (this.kind !== Token.Comma && this.kind !== closer) {
      this.fail('Expected a comma or a closing bracket.');
      const startsItem = this.kind === Token.String || this.kind === Token.OpenString || this.kind === Token.Name;
      // Once only: the list may be of a kind in which no item starts so, as a string starts no parameter.
      if (startsItem && this.resumedAt !== this.index) {
        this.resumedAt = this.index;
        return true;
      }
      while (!this.at(Token.Comma) && !this.at(closer) && !this.at(Token.End)) this.skipItem();
    }
    return this.take(Token.Comma) && !this.at(closer);
  }

  close(closer: Token): void {
    if (this.take(closer)) return;
    this.fail('Expected a closing bracket.');
    while (!this.at(closer) && !this.at(Token.End)) this.skipItem();
    this.advance();
  }

  fail(message: string, start = this.start, end = this.end): void {
    if (this.index <= this.silentUntil) return;
    const { tokens } = this;
    let first = this.index;
    while (first > 0 && tokens.kindAt(first - 1) !== Token.Newline) first--;
    let last = this.index;
    while (last < tokens.count - 1 && tokens.kindAt(last) !== Token.Newline) last++;
    this.silentUntil = last;
    while ((this.lexicalStarts[this.nextLexical] ?? Infinity) < tokens.startAt(first)) this.nextLexical++;
    if ((this.lexicalStarts[this.nextLexical] ?? Infinity) <= tokens.endAt(last)) return;
    const isEmpty = start === end && this.index > first;
    this.problems.push(
      isEmpty ? { start: tokens.startAt(this.index - 1), end: this.previousEnd, message } : { start, end, message },
    );
  }

  failAt({ start, end }: Span, message: string): void {
    this.fail(message, start, end);
  }

  /** Whether the tokenizer or the parser has found a mistake in the logical line that ends at token `newline`. */
  hasFailedBefore(newline: number): boolean {
    const { tokens } = this;
    if (newline < 0) return false;
    let first = newline;
    while (first > 0 && tokens.kindAt(first - 1) !== Token.Newline) first--;
    const within = (start: number): boolean => start >= tokens.startAt(first) && start <= tokens.endAt(newline);
    return this.silentUntil >= newline || this.lexicalStarts.some(within);
  }
}

export function isOpener(kind: Token): boolean {
  return (
    kind === Token.OpenParen ||
    kind === Token.OpenBracket ||
    kind === Token.OpenBrace ||
    kind === Token.FStringStart ||
    kind === Token.FieldStart
  );
}

export function isCloser(kind: Token): boolean {
  return (
    kind === Token.CloseParen ||
    kind === Token.CloseBracket ||
    kind === Token.CloseBrace ||
    kind === Token.FStringEnd ||
    kind === Token.FieldEnd
  );
}
