/**
 * Connects the analysis to the files around the one that it is looking at. It loads modules, resolves their imports,
 * and notes which names each file takes from others, so that an edit throws away only the results that it can affect.
 */

import type { DataFile, Program, Target, WorkCounts } from '../binder/program';
import { SourceFile } from '../binder/source-file';
import type { SettingsFormat } from '../schema/setting-names';
import { type Change, TOTAL_CHANGE, changeByEdit } from './changes';
import { findDataFile, listApiDescriptions, listDataFiles } from './data-files';
import { evict } from './eviction';
import { ImportResolver } from './import-resolver';
import { invalidate, orTotal } from './invalidation';
import { ModuleRecord } from './module-record';
import { COMPILED_SUFFIX, type FoundModule } from './module-search';
import { baseName, childPath, foldersUpFrom, parentPath } from './paths';
import type { Project, Projects } from './projects';
import type { Source, Sources } from './sources';
import type { WordSearch } from './word-search';

/** Each half-typed name and import leaves a record. Checking the file afresh this often keeps memory flat. */
const MAX_EDITS_BEFORE_FORGETTING = 500;

/** Neighbours are read as the cursor moves, so only this many are. */
const MAX_NEIGHBOURS = 200;

/** What the Programs of a workspace share. */
export interface Surroundings {
  readonly sources: Sources;
  readonly work: WorkCounts;
  readonly residentTextBudget: number;
  /** Moves on whenever a file may have changed, loaded or not, and when files are evicted. */
  revision: number;
  readonly words: WordSearch;
}

type Loaded = NonNullable<ModuleRecord['loaded']>;

/** The files of one environment and target, with one SourceFile for each path. */
export class WorkspaceProgram implements Program {
  readonly target: Target;
  readonly strictKeyNarrowing: boolean;
  readonly work: WorkCounts;
  private resolver: ImportResolver;
  private readonly modules = new Map<string, ModuleRecord>();
  private readonly standardModules = new Map<string, SourceFile | undefined>();
  /** The modules that searches have given out, whose bodies the searcher may have parsed. */
  private readonly searched = new Set<ModuleRecord>();
  private clock = 0;
  /** How much more text may be loaded before cold files are evicted. */
  private headroom: number;

  /** `anchor` is a path whose project this Program serves, by which it finds that project again after a change. */
  constructor(
    private readonly surroundings: Surroundings,
    private projects: Projects,
    readonly anchor: string,
  ) {
    const project = projects.of(anchor);
    this.target = project.target;
    this.strictKeyNarrowing = project.settings.strictKeyNarrowing;
    this.work = surroundings.work;
    this.headroom = surroundings.residentTextBudget;
    this.resolver = this.newResolver(project);
  }

  get revision(): number {
    return this.surroundings.revision;
  }

  standardModule(dottedName: string): SourceFile | undefined {
    if (!this.standardModules.has(dottedName)) {
      const found = this.resolver.standard(dottedName);
      this.standardModules.set(dottedName, found && this.load(this.record(found.path, found.isNamespace)).file);
    }
    return this.standardModules.get(dottedName);
  }

  resolveImport(importer: SourceFile, level: number, dottedName: string): SourceFile | undefined {
    const { path } = importer;
    return this.follow(path, `${level} ${dottedName}`, () => this.resolver.resolve(path, level, dottedName));
  }

  resolveSubmodule(importer: SourceFile, parent: SourceFile, name: string): SourceFile | undefined {
    if (!parent.isPackage) return undefined;
    const { path } = importer;
    const folder = this.modules.get(parent.path)?.isNamespace ? parent.path : parentPath(parent.path);
    return this.follow(path, `in ${folder} ${name}`, () => this.resolver.submodule(path, folder, name));
  }

  noteUse(user: SourceFile, used: SourceFile, name: string): void {
    if (used.origin === 'typeshed' || user.path === used.path) return;
    this.record(user.path).use(this.record(used.path)).add(name);
  }

  readDataFile(reader: SourceFile, written: string): DataFile | undefined {
    const { disk } = this.surroundings.sources;
    const module = this.record(reader.path);
    const path = this.lookUp(module, `data ${written}`, () => findDataFile(disk, this.projects, module.path, written));
    const text = path === undefined ? undefined : this.lookUp(module, `text ${path}`, () => disk.text(path));
    if (path === undefined || text === undefined) return undefined;
    return {
      path,
      text,
      get hasMark() {
        return disk.startsWithMark(path);
      },
    };
  }

