import type { Position } from './input-error';
import type { Json } from './json';

export type Path = readonly (string | number)[];

/** A parsed file that can say where one of its values stands. */
export interface Document {
  /** For messages. */
  readonly name: string;
  /** A `file:` URL, against which its references are resolved. */
  readonly url: string;
  readonly root: Json;
  /** Slow, as positions are not kept: it parses the file again. */
  readonly locate: (path: Path) => Position | undefined;
}
