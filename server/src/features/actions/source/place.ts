import { freeQuote } from '../../../analysis/quoting';
import { type Binding, type Scope, fileOf, lookUp, scopeOf } from '../../../binder/scope';
import type { SourceFile } from '../../../binder/source-file';
import { definitionOfReferent, isBinding, type NameDefinition, referentOf } from '../../../analysis';
import { type Quote, quoteString } from '../../../generate/python/text';
import type { WriteOptions } from '../../../generate/python/type-writer';
import type { Name, Node } from '../../../syntax/nodes';
import { type WantedImport, boundNameOf, importWrittenAs } from './imports';
import {
  isForStubsOnly,
  isTypingFile,
  isUnderTypeChecking,
  mayImport,
  moduleOffering,
  offersAtRunTime,
  typingModuleOf,
} from './modules';
import type { Patch } from './patch';
import { knownSpellings } from './spellings';
import { mayComeFromStar } from './star-imports';

/** Python may put off an `annotation`. It evaluates any other `expression` when it reaches it. */
export type Usage = 'annotation' | 'expression';

/** The minor version of Python 3 that stopped evaluating annotations where they stand. */
const LAZY_ANNOTATIONS_SINCE = 14;

export function hasLazyAnnotations({ isStub, program, scope }: SourceFile): boolean {
  const declaration = scope.bindings.get('annotations')?.declarations[0]?.parent;
  const isAskedFor = declaration?.kind === 'ImportFrom' && declaration.module === '__future__';
  return isStub || isAskedFor || program.target.pythonVersion[1] >= LAZY_ANNOTATIONS_SINCE;
}

export function placeAt(patch: Patch, node: Node, usage: Usage): Place {
  return new Place(patch, scopeOf(node), node.start, usage, freeQuote(node, patch.style.quote));
}

/** A spot where new code goes. It says how a name is spelt there, and has it imported if need be. */
export class Place {
  /** Counts the names given out that Python will not have reached here. A type that holds one must be quoted. */
  forwardCount = 0;
  /** For a generic class that is still to be written, and will declare them. */
  keepsTypeVariables = false;
  readonly isLazy: boolean;
  readonly minorVersion: number;

  constructor(
    readonly patch: Patch,
    readonly scope: Scope,
    readonly offset: number,
    usage: Usage,
    readonly quote: Quote = patch.style.quote,
  ) {
    this.isLazy = patch.file.isStub || (usage === 'annotation' && hasLazyAnnotations(patch.file));
    this.minorVersion = patch.file.program.target.pythonVersion[1];
  }

  get writeOptions(): WriteOptions {
    const { pythonVersion } = this.patch.file.program.target;
    return {
      ...this.patch.style,
      quote: this.quote,
      pythonVersion,
      spell: ({ module, name }) => this.typing(name, module),
    };
  }

  string(text: string): string {
    return quoteString(text, this.quote);
  }

  isTaken(name: string): boolean {
    const { imports, newNames, file } = this.patch;
    const isBound = referentOf(this.scope, name) !== undefined || file.scope.bindings.has(name);
    return isBound || newNames.has(name) || imports.binding(name) !== undefined || mayComeFromStar(file, name);
  }

  noteForward(): void {
    if (!this.isLazy) this.forwardCount++;
  }

  /** A name from `typing`. Python always has it here. `module` is preferred if it must be imported. */
  typing(name: string, module?: string): string {
    const home = module === 'typing_extensions' ? module : typingModuleOf(name, this.patch.file);
    const isMeant = (found: NameDefinition): boolean =>
      found.kind === 'Name' && found.id === name && isTypingFile(fileOf(found));
    const homes = [
      home,
      'typing_extensions',
      ...(typingModuleOf(name, this.patch.file) === 'typing_extensions' ? [] : ['typing']),
    ];
    const known = knownSpellings(this.scope, name, isMeant, homes);
    const mayWait = this.isLazy && name !== 'TypedDict' && name !== 'Generic';
    const usable = known.find(({ binding }) => mayWait || this.isReached(binding));
    if (usable) return usable.text;
    const added = this.patch.imports.binding(name);
    if (added && homes.includes(added.module) && !lookUp(this.scope, name))
      return this.patch.imports.add(added, this.offset);
    // Importing a name again for the same thing hides nothing.
    if (known.some(({ text }) => text === name)) return this.patch.imports.add({ module: home, name }, this.offset);
    return this.import({ module: home, name });
  }

  builtin(name: string): string {
    const referent = referentOf(this.scope, name);
    const isHidden = referent && !(isBinding(referent) && referent.scope.file.moduleName === 'builtins');
    return isHidden ? `${this.import({ module: 'builtins' })}.${name}` : name;
  }

