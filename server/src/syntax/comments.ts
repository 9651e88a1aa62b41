import { Char, charAt, endOfLine } from './characters';
import type { Span } from './nodes';
import { tokenize } from './tokenizer';
import { Token } from './tokens';

/** Every comment of a file, in order. It tokenizes all the text, so filter by text first. */
export function commentsOf(text: string): Span[] {
  const tokens = tokenize(text, 0, text.length, { magics: true });
  const comments: Span[] = [];
  const inFStringText: boolean[] = [];
  let at = 0;
  for (let index = 0; index < tokens.count; index++) {
    const start = tokens.startAt(index);
    if (!inFStringText.at(-1)) {
      for (; at < start; at++) {
        if (charAt(text, at) === Char.Hash) comments.push({ start: at, end: (at = endOfLine(text, at)) });
      }
    }
    at = Math.max(at, tokens.endAt(index));
    const kind = tokens.kindAt(index);
    if (kind === Token.FStringStart) inFStringText.push(true);
    else if (kind === Token.FieldStart) inFStringText.push(false);
    else if (kind === Token.FieldEnd || kind === Token.FStringEnd) inFStringText.pop();
    else if (kind === Token.FormatSpecification) inFStringText[inFStringText.length - 1] = true;
  }
  return comments;
}
