import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';

/** A running command or a second build sees the old file or the new one, never a part. Says whether it changed. */
export function writeAtomically(path: string, text: string, mode = 0o644): boolean {
  if (existsSync(path) && readFileSync(path, 'utf8') === text) return false;
  const temporary = `${path}.${process.pid}.tmp`;
  writeFileSync(temporary, text, { mode });
  renameSync(temporary, path);
  return true;
}
