import type { DataParser } from '../schema/outline';
import type { SqlReader } from '../schema/sql/model';
import { setDataParser } from '../sources/data-files/files';
import { setSqlReader } from '../sources/sql/reader';
import { loadBundle } from './load-bundle';

/** Lets the analysis look into data files. The bundle is read when it first does. */
export function offerDataParsers(): void {
  setSqlReader(() => loadBundle(__dirname, 'sql').exports as SqlReader);
  setDataParser(() => (loadBundle(__dirname, 'data-parsers').exports as { parseData: DataParser }).parseData);
}
