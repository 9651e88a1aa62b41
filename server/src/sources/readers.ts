import type * as Readers from '../schema';
import { once } from '../types/model';

let load: (() => typeof Readers) | undefined;

/** The readers are large, and are loaded only when a file is first read. Until this is called, files give no shapes. */
export function setReaders(loader: () => typeof Readers): void {
  load = once(loader);
}

export function readers(): typeof Readers | undefined {
  return load?.();
}
