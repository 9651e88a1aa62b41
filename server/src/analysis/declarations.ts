// What the checker knows of how names, annotations and TypedDicts are written, for the features that edit them.
export { alternativesOf } from '../checker/annotations/evaluate';
export { argumentsOf, qualifiersOf, unquote } from '../checker/annotations/qualifiers';
export { annotationOfAssign, annotationOfParameter, annotationOfReturn } from '../checker/annotations/type-comments';
export {
  baseExpressionsOf,
  classModelOf,
  headOf,
  meaningOf,
  specialFormOf,
  typeNameOf,
} from '../checker/annotations/type-names';
export { booleanOf, variablesNamedIn } from '../checker/annotations/variables';
export { fieldsOf } from '../checker/classes/fields';
export { DERIVE_PREFIX, deriveCommentsOf, isProblem } from '../checker/derive/comments';
export type { DeriveComment, Operator } from '../checker/derive/comments';
export { applyOperator, derivedKeys, driftOf, nameDeclaredBy, shapeDeclaredBy } from '../checker/derive/drift';
export type { Drift } from '../checker/derive/drift';
export { fieldSource, isFullyKnown, shapeSource, sourceOf } from '../checker/derive/source';
export type { DerivedKey, Source } from '../checker/derive/source';
export {
  TYPING_MODULES,
  contains,
  definitionOf,
  definitionOfDeclaration,
  definitionOfReferent,
  textOf,
} from '../checker/names/definitions';
export type { NameDefinition } from '../checker/names/definitions';
export {
  hasHiddenNames,
  importedModule,
  importedReferent,
  isBinding,
  moduleMember,
  referentOf,
} from '../checker/names/modules';
export { diagnosticOf } from '../checker/rules/describe';
export {
  DeclaredShape,
  TYPEDDICT_OPTIONS,
  fieldsArgumentOf,
  inlineShape,
  sharedValueOf,
} from '../checker/shapes/declarations';
export type { KeyDeclaration } from '../checker/shapes/declarations';
export { nearestKeys } from '../checker/spelling';
