// The columns that a query gives.
import { fileOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import { SQL_HOLE, type SelectedItem, type SqlName, type SqlQuery, type SqlRelation } from '../../schema/sql/model';
import type { Expression } from '../../syntax/nodes';
import { type StandardClass, none, standard } from '../../types/environment';
import { type KeyFacts, MAX_LAYOUT_KEYS } from '../../types/layouts';
import { type Type, once, unknown } from '../../types/model';
import { union } from '../../types/unions';
import type { Passed } from '../plain-values';
import { parsedQuery } from './reader';
import { type StoredColumn, columnsOfTable } from './tables';
import { type SqlText, sqlTextOf } from './text';

/** It decides the letter case of a name, and the name of an item with no alias. With `other`, names stay as written. */
export type SqlDialect = 'postgresql' | 'other';

/** The types that every driver reads alike. Dates, decimals and booleans depend on the driver and its options. */
const PYTHON_TYPES: readonly (readonly [RegExp, StandardClass])[] = [
  [/^(?:(?:tiny|small|medium|big)?(?:int|serial)|integer|int[248])$/, 'int'],
  [/^(?:(?:tiny|medium|long|ci)?text|n?(?:var)?char|character)$/, 'str'],
  [/^(?:real|double|float[48]?)$/, 'float'],
  [/^(?:tiny|medium|long)?blob$/, 'bytes'],
];

/**
 * The columns of the query that an expression spells, in their order, as keys for a layout. Those that cannot be named
 * are left out, and a query that cannot be read gives nothing.
 */
export function columnsOfQuery(
  query: Expression,
  passed?: Passed,
  dialect: SqlDialect = 'other',
): KeyFacts[] | undefined {
  const source = sqlTextOf(query, passed);
  const parsed = /\b(?:select|returning)\b/i.test(source.text) ? parsedQuery(source.text) : undefined;
  const columns = parsed && new Columns(source, fileOf(query), dialect).ofQuery(parsed);
  return columns?.length ? columns : undefined;
}

class Columns {
  private readonly known = new Map<SqlQuery | string, KeyFacts[]>();

  constructor(
    private readonly source: SqlText,
    private readonly reader: SourceFile,
    private readonly dialect: SqlDialect,
  ) {}

  ofQuery(query: SqlQuery): KeyFacts[] {
    const named = new Map<string, KeyFacts>();
    for (const column of query.items.flatMap((item) => this.ofItem(item, query))) {
      const earlier = named.get(column.name);
      // Drivers differ in which of two columns of one name they give.
      if (earlier) named.set(column.name, { ...earlier, type: () => unknown('mixed') });
      else if (!column.name.includes(SQL_HOLE) && named.size < MAX_LAYOUT_KEYS) named.set(column.name, column);
    }
    return [...named.values()].map((column) =>
      query.mayAddNulls ? { ...column, type: once(() => orNone(column.type())) } : column,
    );
  }

  private ofItem(item: SelectedItem, { from }: SqlQuery): KeyFacts[] {
    const columnsOf = (table: string | undefined): KeyFacts[] =>
      from.filter(({ alias }) => table === undefined || alias === table).flatMap((one) => this.ofRelation(one));
    if (item.kind === 'star') return columnsOf(item.table);
    const { alias, column, head, written } = item;
    const name = alias ?? column?.name ?? (this.dialect === 'postgresql' ? head : written);
    const type = once((): Type => {
      if (!column) return head?.text.toLowerCase() === 'count' ? standard('int') : unknown('dynamic');
      const wanted = column.name.text.toLowerCase();
      const stored = columnsOf(column.table).find((one) => one.name.toLowerCase() === wanted);
      return stored?.type() ?? unknown('dynamic');
    });
    return name ? [this.key(name, type, this.source.locate(name))] : [];
  }

  private ofRelation({ table, query }: SqlRelation): KeyFacts[] {
    const id = query ?? table;
    if (id === undefined) return [];
    const columns = this.known.get(id) ?? (typeof id === 'string' ? this.ofTable(id) : this.ofQuery(id));
    this.known.set(id, columns);
    return columns;
  }

  private ofTable(table: string): KeyFacts[] {
    const columns = columnsOfTable(table, this.reader) ?? [];
    return columns.map((column) => this.key(column.name, () => typeOfColumn(column), column.location));
  }

  private key({ text, isQuoted }: SqlName, type: () => Type, dataLocation: KeyFacts['dataLocation']): KeyFacts {
    const name = this.dialect === 'postgresql' && !isQuoted ? text.toLowerCase() : text;
    return { name, type, isRequired: true, declarations: [], dataLocation };
  }
}

function typeOfColumn({ type, isNullable }: StoredColumn): Type {
  const name = PYTHON_TYPES.find(([pattern]) => pattern.test(type))?.[1];
  return !name ? unknown('dynamic') : isNullable ? orNone(standard(name)) : standard(name);
}

function orNone(type: Type): Type {
  return type.kind === 'unknown' ? type : union([type, none()]);
}
