/** What names mean across files, from facts alone: imports, the globals of a module, and the bases of a class. */

import type { Program } from '../binder/program';
import type { SourceFile } from '../binder/source-file';
import { type Slot, operandsOf } from '../facts/model';
import { type CodeUnit, FileFacts } from '../facts/units';
import type { ClassValue, InstanceValue } from './values';

/** Imports of imports and aliases of aliases are followed this far, which also ends a cycle of them. */
const MAX_ALIASES = 12;
/** A class that more files name is a common base, whose subclasses are not searched for mixins. */
const MAX_FILES_FOR_MIXINS = 40;
/** Deeper inheritance is taken to have an unknown base. */
const MAX_ANCESTORS = 100;
/** These bases read no attribute and call no method of their subclasses. */
const PLAIN_BASES =
  /^(?:builtins\.(?:object|\w*(?:Exception|Error|Warning))|abc\.ABC|typing\w*\.(?:Generic|Protocol|NamedTuple)|enum\.\w+)$/;

export interface SlotRef {
  readonly unit: CodeUnit;
  readonly slot: Slot;
}

export class WorkspaceClass {
  readonly value: ClassValue = { kind: 'class', cls: this };
  readonly instance: InstanceValue = { kind: 'instance', cls: this, isOpen: false };
  readonly openInstance: InstanceValue = { kind: 'instance', cls: this, isOpen: true };
  /** Itself and its ancestors in the workspace, in the order in which Python looks through them. */
  lineage: readonly WorkspaceClass[] = [this];
  /** The dotted names of its other ancestors; an empty one for a base that cannot be told. */
  libraryBases: readonly string[] = [];

  constructor(
    readonly unit: CodeUnit,
    readonly index: number,
    readonly name: string,
    readonly slot: Slot,
  ) {}

  /** The library's ancestors that may use the attributes and the methods of this class. */
  get activeBases(): string[] {
    return this.libraryBases.filter((name) => !PLAIN_BASES.test(name));
  }

  get files(): SourceFile[] {
    return this.lineage.map(({ unit }) => unit.file);
  }

  /** The assignments to a name in its own body. */
  bindsOf(name: string): Slot[] {
    return this.unit.named(name).filter((slot) => {
      const fact = this.unit.fact(slot);
      return fact.kind === 'bind' && fact.cls === this.index;
    });
  }
}

/** A class or a module of the workspace, or the dotted name of something outside it. */
type Named = WorkspaceClass | SourceFile | string;

/** Whether a file's code is followed. A stub and an installed package speak through their types. */
export function isOwnFile(file: SourceFile): boolean {
  return file.origin === 'workspace' && !file.isStub;
}

const latest = new WeakMap<Program, Links>();

export class Links {
  private readonly revision: number;
  private readonly classes = new Map<CodeUnit, (WorkspaceClass | undefined)[]>();
  private readonly subclasses = new Map<WorkspaceClass, readonly WorkspaceClass[]>();
  private readonly ranked = new Map<string, readonly string[]>();

  private readonly pathSets = new Map<string, ReadonlySet<string>>();

  private constructor(private readonly program: Program) {
    this.revision = program.revision;
  }

  static of(program: Program): Links {
    let links = latest.get(program);
    if (links?.revision !== program.revision) latest.set(program, (links = new Links(program)));
    return links;
  }

  /** The files that hold a word, those that share most of their path with `file` first. */
  pathsNear(file: SourceFile | undefined, word: string): readonly string[] {
    const folder = file?.path.slice(0, file.path.lastIndexOf('/') + 1) ?? '';
    let paths = this.ranked.get(folder + word);
    if (!paths) {
      const left = new Set(this.program.pathsWith(word));
      const ordered: string[] = [];
      for (let end = folder.length; left.size > 0; end = end > 1 ? folder.lastIndexOf('/', end - 2) + 1 : 0) {
        const around = folder.slice(0, end);
        for (const path of left) if (path.startsWith(around) && left.delete(path)) ordered.push(path);
      }
      this.ranked.set(folder + word, (paths = ordered));
    }
    return paths;
  }

  setOfPaths(word: string): ReadonlySet<string> {
    let paths = this.pathSets.get(word);
    if (!paths) this.pathSets.set(word, (paths = new Set(this.program.pathsWith(word))));
    return paths;
  }

  /** The assignments that give a module's name its value, there or in a module that it imports with a star. */
  bindsOfGlobal(file: SourceFile, name: string, seen = new Set<SourceFile>()): SlotRef[] {
    if (seen.has(file)) return [];
    const facts = FileFacts.of(file);
    const { outline } = facts;
    const { starImports } = outline.data;
    const units = file.mentionsGlobal ? new Set([outline, ...facts.unitsMentioning(name, 'definition')]) : [outline];
    const binds: SlotRef[] = [];
    for (const unit of units) {
      for (const slot of unit.named(name)) {
        const fact = unit.fact(slot);
        if (fact.kind === 'bind' && fact.cls === undefined) binds.push({ unit, slot });
      }
    }
    if (starImports.length === 0 || name.startsWith('_')) return binds;
    seen.add(file);
    const starred = this.starredBy(file)
      .filter((module) => module !== undefined)
      .filter(isOwnFile);
    return [...binds, ...starred.flatMap((module) => this.bindsOfGlobal(module, name, seen))];
  }

