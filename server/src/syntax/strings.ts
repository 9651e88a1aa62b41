const ESCAPE = /\\(?:\r\n|x([\da-fA-F]{2})|([0-7]{1,3})|u([\da-fA-F]{4})|U([\da-fA-F]{8})|[^])/g;
// prettier-ignore
const SIMPLE_ESCAPES: Readonly<Record<string, string>> = {
  '\\\\': '\\', "\\'": "'", '\\"': '"', '\\a': '\x07', '\\b': '\b', '\\f': '\f', '\\n': '\n', '\\r': '\r', '\\t': '\t',
  '\\v': '\v', '\\\n': '',
};
const LAST_CODE_POINT = 0x10ffff;

/** The value of the text between a string's quotes. `\N{…}` stays as written: we carry no table of names. */
export function decodeString(content: string, isRaw: boolean, isBytes: boolean): string {
  const text = content.includes('\r') ? content.replace(/\r\n?/g, '\n') : content;
  if (isRaw || !text.includes('\\')) return text;
  return text.replace(ESCAPE, (escape: string, hex?: string, octal?: string, short?: string, long?: string) => {
    if (octal !== undefined) return String.fromCharCode(parseInt(octal, 8));
    const digits = hex ?? (isBytes ? undefined : (short ?? long));
    if (digits === undefined) return SIMPLE_ESCAPES[escape] ?? escape;
    const point = parseInt(digits, 16);
    return point <= LAST_CODE_POINT ? String.fromCodePoint(point) : escape;
  });
}

const BAD_BYTES_ESCAPE = /\\x(?![\da-fA-F]{2})/y;
const BAD_TEXT_ESCAPE =
  /\\(?:x(?![\da-fA-F]{2})|u(?![\da-fA-F]{4})|U(?!00(?:0[\da-fA-F]|10)[\da-fA-F]{4})|N(?!\{[\w -]+\}))/y;

export const BAD_ESCAPE_MESSAGE = 'This escape is not complete. For a backslash, write two or use a raw string.';

/** Whether Python refuses the escape that starts at `at`, as that in `"C:\Users"`. */
export function isBadEscape(text: string, at: number, isBytes: boolean): boolean {
  const pattern = isBytes ? BAD_BYTES_ESCAPE : BAD_TEXT_ESCAPE;
  pattern.lastIndex = at;
  return pattern.test(text);
}

const UNPRINTABLE = /[\\"'\p{Cc}\p{Cs}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu;
const SHORT_FORMS: Readonly<Record<string, string>> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** `value` as it is written between two `quote`s, on one line and with no control character. */
export function escapeString(value: string, quote = '"'): string {
  return value.replace(UNPRINTABLE, (char) => {
    if (char === '"' || char === "'") return quote.startsWith(char) ? `\\${char}` : char;
    const digits = char.charCodeAt(0).toString(16);
    return (
      SHORT_FORMS[char] ?? (digits.length <= 2 ? `\\x${digits.padStart(2, '0')}` : `\\u${digits.padStart(4, '0')}`)
    );
  });
}

export function quoteString(value: string, quote = '"'): string {
  return quote + escapeString(value, quote) + quote;
}
