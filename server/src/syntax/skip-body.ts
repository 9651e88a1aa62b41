import {
  Char,
  afterLineBreak,
  charAt,
  continuesLine,
  endOfLine,
  endOfString,
  isQuote,
  nextCodeLine,
} from './characters';

/**
 * The end of the last token of the block that starts at `from` and is indented past `headerColumn`.
 * Gives -1 where the block looks broken, so that only the tokenizer ever has to recover.
 */
export function endOfBlock(text: string, from: number, limit: number, headerColumn: number): number {
  let depth = 0;
  let end = -1;
  let at = from;
  while (at < limit) {
    const char = charAt(text, at);
    if (char > Char.CloseBracket ? char < Char.OpenBrace : char > Char.CloseParen && char < Char.OpenBracket) {
      end = ++at;
      continue;
    }
    switch (char) {
      case Char.Space:
      case Char.Tab:
      case Char.FormFeed:
        at++;
        break;
      case Char.LineFeed:
      case Char.Return: {
        const line = nextCodeLine(text, at + 1, limit);
        at = line.offset;
        if (line.column > headerColumn) break;
        if (depth === 0) return end;
        if (startsDefinition(text, at)) return -1;
        break;
      }
      case Char.Hash:
        at = endOfLine(text, at, limit);
        break;
      case Char.Backslash:
        if (!continuesLine(text, at)) return -1;
        at = afterLineBreak(text, at + 1);
        break;
      case Char.DoubleQuote:
      case Char.SingleQuote:
        end = endOfString(text, at, limit);
        if (end < 0 || mayNestQuotes(text, at, end)) return -1;
        at = end;
        break;
      case Char.OpenParen:
      case Char.OpenBracket:
      case Char.OpenBrace:
        depth++;
        end = ++at;
        break;
      case Char.CloseParen:
      case Char.CloseBracket:
      case Char.CloseBrace:
        if (--depth < 0) return -1;
        end = ++at;
        break;
      default:
        end = ++at;
    }
  }
  return depth === 0 ? end : -1;
}

function startsDefinition(text: string, at: number): boolean {
  return text.startsWith('def ', at) || text.startsWith('class ', at) || text.startsWith('async def ', at);
}

const LOWER_CASE_BIT = 32;
const [LOWER_F, LOWER_R, LOWER_T] = [102, 114, 116];

/** An f-string that seems to end inside a replacement field goes on past that quote (PEP 701). */
function mayNestQuotes(text: string, quote: number, end: number): boolean {
  let prefix = text.charCodeAt(quote - 1) | LOWER_CASE_BIT;
  if (prefix === LOWER_R) prefix = text.charCodeAt(quote - 2) | LOWER_CASE_BIT;
  if (prefix !== LOWER_F && prefix !== LOWER_T) return false;
  let depth = 0;
  for (let at = quote; at < end; at++) {
    const char = charAt(text, at);
    if (char === Char.OpenBrace) {
      if (depth === 0 && charAt(text, at + 1) === Char.OpenBrace) at++;
      else depth++;
    } else if (char === Char.CloseBrace && depth > 0) depth--;
    else if (isQuote(char) && depth > 0) {
      // A brace in a nested string closes nothing.
      at = endOfString(text, at, end) - 1;
      if (at < 0) return true;
    }
  }
  return depth > 0;
}
