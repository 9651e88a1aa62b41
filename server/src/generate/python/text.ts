/** Puts anyone's text into Python source so that it stays text. */

export type Quote = '"' | "'";

/** Controls, line separators, lone surrogates and the marks that reorder text: each would mislead Python or a reader. */
const UNSAFE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\ufeff]/gu;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function escapeUnsafe(text: string): string {
  return text.replace(UNSAFE, (character) => {
    const hex = character.charCodeAt(0).toString(16);
    return SHORT_ESCAPES[character] ?? (hex.length <= 2 ? `\\x${hex.padStart(2, '0')}` : `\\u${hex.padStart(4, '0')}`);
  });
}

/** A string literal, in the other quote if that saves escapes. */
export function quoteString(text: string, preferred: Quote = '"'): string {
  const other = preferred === '"' ? "'" : '"';
  const quote = text.includes(preferred) && !text.includes(other) ? other : preferred;
  return quote + escapeUnsafe(text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`)) + quote;
}

/** The lines of a docstring, not indented, wrapped at `width` where there is a space to break at. */
export function docstringLines(text: string, width = Infinity): string[] {
  // Python cannot create a class whose docstring holds a lone surrogate, even an escaped one.
  const wellFormed = text.replace(/\p{Cs}/gu, '\ufffd');
  const lines = wrap(wellFormed, width - '"""'.length).map((line) =>
    escapeUnsafe(line.replaceAll('\\', '\\\\').replaceAll('"""', '\\"\\"\\"')),
  );
  const [first = '', ...rest] = lines;
  const fitsOneLine = rest.length === 0 && !first.endsWith('"') && first.length + '""""""'.length <= width;
  return fitsOneLine ? [`"""${first}"""`] : [`"""${first}`, ...rest, '"""'];
}

/** Sphinx's `#:` comments, which no tool takes for a directive such as `# type:`. */
export function commentLines(text: string, width = Infinity): string[] {
  return wrap(text, width - '#: '.length).map((line) => `#: ${escapeUnsafe(line)}`.trimEnd());
}

function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  let wasBroken = false;
  for (const untrimmed of text.trim().split(/\r\n?|\n/)) {
    let rest = untrimmed.replaceAll('\t', '    ').trimEnd();
    const isTableOrCode = rest.startsWith('|') || rest.startsWith('    ');
    // A sentence that was wrapped for a wider page goes on after our break, rather than leave a ragged edge.
    const continues: boolean = wasBroken && /^(?:[a-z]|`\w)/.test(rest);
    if (continues) rest = `${lines.pop() ?? ''} ${rest}`;
    wasBroken = continues;
    while (rest.length > width && !isTableOrCode) {
      const before = rest.lastIndexOf(' ', width);
      const space = before > 0 ? before : rest.indexOf(' ', width);
      if (space <= 0) break;
      lines.push(rest.slice(0, space).trimEnd());
      rest = rest.slice(space + 1).trimStart();
      wasBroken = true;
    }
    lines.push(rest);
  }
  return lines;
}
