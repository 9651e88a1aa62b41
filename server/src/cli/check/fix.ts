// `check --fix`: brings derived shapes up to date. All is worked out in memory, and then each file is written once.
import { accessSync, constants, readFileSync } from 'node:fs';
import { mayHaveDeriveComment } from '../../checker/derive/comments';
import { updateDerivedShapes } from '../../features/actions/fixes/derived';
import { applyEdits } from '../../features/actions/source/patch';
import { causeOf } from '../../node/system-error';
import { decodeSource } from '../../syntax/decode';
import type { Workspace } from '../../workspace/workspace';
import { encodeLike } from '../encode-like';
import { relativePath } from './finding';
import { replaceBytes } from '../replace-file';
import { CommandFailure, printable } from '../terminal';

/** Each pass mends one more link of a chain of shapes derived from one another. A cycle of them may never settle. */
const MAX_PASSES = 20;

/** Notebooks are left alone. Throws a CommandFailure, before any file is written if it can tell by then. */
export function fixFiles(workspace: Workspace, paths: readonly string[]): void {
  const candidates = paths.filter(
    (path) => !path.endsWith('.ipynb') && mayHaveDeriveComment(workspace.file(path).text),
  );
  const before = new Map(candidates.map((path) => [path, workspace.file(path).text]));
  for (let pass = 0; candidates.filter((path) => updateInMemory(workspace, path)).length > 0; pass++) {
    if (pass === MAX_PASSES)
      throw new CommandFailure('cannot fix shapes that are derived from one another in a cycle.');
  }
  const changed = candidates.filter((path) => workspace.file(path).text !== before.get(path));
  const contents = changed.map((path) => ({
    path,
    bytes: failingFor(path, () => contentFor(path, before.get(path) ?? '', workspace.file(path).text)),
  }));
  for (const { path, bytes } of contents) {
    failingFor(path, () => replaceBytes(path, bytes));
    process.stderr.write(`Updated ${printable(relativePath(path))}\n`);
  }
  for (const path of changed) workspace.closeDocument(path);
  workspace.filesChanged(changed);
}

/** Says whether the text changed. A report that a comment or a setting silences is not mended. */
function updateInMemory(workspace: Workspace, path: string): boolean {
  const all = workspace.diagnostics(path);
  const reports = all.filter(({ code }) => code === 'derive-drift');
  // After a syntax error the tree is a guess, which is not enough to write a file unasked.
  if (reports.length === 0 || all.some(({ code }) => code === 'syntax-error')) return false;
  const file = workspace.file(path);
  const text = applyEdits(updateDerivedShapes(file, new Set(reports.map(({ start }) => start))));
  if (text !== file.text) workspace.setDocument(path, text);
  return text !== file.text;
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

function failingFor<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new CommandFailure(`cannot fix ${relativePath(path)}: ${causeOf(error)}.`);
  }
}
