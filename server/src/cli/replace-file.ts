import { randomUUID } from 'node:crypto';
import {
  type Stats,
  chmodSync,
  chownSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt } from '../workspace/disk';

/** A file's new content, ready beside it with the same mode and owner. Its methods throw the system's error. */
export class Replacement {
  private readonly target: string;
  private readonly temporary: string;
  private readonly keepsOwner: boolean;

  constructor(path: string, content: string | Uint8Array) {
    const old = statSync(path, { throwIfNoEntry: false });
    // Renaming over a link would replace the link, not the file behind it.
    this.target = old ? realpathSync(path) : path;
    mkdirSync(dirname(this.target), { recursive: true });
    this.temporary = join(dirname(this.target), `.dictshape-${randomUUID()}.tmp`);
    try {
      writeFileSync(this.temporary, content, { flag: 'wx', flush: true });
      this.keepsOwner = !old || takeOwner(this.temporary, old);
      if (old) chmodSync(this.temporary, old.mode);
    } catch (error) {
      this.discard();
      throw error;
    }
  }

  /** Only root can give a file away, so another user's file is overwritten where it is. */
  commit(): void {
    if (this.keepsOwner) renameSync(this.temporary, this.target);
    else writeFileSync(this.target, readFileSync(this.temporary), { flush: true });
  }

  discard(): void {
    rmSync(this.temporary, { force: true });
  }
}

function takeOwner(path: string, { uid, gid }: Stats): boolean {
  const own = statSync(path);
  return (own.uid === uid && own.gid === gid) || !(attempt(() => chownSync(path, uid, gid)) instanceof Error);
}

/** Whoever reads a file of the user's own sees the old content or the new, whole, whatever fails. */
export function replaceBytes(path: string, content: string | Uint8Array): void {
  const replacement = new Replacement(path, content);
  try {
    replacement.commit();
  } finally {
    replacement.discard();
  }
}
