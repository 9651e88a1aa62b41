// What the checker knows of names, annotations, calls and mistakes.

import { fileOf } from '../binder/scope';
import type { SourceFile } from '../binder/source-file';
import { typeOfAnnotation } from '../checker/annotations/evaluate';
import { intendedCallOf } from '../checker/calls/call';
import type { CallResult } from '../checker/calls/result';
import { expectedTypeOf, typeInPlace } from '../checker/expressions/context';
import { subjectTypeAt } from '../checker/flow/patterns';
import { enter } from '../checker/session';
import type { Call, Expression, Pattern } from '../syntax/nodes';
import type { Type } from '../types/model';

export { typeOfAnnotation } from '../checker/annotations/evaluate';
export { findingsAround } from '../checker/check-file';
export type { CallResult } from '../checker/calls/result';
export type { Finding, Role } from '../checker/findings';

/** Makes the checker's functions usable on a file. Those below do it themselves. */
export function analyse(file: SourceFile): void {
  enter(file);
}

/** The type of an expression where it stands, as diagnostics see it; for a target, the type that it is given. */
export function checkedTypeOf(expression: Expression): Type {
  enter(fileOf(expression));
  return typeInPlace(expression);
}

/** The type that the code around an expression wants of it. */
export function wantedTypeOf(expression: Expression): Type | undefined {
  enter(fileOf(expression));
  return expectedTypeOf(expression);
}

export function annotatedType(annotation: Expression): Type {
  enter(fileOf(annotation));
  return typeOfAnnotation(annotation);
}

/** The type of the value that a pattern, or a part of one, is tried on. */
export function matchedType(pattern: Pattern): Type {
  enter(fileOf(pattern));
  return subjectTypeAt(pattern);
}

export function resolvedCall(call: Call): CallResult {
  enter(fileOf(call));
  return intendedCallOf(call);
}
