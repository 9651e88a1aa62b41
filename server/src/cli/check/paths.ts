import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { NodeHost } from '../../node/node-host';
import { causeOf } from '../../node/system-error';
import { isWithin, normalizePath, parentPath } from '../../workspace/paths';
import type { Workspace } from '../../workspace/workspace';
import { type Finding, relativePath, unreadable } from './finding';
import type { CheckOptions } from './options';
import { CommandFailure } from '../terminal';
import { TrackedFiles } from './tracked-files';

export interface Selection {
  /** Sorted, each once. */
  readonly files: readonly string[];
  /** A folder that cannot be listed must not pass for a clean one. */
  readonly unlisted: readonly Finding[];
}

/** The files that the command line's paths stand for. Fails on a bad path or on the configuration of any file. */
export function selectFiles(
  workspace: Workspace,
  host: NodeHost,
  { paths: givenPaths, trackedOnly }: Pick<CheckOptions, 'paths' | 'trackedOnly'>,
  verb = 'check',
): Selection {
  const targets = givenPaths.map((given) => ({ path: normalizePath(resolve(given)), isFolder: isFolder(given, verb) }));
  const tracked = trackedOnly ? new TrackedFiles() : undefined;
  const counts = (path: string): boolean => tracked?.has(path) ?? true;
  const found = targets.flatMap(({ path, isFolder }) =>
    isFolder ? workspace.pythonFilesIn(path).filter(counts) : [path],
  );
  const files = [...new Set(found)].sort();
  const unlisted = [...host.unlistedFolders]
    .filter(([folder]) => targets.some(({ path }) => isWithin(folder, path)) && counts(folder) && host.stat(folder))
    .map(([folder, cause]) => unreadable(folder, `The folder cannot be listed: ${cause}.`));

  for (const file of files) workspace.settings(file);
  const governsAFile = (path: string): boolean => files.some((file) => isWithin(file, parentPath(path)));
  const problem = workspace.configurationProblems().find(({ path }) => !path || counts(path) || governsAFile(path));
  if (problem) throw new CommandFailure(`${problem.path ? `${relativePath(problem.path)}: ` : ''}${problem.message}`);
  return { files, unlisted };
}

function isFolder(given: string, verb: string): boolean {
  let cause = 'it is neither a file nor a folder';
  try {
    const status = statSync(given);
    if (status.isDirectory() || status.isFile()) return status.isDirectory();
  } catch (error) {
    cause = causeOf(error);
  }
  throw new CommandFailure(`cannot ${verb} "${given}": ${cause}.`);
}
