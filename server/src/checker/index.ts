/**
 * What features may ask of the checker. Nodes must be bound: get them from `nodeAt` or `forEachBoundChild`.
 * Answers are in `help` mode unless said otherwise. A type computes parts of itself on demand, so use it
 * straight after the call that gave it, and compare keys by their `declarations`, never by identity.
 */
import { fileOf } from '../binder/scope';
import type { SourceFile } from '../binder/source-file';
import type { Call, Expression, Node, Pattern } from '../syntax/nodes';
import type { Type } from '../types/model';
import { typeOfAnnotation } from './annotations/evaluate';
import { callResultOf } from './calls/call';
import type { CallResult } from './calls/result';
import { expectedTypeOf as expectedType, typeInPlace } from './expressions/context';
import { subjectTypeAt } from './flow/patterns';
import { enter } from './session';
import { siteAt, siteBeingTyped } from './sites/at-cursor';
import type { KeySite } from './sites/key-site';
import { sitesOf } from './sites/resolve';

export { findingsAround } from './check-file';
export type { CallResult } from './calls/result';
export type { Finding, Role } from './findings';
export { type KeySite, type SiteForm, keysAt } from './sites/key-site';

/** Makes the checker's inner functions usable on a file, for a feature that needs more than is listed here. */
export function helpWith(file: SourceFile): void {
  enter(file, 'help');
}

/** The type of an expression where it stands; for a target, the type that it is given. */
export function typeOf(expression: Expression): Type {
  helpWith(fileOf(expression));
  return typeInPlace(expression);
}

/** The type as diagnostics see it. */
export function checkedTypeOf(expression: Expression): Type {
  enter(fileOf(expression), 'check');
  return typeInPlace(expression);
}

/** The type that the code around an expression wants of it. */
export function expectedTypeOf(expression: Expression): Type | undefined {
  helpWith(fileOf(expression));
  return expectedType(expression);
}

export function annotatedType(annotation: Expression): Type {
  helpWith(fileOf(annotation));
  return typeOfAnnotation(annotation);
}

/** The type of the value that a pattern, or a part of one, is tried on. */
export function matchedType(pattern: Pattern): Type {
  helpWith(fileOf(pattern));
  return subjectTypeAt(pattern);
}

export function resolvedCall(call: Call): CallResult {
  helpWith(fileOf(call));
  return callResultOf(call);
}

export function keySiteAt(file: SourceFile, offset: number): KeySite | undefined {
  helpWith(file);
  return siteAt(file, offset);
}

export function keySiteBeingTyped(file: SourceFile, offset: number): KeySite | undefined {
  helpWith(file);
  return siteBeingTyped(file, offset);
}

/** The sites that a node is itself, not those inside it. */
export function keySitesOf(node: Node): KeySite[] {
  helpWith(fileOf(node));
  return sitesOf(node);
}
