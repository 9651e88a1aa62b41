// The columns in CREATE TABLE and ALTER TABLE. They are read from tokens: a column is a name, a type and anything else,
// and a parser refuses a whole table for one type or option of a dialect that it does not know.
import type { TableChange, TableColumn } from './model';
import { type SqlToken, nameOf, splitAtCommas, statementsOf, wordOf } from './tokens';

const CONSTRAINT = /^(?:constraint|primary|foreign|unique|check|exclude|like|fulltext|spatial)$/;
const BEFORE_NAME = /^(?:if|not|exists|only|column)$/;
/** As in `CREATE GLOBAL TEMPORARY TABLE`. */
const MAX_WORDS_BEFORE_TABLE = 4;

export function readTables(text: string): TableChange[] {
  return statementsOf(text).flatMap((tokens): TableChange[] => {
    const verb = wordOf(tokens[0]);
    const at = tokens.slice(0, MAX_WORDS_BEFORE_TABLE).findIndex((token) => wordOf(token) === 'table');
    if (at < 0 || (verb !== 'create' && verb !== 'alter')) return [];
    const named = fromName(tokens.slice(at + 1));
    let last = 0;
    while (named[last + 1]?.text === '.') last += 2;
    const table = nameOf(named[last])?.text.toLowerCase();
    const rest = named.slice(last + 1);
    if (table === undefined) return [];
    if (verb === 'alter') return splitAtCommas(rest).flatMap((action) => changeBy(action, table) ?? []);
    const columns = splitAtCommas(rest[0]?.inner ?? []).flatMap((item) => columnOf(item) ?? []);
    return columns.length > 0 ? [{ kind: 'create', table, columns }] : [];
  });
}

function fromName(tokens: readonly SqlToken[]): SqlToken[] {
  const at = tokens.findIndex((token) => !BEFORE_NAME.test(wordOf(token)));
  return at < 0 ? [] : tokens.slice(at);
}

function columnOf(item: readonly SqlToken[]): TableColumn | undefined {
  const [first, type, third] = item;
  const name = nameOf(first);
  // MySQL's `KEY name (column)` differs from `key varchar(10)` in what the parentheses hold.
  const listed = type?.kind === 'group' ? type : third;
  const isIndex = /^(?:key|index)$/.test(wordOf(first)) && nameOf(listed?.inner[0]) !== undefined;
  if (!name || isIndex || CONSTRAINT.test(wordOf(first))) return undefined;
  const words = item.slice(1).map(wordOf).join(' ');
  const isArray = item.some(({ text }) => text === '[') || /\barray\b/.test(words);
  return { name, type: wordOf(type) + (isArray ? '[]' : ''), isNullable: !/not null|primary key|serial/.test(words) };
}

function changeBy([verb, ...others]: readonly SqlToken[], table: string): TableChange | undefined {
  const rest = fromName(others);
  const [column, to] = [nameOf(rest[0])?.text.toLowerCase(), nameOf(rest.at(-1))];
  if (column === undefined) return undefined;
  switch (wordOf(verb)) {
    case 'add': {
      const added = columnOf(rest);
      return added && { kind: 'add', table, columns: [added] };
    }
    case 'drop':
      return { kind: 'drop', table, column };
    case 'rename':
      return (
        to &&
        (column === 'to' ? { kind: 'move', table, to: to.text.toLowerCase() } : { kind: 'rename', table, column, to })
      );
    default:
      return undefined;
  }
}
