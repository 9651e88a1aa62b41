import {
  EVENT_ID,
  type Event,
  SCALAR_STYLE,
  type ScalarEvent,
  YAML11_SCHEMA,
  getScalarValue,
  parseEvents,
} from 'js-yaml';
import {
  MAX_DATA_DEPTH,
  type DataOutline,
  type OutlineTable,
  type Scalar,
  emptyTable,
  isList,
  isTable,
} from '../outline';

/** `<<` copies entries, so a short file can stand for very many. */
const MAX_MERGED_ENTRIES = 100_000;

/** One for each document. Throws if the text is malformed. */
export function outlinesOfYaml(text: string): DataOutline[] {
  return new YamlReader(text).documents();
}

class YamlReader {
  private readonly events: readonly Event[];
  private position = 0;
  private mergedEntries = 0;
  /** A value gets its anchor only when it ends, so that none can hold itself. */
  private readonly anchors = new Map<string, DataOutline>();

  constructor(private readonly text: string) {
    this.events = parseEvents(text, { maxDepth: MAX_DATA_DEPTH });
  }

  documents(): DataOutline[] {
    const documents: DataOutline[] = [];
    while (this.events[this.position++]) documents.push(...this.items());
    return documents;
  }

  /** The next event of the open collection, which is closed if it has none. */
  private nextInside(): Event | undefined {
    const event = this.events[this.position++];
    return event?.type === EVENT_ID.POP ? undefined : event;
  }

  private items(): DataOutline[] {
    const items: DataOutline[] = [];
    for (let event = this.nextInside(); event; event = this.nextInside()) items.push(this.value(event));
    return items;
  }

  private value(event: Event | undefined): DataOutline {
    if (!event || !('anchorStart' in event)) return 'other';
    const anchor = event.anchorStart < 0 ? undefined : this.text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) return this.anchors.get(anchor ?? '') ?? 'other';
    const plain =
      event.type === EVENT_ID.SCALAR
        ? this.scalar(event)
        : event.type === EVENT_ID.SEQUENCE
          ? { items: this.items() }
          : this.table();
    // A tag such as `!Ref` may make anything of its value.
    const tag = event.tagStart < 0 ? undefined : this.text.slice(event.tagStart, event.tagEnd);
    const value = tag === undefined || tag === '!!map' || tag === '!!seq' ? plain : tag === '!!str' ? 'str' : 'other';
    if (anchor !== undefined) this.anchors.set(anchor, value);
    return value;
  }

  /** PyYAML follows YAML 1.1, where `on` and `no` are booleans; but not in `y`, `n` and floats without a point. */
  private scalar(event: ScalarEvent): Scalar {
    if (event.style !== SCALAR_STYLE.PLAIN) return 'str';
    const source = getScalarValue(this.text, event);
    const kind = YAML11_SCHEMA.resolveImplicitScalarTag(source).tag.tagName.split(':').at(-1);
    if (kind === 'timestamp') return source.includes(':') ? 'datetime' : 'date';
    if (kind === 'bool') return source.length > 1 ? 'bool' : 'str';
    if (kind === 'float') return source.includes('.') ? 'float' : 'str';
    return kind === 'null' ? 'None' : kind === 'int' ? 'int' : 'str';
  }

  private table(): OutlineTable {
    const table = emptyTable();
    for (let key = this.nextInside(); key; key = this.nextInside()) {
      const [kind, value] = [this.value(key), this.value(this.nextInside())];
      if (kind !== 'str' || key.type !== EVENT_ID.SCALAR) {
        table.unnamed.push(value);
        continue;
      }
      const name = getScalarValue(this.text, key);
      if (name === '<<' && key.style === SCALAR_STYLE.PLAIN) this.merge(table, value);
      else table.entries.set(name, { start: key.valueStart, end: key.valueEnd, value });
    }
    return table;
  }

  private merge({ entries }: OutlineTable, merged: DataOutline): void {
    for (const source of (isList(merged) ? merged.items : [merged]).filter(isTable)) {
      this.mergedEntries += source.entries.size;
      if (this.mergedEntries > MAX_MERGED_ENTRIES) throw new RangeError('The merges give too many entries.');
      for (const [name, entry] of source.entries) if (!entries.has(name)) entries.set(name, entry);
    }
  }
}