  starredBy(file: SourceFile): (SourceFile | undefined)[] {
    return FileFacts.of(file).outline.data.starImports.map(({ level, module }) =>
      this.program.resolveImport(file, level, module),
    );
  }

  /** The dotted name of what a name means where the workspace does not bind it. */
  libraryName(file: SourceFile, name: string): string {
    const module = this.starredBy(file).findLast((one) => one?.scope.bindings.has(name));
    return `${module?.moduleName ?? 'builtins'}.${name}`;
  }

  classAt(unit: CodeUnit, index: number): WorkspaceClass {
    let ofUnit = this.classes.get(unit);
    if (!ofUnit) this.classes.set(unit, (ofUnit = []));
    const known = ofUnit[index];
    if (known) return known;
    const { name = '', slot = 0 } = unit.data.classes[index] ?? {};
    // It is listed before its bases are looked at, since they may lead back to it.
    const cls = (ofUnit[index] = new WorkspaceClass(unit, index, name, slot));
    const bases = operandsOf(unit.fact(slot)).map((base) => this.named(unit, base, 0));
    const own = bases.filter((base) => base instanceof WorkspaceClass);
    const all = own.flatMap((base) => base.lineage).filter((base) => base !== cls);
    // An ancestor that several bases share comes after all of them.
    const ancestors = [...new Set(all.toReversed())].reverse();
    cls.lineage = [cls, ...ancestors.slice(0, MAX_ANCESTORS)];
    const outside = bases.flatMap((base) =>
      base instanceof WorkspaceClass ? base.libraryBases : typeof base === 'string' ? base : '',
    );
    cls.libraryBases = [...new Set(ancestors.length > MAX_ANCESTORS ? [...outside, ''] : outside)];
    return cls;
  }

  /** The class whose name is written at an offset. */
  classNamedAt(file: SourceFile, offset: number): WorkspaceClass | undefined {
    const unit = FileFacts.of(file).unitAt(offset);
    const index = unit.data.classes.findIndex(({ slot }) => unit.spanOf(slot).start === offset);
    return index < 0 ? undefined : this.classAt(unit, index);
  }

  /** Whether some class derives from both, as from a base and a mixin. */
  shareSubclass(a: WorkspaceClass, b: WorkspaceClass): boolean {
    const [rare, other] = this.fame(a) <= this.fame(b) ? [a, b] : [b, a];
    return this.subclassesOf(rare).some(({ lineage }) => lineage.includes(other));
  }

  private fame({ name }: WorkspaceClass): number {
    return this.pathsNear(undefined, name).length;
  }

  subclassesOf(cls: WorkspaceClass): readonly WorkspaceClass[] {
    let found = this.subclasses.get(cls);
    if (found) return found;
    const family = new Set([cls]);
    for (const member of family) {
      if (this.fame(member) > MAX_FILES_FOR_MIXINS || family.size > MAX_ANCESTORS) continue;
      for (const path of this.pathsNear(undefined, member.name)) {
        const file = this.program.workspaceFile(path);
        for (const unit of isOwnFile(file) ? [FileFacts.of(file).outline, cls.unit] : []) {
          const classes = unit.data.classes.map((_, index) => this.classAt(unit, index));
          for (const other of classes) if (other.lineage.includes(member)) family.add(other);
        }
      }
    }
    this.subclasses.set(cls, (found = [...family].slice(1)));
    return found;
  }

  /** What a slot plainly names. */
  private named(unit: CodeUnit, slot: Slot, depth: number): Named | undefined {
    const fact = unit.fact(slot);
    if (depth > MAX_ALIASES) return undefined;
    const first = (refs: readonly SlotRef[]): Named | undefined =>
      refs.map((ref) => this.named(ref.unit, ref.slot, depth + 1)).find((one) => one !== undefined);
    const member = (owner: Named | undefined, name: string): Named | undefined => {
      if (owner === undefined || typeof owner === 'string') return owner && `${owner}.${name}`;
      if (owner instanceof WorkspaceClass)
        return first(owner.bindsOf(name).map((bind) => ({ unit: owner.unit, slot: bind })));
      const others = this.bindsOfGlobal(owner, name).filter(
        (ref) => !(ref.unit === unit && operandsOf(unit.fact(ref.slot))[0] === slot),
      );
      return first(others) ?? this.program.resolveSubmodule(unit.file, owner, name);
    };
    switch (fact.kind) {
      case 'class':
        return this.classAt(unit, fact.index);
      case 'either':
      case 'bind':
      case 'declared':
        return first(operandsOf(fact).map((source) => ({ unit, slot: source })));
      case 'global': {
        const binds = this.bindsOfGlobal(unit.file, fact.name);
        return binds.length > 0 ? first(binds) : this.libraryName(unit.file, fact.name);
      }
      case 'import': {
        const file = this.program.resolveImport(unit.file, fact.level, fact.module);
        const module = file && isOwnFile(file) ? file : fact.module;
        return fact.name === undefined ? module : member(module, fact.name);
      }
      case 'attribute':
        return member(this.named(unit, fact.base, depth + 1), fact.name);
      case 'call':
        return fact.method === '__getitem__' ? this.named(unit, fact.callee, depth + 1) : undefined;
      default:
        return undefined;
    }
  }
}
