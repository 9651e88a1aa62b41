// What is kept of SQL: the names that a query gives its columns, and the columns of tables. Offsets are in the text read.

/** Stands in a query for a part that the program computes. */
export const SQL_HOLE = '__computed__';

export interface SqlName {
  readonly text: string;
  readonly isQuoted: boolean;
  readonly start: number;
  readonly end: number;
}

export type SelectedItem =
  | { readonly kind: 'star'; readonly table: string | undefined }
  | {
      readonly kind: 'value';
      readonly alias: SqlName | undefined;
      /** Set where the item is a column and nothing else. */
      readonly column: { readonly table: string | undefined; readonly name: SqlName } | undefined;
      /** The function that is called or the column that is cast, after which PostgreSQL names the item. */
      readonly head: SqlName | undefined;
      /** The item as it is written, after which SQLite and MySQL name it. Known only in the outermost list. */
      readonly written: SqlName | undefined;
    };

/** One part of a FROM clause. With neither a table nor a query, its columns are not known. */
export interface SqlRelation {
  readonly alias: string | undefined;
  readonly table?: string;
  readonly query?: SqlQuery;
}

/** The names of tables and their aliases are in lower case. */
export interface SqlQuery {
  readonly items: readonly SelectedItem[];
  readonly from: readonly SqlRelation[];
  /** An outer join or a union may put NULL in any column. */
  readonly mayAddNulls: boolean;
}

export interface TableColumn {
  readonly name: SqlName;
  /** The first word of the type in lower case, with `[]` after it for an array. */
  readonly type: string;
  readonly isNullable: boolean;
}

export type TableChange = { readonly table: string } & (
  | { readonly kind: 'create' | 'add'; readonly columns: readonly TableColumn[] }
  | { readonly kind: 'drop'; readonly column: string }
  | { readonly kind: 'rename'; readonly column: string; readonly to: SqlName }
  | { readonly kind: 'move'; readonly to: string }
);

export interface SqlReader {
  /** Nothing for a statement that gives no rows, is malformed or is past a limit. */
  readonly readQuery: (text: string) => SqlQuery | undefined;
  readonly readTables: (text: string) => TableChange[];
}
