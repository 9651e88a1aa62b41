/** Star imports bind names that a file does not spell out. A name that an action adds must hide none of them. */
import type { SourceFile } from '../../../binder/source-file';
import { definitionOfReferent, hasHiddenNames, importedModule, moduleMember, referentOf } from '../../../analysis';
import { Mentions, WORD } from '../../../syntax/mentions';
import type { WantedImport } from './imports';

function starredBy({ scope }: SourceFile): (SourceFile | undefined)[] {
  return (scope.starImports ?? []).map(importedModule);
}

/** Whether the file uses a name that a star import, whose names are not all known, may give it. */
export function mayComeFromStar(file: SourceFile, name: string): boolean {
  const isUnsure = starredBy(file).some((module) => !module || hasHiddenNames(module));
  return isUnsure && new Mentions(file.text).of(name).length > 0;
}

/** The files nearby that take all of one file's names, and so would take a new one too. They are found on first use. */
export class StarImporters {
  private knownFiles: SourceFile[] | undefined;
  private knownNames: ReadonlySet<string> | undefined;

  constructor(private readonly file: SourceFile) {}

  /** The words in them, and the names that their star imports give them. */
  get names(): ReadonlySet<string> {
    if (this.knownNames) return this.knownNames;
    const modules = new Set(this.files);
    for (const module of modules) for (const next of starredBy(module)) if (next) modules.add(next);
    return (this.knownNames = new Set([
      ...this.files.flatMap(({ text }) => text.match(WORD) ?? []),
      ...[...modules].flatMap(({ scope }) => [...scope.bindings.keys()]),
    ]));
  }

  /** Whether one of them means something else by the name under which an import is to be added. */
  wouldLose(name: string, wanted: WantedImport): boolean {
    const { file } = this;
    const meanings = this.files
      .flatMap(({ scope }) => referentOf(scope, name) ?? [])
      .map((one) => definitionOfReferent(one));
    if (meanings.length === 0) return false;
    const dotted = wanted.module.replace(/^\.+/, '');
    const module = file.program.resolveImport(file, wanted.module.length - dotted.length, dotted);
    if (!module) return true;
    if (wanted.name === undefined) return meanings.some((one) => one.kind !== 'module' || one.file !== module);
    const imported = definitionOfReferent(moduleMember(file, module, wanted.name));
    return meanings.some((one) => one !== imported);
  }

  private get files(): SourceFile[] {
    if (this.knownFiles) return this.knownFiles;
    const { file } = this;
    const neighbours = file.isNotebook ? [] : file.program.neighboursContaining(file, 'import *');
    const reached = new Set([file]);
    for (const { scope, path } of reached) {
      // With `__all__`, a module passes on only the names that it lists.
      if (scope.bindings.has('__all__')) continue;
      for (const other of neighbours) if (starredBy(other).some((one) => one?.path === path)) reached.add(other);
    }
    return (this.knownFiles = [...reached].slice(1));
  }
}
