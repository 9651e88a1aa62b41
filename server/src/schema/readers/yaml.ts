/**
 * YAML 1.2, which JSON Schema and OpenAPI ask for, and what it shares with `pyyaml.ts`.
 * The YAML library is large, so only `import()` or a bundle that is loaded late may reach this module.
 */
import {
  constructFromEvents,
  CORE_SCHEMA,
  defineMappingTag,
  EVENT_ID,
  floatCoreTag,
  getScalarValue,
  mergeTag,
  NOT_RESOLVED,
  parseEvents,
  YAMLException,
  type Event,
} from 'js-yaml';
import type { Path } from './document';
import { InputError, positionAt, type Position } from './input-error';
import { JsonFloat, MAX_NESTING, type Json, type JsonObject } from './json';

/** Aliases can make a few lines stand for billions of values. Real files stay far below this many. */
export const MAX_ALIASED_VALUES = 1_000_000;

/** Keys are strings, as in JSON: `200:` is `"200"`. */
function keyText(key: unknown): string | undefined {
  if (key instanceof JsonFloat) return Number.isInteger(key.value) ? key.value.toFixed(1) : String(key.value);
  const isScalar = key === null || typeof key === 'string' || typeof key === 'number' || typeof key === 'boolean';
  return isScalar ? String(key) : undefined;
}

const SCHEMA = CORE_SCHEMA.withTags(
  mergeTag,
  {
    ...floatCoreTag,
    resolve: (...source) => {
      const value = floatCoreTag.resolve(...source);
      return value === NOT_RESOLVED ? value : new JsonFloat(value);
    },
  },
  defineMappingTag<JsonObject>('tag:yaml.org,2002:map', {
    create: () => new Map(),
    addPair: (object, key, value) => {
      const text = keyText(key);
      if (text === undefined) return 'a key must be a string, not a list or a mapping';
      object.set(text, value as Json);
      return '';
    },
    has: (object, key) => object.has(keyText(key) ?? ''),
    get: (object, key) => object.get(keyText(key) ?? ''),
    keys: (object) => object.keys(),
    identify: () => false,
  }),
);

/** The value of each document in the text, less the empty ones. */
export function parseYaml(text: string, events = checkedEventsOf(text)): Json[] {
  const options = { source: text, schema: SCHEMA, maxTotalMergeKeys: MAX_ALIASED_VALUES };
  return withoutEmpty(explainingFaults(text, () => constructFromEvents(events, options) as Json[]));
}

/** The events of a text whose values, with their aliases expanded, are small enough to walk whole. */
export function checkedEventsOf(text: string): Event[] {
  const events = explainingFaults(text, () => eventsOf(text));
  checkAliases(events, text);
  return events;
}

export function withoutEmpty(documents: readonly Json[]): Json[] {
  const values = documents.filter((value) => value !== null);
  if (values.length === 0) throw new InputError('There is no YAML value: the input is empty.', { line: 1, column: 1 });
  return values;
}

function explainingFaults<Result>(text: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const cause = error.reason.includes('maxDepth') ? `nested more than ${MAX_NESTING} levels deep` : error.reason;
    throw new InputError(`Invalid YAML: ${cause}.`, error.mark && positionAt(text, error.mark.position));
  }
}

export function eventsOf(text: string): Event[] {
  return parseEvents(text, { maxDepth: MAX_NESTING + 1 });
}

interface Extent {
  size: number;
  depth: number;
  isOpen: boolean;
}

/** Measures what the aliases stand for, without expanding them. */
function checkAliases(events: readonly Event[], text: string): void {
  const anchors = new Map<string, Extent>();
  const open: Extent[] = [];
  let aliased = 0;
  for (const event of events) {
    let extent: Extent | undefined;
    if (event.type === EVENT_ID.POP) {
      extent = open.pop();
      if (extent) extent.isOpen = false;
    } else if (event.type === EVENT_ID.ALIAS) {
      extent = anchors.get(text.slice(event.anchorStart, event.anchorEnd));
      const refuse = (cause: string): never => {
        throw new InputError(cause, positionAt(text, event.anchorStart - 1));
      };
      if (extent?.isOpen) refuse('The alias stands inside the value that it names. Use $ref for a recursive schema.');
      if (open.length - 1 + (extent?.depth ?? 0) > MAX_NESTING)
        refuse(`With this alias, the value is nested more than ${MAX_NESTING} levels deep.`);
      aliased += extent?.size ?? 0;
      if (aliased > MAX_ALIASED_VALUES)
        refuse(`The aliases stand for more than ${MAX_ALIASED_VALUES.toLocaleString('en')} values.`);
    } else {
      const isOpen = event.type !== EVENT_ID.SCALAR;
      const started = { size: 1, depth: isOpen ? 1 : 0, isOpen };
      if (event.type !== EVENT_ID.DOCUMENT && event.anchorStart >= 0) {
        anchors.set(text.slice(event.anchorStart, event.anchorEnd), started);
      }
      if (isOpen) open.push(started);
      else extent = started;
    }
    const parent = open.at(-1);
    if (parent && extent) {
      parent.size += extent.size;
      parent.depth = Math.max(parent.depth, extent.depth + 1);
    }
  }
}

/** Where a value stands in a valid YAML document. A path that goes through an alias ends at the alias. */
export function locateInYaml(text: string, path: Path): Position {
  const events = eventsOf(text);
  let index = 1;
  let offset = startOf(events[index]);
  for (const step of path) {
    const children = childrenOf(events, index);
    const isKey = (child: number, place: number): boolean => {
      const event = events[child];
      return place % 2 === 0 && event?.type === EVENT_ID.SCALAR && getScalarValue(text, event) === step;
    };
    const place = typeof step === 'number' ? step : children.findIndex(isKey);
    const child = children[place];
    if (child === undefined) break;
    offset = startOf(events[child]);
    index = typeof step === 'number' ? child : child + 1;
  }
  return positionAt(text, Math.max(offset, 0));
}

/** The indexes of the events that start the children of a collection; for a mapping, keys and values in turn. */
function childrenOf(events: readonly Event[], index: number): number[] {
  const opens = (event: Event | undefined): boolean =>
    event?.type === EVENT_ID.MAPPING || event?.type === EVENT_ID.SEQUENCE;
  const children: number[] = [];
  for (let depth = opens(events[index++]) ? 1 : 0; depth > 0 && index < events.length; index++) {
    if (events[index]?.type === EVENT_ID.POP) depth--;
    else if (depth === 1) children.push(index);
    if (opens(events[index])) depth++;
  }
  return children;
}

export function startOf(event: Event | undefined): number {
  if (event?.type === EVENT_ID.SCALAR) return event.valueStart;
  if (event?.type === EVENT_ID.ALIAS) return event.anchorStart;
  return event && 'start' in event ? event.start : 0;
}
