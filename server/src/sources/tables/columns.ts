// What is known of the columns of a table at one moment, and the ways in which they change.

import type { Node } from '../../syntax/nodes';
import { type KeyFacts, MAX_LAYOUT_KEYS } from '../../types/layouts';
import { type Type, unknown } from '../../types/model';

/** Its type is that of one cell. It is required if it is surely there. */
export interface Column extends KeyFacts {
  /** The library makes the name up, as it does `amount_x`, so no code declares it. */
  readonly isMadeUp?: boolean;
}

/** A column's name as the code writes it: a string, or a keyword argument. */
export interface Label {
  readonly name: string;
  readonly node: Node;
}

/**
 * `fixed`: the code itself allows no other columns.
 * `listed`: no others are expected, but a file may differ when the program runs, or a library may have added some.
 * `open`: there may be any others.
 */
export type Certainty = 'fixed' | 'listed' | 'open';

export interface Columns {
  readonly all: readonly Column[];
  readonly certainty: Certainty;
  /** Names that the code took away, which are absent however little is known of the rest. */
  readonly removed: readonly string[];
  /** The levels of a pandas index, or the keys of a grouping. Empty for an index with no name, and absent if not known. */
  readonly index?: readonly Column[] | undefined;
  /** For a grouping: its keys stay columns of the result. */
  readonly keepsKeys?: boolean;
}

export const UNKNOWN_COLUMNS: Columns = { all: [], certainty: 'open', removed: [] };
export const NO_COLUMNS: Columns = { all: [], certainty: 'fixed', removed: [], index: [] };

const CERTAINTIES: readonly Certainty[] = ['open', 'listed', 'fixed'];

export const ANY_CELL = (): Type => unknown('dynamic');

export function weakest(...certainties: Certainty[]): Certainty {
  return CERTAINTIES.find((one) => certainties.includes(one)) ?? 'fixed';
}

export function columnOf({ name, node }: Label, type = ANY_CELL): Column {
  return { name, type, isRequired: true, declarations: [node] };
}

/** `from` is the column that the name is made from, where its definition then leads. */
export function madeUp(name: string, from?: Column): Column {
  return { type: ANY_CELL, isRequired: true, declarations: [], ...from, name, isMadeUp: true };
}

export function untyped(column: Column): Column {
  return { ...column, type: ANY_CELL };
}

export function optional(column: Column): Column {
  return { ...column, isRequired: false };
}

export function columnNamed({ all }: Columns, name: string): Column | undefined {
  return all.find((column) => column.name === name);
}

export function tableOf(all: readonly Column[], certainty: Certainty = 'fixed'): Columns {
  return withColumns({ ...NO_COLUMNS, certainty }, all);
}

export function atMost(columns: Columns, certainty: Certainty): Columns {
  return { ...columns, certainty: weakest(columns.certainty, certainty), removed: [] };
}

/** Columns of unknown names may have been added. */
export function opened(columns: Columns): Columns {
  return atMost(columns, 'open');
}

/** Some of the columns may be gone. */
export function thinned(columns: Columns): Columns {
  return { ...columns, all: columns.all.map(optional) };
}

/** After a change that is not understood. */
export function unsure(columns: Columns): Columns {
  return { ...opened(thinned(columns)), index: undefined };
}

export function mapped(columns: Columns, change: (column: Column) => Column): Columns {
  return { ...columns, all: columns.all.map(change) };
}

/** A column that is there already keeps its place and its definitions, and takes the new type. */
export function withColumns(columns: Columns, added: readonly Column[]): Columns {
  const byName = new Map(columns.all.map((column) => [column.name, column]));
  for (const column of added) {
    const old = byName.get(column.name);
    byName.set(column.name, old ? { ...both(old, column), type: column.type } : column);
  }
  const removed = columns.removed.filter((name) => !byName.has(name));
  const all = [...byName.values()];
  return all.length > MAX_LAYOUT_KEYS ? UNKNOWN_COLUMNS : { ...columns, all, removed };
}

function both(a: Column, b: Column): Column {
  return {
    ...b,
    ...a,
    type: a.type === b.type ? a.type : () => (a.type() === b.type() ? a.type() : ANY_CELL()),
    isRequired: a.isRequired || b.isRequired,
    declarations: [...new Set([...a.declarations, ...b.declarations])],
  };
}