  /** Nothing if it cannot be named from here, as a class that is local to another function cannot. */
  nameOf(definition: Name): string | undefined {
    const { id } = definition;
    const { kind, node, file: home } = scopeOf(definition);
    const isSure =
      home.path === this.patch.file.path
        ? definition.parent?.parent?.kind === 'Module'
        : isTypingFile(home) || home.moduleName === 'builtins';
    if (this.patch.isUnattended && !isSure) this.noteForward();
    const own = lookUp(this.scope, id);
    if (own?.declarations.includes(definition)) return this.spelt(id, own);
    if (kind === 'class' && node.kind === 'ClassDef') {
      const outer = this.nameOf(node.name);
      return outer && `${outer}.${id}`;
    }
    if (kind !== 'module' || home.path === this.patch.file.path) return undefined;
    if (isTypingFile(home)) return isForStubsOnly(definition) ? undefined : this.typing(id);

    const module = moduleOffering(definition, this.patch.file);
    if (module === 'builtins') return this.builtin(id);
    const { file } = this.patch;
    const known = knownSpellings(this.scope, id, (found) => found === definition, [module ?? '', home.moduleName]).find(
      ({ binding, through }) =>
        through
          ? module !== undefined && offersAtRunTime(through, definition, file)
          : (binding ?? module) !== undefined,
    );
    const mayBeUnset = !file.isStub && (isUnderTypeChecking(definition) || mayImport(home, file));
    if (known) {
      // An import of the name itself has shown it to be there. A module in a cycle may be only half run.
      const isImportedByName = known.binding && !known.through;
      const isBeforeStar = !known.binding && file.scope.starImports?.some((one) => !this.hasRun(one, file.scope));
      if (
        !isImportedByName &&
        (isBeforeStar || isUnderTypeChecking(definition) || (mayBeUnset && !this.runsAfter(file.scope)))
      )
        this.noteForward();
      return this.spelt(known.text, known.binding);
    }
    return module === undefined
      ? undefined
      : this.import({ module, name: id, isForTypesOnly: mayBeUnset || this.patch.isUnattended });
  }

  /** Gives back the text, having noted if Python will not have reached its binding. */
  spelt(text: string, binding: Binding | undefined): string {
    if (!this.isReached(binding) || this.isHalfRunModule(binding)) this.noteForward();
    return text;
  }

  /** Imports under a name that hides nothing, and gives the spelling. */
  import(wanted: WantedImport): string {
    const { imports } = this.patch;
    const stem = boundNameOf(wanted);
    if (wanted.isForTypesOnly) {
      this.noteForward();
      if (!imports.guardedStatement)
        imports.guard = new Place(this.patch, this.patch.file.scope, this.offset, 'expression').typing('TYPE_CHECKING');
    }
    const isSame = (other: WantedImport | undefined): boolean =>
      other?.module === wanted.module && other.name === wanted.name;
    for (let name = stem; ; name += '_') {
      const binding = lookUp(this.scope, name);
      const declared = binding?.declarations.every(
        (one) => one.kind === 'ImportedName' && isSame(importWrittenAs(one)),
      );
      const isDotted = wanted.name === undefined && wanted.alias === undefined && name === stem;
      if (declared) return this.spelt(isDotted ? wanted.module : name, binding);
      const isFree = !this.isTaken(name) && !this.patch.importers.wouldLose(name, wanted);
      if (isFree || (!binding && isSame(imports.binding(name)))) {
        imports.add(name === stem ? wanted : { ...wanted, alias: name }, this.offset);
        return isDotted ? wanted.module : name;
      }
      // `typing.Mapping` reads better than an alias.
      if (name === stem && wanted.name !== undefined && !wanted.module.startsWith('.') && !wanted.isForTypesOnly) {
        return `${this.import({ module: wanted.module })}.${wanted.name}`;
      }
    }
  }

  private isReached(binding: Binding | undefined): boolean {
    return !binding || binding.declarations.some((declaration) => this.hasRun(declaration, binding.scope));
  }

  /** Whether Python has passed a declaration or a star import of a scope by the time that it gets here. */
  private hasRun(node: Node, scope: Scope): boolean {
    const statement = node.kind === 'ImportFrom' ? node : node.parent;
    const end = statement?.kind === 'TypeParameter' || statement?.kind === 'Parameter' ? 0 : (statement?.end ?? 0);
    return !isUnderTypeChecking(node) && (this.runsAfter(scope) || end <= this.offset);
  }

  private runsAfter(outer: Scope): boolean {
    for (let scope: Scope | undefined = this.scope; scope && scope !== outer; scope = scope.parent) {
      if (scope.kind === 'function' || scope.kind === 'lambda') return true;
    }
    return false;
  }

  /** A module that imports this file in turn may not have its names yet. */
  private isHalfRunModule(binding: Binding | undefined): boolean {
    const found = binding && !this.runsAfter(binding.scope) ? definitionOfReferent(binding) : undefined;
    return found?.kind === 'module' && mayImport(found.file, this.patch.file);
  }
}
