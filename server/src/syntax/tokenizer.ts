/**
 * Splits Python text into tokens, with indentation and f-strings. It also repairs half-typed code: an open quote or
 * bracket is closed where the next statement plainly starts, so the parser always sees balanced brackets.
 */

import {
  Char,
  type CodeLine,
  IS_NAME_CHAR,
  afterLineBreak,
  charAt,
  continuesLine,
  endOfLine,
  endOfString,
  isDigit,
  isLineBreak,
  isQuote,
  nextCodeLine,
  quoteLengthAt,
} from './characters';
import { cacheName, cachedKind, cachedText } from './name-cache';
import { scanOperator } from './operators';
import { endOfBlock } from './skip-body';
import { BAD_ESCAPE_MESSAGE, isBadEscape } from './strings';
import { Token, TokenBuffer } from './tokens';

export interface TokenizerOptions {
  readonly skipFunctions?: boolean;
  readonly skipClasses?: boolean;
  /** Tolerates the `%`, `!` and `?` of IPython, and its calls that start with `/`, `,` or `;`. */
  readonly magics?: boolean;
  /** The text is one expression that may span lines, such as a quoted annotation. */
  readonly isExpression?: boolean;
  /** The text is an indented block, whose first line sets the margin. */
  readonly isBlock?: boolean;
}

interface OpenBracket {
  readonly closer: Token;
  readonly start: number;
  /** For an f-string and its replacement fields: the quote that ends the string. */
  readonly quote: string;
  readonly isRaw: boolean;
}

type Margin = Pick<CodeLine, 'column' | 'narrowColumn'>;

const NO_MARGIN: Margin = { column: 0, narrowColumn: 0 };

/** CPython's own limits, so no valid program is past them. */
const MAX_BRACKET_DEPTH = 200;
const MAX_INDENT_DEPTH = 100;

const MIXED_INDENTATION = 'This indentation mixes tabs and spaces in another way than the lines above.';

const NUMBER =
  /0[xX](?:_?[\da-fA-F])+|0[oO](?:_?[0-7])+|0[bB](?:_?[01])+|(?:\d(?:_?\d)*(?:\.(?:\d(?:_?\d)*)?)?|\.\d(?:_?\d)*)(?:[eE][+-]?\d(?:_?\d)*)?[jJ]?/y;
const UNICODE_NAME = /[\p{XID_Start}_]\p{XID_Continue}*/uy;
const STRING_PREFIX = /^(?:[rbuft]|r[bft]|[bft]r)$/i;
const STATEMENT_START =
  /(?:assert|break|class|continue|def|del|elif|except|finally|global|import|nonlocal|pass|raise|return|try|while|with|async def)(?![\w\x80-\uffff])/y;
// prettier-ignore
const HEADER_KEYWORDS = new Set([
  Token.If, Token.Elif, Token.While, Token.For, Token.With, Token.Def, Token.Class, Token.Except, Token.Async,
]);

const buffer = new TokenBuffer();

/** The tokens stay valid until the next call. */
export function tokenize(text: string, start: number, limit: number, options: TokenizerOptions): TokenBuffer {
  buffer.count = 0;
  buffer.problems = [];
  new Tokenizer(text, start, limit, options, buffer).run();
  return buffer;
}

/**
 * Each logical line is first read as if it were valid. If its brackets then prove never to close, it is read
 * again in recovery, where they end at the first line that plainly starts a statement.
 */
class Tokenizer {
  private readonly brackets: OpenBracket[] = [];
  private readonly indents: Margin[] = [];
  private isRecovering = false;
  private margin = NO_MARGIN;
  private firstToken = 0;

  constructor(
    private readonly text: string,
    private at: number,
    private readonly limit: number,
    private readonly options: TokenizerOptions,
    private readonly tokens: TokenBuffer,
  ) {}

