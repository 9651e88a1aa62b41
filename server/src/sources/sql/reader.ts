import type { SqlReader } from '../../schema/sql/model';
import { once } from '../../types/model';

/** Each request follows the flow anew, so what this many texts gave is kept. */
const MAX_KEPT_TEXTS = 512;

let reader: (() => SqlReader) | undefined;

/** The parser is large, and is loaded only when a query is first read. Until this is called, rows have no shapes. */
export function setSqlReader(load: () => SqlReader): void {
  reader = once(load);
}

function remembering<Result>(read: (loaded: SqlReader, text: string) => Result): (text: string) => Result | undefined {
  const known = new Map<string, Result>();
  return (text) => {
    if (!reader) return undefined;
    if (known.size >= MAX_KEPT_TEXTS) known.clear();
    if (!known.has(text)) known.set(text, read(reader(), text));
    return known.get(text);
  };
}

export const parsedQuery = remembering((loaded, text) => loaded.readQuery(text));
export const parsedTables = remembering((loaded, text) => loaded.readTables(text));
