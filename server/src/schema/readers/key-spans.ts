import type { JsonObject } from './json';

/** A key in the text, without its quotes. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Where the keys of objects stand. A reader notes this only if it is given one of these, as samples can be huge. */
export class KeySpans {
  private readonly byObject = new Map<JsonObject, Map<string, Span>>();

  set(object: JsonObject, key: string, span: Span | undefined): void {
    if (span) this.byObject.set(object, (this.byObject.get(object) ?? new Map<string, Span>()).set(key, span));
  }

  get(object: JsonObject, key: string): Span | undefined {
    return this.byObject.get(object)?.get(key);
  }
}
