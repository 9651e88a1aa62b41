/** TOML as `tomllib` loads it, with the additions of TOML 1.1. */
import { type AST, ParseError, parseTOML } from 'toml-eslint-parser';
import { InputError, positionAt } from './input-error';
import { isObject, JsonFloat, MAX_NESTING, PythonObject, type Json, type JsonObject } from './json';
import type { KeySpans } from './key-spans';

type KeyPart = AST.TOMLBare | AST.TOMLQuoted;

/** Throws an InputError if the text is malformed. */
export function parseToml(text: string, spans?: KeySpans): JsonObject {
  // Python reads a lone carriage return as a line end, if it opens the file as text.
  const source = text.replace(/\r(?!\n)/g, '\n');
  try {
    return new TomlBuilder(source, spans).document(parseTOML(source, { tomlVersion: '1.1' }).body[0]);
  } catch (error) {
    // The library recurses into arrays, and passes a string's characters as arguments.
    if (error instanceof RangeError) throw new InputError('Invalid TOML: a value is too long or nested too deep.');
    if (!(error instanceof ParseError)) throw error;
    const cause = error.message.charAt(0).toLowerCase() + error.message.slice(1).replace(/\.$/, '');
    throw new InputError(`Invalid TOML: ${cause}.`, positionAt(source, error.index));
  }
}

/** A table and the number of tables and arrays around it. */
interface Nested {
  readonly table: JsonObject;
  readonly depth: number;
}

/** The library has already refused any key that is defined twice. */
class TomlBuilder {
  constructor(
    private readonly text: string,
    private readonly spans: KeySpans | undefined,
  ) {}

  document({ body }: AST.TOMLTopLevelTable): JsonObject {
    const top: Nested = { table: new Map(), depth: 0 };
    for (const part of body) {
      if (part.type === 'TOMLKeyValue') {
        this.fill(top, [part]);
        continue;
      }
      const array = part.kind === 'array' ? this.place(top, part.key, () => []) : undefined;
      if (Array.isArray(array)) array.push(new Map());
      this.fill(this.tableAt(top, part.key.keys), part.body);
    }
    return top.table;
  }

  private fill(into: Nested, pairs: readonly AST.TOMLKeyValue[]): JsonObject {
    for (const { key, value } of pairs) this.place(into, key, (depth) => this.value(value, depth));
    return into.table;
  }

  /** The value at a dotted key, which `make` gives if there is none yet. */
  private place(from: Nested, { keys }: AST.TOMLKey, make: (depth: number) => Json): Json | undefined {
    const { table, depth } = this.tableAt(from, keys.slice(0, -1));
    const last = keys.at(-1);
    return last && this.valueAt(table, last, () => make(depth + 1));
  }

  /** A path through an array of tables means its latest table. */
  private tableAt(from: Nested, path: readonly KeyPart[]): Nested {
    return path.reduce(({ table, depth }, key) => {
      const value = this.valueAt(table, key, () => new Map());
      const [inner, innerDepth] = Array.isArray(value) ? [value.at(-1), depth + 2] : [value, depth + 1];
      this.refuseDeep(innerDepth, key);
      return { table: isObject(inner) ? inner : new Map<string, Json>(), depth: innerDepth };
    }, from);
  }

  private valueAt(table: JsonObject, key: KeyPart, make: () => Json): Json {
    const [name, quote] = key.type === 'TOMLBare' ? [key.name, 0] : [key.value, 1];
    const known = table.get(name);
    if (known !== undefined) return known;
    const value = make();
    table.set(name, value);
    this.spans?.set(table, name, { start: key.range[0] + quote, end: key.range[1] - quote });
    return value;
  }

  private value(node: AST.TOMLContentNode, depth: number): Json {
    if (node.type === 'TOMLValue') return scalarOf(node);
    this.refuseDeep(depth, node);
    return node.type === 'TOMLArray'
      ? node.elements.map((element) => this.value(element, depth + 1))
      : this.fill({ table: new Map(), depth }, node.body);
  }

  private refuseDeep(depth: number, { range }: AST.TOMLNode): void {
    if (depth < MAX_NESTING) return;
    throw new InputError(`Invalid TOML: nested more than ${MAX_NESTING} levels deep.`, positionAt(this.text, range[0]));
  }
}

function scalarOf(node: AST.TOMLValue): Json {
  switch (node.kind) {
    case 'string':
    case 'integer':
    case 'boolean':
      return node.value;
    case 'float':
      return new JsonFloat(node.value);
    case 'local-date':
      return new PythonObject('date', node.value);
    case 'local-time':
      return new PythonObject('time', node.value);
    case 'local-date-time':
    case 'offset-date-time':
      return new PythonObject('datetime', node.value);
  }
}
