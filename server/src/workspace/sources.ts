import { decodeSource, decodeText } from '../syntax/decode';
import { attempt, Disk, MAX_NOTEBOOK_BYTES, MAX_SOURCE_BYTES, readBytes, tooLarge } from './disk';
import type { Host } from './host';
import { COMPILED_SUFFIX } from './module-search';
import { type Notebook, parseNotebook } from './notebook';

export interface Source {
  readonly text: string;
  readonly notebook?: Notebook;
  /** Why the file cannot be read. It then has no text. */
  readonly problem?: string;
}

/** A compiled module can be imported, and may hold any name. */
const COMPILED_MODULE: Source = { text: 'def __getattr__(name: str): ...\n' };

/** The text of each Python file: the editor's while it is open, and otherwise the disk's. */
export class Sources {
  readonly open = new Map<string, string | Notebook>();
  readonly disk: Disk;

  constructor(host: Host) {
    this.disk = new Disk(host, () => this.open.keys());
  }

  read(path: string): Source {
    if (!this.open.has(path) && COMPILED_SUFFIX.test(path)) return COMPILED_MODULE;
    return this.sourceOf(path, (maxBytes) => this.disk.readSource(path, maxBytes));
  }

  contains(path: string, needle: string): boolean {
    return this.currentText(path).includes(needle);
  }

  /** Leaves no trace, so that a search of every file adds nothing to what is watched. */
  currentText(path: string): string {
    const { host } = this.disk;
    return this.sourceOf(path, (maxBytes) => readBytes(host, path, host.stat(path), maxBytes)).text;
  }

  notebookJson(path: string): string | Error {
    const { host } = this.disk;
    return attempt(() => decodeText(readBytes(host, path, host.stat(path), MAX_NOTEBOOK_BYTES)));
  }

  private sourceOf(path: string, bytesOf: (maxBytes: number) => Uint8Array): Source {
    const content =
      this.open.get(path) ??
      attempt(() =>
        path.endsWith('.ipynb')
          ? parseNotebook(decodeText(bytesOf(MAX_NOTEBOOK_BYTES)))
          : decodeSource(bytesOf(MAX_SOURCE_BYTES)),
      );
    if (content instanceof Error) return { text: '', problem: content.message };
    const source = typeof content === 'string' ? { text: content } : { text: content.text, notebook: content };
    const size = source.text.length;
    return size > MAX_SOURCE_BYTES ? { ...source, text: '', problem: tooLarge(size, MAX_SOURCE_BYTES) } : source;
  }
}