  run(): void {
    const { text, limit, tokens, indents, options } = this;
    if (charAt(text, this.at) === Char.ByteOrderMark) this.at++;
    for (
      let line = nextCodeLine(text, this.at, limit);
      line.offset < limit;
      line = nextCodeLine(text, this.at, limit)
    ) {
      if (indents.length === 0) indents.push(options.isBlock || options.isExpression ? line : NO_MARGIN);
      this.at = line.offset;
      this.margin = line;
      this.indentTo(line);
      this.readLogicalLine();
    }
    for (let depth = 1; depth < indents.length; depth++) tokens.push(Token.Dedent, limit, limit);
    tokens.push(Token.End, limit, limit);
  }

  private indentTo(line: Margin): void {
    const { indents, tokens, at } = this;
    const { column, narrowColumn } = line;
    let margin = indents[indents.length - 1] ?? NO_MARGIN;
    if (column > margin.column) {
      if (narrowColumn <= margin.narrowColumn) this.report(at, at + 1, MIXED_INDENTATION);
      if (indents.length > MAX_INDENT_DEPTH) {
        this.report(at, at + 1, `Blocks are nested more than ${String(MAX_INDENT_DEPTH)} deep.`);
        return;
      }
      indents.push(line);
      tokens.push(Token.Indent, at, at);
      return;
    }
    while (indents.length > 1 && column <= (indents[indents.length - 2]?.column ?? 0)) {
      indents.pop();
      margin = indents[indents.length - 1] ?? NO_MARGIN;
      tokens.push(Token.Dedent, at, at);
    }
    if (column !== margin.column) this.report(at, at + 1, 'This indentation matches no outer block.');
    else if (narrowColumn !== margin.narrowColumn) this.report(at, at + 1, MIXED_INDENTATION);
  }

  private readLogicalLine(): void {
    const { tokens, at } = this;
    const problemCount = tokens.problems.length;
    this.firstToken = tokens.count;
    this.isRecovering = false;
    if (!this.scanLine()) {
      tokens.count = this.firstToken;
      tokens.problems.length = problemCount;
      this.brackets.length = 0;
      this.at = at;
      this.isRecovering = true;
      this.scanLine();
    }
    if (tokens.count === this.firstToken) return;
    const opensBlock = tokens.kindAt(tokens.count - 1) === Token.Colon;
    tokens.push(Token.Newline, this.at, this.at);
    if (opensBlock) this.skipBody();
  }

  private skipBody(): void {
    const { tokens, text, limit, options, margin } = this;
    let keyword = tokens.kindAt(this.firstToken);
    if (keyword === Token.Async) keyword = tokens.kindAt(this.firstToken + 1);
    if (!(keyword === Token.Def ? options.skipFunctions : keyword === Token.Class && options.skipClasses)) return;
    const line = nextCodeLine(text, this.at, limit);
    const isIndented = line.column > margin.column && line.narrowColumn > margin.narrowColumn;
    const end = isIndented ? endOfBlock(text, line.offset, limit, margin.column) : -1;
    if (end < 0) return;
    tokens.push(Token.SkippedBody, line.lineStart, end);
    this.at = end;
  }

  /** Stops at the line break that ends the logical line. Gives false if the line must be read in recovery. */
  private scanLine(): boolean {
    const { text, limit, tokens, brackets } = this;
    let at = this.at;
    while (at < limit) {
      const char = charAt(text, at);
      if (char === Char.Space) at++;
      else if (IS_NAME_CHAR[char] === 1 && !isDigit(char)) at = this.scanName(at);
      else if (isLineBreak(char)) {
        if (brackets.length === 0 && !this.options.isExpression) break;
        const line = nextCodeLine(text, at + 1, limit);
        if (this.isRecovering && this.endsBrackets(line.offset, line.column)) break;
        STATEMENT_START.lastIndex = line.offset;
        if (brackets.length > 0 && STATEMENT_START.test(text)) return false;
        at = line.offset;
      } else at = this.scanPunctuation(at, char);
    }
    if (brackets.length > 0) {
      if (!this.isRecovering) return false;
      this.closeAllBrackets();
    }
    this.at = Math.min(at, limit);
    if (tokens.count > this.firstToken && tokens.endAt(tokens.count - 1) > limit) tokens.ends[tokens.count - 1] = limit;
    return true;
  }

