// Tests replace functions and constants by their names, and the code under test then gets what the test made.

import type { SourceFile } from '../binder/source-file';
import { type FlowNode, opaqueAt } from './frames';
import type { Value } from './values';

const WORDS_OF_MOCKING = ['patch', 'monkeypatch', 'Mock', 'MagicMock', 'AsyncMock'];
/** A name at the end of a string that `patch` or `setattr` is given, or an attribute that is set to a mock or a lambda. */
const REPLACED =
  /\b(?:patch(?:\.\w+)?|setattr)\(\s*(?:[\w.]+\s*[,+]\s*)?["'](?:[\w.]*\.)?(\w+)["']|(?<!\bself)\.(\w+)\s*=\s*(?:lambda\b|[\w.]*Mock\()/g;

const namesByFile = new WeakMap<SourceFile, ReadonlySet<string>>();

/** Adds an unknown value for a global or a member that a test may replace. */
export function addIfMocked(at: FlowNode, name: string, add: (value: Value) => void): void {
  const { solver } = at.frame;
  if (solver.isLocal || at.isInModel) return;
  const isMocked = solver.once(solver, `mocked ${name}`, () =>
    solver.cell<true>((cell) => {
      const { links, program } = solver;
      const mocking = solver.once(solver, 'mocking files', () =>
        WORDS_OF_MOCKING.map((word) => links.setOfPaths(word)),
      );
      const paths = links.pathsNear(undefined, name).filter((path) => mocking.some((paths) => paths.has(path)));
      if (
        [at.file, ...paths.map((path) => program.workspaceFile(path))].some((file) => namesReplacedIn(file).has(name))
      )
        cell.add(true);
    }),
  );
  isMocked.each(() => add(opaqueAt(at, 'unknown')));
}

function namesReplacedIn(file: SourceFile): ReadonlySet<string> {
  let names = namesByFile.get(file);
  if (!names)
    namesByFile.set(
      file,
      (names = new Set([...file.text.matchAll(REPLACED)].map(([, named, assigned]) => named ?? assigned ?? ''))),
    );
  return names;
}
