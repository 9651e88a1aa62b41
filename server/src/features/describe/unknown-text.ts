// Why nothing is known of a value.
import { lookUp, scopeOf } from '../../binder/scope';
import { importedReferent, isBinding } from '../../analysis';
import type { Expression, ImportedName } from '../../syntax/nodes';
import type { UnknownReason } from '../../types/model';

const REASONS: Readonly<Record<UnknownReason, string>> = {
  any: 'it is annotated as Any',
  'unresolved-import': 'it comes from an import that was not found',
  unannotated: 'it has no annotation',
  undefined: 'a name that it depends on is not defined',
  unsolved: 'nothing decides a type variable in it',
  mixed: 'it comes from a container that starts empty or holds several types',
  dynamic: 'it is made at run time',
  error: 'the code that makes it has an error',
  cycle: 'it is defined in terms of itself',
  limit: 'the code that makes it is too large or too deeply nested to follow',
};

/** Variables that are assigned from one another are followed this far back, which also ends a cycle of them. */
const MAX_STEPS_BACK = 12;

/** The end of a sentence that starts "The type is unknown:". */
export function whyUnknown(reason: UnknownReason, value: Expression | ImportedName): string {
  if (reason !== 'unresolved-import') return `${REASONS[reason]}.`;
  const imported = value.kind === 'ImportedName' ? value : failedImportBehind(value, 0);
  const cause = imported ? `the import of ${importedPath(imported)} was not found` : REASONS[reason];
  return `${cause}. Install the package, or point the "python" setting at the environment that has it.`;
}

function importedPath({ name, parent }: ImportedName): string {
  if (parent?.kind !== 'ImportFrom') return name;
  return '.'.repeat(parent.level) + [parent.module, name].filter(Boolean).join('.');
}

function failedImportBehind(value: Expression | undefined, steps: number): ImportedName | undefined {
  if (!value || steps > MAX_STEPS_BACK) return undefined;
  if (value.kind === 'Call') return failedImportBehind(value.callee, steps + 1);
  if (value.kind === 'Attribute' || value.kind === 'Subscript' || value.kind === 'Await') {
    return failedImportBehind(value.value, steps + 1);
  }
  const declarations = value.kind === 'Name' ? lookUp(scopeOf(value), value.id)?.declarations : undefined;
  const declaration = declarations?.length === 1 ? declarations[0] : undefined;
  if (declaration?.kind === 'ImportedName') {
    const referent = importedReferent(declaration);
    return !isBinding(referent) && referent.kind === 'unknown' ? declaration : undefined;
  }
  const statement = declaration?.parent;
  if (statement?.kind === 'Assign') return failedImportBehind(statement.value, steps + 1);
  const isAnnotated = statement?.kind === 'Parameter' || statement?.kind === 'AnnotatedAssign';
  return isAnnotated ? failedImportBehind(statement.annotation, steps + 1) : undefined;
}