  private scanPunctuation(at: number, char: Char): number {
    const { text, brackets } = this;
    const magicEnd = this.options.magics ? this.scanMagic(at, char) : 0;
    if (magicEnd > 0) return magicEnd;
    switch (char) {
      case Char.Dot:
        if (isDigit(charAt(text, at + 1))) return this.scanNumber(at);
        return text.startsWith('..', at + 1) ? this.push(Token.Ellipsis, at, 3) : this.push(Token.Dot, at, 1);
      case Char.Comma:
        return this.push(Token.Comma, at, 1);
      case Char.OpenParen:
        return this.open(Token.OpenParen, Token.CloseParen, at);
      case Char.OpenBracket:
        return this.open(Token.OpenBracket, Token.CloseBracket, at);
      case Char.OpenBrace:
        return this.open(Token.OpenBrace, Token.CloseBrace, at);
      case Char.CloseParen:
        return this.close(Token.CloseParen, at);
      case Char.CloseBracket:
        return this.close(Token.CloseBracket, at);
      case Char.CloseBrace:
        return this.close(Token.CloseBrace, at);
      case Char.Equals:
        return charAt(text, at + 1) === Char.Equals ? this.push(Token.Equal, at, 2) : this.push(Token.Assign, at, 1);
      case Char.Colon:
        if (brackets.at(-1)?.closer === Token.FieldEnd)
          return this.scanFStringText(this.push(Token.FormatSpecification, at, 1));
        return charAt(text, at + 1) === Char.Equals ? this.push(Token.Walrus, at, 2) : this.push(Token.Colon, at, 1);
      case Char.DoubleQuote:
      case Char.SingleQuote:
        return this.scanString(at, at);
      case Char.Hash:
        return endOfLine(text, at, this.limit);
      case Char.Tab:
      case Char.FormFeed:
        return at + 1;
      case Char.Backslash:
        return continuesLine(text, at) ? afterLineBreak(text, at + 1) : this.scanInvalid(at);
      default: {
        if (isDigit(char)) return this.scanNumber(at);
        if (char >= Char.FirstNonAscii) return this.scanUnicodeName(at);
        const end = scanOperator(text, at, this.tokens);
        return end > at ? end : this.scanInvalid(at);
      }
    }
  }

  private push(kind: Token, at: number, length: number): number {
    this.tokens.push(kind, at, at + length);
    return at + length;
  }

  private scanName(start: number): number {
    const { text, tokens, limit } = this;
    let hash = 0;
    let at = start;
    let char = charAt(text, at);
    do {
      hash = (Math.imul(hash, 31) + char) | 0;
      char = ++at < limit ? charAt(text, at) : Char.Space;
    } while (char < Char.FirstNonAscii && IS_NAME_CHAR[char] === 1);
    if (char >= Char.FirstNonAscii) return this.scanUnicodeName(start);
    const slot = cacheName(text, start, at, hash);
    const name = cachedText(slot);
    if (isQuote(char) && STRING_PREFIX.test(name)) {
      return /[ft]/i.test(name) ? this.openFString(start, at, /r/i.test(name)) : this.scanString(start, at);
    }
    tokens.push(cachedKind(slot), start, at);
    tokens.names[tokens.count - 1] = name;
    return at;
  }

  private scanUnicodeName(start: number): number {
    UNICODE_NAME.lastIndex = start;
    const [name] = UNICODE_NAME.exec(this.text) ?? [];
    if (name === undefined) return this.scanInvalid(start);
    const end = this.push(Token.Name, start, name.length);
    this.tokens.names[this.tokens.count - 1] = name.normalize('NFKC');
    return end;
  }

  private scanNumber(start: number): number {
    NUMBER.lastIndex = start;
    NUMBER.test(this.text);
    return this.push(Token.Number, start, NUMBER.lastIndex - start);
  }

