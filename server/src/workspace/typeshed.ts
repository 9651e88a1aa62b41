import { compareVersions, NEWEST_PYTHON, type PythonVersion } from '../../../shared/settings';
import type { Disk } from './disk';
import { childPath, isWithin } from './paths';

/** The checker knows these by identity, or Python has loaded them before any file of the user can shadow them. */
const UNSHADOWABLE = new Set([
  '__future__',
  '_collections_abc',
  '_typeshed',
  'abc',
  'builtins',
  'mypy_extensions',
  'sys',
  'typing',
  'typing_extensions',
]);

/** A line of the VERSIONS file: `tomllib: 3.11-` or `distutils: 3.0-3.11`. */
const VERSIONS_LINE = /^([\w.]+): *(\d)\.(\d+)-(?:(\d)\.(\d+))?/gm;

/** The bundled stubs. */
export class Typeshed {
  /** The standard library, then the one stub package that ships with it. */
  readonly folders: readonly [stdlib: string, mypyExtensions: string];
  private absent: ReadonlySet<string> | undefined;

  constructor(
    private readonly disk: Disk,
    private readonly version: PythonVersion,
  ) {
    const root = disk.host.typeshedRoot;
    this.folders = [childPath(root, 'stdlib'), childPath(root, 'stubs/mypy-extensions')];
  }

  holds(path: string): boolean {
    return isWithin(path, this.disk.host.typeshedRoot);
  }

  isUnshadowable(topLevelName: string): boolean {
    return UNSHADOWABLE.has(topLevelName);
  }

  /** Whether the module is not yet, or no longer, in the target version's library. */
  isAbsent(dottedName: string): boolean {
    return (this.absent ??= this.findAbsent()).has(dottedName);
  }

  private findAbsent(): Set<string> {
    const absent = new Set<string>();
    for (const line of this.disk.text(childPath(this.folders[0], 'VERSIONS'))?.matchAll(VERSIONS_LINE) ?? []) {
      const first: PythonVersion = [Number(line[2]), Number(line[3])];
      const last: PythonVersion = line[4] ? [Number(line[4]), Number(line[5])] : NEWEST_PYTHON;
      if (compareVersions(this.version, first) < 0 || compareVersions(this.version, last) > 0)
        absent.add(line[1] ?? '');
    }
    return absent;
  }
}
