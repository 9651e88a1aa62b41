import { fileOf } from '../../binder/scope';
import { classModelOf } from '../../checker/annotations/type-names';
import {
  type DataFormat,
  type DataOutline as Outline,
  type DataParser,
  MAX_DATA_DEPTH,
  type OutlineEntry,
  type OutlineTable,
  type Scalar,
  isList,
  isTable,
} from '../../schema/outline';
import type { Call } from '../../syntax/nodes';
import { none, standard, standardClass } from '../../types/environment';
import { MAX_LAYOUT_KEYS, layout } from '../../types/layouts';
import { type Type, instance, once, unknown } from '../../types/model';
import { union } from '../../types/unions';

let parser: (() => DataParser) | undefined;

/** The parsers are large, and are loaded only when a file is first read. Until this is called, data files have no shapes. */
export function setDataParser(load: () => DataParser): void {
  parser = once(load);
}

/** Each request follows the flow anew, so the outlines of this many files are kept. */
const MAX_KEPT_OUTLINES = 16;
const outlines = new Map<string, { readonly text: string; readonly outline: Outline | undefined }>();

function outlineOf(path: string, text: string, format: DataFormat): Outline | undefined {
  const id = JSON.stringify([path, format]);
  const known = outlines.get(id);
  const latest = known?.text === text ? known : { text, outline: parser?.()(text, format) };
  outlines.delete(id);
  outlines.set(id, latest);
  for (const oldest of outlines.keys()) if (outlines.size > MAX_KEPT_OUTLINES) outlines.delete(oldest);
  return latest.outline;
}

/** What `call` gives by reading a file; for a format of rows or documents, one of them. */
export function typeOfDataFile(call: Call, path: string, format: DataFormat): Type | undefined {
  const reader = fileOf(call);
  const file = parser && reader.program.readDataFile(reader, path);
  const outline = file && outlineOf(file.path, file.text, format);
  if (!file || outline === undefined) return undefined;
  const isSeries = format.name === 'json-lines' || format.name === 'yaml-documents';
  const cases = isSeries && isList(outline) ? outline.items : [outline];
  return new DataTypes(call, file.path).ofAny(cases, 0);
}

class DataTypes {
  constructor(
    private readonly call: Call,
    private readonly path: string,
  ) {}

  /** The type of a value that is one of these. All tables among them make one shape, and all lists one list. */
  ofAny(written: readonly Outline[], depth: number): Type {
    if (depth > MAX_DATA_DEPTH) return unknown('limit');
    const cases = [...new Set(written)];
    const [tables, lists] = [cases.filter(isTable), cases.filter(isList)];
    const types = cases.filter((one) => typeof one === 'string').map((scalar) => this.ofScalar(scalar));
    if (tables.length > 0) types.push(this.ofTables(tables, depth));
    if (lists.length > 0) {
      const items = lists.flatMap((list) => list.items);
      types.push(instance(standardClass('list'), [this.ofAny(items, depth + 1)], true));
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
        const name = fileOf(this.call).program.standardModule('datetime')?.scope.bindings.get(scalar)?.declarations[0];
        return (name?.kind === 'Name' ? classModelOf(name)?.instance : undefined) ?? unknown('dynamic');
      }
      default:
        return standard(scalar);
    }
  }

  private ofTables(tables: readonly OutlineTable[], depth: number): Type {
    const byName = new Map<string, OutlineEntry[]>();
    const values = tables.flatMap(({ unnamed }) => unnamed);
    const hasUnnamed = values.length > 0;
    for (const [name, entry] of tables.flatMap(({ entries }) => [...entries])) {
      values.push(entry.value);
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

    const { call, path } = this;
    const shape = layout(call, `the data file ${path.slice(path.lastIndexOf('/') + 1)}`, (builder) => {
      // The file that the program reads when it runs may be another than the one in the workspace.
      builder.isIncomplete = true;
      for (const [name, entries] of byName) {
        const outlines = entries.map(({ value }) => value);
        builder.set({
          name,
          type: once(() => this.ofAny(outlines, depth + 1)),
          isRequired: entries.length === tables.length,
          declarations: [],
          dataLocation: entries[0] && { path, start: entries[0].start, end: entries[0].end },
        });
      }
    });
    return instance(standardClass('dict'), args, true, shape);
  }
}