  private scanInvalid(at: number): number {
    const point = this.text.codePointAt(at) ?? 0;
    const { length } = String.fromCodePoint(point);
    const code = point.toString(16).toUpperCase().padStart(4, '0');
    const shown = point > 32 && point < 127 ? `"${this.text.charAt(at)}"` : `U+${code}`;
    this.report(at, at + length, `The character ${shown} cannot stand here.`);
    return this.push(Token.Invalid, at, length);
  }

  /** A magic stands for a value that is not known. Gives 0 if none starts here. */
  private scanMagic(at: number, char: Char): number {
    const { tokens, text } = this;
    if (this.brackets.length > 0) return 0;
    const startsAutocall = tokens.count === this.firstToken && '/,;'.includes(text.charAt(at));
    if (char === Char.Question) tokens.count = this.firstToken;
    else if (char !== Char.Percent && char !== Char.Exclamation && !startsAutocall) return 0;
    if (tokens.count > this.firstToken && tokens.kindAt(tokens.count - 1) !== Token.Assign) return 0;
    let end = endOfLine(text, at, this.limit);
    while (end < this.limit && charAt(text, end - 1) === Char.Backslash) {
      end = endOfLine(text, afterLineBreak(text, end), this.limit);
    }
    return this.push(Token.Ellipsis, at, end - at);
  }

