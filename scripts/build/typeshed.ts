import { cpSync, existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { DIST, ROOT } from '../paths';

const SOURCE = join(ROOT, 'node_modules/pyright/dist/typeshed-fallback');
const TARGET = join(DIST, 'typeshed');
/** `stdlib` holds the stub of `typing_extensions` too. */
const PARTS = ['stdlib', 'stubs/mypy-extensions', 'LICENSE', 'commit.txt'];

export function typeshedCommit(folder = SOURCE): string {
  return readFileSync(join(folder, 'commit.txt'), 'utf8').trim();
}

function isCurrent(): boolean {
  return PARTS.every((part) => existsSync(join(TARGET, part))) && typeshedCommit(TARGET) === typeshedCommit();
}

export function copyTypeshed(): void {
  if (isCurrent()) return;
  const temporary = `${TARGET}.${process.pid}.tmp`;
  for (const part of PARTS) cpSync(join(SOURCE, part), join(temporary, part), { recursive: true });
  // A second build may have finished its copy meanwhile.
  if (!isCurrent()) {
    rmSync(TARGET, { recursive: true, force: true });
    renameSync(temporary, TARGET);
  }
  rmSync(temporary, { recursive: true, force: true });
}
