import { type AST, parseTOML } from 'toml-eslint-parser';
import {
  MAX_DATA_DEPTH,
  type DataOutline,
  type OutlineTable,
  type Scalar,
  emptyTable,
  isList,
  isTable,
} from '../outline';

type KeyPart = AST.TOMLBare | AST.TOMLQuoted;

const SCALARS: Record<AST.TOMLValue['kind'], Scalar> = {
  string: 'str',
  integer: 'int',
  float: 'float',
  boolean: 'bool',
  'offset-date-time': 'datetime',
  'local-date-time': 'datetime',
  'local-date': 'date',
  'local-time': 'time',
};

/** Throws if the text is malformed. */
export function outlineOfToml(text: string): DataOutline {
  const top = emptyTable();
  for (const part of parseTOML(text, { tomlVersion: '1.1' }).body[0].body) {
    if (part.type === 'TOMLKeyValue') fill(top, [part], 0);
    else fill(part.kind === 'array' ? appendedTable(top, part.key) : tableAt(top, part.key.keys), part.body, 0);
  }
  return top;
}

/** The value of a key, which is given `value` if it has none yet. */
function valueAt(table: OutlineTable, key: KeyPart, value: DataOutline): DataOutline {
  const [name, quote] = key.type === 'TOMLBare' ? [key.name, 0] : [key.value, 1];
  const entry = table.entries.get(name) ?? { start: key.range[0] + quote, end: key.range[1] - quote, value };
  table.entries.set(name, entry);
  return entry.value;
}

/** A path through an array of tables means its latest table. */
function tableAt(from: OutlineTable, path: readonly KeyPart[]): OutlineTable {
  if (path.length > MAX_DATA_DEPTH) throw new RangeError('The key has too many parts.');
  return path.reduce((table, key) => {
    const value = valueAt(table, key, emptyTable());
    const inner = isList(value) ? value.items.at(-1) : value;
    return isTable(inner) ? inner : emptyTable();
  }, from);
}

function place(from: OutlineTable, { keys }: AST.TOMLKey, value: DataOutline): DataOutline {
  const last = keys.at(-1);
  return last ? valueAt(tableAt(from, keys.slice(0, -1)), last, value) : value;
}

function appendedTable(top: OutlineTable, key: AST.TOMLKey): OutlineTable {
  const [array, table] = [place(top, key, { items: [] }), emptyTable()];
  if (isList(array)) array.items.push(table);
  return table;
}

function fill(table: OutlineTable, pairs: readonly AST.TOMLKeyValue[], depth: number): OutlineTable {
  for (const { key, value } of pairs) place(table, key, outlineOfValue(value, depth + 1));
  return table;
}

function outlineOfValue(value: AST.TOMLContentNode, depth: number): DataOutline {
  if (depth > MAX_DATA_DEPTH) throw new RangeError('The value is nested too deep.');
  if (value.type === 'TOMLInlineTable') return fill(emptyTable(), value.body, depth);
  return value.type === 'TOMLArray'
    ? { items: value.elements.map((element) => outlineOfValue(element, depth + 1)) }
    : SCALARS[value.kind];
}