export function without(columns: Columns, labels: readonly { readonly name: string }[] | undefined): Columns {
  if (!labels) return thinned(columns);
  const names = labels.map(({ name }) => name);
  return {
    ...columns,
    all: columns.all.filter(({ name }) => !names.includes(name)),
    removed: [...columns.removed, ...names],
  };
}

/** The column that a read names. Where none is known, the read shows that there is one, but not where it is made. */
export function picked(columns: Columns, { name }: Pick<Label, 'name'>): Column {
  const known = columnNamed(columns, name) ?? columns.index?.find((level) => level.name === name);
  return { name, type: ANY_CELL, declarations: [], ...known, isRequired: true };
}

export function selected(columns: Columns, labels: readonly Label[] | undefined): Columns {
  if (!labels) return thinned(columns);
  return { ...columns, ...tableOf(labels.map((label) => picked(columns, label))), index: columns.index };
}

export function renamed(columns: Columns, pairs: readonly (readonly [from: Label, to: Label])[]): Columns {
  const moved = pairs.flatMap(([from, to]): Column[] => {
    const old = columnNamed(columns, from.name);
    if (!old && (columns.certainty === 'fixed' || columns.removed.includes(from.name))) return [];
    return [{ ...columnOf(to, old?.type), isRequired: old?.isRequired ?? false }];
  });
  const sources = pairs.map(([from]) => from);
  const result = withColumns(without(columns, sources), moved);
  const newNames = new Map(pairs.map(([from, to]) => [from.name, to.name]));
  const inOrder = columns.all.flatMap(({ name }) => columnNamed(result, newNames.get(name) ?? name) ?? []);
  return { ...result, all: [...new Set([...inOrder, ...result.all])] };
}

/** Each name is changed in the same way, as by a prefix. */
export function respelt(columns: Columns, change: (name: string) => string): Columns {
  const all = columns.all.map((one) => (change(one.name) === one.name ? one : madeUp(change(one.name), one)));
  return withColumns({ ...columns, all: [], removed: [] }, all);
}

/** The columns of a table that is one of several. */
export function either(cases: readonly Columns[]): Columns {
  const [first, second] = cases;
  if (!first || !second) return first ?? UNKNOWN_COLUMNS;
  const together = united(cases);
  const counts = new Map<string, number>();
  for (const { name, isRequired } of cases.flatMap(({ all }) => all))
    counts.set(name, (counts.get(name) ?? 0) + Number(isRequired));
  return {
    ...mapped(together, (column) => ({ ...column, isRequired: counts.get(column.name) === cases.length })),
    certainty: weakest(together.certainty, cases.every((one) => one.keepsKeys === first.keepsKeys) ? 'fixed' : 'open'),
    keepsKeys: first.keepsKeys,
  };
}

/** The columns of a table that is made of several, and has all of theirs. */
export function united(parts: readonly Columns[]): Columns {
  const byName = new Map<string, Column>();
  for (const column of parts.flatMap(({ all }) => all)) {
    const old = byName.get(column.name);
    byName.set(column.name, old ? both(old, column) : column);
  }
  const levels = new Set(parts.map(({ index }) => JSON.stringify(index?.map(({ name }) => name))));
  return {
    all: [...byName.values()],
    certainty: weakest(...parts.map(({ certainty }) => certainty)),
    removed: parts[0]?.removed.filter((name) => parts.every(({ removed }) => removed.includes(name))) ?? [],
    index: levels.size === 1 ? parts[0]?.index : undefined,
  };
}

/** The columns of a join. One that both sides have gets each side's suffix, unless it is among `shared`. */
export function joinedWith(
  sides: readonly [left: Columns, right: Columns],
  shared: readonly string[],
  suffixes: readonly [left: string, right: string],
): Columns {
  const parts = sides.map((side, position) => {
    const [other, suffix] = position === 0 ? [sides[1], suffixes[0]] : [sides[0], suffixes[1]];
    const all = side.all.flatMap((column): Column[] => {
      const twin = shared.includes(column.name) || suffix === '' ? undefined : columnNamed(other, column.name);
      if (!twin) return [column];
      const suffixed = madeUp(column.name + suffix, column);
      return twin.isRequired ? [suffixed] : [optional(column), optional(suffixed)];
    });
    return { ...side, all, removed: [] };
  });
  return united(parts);
}
