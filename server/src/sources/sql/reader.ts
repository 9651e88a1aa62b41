import type { SqlReader } from '../../schema/sql/model';
import { once } from '../../types/model';

/** Each request follows the flow anew, so what was read is kept, up to this many characters. */
const MAX_KEPT_LENGTH = 2 ** 23;

let reader: (() => SqlReader) | undefined;

/** The parser is large, and is loaded only when a query is first read. Until this is called, rows have no shapes. */
export function setSqlReader(load: () => SqlReader): void {
  reader = once(load);
}

function remembering<Result>(read: (loaded: SqlReader, text: string) => Result): (text: string) => Result | undefined {
  const known = new Map<string, Result>();
  let length = 0;
  return (text) => {
    if (!reader) return undefined;
    if (known.has(text)) return known.get(text);
    length += text.length;
    if (length > MAX_KEPT_LENGTH) {
      known.clear();
      length = text.length;
    }
    return known.set(text, read(reader(), text)).get(text);
  };
}

export const parsedQuery = remembering((loaded, text) => loaded.readQuery(text));
export const parsedTables = remembering((loaded, text) => loaded.readTables(text));
