import type { DataParser } from '../schema/outline';
import { setDataParser } from '../sources/data-files/files';
import { loadBundle } from './load-bundle';

/** Lets the analysis look into data files. The bundle is read when it first does. */
export function offerDataParsers(): void {
  setDataParser(() => (loadBundle(__dirname, 'data-parsers').exports as { parseData: DataParser }).parseData);
}