  private scanString(start: number, quoteAt: number): number {
    const { text, limit } = this;
    const closed = endOfString(text, quoteAt, limit);
    if (closed >= 0) return this.push(Token.String, start, closed - start);
    let end = quoteLengthAt(text, quoteAt) === 3 ? limit : endOfLine(text, quoteAt, limit);
    if (this.brackets.length > 0 && quoteLengthAt(text, quoteAt) === 1) {
      // In `d["ke])`, the brackets were there before the quote was typed.
      const stop = text.slice(quoteAt, end).search(/[\])}]|[,:]\s*$|\s+#/);
      if (stop > 0) end = quoteAt + stop;
    }
    this.report(start, end, 'This string is never closed.');
    return this.push(Token.OpenString, start, end - start);
  }

  private openFString(start: number, quoteAt: number, isRaw: boolean): number {
    const quote = this.text.slice(quoteAt, quoteAt + quoteLengthAt(this.text, quoteAt));
    if (this.brackets.length >= MAX_BRACKET_DEPTH) return this.refuseNesting(start);
    this.brackets.push({ closer: Token.FStringEnd, start, quote, isRaw });
    return this.scanFStringText(this.push(Token.FStringStart, start, quoteAt + quote.length - start));
  }

  /** Passes over the literal text of an f-string or of a format specification, up to the next code. */
  private scanFStringText(from: number): number {
    const { text, limit, brackets } = this;
    const owner = brackets.at(-1);
    if (!owner) return from;
    const { quote, isRaw } = owner;
    const isSpecification = owner.closer === Token.FieldEnd;
    let at = from;
    for (; at < limit; at++) {
      const char = charAt(text, at);
      if (char === Char.Backslash) {
        const next = charAt(text, at + 1);
        if (!isRaw && isBadEscape(text, at, false)) this.report(at, at + 2, BAD_ESCAPE_MESSAGE);
        else if (!isRaw && next === Char.UpperN) at = text.indexOf('}', at);
        else if (next !== Char.OpenBrace && next !== Char.CloseBrace) at = afterLineBreak(text, at + 1) - 1;
      } else if (char === Char.OpenBrace || char === Char.CloseBrace) {
        if (!isSpecification && charAt(text, at + 1) === char) at++;
        else if (char === Char.OpenBrace) return this.open(Token.FieldStart, Token.FieldEnd, at, quote, isRaw);
        else if (isSpecification) return at;
        else this.report(at, at + 1, 'A single "}" in an f-string must be written "}}".');
      } else if (isQuote(char) && text.startsWith(quote, at)) {
        this.closeBracketsAbove(
          brackets.findLastIndex(({ closer }) => closer === Token.FStringEnd),
          at,
        );
        brackets.pop();
        return this.push(Token.FStringEnd, at, quote.length);
      } else if (isLineBreak(char) && quote.length === 1) {
        if (isSpecification) return at;
        break;
      }
    }
    at = Math.min(at, limit);
    this.closeBracketsAbove(brackets.findLastIndex(({ closer }) => closer === Token.FStringEnd) - 1, at);
    return at;
  }

  private open(kind: Token, closer: Token, at: number, quote = '', isRaw = false): number {
    if (this.brackets.length >= MAX_BRACKET_DEPTH) return this.refuseNesting(at);
    this.brackets.push({ closer, start: at, quote, isRaw });
    return this.push(kind, at, 1);
  }

  private refuseNesting(at: number): number {
    const { tokens } = this;
    while (this.brackets.length > 0) tokens.push(this.brackets.pop()?.closer ?? Token.Invalid, at, at);
    this.report(at, at + 1, `Brackets are nested more than ${String(MAX_BRACKET_DEPTH)} deep.`);
    let end = endOfLine(this.text, at, this.limit);
    for (;;) {
      const line = nextCodeLine(this.text, end, this.limit);
      if (line.offset >= this.limit || this.startsStatement(line.offset, line.column)) return end;
      end = endOfLine(this.text, line.offset, this.limit);
    }
  }

  private close(kind: Token, at: number): number {
    const { brackets } = this;
    let index = brackets.length - 1;
    while (index >= 0 && brackets[index]?.closer !== kind && brackets[index]?.closer !== Token.FieldEnd) index--;
    const closer = brackets[index]?.closer;
    if (closer === undefined || (closer !== kind && kind !== Token.CloseBrace)) {
      this.report(at, at + 1, `"${this.text.charAt(at)}" closes nothing.`);
      return at + 1;
    }
    this.closeBracketsAbove(index, at);
    brackets.pop();
    const end = this.push(closer, at, 1);
    return closer === Token.FieldEnd ? this.scanFStringText(end) : end;
  }

  private closeBracketsAbove(index: number, at: number): void {
    const { brackets, tokens } = this;
    if (brackets.length <= index + 1) return;
    const innermost = brackets.at(-1);
    if (innermost && tokens.kindAt(tokens.count - 1) !== Token.OpenString) {
      const what = innermost.closer === Token.FStringEnd ? 'This string' : `"${this.text.charAt(innermost.start)}"`;
      this.report(innermost.start, innermost.start + 1, `${what} is never closed.`);
    }
    while (brackets.length > index + 1) tokens.push(brackets.pop()?.closer ?? Token.Invalid, at, at);
  }

  private closeAllBrackets(): void {
    const { tokens } = this;
    const last = tokens.count - 1;
    const [start, end] = [tokens.startAt(last), tokens.endAt(last)];
    if (tokens.kindAt(last) === Token.Colon && this.isHeader()) {
      tokens.count--;
      this.closeBracketsAbove(-1, start);
      tokens.push(Token.Colon, start, end);
    } else this.closeBracketsAbove(-1, endOfLine(this.text, end, this.limit));
  }

  private isHeader(): boolean {
    const { tokens, firstToken } = this;
    const kind = tokens.kindAt(firstToken);
    if (kind !== Token.Name) return HEADER_KEYWORDS.has(kind);
    return /^(?:match|case) +[^=.]/.test(this.text.slice(tokens.startAt(firstToken), tokens.endAt(firstToken + 1)));
  }

  private endsBrackets(nextLine: number, column: number): boolean {
    const { tokens, brackets } = this;
    if (brackets.some(({ quote }) => quote.length === 1) || this.startsStatement(nextLine, column)) return true;
    const last = tokens.kindAt(tokens.count - 1);
    const waitsForMore = last === Token.Comma || last === Token.OpenParen || last === Token.And || last === Token.Or;
    return this.isHeader() && !waitsForMore;
  }

  private startsStatement(offset: number, column: number): boolean {
    STATEMENT_START.lastIndex = offset;
    return (
      STATEMENT_START.test(this.text) || (column <= this.margin.column && !/[\])}]/.test(this.text.charAt(offset)))
    );
  }

  private report(start: number, end: number, message: string): void {
    this.tokens.problems.push({ start, end: Math.min(end, this.limit), message });
  }
}
