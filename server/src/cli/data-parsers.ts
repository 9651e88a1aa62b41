import type { SqlReader } from '../schema/sql/model';
import { setSqlReader } from '../sources/sql/reader';
import type * as Readers from '../schema';
import { setReaders } from '../sources/readers';
import { loadBundle } from './load-bundle';

/** Lets the analysis look into data files. The bundle is read when it first does. */
export function offerDataParsers(): void {
  setSqlReader(() => loadBundle(__dirname, 'sql').exports as SqlReader);
  setReaders(() => loadBundle(__dirname, 'data-parsers').exports as typeof Readers);
}