  readSettingNames(reader: SourceFile, written: string, format: SettingsFormat): DataFile | undefined {
    const { disk } = this.surroundings.sources;
    const path = findDataFile(disk, this.projects, reader.path, written);
    return path === undefined ? undefined : { path, text: disk.settingNames(path, format) };
  }

  dataPaths(reader: SourceFile, endings: readonly string[]): readonly string[] {
    return listDataFiles(this.surroundings.sources.disk, this.projects, reader.path, endings);
  }

  whyUnreadable(reader: SourceFile, written: string): string {
    const { disk } = this.surroundings.sources;
    const path = findDataFile(disk, this.projects, reader.path, written);
    const text = path === undefined ? undefined : disk.textOrError(path);
    return text instanceof Error ? text.message : 'The workspace has no such file in this folder or above it.';
  }

  readDataEnd(reader: SourceFile, written: string, length: number): { path: string; bytes: Uint8Array } | undefined {
    const { disk } = this.surroundings.sources;
    const module = this.record(reader.path);
    const path = this.lookUp(module, `data ${written}`, () => findDataFile(disk, this.projects, module.path, written));
    if (path === undefined) return undefined;
    this.lookUp(module, `version ${path}`, () => disk.versionOf(path));
    const bytes = disk.endOf(path, length);
    return bytes && { path, bytes };
  }

  apiDescriptions(reader: SourceFile): readonly string[] {
    return listApiDescriptions(this.surroundings.sources.disk, this.projects, reader.path);
  }

  namesInFolder(folder: string): readonly string[] {
    return [...this.surroundings.sources.disk.list(folder).keys()].sort();
  }

  readPackageData(path: string): Uint8Array | undefined {
    return this.surroundings.sources.disk.bytes(path);
  }

  pathsWith(word: string): readonly string[] {
    return this.surroundings.words.pathsWith(word);
  }

  workspaceFile(path: string): SourceFile {
    const module = this.record(path);
    this.searched.add(module);
    return this.load(module).file;
  }

  isOpen(path: string): boolean {
    return this.surroundings.sources.open.has(path);
  }

  neighboursContaining({ path, moduleName, isPackage }: SourceFile, needle: string): SourceFile[] {
    const depth = moduleName.split('.').length + Number(isPackage);
    return [...foldersUpFrom(parentPath(path))]
      .slice(0, depth)
      .flatMap((folder) =>
        [...this.surroundings.sources.disk.list(folder).keys()].sort().map((name) => childPath(folder, name)),
      )
      .filter((other) => other !== path && other.endsWith('.py'))
      .slice(0, MAX_NEIGHBOURS)
      .flatMap((other) => this.fileIfContaining(other, needle) ?? []);
  }

  fileIfContaining(path: string, needle: string): SourceFile | undefined {
    const text = this.modules.get(path)?.loaded?.file.text;
    return (text?.includes(needle) ?? this.surroundings.sources.contains(path, needle))
      ? this.workspaceFile(path)
      : undefined;
  }

  record(path: string, isNamespace = false): ModuleRecord {
    let module = this.modules.get(path);
    if (!module) this.modules.set(path, (module = new ModuleRecord(path, isNamespace)));
    return module;
  }

  load(module: ModuleRecord): Loaded {
    module.lastUsed = ++this.clock;
    if (module.loaded) return module.loaded;
    const loaded = this.create(module, this.read(module));
    if (loaded.file.origin !== 'typeshed') this.headroom -= loaded.file.text.length;
    return (module.loaded = loaded);
  }

  /** After an exception in the core, which may have left any cache half-filled. */
  dropAllTypes(): void {
    for (const module of this.modules.values()) module.loaded?.file.dropTypes();
  }

  /** Frees what cold files hold. No request may be under way, since a file that is loaded again is a new SourceFile. */
  freeMemory(...needed: ModuleRecord[]): void {
    const { sources, residentTextBudget } = this.surroundings;
    for (const { path, loaded } of this.searched) if (!sources.open.has(path)) loaded?.file.releaseBodies();
    this.searched.clear();
    if (this.headroom >= 0) return;
    const open = [...sources.open.keys()].flatMap((path) => this.modules.get(path) ?? []);
    const left = evict(this.modules.values(), [...needed, ...open], residentTextBudget / 2);
    this.surroundings.revision++;
    this.headroom = Math.max(residentTextBudget - left, residentTextBudget / 2);
  }

  /** Uses of typeshed are not recorded, so a Program cannot take in an edit to it. */
  isOutdatedBy(paths: Iterable<string>): boolean {
    for (const path of paths) {
      const module = this.resolver.typeshed.holds(path) ? this.modules.get(path) : undefined;
      if (module?.loaded && module.loaded.file.text !== this.read(module).text) return true;
    }
    return false;
  }

