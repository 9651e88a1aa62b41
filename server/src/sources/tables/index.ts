import type { TableLibrary, TableMethod } from './library';
import { pandas } from './pandas';
import { polars } from './polars';

export const TABLE_LIBRARIES: readonly TableLibrary[] = [pandas, polars];

/** By a dotted name such as `pandas.read_csv`. */
export function tableFunctionNamed(name: string): { library: TableLibrary; method: TableMethod } | undefined {
  const library = TABLE_LIBRARIES.find((one) => name.startsWith(`${one.name}.`));
  const method = library?.functions.get(name.slice(library.name.length + 1));
  return library && method && { library, method };
}
