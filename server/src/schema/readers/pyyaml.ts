/** YAML as PyYAML's `safe_load` gives it, built from the events of the YAML library's parser. */
import { EVENT_ID, getScalarValue, SCALAR_STYLE, type Event, type ScalarEvent } from 'js-yaml';
import { InputError, positionAt } from './input-error';
import { isObject, Mapping, otherEntriesOf, PythonObject, type Json } from './json';
import type { KeySpans, Span } from './key-spans';
import { plainScalar, taggedScalar } from './pyyaml-scalars';
import { checkedEventsOf, eventsOf, MAX_ALIASED_VALUES, startOf, withoutEmpty } from './yaml';

const STANDARD_PREFIX = 'tag:yaml.org,2002:';
const UNKNOWN = new PythonObject('unknown');

/** Each document that is not empty. Throws an InputError at the first fault. */
export function parseYamlSamples(text: string, events = checkedEventsOf(text)): Json[] {
  const refuse = (cause: string, offset: number): never => {
    throw new InputError(`Invalid YAML: ${cause}.`, positionAt(text, offset));
  };
  return withoutEmpty(new Loader(text, events, refuse).documents());
}

/**
 * Each document, for a program whose loader may know more than `safe_load`: a tag such as `!Ref` gives an unknown
 * value, and the last of repeated keys counts. Aliases share their value, which may stand for billions if walked whole.
 */
export function parseYamlLeniently(text: string, spans: KeySpans): Json[] {
  return new Loader(text, eventsOf(text), () => UNKNOWN, spans).documents();
}

type Put = (key: Json, value: Json, span: Span | undefined) => void;

class Loader {
  private position = 0;
  private mergedEntries = 0;
  /** A value gets its anchor only when it ends, so that none can hold itself. */
  private readonly anchors = new Map<string, Json>();
  private prefixes = new Map<string, string>();

  constructor(
    private readonly text: string,
    private readonly events: readonly Event[],
    /** Throws, or gives what stands in for the faulty value. */
    private readonly onFault: (cause: string, offset: number) => Json,
    private readonly spans?: KeySpans,
  ) {}

  documents(): Json[] {
    const documents: Json[] = [];
    for (let event = this.next(); event?.type === EVENT_ID.DOCUMENT; event = this.next()) {
      this.anchors.clear();
      this.prefixes = new Map([['!!', STANDARD_PREFIX]]);
      for (const each of event.directives) if (each.kind === 'tag') this.prefixes.set(each.handle, each.prefix);
      documents.push(this.items()[0] ?? null);
    }
    return documents;
  }

  /** The next event of the open collection, which is closed if it has none. */
  private next(): Event | undefined {
    const event = this.events[this.position++];
    return event?.type === EVENT_ID.POP ? undefined : event;
  }

  private items(): Json[] {
    const items: Json[] = [];
    for (let event = this.next(); event; event = this.next()) items.push(this.value(event));
    return items;
  }

  private value(event: Event | undefined): Json {
    if (!event || !('anchorStart' in event)) return null;
    const anchor = event.anchorStart < 0 ? undefined : this.text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) {
      const known = this.anchors.get(anchor ?? '');
      return known === undefined ? this.onFault(`unidentified alias "${anchor ?? ''}"`, event.anchorStart) : known;
    }
    const written = event.tagStart < 0 ? '' : this.text.slice(event.tagStart, event.tagEnd);
    const tag = this.standardName(written);
    let value: Json | undefined;
    if (event.type === EVENT_ID.SCALAR) value = this.scalar(event, tag);
    else if (event.type === EVENT_ID.SEQUENCE) value = taggedSequence(tag, this.items());
    else value = taggedMapping(tag, this.mapping());
    if (value === undefined)
      value = this.onFault(`unknown tag ${written}, or a value that does not fit it`, event.tagStart);
    if (anchor !== undefined) this.anchors.set(anchor, value);
    return value;
  }

  /** `int` for `!!int`, however it is spelt. Any other tag stays as it is written. */
  private standardName(written: string): string {
    if (written === '') return '';
    const handle = /^!(?:[\w-]*!)?/.exec(written)?.[0] ?? '';
    const full = /^!<(.*)>$/.exec(written)?.[1] ?? (this.prefixes.get(handle) ?? handle) + written.slice(handle.length);
    return full.startsWith(STANDARD_PREFIX) ? full.slice(STANDARD_PREFIX.length) : written;
  }

  private scalar(event: ScalarEvent, tag: string): Json | undefined {
    const source = getScalarValue(this.text, event);
    if (tag === '') return event.style === SCALAR_STYLE.PLAIN ? plainScalar(source) : source;
    return tag === '!' ? plainScalar(source) : taggedScalar(tag, source);
  }

  /** `1`, `1.0` and `true` are one key to Python. Here they stay apart, which can only widen a type. */
  private mapping(): Mapping {
    const mapping = new Mapping();
    const others = new Map<Json, Json>();
    const put: Put = (key, value, span) => {
      if (typeof key !== 'string') others.set(key, value);
      else {
        mapping.set(key, value);
        this.spans?.set(mapping, key, span);
      }
    };
    const own = new Set<Json>();
    for (let event = this.next(); event; event = this.next()) {
      const [key, value] = [this.value(event), this.value(this.next())];
      const scalar = event.type === EVENT_ID.SCALAR ? event : undefined;
      const start = startOf(event);
      if (key === '<<' && scalar?.style === SCALAR_STYLE.PLAIN && scalar.tagStart < 0) {
        this.merge(value, own, put, start);
        continue;
      }
      if (isObject(key) || Array.isArray(key)) this.onFault('a key must be a string, not a list or a mapping', start);
      // Other keys may be spelt apart and still be equal, as `yes` and `on` are.
      if (typeof key === 'string' && own.has(key)) this.onFault('duplicated mapping key', start);
      own.add(key);
      put(key, value, { start, end: scalar?.valueEnd ?? start });
    }
    if (others.size > 0) mapping.otherEntries = [...others];
    return mapping;
  }

  /** A mapping's own keys win, then those of its last `<<`, and in a list of mappings the first. */
  private merge(merged: Json, own: ReadonlySet<Json>, put: Put, offset: number): void {
    const taken = new Set<Json>();
    for (const source of Array.isArray(merged) ? merged : [merged]) {
      if (!isObject(source)) {
        this.onFault('only mappings can be merged', offset);
        continue;
      }
      for (const [key, value] of [...source, ...otherEntriesOf(source)]) {
        if (++this.mergedEntries > MAX_ALIASED_VALUES) throw new InputError('The merges give too many entries.');
        if (!own.has(key) && !taken.has(key))
          put(key, value, typeof key === 'string' ? this.spans?.get(source, key) : undefined);
        taken.add(key);
      }
    }
  }
}

function taggedSequence(tag: string, items: Json[]): Json | undefined {
  if (tag === 'omap' || tag === 'pairs') return items.map(() => new PythonObject('tuple'));
  return tag === '' || tag === '!' || tag === 'seq' ? items : undefined;
}

function taggedMapping(tag: string, mapping: Mapping): Json | undefined {
  if (tag === 'set') return new PythonObject('set');
  return tag === '' || tag === '!' || tag === 'map' ? mapping : undefined;
}
