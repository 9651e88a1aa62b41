import { type Binding, type Scope, lookUp } from '../../../binder/scope';
import type { SourceFile } from '../../../binder/source-file';
import { definitionOfReferent, moduleMember, type NameDefinition, referentOf } from '../../../analysis';

interface Spelling {
  readonly text: string;
  /** Of its first name. Absent if a star import gives that. */
  readonly binding: Binding | undefined;
  /** The module, if it is spelt as an attribute of one. */
  readonly through?: SourceFile;
}

/** The ways in which the file's own imports name something. Only imports whose text fits are resolved. */
export function knownSpellings(
  from: Scope,
  name: string,
  isMeant: (found: NameDefinition) => boolean,
  modules: readonly string[],
): Spelling[] {
  const { file } = from;
  const found: Spelling[] = isMeant(definitionOfReferent(referentOf(from, name)))
    ? [{ text: name, binding: lookUp(from, name) }]
    : [];
  const qualified: Spelling[] = [];
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    for (const binding of scope.bindings.values()) {
      if (lookUp(from, binding.name) !== binding) continue;
      for (const imported of binding.declarations) {
        if (imported.kind !== 'ImportedName') continue;
        const isFrom = imported.parent?.kind === 'ImportFrom';
        if (isFrom && imported.name === name && isMeant(definitionOfReferent(binding)))
          found.push({ text: binding.name, binding });
        if (!modules.some((module) => module === imported.name || (isFrom && module.endsWith(`.${imported.name}`))))
          continue;
        const bound = isFrom ? definitionOfReferent(binding) : undefined;
        const module =
          bound?.kind === 'module'
            ? bound.file
            : isFrom
              ? undefined
              : file.program.resolveImport(file, 0, imported.name);
        if (module && isMeant(definitionOfReferent(moduleMember(file, module, name)))) {
          qualified.push({ text: `${imported.alias ?? imported.name}.${name}`, binding, through: module });
        }
      }
    }
  }
  return [...found, ...qualified];
}
