import { JsonFloat, MAX_CONTAINERS, MAX_NESTING, type Json, type JsonObject } from './json';
import type { KeySpans } from './key-spans';

const TAB = 0x09;
const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const SPACE = 0x20;
const QUOTE = 0x22;
const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_BRACKET = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_BRACKET = 0x5d;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
/** The last three are not JSON, but Python's `json` module writes and reads them. */
const WORDS: readonly (readonly [string, Json])[] = [
  ['true', true],
  ['false', false],
  ['null', null],
  ['NaN', new JsonFloat(NaN)],
  ['Infinity', new JsonFloat(Infinity)],
  ['-Infinity', new JsonFloat(-Infinity)],
];

export class JsonSyntaxError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

/** `JSON.parse` cannot serve: it reads `1.0` as `1`, reorders numeric keys, and does not always say where it failed. */
export class JsonParser {
  offset = 0;
  private containers = 0;

  constructor(
    private readonly text: string,
    private readonly spans?: KeySpans,
  ) {}

  /** Moves to the next character that is not white space, and gives its code: NaN at the end. */
  peek(): number {
    let code = this.text.charCodeAt(this.offset);
    while (code === SPACE || code === LINE_FEED || code === RETURN || code === TAB) {
      code = this.text.charCodeAt(++this.offset);
    }
    return code;
  }

  value(depth = 0): Json {
    const code = this.peek();
    if (code === QUOTE) return this.string();
    if (code !== OPEN_BRACE && code !== OPEN_BRACKET) return this.scalar();
    if (depth >= MAX_NESTING) this.fail(`The value is nested more than ${MAX_NESTING} levels deep.`);
    this.containers = depth === 0 ? 1 : this.containers + 1;
    if (this.containers > MAX_CONTAINERS) {
      const limit = MAX_CONTAINERS.toLocaleString('en');
      this.fail(`One value holds more than ${limit} objects and arrays. Give its records as JSON Lines.`);
    }
    this.offset++;
    return code === OPEN_BRACE ? this.object(depth + 1) : this.array(depth + 1);
  }

  /** Moves from the start of an object or array, in text known to be valid, to one of its values. */
  enter(step: string | number): void {
    this.peek();
    let found = this.offset;
    for (
      let index = 0;
      this.text.charCodeAt(this.offset++) !== (typeof step === 'string' ? CLOSE_BRACE : CLOSE_BRACKET);
      index++
    ) {
      const key = typeof step === 'string' ? this.key() : index;
      this.peek();
      // The last of repeated keys is the one that counts.
      if (key === step) found = this.offset;
      this.value();
      this.peek();
    }
    this.offset = found;
  }

  private object(depth: number): JsonObject {
    const object: JsonObject = new Map();
    if (this.skip(CLOSE_BRACE)) return object;
    do object.set(this.key(object), this.value(depth));
    while (this.continues(CLOSE_BRACE));
    return object;
  }

  private array(depth: number): Json[] {
    const array: Json[] = [];
    if (this.skip(CLOSE_BRACKET)) return array;
    do array.push(this.value(depth));
    while (this.continues(CLOSE_BRACKET));
    return array;
  }

  private key(object?: JsonObject): string {
    if (this.peek() !== QUOTE) this.expected('a key in double quotes');
    const start = this.offset + 1;
    const key = this.string();
    if (object) this.spans?.set(object, key, { start, end: this.offset - 1 });
    if (!this.skip(COLON)) this.expected('":" after the key');
    return key;
  }

  private skip(code: number): boolean {
    if (this.peek() !== code) return false;
    this.offset++;
    return true;
  }

  private continues(closer: number): boolean {
    if (this.skip(closer)) return false;
    if (!this.skip(COMMA)) this.expected(`"," or "${String.fromCharCode(closer)}"`);
    const comma = this.offset - 1;
    if (this.peek() === closer) this.fail('JSON allows no comma after the last item.', comma);
    return true;
  }

  private string(): string {
    const { text, offset: start } = this;
    let hasEscapes = false;
    let end = start + 1;
    for (let code = text.charCodeAt(end); code !== QUOTE; code = text.charCodeAt(++end)) {
      if (code === BACKSLASH) {
        ESCAPE.lastIndex = end;
        if (!ESCAPE.test(text)) this.fail('This is no JSON escape. Write a backslash as \\\\.', end);
        hasEscapes = true;
        end++;
      } else if (code === LINE_FEED || code === RETURN || end >= text.length) {
        this.fail('The string is not closed on its line.', start);
      } else if (code < SPACE) {
        this.fail('A control character in a string must be escaped.', end);
      }
    }
    this.offset = end + 1;
    return hasEscapes ? (JSON.parse(text.slice(start, end + 1)) as string) : text.slice(start + 1, end);
  }

  private scalar(): Json {
    const { text, offset } = this;
    NUMBER.lastIndex = offset;
    if (NUMBER.test(text)) {
      this.offset = NUMBER.lastIndex;
      const digits = text.slice(offset, this.offset);
      return /[.eE]/.test(digits) ? new JsonFloat(Number(digits)) : Number(digits);
    }
    for (const [word, value] of WORDS) {
      if (!text.startsWith(word, offset)) continue;
      this.offset += word.length;
      return value;
    }
    return this.expected('a value');
  }

  private expected(what: string): never {
    const rest = this.text.slice(this.offset, this.offset + 'False'.length + 1);
    if (rest === '') this.fail(`Expected ${what}, but the input ends.`);
    if (/^(?:\/[/*]|#)/.test(rest)) this.fail('JSON has no comments.');
    if (/^['‘’“”]/.test(rest)) this.fail('JSON strings need straight double quotes.');
    if (/^(?:True|False|None)\b/.test(rest)) this.fail('JSON spells True, False and None as true, false and null.');
    const code = rest.codePointAt(0) ?? 0;
    const isVisible = code > SPACE && code < 0x7f;
    const found = isVisible ? JSON.stringify(rest[0]) : `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
    return this.fail(`Expected ${what}, but found ${found}.`);
  }

  private fail(message: string, offset = this.offset): never {
    throw new JsonSyntaxError(message, offset);
  }
}
