/**
 * How a library of DataFrames is described: a row for each function and method, which says what it gives, which of its
 * arguments name columns, and what it does to them. What has no row is not followed.
 */

import type { Argument, Expression } from '../../syntax/nodes';
import type { Type } from '../../types/model';
import type { Passed } from '../plain-values';
import type { CallArguments } from './call-arguments';
import type { Columns, Label } from './columns';

/** A series is a single column, whose own keys are row labels. A row has the columns as its keys. */
export type TableForm = 'table' | 'grouped' | 'row' | 'series' | 'grouped series';

/**
 * What a string in an argument is. `column` must be a column of the receiver, and `label` that or a level of its index.
 * `optional` is a column that may be absent, and `new` one that is given. `right` is a column of the table that is
 * joined to the receiver, and `joint` one of both.
 */
export type ColumnRole = 'column' | 'label' | 'optional' | 'new' | 'right' | 'joint';

/** By parameter. `*` and `**` stand for the remaining arguments, and `name{}` for the keys of a dict. */
export type ColumnRoles = Readonly<Record<string, ColumnRole | undefined>>;

export interface TableMethod {
  /** The names of its positional parameters. A `/` separates another name for the same one. */
  readonly parameters?: string;
  readonly names?: ColumnRoles | ((args: CallArguments) => ColumnRoles);
  /** Its arguments may be expressions that name columns, as `pl.col` does. */
  readonly takesExpressions?: boolean;
  /** The keywords that it has no parameter for are new columns. These are its own. */
  readonly ownKeywords?: readonly string[];
  /** Nothing if the result has no columns. */
  readonly gives?: TableForm | ((args: CallArguments) => TableForm | undefined);
  /** The columns of the result, or of the receiver afterwards if that is changed. By default they are kept. */
  readonly columns?: (call: TableCall) => Columns;
  /** It changes its receiver, with no `inplace=True`. */
  readonly mutates?: boolean;
  /** Where it hands the table or its rows to the user's code: a model, as those of the standard library are. */
  readonly model?: string | ((args: CallArguments) => string | undefined);
}

export type TableMethods = ReadonlyMap<string, TableMethod>;

export interface TableLibrary {
  readonly name: string;
  readonly functions: TableMethods;
  readonly methods: Readonly<Partial<Record<TableForm, TableMethods>>>;
}

/** One call, with what the flow analysis knows of its arguments. Each answer is absent unless it is sure. */
export interface TableCall {
  readonly node: Expression;
  readonly args: CallArguments;
  readonly receiver: Columns;
  readonly passed: Passed;
  /** The one string or display that an expression stands for, if nothing changes it. */
  literal(expression: Expression | undefined): Expression | undefined;
  text(expression: Expression | undefined): string | undefined;
  /** A string, or a list of strings. */
  labels(expression: Expression | undefined): Label[] | undefined;
  /** The items of a dict whose keys are all strings. */
  items(expression: Expression | undefined): (readonly [Label, Expression])[] | undefined;
  /** The columns of a table, or the keys of a dict. */
  table(expression: Expression | undefined): Columns;
  /** Those of the tables, rows or dicts in a list, all together. */
  records(expression: Expression | undefined): Columns;
  /** What kind of thing all the values of an expression are. */
  kindOf(expression: Expression | undefined): TableForm | 'dict' | 'list' | undefined;
  /** The type of one cell of a column that is given this value. */
  cellType(expression: Expression | undefined): () => Type;
}

/** Each key lists the names that share a row. */
export function methodsOf(rows: Readonly<Record<string, TableMethod>>): TableMethods {
  return new Map(Object.entries(rows).flatMap(([names, row]) => names.split(/\s+/).map((name) => [name, row])));
}

export function labelOfKeyword(argument: Argument): Label {
  return { name: argument.name ?? '', node: argument };
}

/** The rows that both libraries have. `__row__` and `__table__` are not theirs: models use them. */
export const COMMON_METHODS: Readonly<Record<string, TableMethod>> = {
  __row__: { gives: 'row' },
  '__table__ __same__ __slice__ __iadd__': { gives: 'table' },
  __contains__: { parameters: 'key', names: { key: 'optional' } },
  pipe: { model: 'def _(self, function, /, *args, **kwargs): return function(self, *args, **kwargs)' },
};

export const GIVES_ROWS = 'def _(self, *args, **options): return [self.__row__()]';
export const GIVES_GROUPS = 'def _(self): return (0, self.__table__())';
