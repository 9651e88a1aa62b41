import type { SourceFile } from '../binder/source-file';
import type { FileCheck } from './file-check';
import type { Source } from './sources';

/** Something that a file asked of the disk, such as where an import leads, and how to ask again. */
export interface Lookup {
  readonly answer: string | undefined;
  readonly ask: () => string | undefined;
}

/**
 * What a Program knows of one path, across all versions of its text.
 *
 * Its uses and lookups outlive an edit, and outlive eviction, because diagnostics that rest on them do: the file's
 * own, and those of its users. They are forgotten only when every name of the file counts as changed.
 */
export class ModuleRecord {
  /** Absent before the first use and after eviction. */
  loaded: { readonly file: SourceFile; readonly source: Source } | undefined;
  check: FileCheck | undefined;
  /** The modules that this one has imported or looked into, with the names that it looked up. */
  readonly uses = new Map<ModuleRecord, Set<string>>();
  readonly users = new Set<ModuleRecord>();
  readonly lookups = new Map<string, Lookup>();
  editsSinceForgetting = 0;
  /** By the Program's clock. */
  lastUsed = 0;

  constructor(
    readonly path: string,
    readonly isNamespace: boolean,
  ) {}

  /** Records that this module uses another, and gives the names used so far. */
  use(used: ModuleRecord): Set<string> {
    let names = this.uses.get(used);
    if (!names) {
      this.uses.set(used, (names = new Set()));
      used.users.add(this);
    }
    return names;
  }

  forgetUses(): void {
    for (const used of this.uses.keys()) used.users.delete(this);
    this.uses.clear();
    this.lookups.clear();
    this.editsSinceForgetting = 0;
  }
}

/** The modules, and all that `next` leads to from them. */
export function closure(
  modules: Iterable<ModuleRecord>,
  next: (module: ModuleRecord) => Iterable<ModuleRecord>,
): Set<ModuleRecord> {
  const reached = new Set(modules);
  for (const module of reached) for (const each of next(module)) reached.add(each);
  return reached;
}

/** Cached types may point into any file that a module used, directly or not. */
export function dropTypesOfUsers(modules: Iterable<ModuleRecord>): void {
  for (const module of closure(modules, (each) => each.users)) module.loaded?.file.dropTypes();
}
