import { setDataParser } from '../checker/inferred/data/files';
import type { DataParser } from '../schema/outline';
import { loadBundle } from './load-bundle';

/** Lets the editor's features look into data files. The bundle is read when they first do. */
export function offerDataParsers(): void {
  setDataParser(() => (loadBundle(__dirname, 'data-parsers').exports as { parseData: DataParser }).parseData);
}