  /** Takes in new texts of these files and, if `projects` is another than before, a new layout of the disk. */
  update(paths: Iterable<string>, projects: Projects): void {
    const changes = new Map<ModuleRecord, Change>();
    if (projects !== this.projects) {
      this.projects = projects;
      this.resolver = this.newResolver(projects.of(this.anchor));
      for (const module of this.modules.values()) if (this.followLayout(module)) changes.set(module, TOTAL_CHANGE);
    }
    const touched = [...paths].flatMap((path) => this.modules.get(path) ?? []);
    for (const module of touched) this.reload(module, changes);
    invalidate(changes);
    for (const module of touched) {
      const isLeftOver = !module.loaded && module.users.size === 0 && module.uses.size === 0;
      if (isLeftOver) this.modules.delete(module.path);
    }
    this.freeMemory();
  }

  /** Says whether the module's name, or the answer to any of its lookups, has changed. */
  private followLayout(module: ModuleRecord): boolean {
    if (this.resolver.typeshed.holds(module.path)) return false;
    const old = module.loaded;
    if (old && (old.file.moduleName !== this.nameOf(module) || old.file.origin !== this.originOf(module.path))) {
      module.loaded = this.create(module, old.source);
      return true;
    }
    for (const { answer, ask } of module.lookups.values()) if (ask() !== answer) return true;
    return false;
  }

  private reload(module: ModuleRecord, changes: Map<ModuleRecord, Change>): void {
    if (this.resolver.typeshed.holds(module.path)) return;
    const old = module.loaded;
    const source = this.read(module);
    const isSameKind = old && old.source.problem === source.problem && !old.source.notebook === !source.notebook;
    if (isSameKind && old.source.text === source.text) {
      module.loaded = { file: old.file, source };
      return;
    }
    const isWanted = this.surroundings.sources.open.has(module.path) || module.users.size > 0;
    if (!isSameKind || !isWanted) {
      // An import of a file that cannot be read fails, so each import of it may now go the other way.
      if (!isSameKind) for (const user of module.users) changes.set(user, TOTAL_CHANGE);
      module.loaded = module.check = undefined;
      changes.set(module, TOTAL_CHANGE);
      return;
    }
    const { file } = (module.loaded = this.create(module, source));
    const isDue = ++module.editsSinceForgetting > MAX_EDITS_BEFORE_FORGETTING;
    if (isDue) this.resolver = this.newResolver(this.projects.of(this.anchor));
    changes.set(module, isDue || changes.has(module) ? TOTAL_CHANGE : orTotal(() => changeByEdit(old.file, file)));
  }

  private follow(importerPath: string, key: string, find: () => FoundModule | undefined): SourceFile | undefined {
    const importer = this.record(importerPath);
    const path = this.lookUp(importer, key, () => {
      const found = find();
      return found && this.record(found.path, found.isNamespace).path;
    });
    if (path === undefined) return undefined;
    const module = this.record(path);
    const { file, source } = this.load(module);
    if (file.origin !== 'typeshed' && module !== importer) importer.use(module);
    return source.problem === undefined ? file : undefined;
  }

  private lookUp(module: ModuleRecord, key: string, ask: () => string | undefined): string | undefined {
    let lookup = module.lookups.get(key);
    if (!lookup) module.lookups.set(key, (lookup = { answer: ask(), ask }));
    return lookup.answer;
  }

  private read(module: ModuleRecord): Source {
    return module.isNamespace ? { text: '' } : this.surroundings.sources.read(module.path);
  }

  private create(module: ModuleRecord, source: Source): Loaded {
    const { path, isNamespace } = module;
    const file = new SourceFile(this, {
      path,
      moduleName: this.nameOf(module),
      text: source.text,
      isStub: path.endsWith('.pyi') || COMPILED_SUFFIX.test(path),
      isPackage: isNamespace || baseName(path).startsWith('__init__.'),
      origin: this.originOf(path),
      isNotebook: source.notebook !== undefined,
    });
    return { file, source };
  }

  private nameOf({ path, isNamespace }: ModuleRecord): string {
    return this.resolver.moduleName(path, isNamespace);
  }

  private originOf(path: string): SourceFile['origin'] {
    if (this.resolver.typeshed.holds(path)) return 'typeshed';
    return this.resolver.isInstalled(path) ? 'package' : 'workspace';
  }

  private newResolver(project: Project): ImportResolver {
    return new ImportResolver(this.surroundings.sources.disk, this.projects, project);
  }
}
