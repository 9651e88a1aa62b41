import type { Disk } from './disk';
import { foldersUpFrom, isAbsolute, isWithin, parentPath, resolvePath } from './paths';
import type { Projects } from './projects';

/**
 * The file that code in `reader` means by a path. A relative path starts at the folder that the code is run from,
 * which may be its own or any above it. Nothing outside the workspace is found, not even through a link.
 */
export function findDataFile(disk: Disk, projects: Projects, reader: string, written: string): string | undefined {
  const folder = isAbsolute(reader) ? parentPath(reader) : projects.folders[0];
  if (folder === undefined || written.includes('\0')) return undefined;
  const top = projects.at(folder).top ?? folder;
  const slashed = disk.host.platform === 'win32' ? written.replaceAll('\\', '/') : written;
  for (const start of foldersUpFrom(folder)) {
    const path = resolvePath(start, slashed);
    if (isWithin(path, top) && disk.kindOf(path) === 'file') {
      return isWithin(disk.host.realPath(path), disk.host.realPath(top)) ? path : undefined;
    }
    if (start === top) break;
  }
  return undefined;
}
