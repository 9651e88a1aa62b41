// The type of what a data file holds, or of what a schema describes.
import { fileOf } from '../binder/scope';
import { classModelOf } from '../checker/annotations/type-names';
import {
  type DataOutline as Outline,
  MAX_DATA_DEPTH,
  type OutlineEntry,
  type OutlineTable,
  type Scalar,
  type TextFile,
  casesOf,
  isList,
  isTable,
} from '../schema/outline';
import type { Node } from '../syntax/nodes';
import { none, standard, standardClass } from '../types/environment';
import { MAX_LAYOUT_KEYS, layout } from '../types/layouts';
import { type Key, type Type, instance, literal, once, unknown } from '../types/model';
import { union } from '../types/unions';

export interface OutlineSource {
  /** The code that gets the value. */
  readonly at: Node;
  /** Where the keys come from, in words. */
  readonly origin: string;
  /** The file of the entries that do not name their own. */
  readonly file?: TextFile;
}

export function typeOfOutline(outline: Outline, source: OutlineSource): Type {
  return new DataTypes(source).ofAny([outline], 0);
}

class DataTypes {
  constructor(private readonly source: OutlineSource) {}

  /** The type of a value that is one of these. All tables among them make one shape, and all lists one list. */
  ofAny(written: readonly Outline[], depth: number): Type {
    if (depth > MAX_DATA_DEPTH) return unknown('limit');
    const cases = [...new Set(written.flatMap(casesOf))];
    const [tables, lists] = [cases.filter(isTable), cases.filter(isList)];
    const types = cases.filter((one) => typeof one === 'string').map((scalar) => this.ofScalar(scalar));
    for (const one of cases)
      if (typeof one === 'object' && 'literal' in one) types.push(literal(standardClass('str'), one.literal));
    if (tables.length > 0) types.push(this.ofTables(tables, depth));
    if (lists.length > 0) {
      const items = lists.flatMap((list) => list.items);
      const cls = standardClass(lists.every(({ isStream }) => isStream) ? 'Iterable' : 'list');
      types.push(instance(cls, [this.ofAny(items, depth + 1)], true));
    }
    return types.length > 0 ? union(types) : unknown('mixed');
  }

  private ofScalar(scalar: Scalar): Type {
    switch (scalar) {
      case 'None':
        return none();
      case 'other':
        return unknown('dynamic');
      case 'date':
      case 'datetime':
      case 'time': {
        const name = fileOf(this.source.at).program.standardModule('datetime')?.scope.bindings.get(scalar)
          ?.declarations[0];
        return (name?.kind === 'Name' ? classModelOf(name)?.instance : undefined) ?? unknown('dynamic');
      }
      default:
        return standard(scalar);
    }
  }

  private ofTables(tables: readonly OutlineTable[], depth: number): Type {
    const byName = new Map<string, OutlineEntry[]>();
    const values = tables.flatMap(({ unnamed }) => unnamed);
    const isDescribed = tables.some((table) => table.isDescribed);
    const hasUnnamed = values.length > 0 && !isDescribed;
    for (const [name, entry] of tables.flatMap(({ entries }) => [...entries])) {
      if (!isDescribed) values.push(entry.value);
      if (byName.get(name)?.push(entry) === undefined) byName.set(name, [entry]);
    }
    // Only in a table of like things, such as servers by name, does one type say much of every value.
    const kinds = new Set(values.map((one) => (typeof one === 'string' ? one : isTable(one))));
    kinds.delete('None');
    const args = [
      hasUnnamed ? unknown('mixed') : standard('str'),
      kinds.size === 1 ? this.ofAny(values, depth + 1) : unknown('mixed'),
    ];
    if (byName.size > MAX_LAYOUT_KEYS) return instance(standardClass('dict'), args, true);

    const shape = layout(this.source.at, this.source.origin, (builder) => {
      // The file that the program reads when it runs may be another than the one in the workspace.
      builder.isIncomplete = true;
      for (const [name, entries] of byName) {
        const outlines = (): Outline[] => entries.map(({ value }) => value);
        builder.set({
          name,
          type: once(() => this.ofAny(outlines(), depth + 1)),
          isRequired: entries.length === tables.length && !entries.some(({ isOptional }) => isOptional),
          declarations: [],
          dataLocation: entries[0] && this.locationOf(entries[0]),
          doc: entries.find(({ doc }) => doc)?.doc,
        });
      }
    });
    return instance(standardClass('dict'), args, true, shape);
  }

  private locationOf({ start, end, file = this.source.file }: OutlineEntry): Key['dataLocation'] {
    return file && end > 0 ? { path: file.path, start, end, file } : undefined;
  }
}
