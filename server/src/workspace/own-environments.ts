// The environments that belong to a folder: those in it, and those that a tool keeps for it elsewhere.
import { compareVersions } from '../../../shared/settings';
import type { Disk } from './disk';
import { type Environment, environmentAt, isEnvironmentFolder, pathFrom } from './environment';
import { managedEnvironments, workonHome } from './managed-environments';
import { childPath, isAbsolute } from './paths';
import type { Pyproject } from './pyproject';
import { allowsPython } from './requires-python';

const USUAL_NAMES = ['.venv', 'venv', 'env'];
const PROJECT_FILES = ['pyproject.toml', 'setup.py', 'setup.cfg', 'Pipfile', 'requirements.txt', 'hatch.toml'];

/** The best first. Outside a project's root only the usual names count, since tests keep environments as fixtures. */
export function ownEnvironments(
  disk: Disk,
  folder: string,
  pyproject: Pyproject | undefined,
  workspaceFolder: string | undefined,
): Environment[] {
  const environmentsAt = (paths: readonly (string | undefined)[]): Environment[] =>
    paths.flatMap((path) => (path && isEnvironmentFolder(disk, path) ? (environmentAt(disk, path) ?? []) : []));
  const forUv = pyproject && disk.host.environmentVariable('UV_PROJECT_ENVIRONMENT');
  const usual = environmentsAt([
    forUv && !isAbsolute(forUv) ? pathFrom(disk, folder, forUv) : undefined,
    redirectIn(disk, folder),
    ...USUAL_NAMES.map((name) => childPath(folder, name)),
  ]);
  if (usual.length > 0) return usual;
  // The workspace's folders are listed anyway. One above it, such as the home folder, changes too often to list.
  const has = (name: string): boolean =>
    workspaceFolder === undefined ? disk.kindOf(childPath(folder, name)) === 'file' : disk.list(folder).has(name);
  if (folder !== workspaceFolder && !PROJECT_FILES.some(has)) return [];

  const managed = environmentsAt(managedEnvironments(disk, folder, pyproject?.document));
  if (managed.length > 0) return managed;
  const visible = [...disk.list(folder)].flatMap(([name, kind]) => (kind === 'directory' ? [name] : []));
  const children = [...disk.hiddenFoldersIn(folder), ...visible].sort().map((name) => childPath(folder, name));
  const isAllowed = ({ version }: Environment): number =>
    Number(!version || allowsPython(pyproject?.requiresPython, version));
  return environmentsAt([folder, ...children]).sort(
    (a, b) => isAllowed(b) - isAllowed(a) || compareVersions(b.version ?? [0, 0], a.version ?? [0, 0]),
  );
}

/** A `.venv` that is a file holds the path of the environment, or its name among Pipenv's. */
function redirectIn(disk: Disk, folder: string): string | undefined {
  const file = childPath(folder, '.venv');
  const written = disk.kindOf(file) === 'file' ? /^.+/.exec(disk.text(file)?.trim() ?? '')?.[0] : undefined;
  if (written === undefined) return undefined;
  const path = pathFrom(disk, folder, written);
  return isEnvironmentFolder(disk, path) ? path : pathFrom(disk, workonHome(disk, folder), written);
}
