// The entry of the SQL bundle. `node-sql-parser` reads a query, and the tokens say where its names stand.
import { Parser } from 'node-sql-parser/build/postgresql';
import type { SelectedItem, SqlName, SqlQuery, SqlRelation } from './model';
import { simpleSelectOf, textOfSelect } from './simplify';
import { type SqlToken, nameOf, statementsOf, wordOf } from './tokens';

export { readTables } from './tables';

/** A query is parsed while the user types. This is some four hundred lines of SQL. */
export const MAX_QUERY_LENGTH = 20_000;

/** The parts of the parser's tree that are read. Its own types leave most of them open. */
type TreeName = string | { readonly value?: string; readonly expr?: TreeName; readonly name?: TreeName[] } | null;
interface TreeExpression {
  readonly type?: string;
  readonly table?: TreeName;
  readonly column?: TreeName;
  readonly name?: TreeName;
  readonly expr?: TreeExpression;
  readonly ast?: TreeSelect;
}
interface TreeSelect {
  readonly with?: { name: TreeName; stmt: TreeSelect; columns?: TreeExpression[] | null }[] | null;
  readonly columns?: { expr: TreeExpression; as?: TreeName }[];
  readonly from?: { table?: TreeName; as?: TreeName; join?: string; expr?: TreeExpression }[] | null;
}

export function readQuery(text: string): SqlQuery | undefined {
  const tokens = text.length <= MAX_QUERY_LENGTH ? statementsOf(text).at(-1) : undefined;
  const select = tokens && simpleSelectOf(tokens);
  if (!select) return undefined;
  let tree: TreeSelect;
  try {
    tree = [new Parser().astify(textOfSelect(select), { database: 'postgresql' })].flat()[0] as TreeSelect;
  } catch {
    return undefined;
  }
  const query = new QueryReader(tokens).queryOf(tree, new Map(), select.items);
  const items = query.items.map((item, index): SelectedItem => {
    const [start, end] = [select.items[index]?.[0]?.start, select.items[index]?.at(-1)?.end];
    if (item.kind === 'star' || start === undefined || end === undefined) return item;
    return { ...item, written: { text: text.slice(start, end), isQuoted: true, start, end } };
  });
  return { ...query, items, mayAddNulls: query.mayAddNulls || tokens.some((token) => wordOf(token) === 'union') };
}

function textOf(name: TreeName | undefined): string | undefined {
  return typeof name === 'string' ? name : name ? (name.value ?? textOf(name.expr ?? name.name?.at(-1))) : undefined;
}

function lowered(name: TreeName | undefined): string | undefined {
  return textOf(name)?.toLowerCase();
}

/** The names among some tokens in lower case. Of those that are spelt alike, it keeps the least nested and then the first. */
function namesIn(tokens: readonly SqlToken[]): Map<string, SqlName> {
  const names = new Map<string, SqlName>();
  for (let level = tokens; level.length > 0; level = level.flatMap(({ inner }) => inner)) {
    for (const token of level) {
      const name = nameOf(
        token.kind === 'string' ? { ...token, kind: 'quoted', text: token.text.slice(1, -1) } : token,
      );
      if (name && !names.has(name.text.toLowerCase())) names.set(name.text.toLowerCase(), name);
    }
  }
  return names;
}

class QueryReader {
  private readonly names: ReadonlyMap<string, SqlName>;

  constructor(tokens: readonly SqlToken[]) {
    this.names = namesIn(tokens);
  }

  /** `written` holds the tokens of each item, where they are known. */
  queryOf(
    tree: TreeSelect,
    outer: ReadonlyMap<string, SqlQuery>,
    written: readonly (readonly SqlToken[])[] = [],
  ): SqlQuery {
    const named = new Map(outer);
    for (const { name, stmt, columns } of tree.with ?? []) {
      const listed = columns && { columns: columns.map((expr) => ({ expr })) };
      named.set(lowered(name) ?? '', this.queryOf(listed ?? stmt, named));
    }
    const from = (tree.from ?? []).map(({ table, as, expr }): SqlRelation => {
      const name = lowered(table);
      const query = expr?.ast ? this.queryOf(expr.ast, named) : named.get(name ?? '');
      return { alias: lowered(as) ?? name, ...(query ? { query } : name !== undefined && { table: name }) };
    });
    const items = (tree.columns ?? []).map(({ expr, as }, index) => this.itemOf(expr, as, written[index] ?? []));
    return { items, from, mayAddNulls: (tree.from ?? []).some(({ join }) => /left|right|full/i.test(join ?? '')) };
  }

  private itemOf(value: TreeExpression, alias: TreeName | undefined, written: readonly SqlToken[]): SelectedItem {
    const own = namesIn(written.toReversed());
    const find = (name: TreeName | undefined): SqlName | undefined =>
      own.get(lowered(name) ?? '') ?? (name ? this.names.get(lowered(name) ?? '') : undefined);
    const table = lowered(value.table);
    if (value.column === '*') return { kind: 'star', table };
    const name = value.type === 'column_ref' ? find(value.column) : undefined;
    const inner = value.type === 'cast' ? (value.expr ?? value) : value;
    return {
      kind: 'value',
      alias: find(alias),
      column: name && { table, name },
      head: find(inner.type === 'column_ref' ? inner.column : inner.name),
      written: undefined,
    };
  }
}
