// Replaces the text of Python files, for the commands that edit them in place.
import { accessSync, constants, readFileSync } from 'node:fs';
import { causeOf } from '../node/system-error';
import { decodeSource } from '../syntax/decode';
import { relativePath } from './check/finding';
import { encodeLike } from './encode-like';
import { Replacement } from './replace-file';
import { CommandFailure, printable } from './terminal';

/** Every new file is on disk before the first takes its place. Throws a CommandFailure that says it cannot `verb`. */
export function rewriteFiles(
  verb: string,
  texts: ReadonlyMap<string, { readonly before: string; readonly after: string }>,
): void {
  const failingFor = (path: string, action: () => void): void => {
    try {
      action();
    } catch (error) {
      throw new CommandFailure(`cannot ${verb} ${relativePath(path)}: ${causeOf(error)}.`);
    }
  };
  const ready = new Map<string, Replacement>();
  try {
    for (const [path, { before, after }] of [...texts].sort(([a], [b]) => Number(a > b) - Number(a < b)))
      failingFor(path, () => ready.set(path, new Replacement(path, contentFor(path, before, after))));
    for (const [path, replacement] of ready) {
      failingFor(path, () => replacement.commit());
      process.stderr.write(`Updated ${printable(relativePath(path))}\n`);
    }
  } finally {
    for (const replacement of ready.values()) replacement.discard();
  }
}

function contentFor(path: string, oldText: string, newText: string): Uint8Array {
  // A rename would replace a read-only file without a word.
  accessSync(path, constants.W_OK);
  const old = readFileSync(path);
  if (decodeSource(old) !== oldText) throw new Error('it changed while it was being checked');
  const bytes = encodeLike(old, newText);
  if (!bytes) throw new Error('its encoding cannot hold the new keys. Save it as UTF-8');
  return bytes;
}
