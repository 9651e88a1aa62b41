/**
 * A source gives shapes to dicts that the program does not build: what a library returns, or what a file holds. The
 * flow analysis asks the sources wherever it reaches something that it cannot follow, and carries their shapes on.
 * A shape is a plain dict's type with a layout, so every feature treats it like any other.
 */

import type { SourceFile } from '../binder/source-file';
import type { ParameterOverride } from '../checker/calls/overrides';
import type { Argument, Call, ClassDef, Expression, FunctionDef, Parameter } from '../syntax/nodes';
import type { Type } from '../types/model';
import type { Passed } from './plain-values';

/** A call of something outside the workspace. */
export interface CallView {
  readonly call: Call;
  /** How the callee is reached, such as `json.load` or `boto3.client().list_buckets`; `.name` for a method of something unknown. */
  readonly name: string;
  /** What the code that led here passes for a parameter of a function around the call. */
  readonly passed: Passed;
  /** The call that gave the callee, or the object that it is a member of: `boto3.client("s3")` for `s3.list_buckets()`. */
  readonly madeBy: CallView | undefined;
  /** The whole strings that an expression of the call's function may be, through variables, constants and parameters. */
  textsOf(expression: Expression): readonly string[];
  /** The library's calls whose result, or a part of it, such an expression may be. */
  callsBehind(expression: Expression): readonly CallView[];
  /** The types that libraries and sources give such an expression. */
  typesOf(expression: Expression): readonly Type[];
}

/** For a pattern of routes: a call, whose result may go through `with`. On a value that has a type, that adds `[]`. */
export const CALLED = String.raw`\(\)(?:\[\])?`;

/** A chain of calls is followed back this far, which also ends one that a loop makes longer and longer. */
const MAX_CHAINED_CALLS = 24;

/** A call and those that it is chained to, the last first. */
export function callsLeadingTo(last: CallView): CallView[] {
  const views = [last];
  for (let view = last.madeBy; view && views.length < MAX_CHAINED_CALLS; view = view.madeBy) views.push(view);
  return views;
}

/** What a framework passes for a parameter: an expression, the result of a function, or a value that it makes itself. */
export type Supplier = Expression | FunctionDef | { readonly kind: 'Made'; readonly type: Type };

export interface ShapeSource {
  /** The names of the callees that `shapeOf` knows. It is asked about no other, and so costs nothing elsewhere. */
  readonly triggers?: RegExp;
  shapeOf?(view: CallView): Type | undefined;
  /** What a loop gets from the result of such a call, where that depends on what was done to it since. */
  shapeInLoop?(view: CallView, iterable: Expression): Type | undefined;
  /** The shape that such a call wants of an argument, or for `**` of the dict that is unpacked; of a callback, its signature. */
  wantedOf?(view: CallView, argument: Argument): Type | undefined;
  /** The shape of a library's own variable, by its dotted name, as it is for the code of `reader`. */
  shapeOfVariable?(name: string, reader: SourceFile): Type | undefined;
  /** The shape of an attribute that a class of the workspace inherits, by a name such as `django.forms.Form.cleaned_data`. */
  shapeOfMember?(name: string, heir: ClassDef): Type | undefined;
  /** The type that a library's parameter really takes. The checker goes by it, and not by the declared one. */
  readonly overrideParameter?: ParameterOverride;
  /** The package, if it passes the user's own TypedDicts around. A rename looks further in a workspace that names it. */
  readonly relayedBy?: string;
  /** The names of the functions whose parameters `suppliersOf` knows. A decorated function is always asked about. */
  readonly functions?: RegExp;
  suppliersOf?(parameter: Parameter, definition: FunctionDef): readonly Supplier[] | undefined;
}
