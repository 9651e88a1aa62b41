/** Which annotations may be written unasked, and what each must say. */
import { declaredTypeOf, isAssignment, statementsGiving } from '../../analysis/annotating/holders';
import { isInspected, sharesSignature } from '../../analysis/annotating/signatures';
import { type Annotatable, type DictSketch, type Sketch, isDictDisplay } from '../../analysis/annotating/sketch';
import type { Sketcher } from '../../analysis/annotating/sketcher';
import { innerScope } from '../../binder/binder';
import { classOfMethod, scopeOf } from '../../binder/scope';
import type { AnnotatedAssign, Assign, Expression, FunctionDef, Parameter } from '../../syntax/nodes';
import { lastNameOf } from '../../syntax/walk';
import { none } from '../../types/environment';
import { isNone, membersOf } from '../../types/model';
import { annotationOf, canAnnotate, isLoose, targetOf } from '../actions/source/annotations';
import { MAX_TYPE_DEPTH } from '../actions/source/types';

/** Any other decorator may read the annotations, as those of FastAPI and `singledispatch` do. */
const HARMLESS_DECORATORS = /^(?:staticmethod|classmethod|property|cached_property)$/;

/** Nothing if the annotation could change what the program does, or would have to agree with another. */
export function sketchOfTarget(sketcher: Sketcher, node: Annotatable): Sketch | undefined {
  const written = annotationOf(node);
  const declared = declaredTypeOf(node);
  const hasTypeComment = !written && declared !== undefined;
  if (hasTypeComment || (written && !isLoose(written))) return undefined;
  const sketch =
    node.kind === 'FunctionDef'
      ? ofResult(sketcher, node)
      : node.kind === 'Parameter'
        ? ofParameter(sketcher, node)
        : ofVariable(sketcher, node);
  if (declared && membersOf(declared).some(isNone)) sketch?.types.push(none());
  return sketch;
}

function hasFreeSignature(fn: FunctionDef): boolean {
  const isDefinedOnce = statementsGiving(fn.name).length === 1;
  const hasTypeComment = !fn.returns && declaredTypeOf(fn) !== undefined;
  const isUndecorated = fn.decorators.every((one) => HARMLESS_DECORATORS.test(lastNameOf(one)));
  return isDefinedOnce && !hasTypeComment && isUndecorated && !sharesSignature(fn) && !isInspected(fn);
}

function ofResult(sketcher: Sketcher, fn: FunctionDef): Sketch | undefined {
  return hasFreeSignature(fn) && !innerScope(fn).yields ? sketcher.ofResult(fn) : undefined;
}

function ofParameter(sketcher: Sketcher, { parent: fn, form, name, defaultValue }: Parameter): Sketch | undefined {
  if (fn?.kind !== 'FunctionDef' || form === 'args' || form === 'kwargs' || !hasFreeSignature(fn)) return undefined;
  const isNoneByDefault = defaultValue?.kind === 'Constant' && defaultValue.value === 'None';
  if (statementsGiving(name).length > 1 || (defaultValue && !isNoneByDefault)) return undefined;
  const sketch = sketcher.ofParameter(name);
  if (isNoneByDefault) sketch.types.push(none());
  return sketch;
}

/** An annotation in the body of a class may make a field, if not there then in a subclass. */
function ofVariable(sketcher: Sketcher, statement: Assign | AnnotatedAssign): Sketch | undefined {
  const target = canAnnotate(statement) ? targetOf(statement) : undefined;
  const scope = scopeOf(statement);
  if (!target || scope.kind === 'class') return undefined;
  const statements = statementsGiving(target);
  const givers = statements.filter(isAssignment);
  const isWhole = (one: Assign | AnnotatedAssign): boolean => one.kind === 'Assign' || one === statement;
  if (givers.length < statements.length || !givers.every(isWhole)) return undefined;
  if (statement.kind === 'Assign' && !isGivenDisplay(statement)) return undefined;
  if (target.kind === 'Name') return sketcher.ofExpressions(givers.flatMap(({ value }) => value ?? []));
  const owner = scope.node.kind === 'FunctionDef' ? classOfMethod(scope.node) : undefined;
  return owner && !innerScope(owner).bindings.has(target.name) ? sketcher.ofAttribute(target) : undefined;
}

/** A checker takes such a variable for a plain dict, or a container of them, unless it is annotated. */
export function isGivenDisplay(node: Annotatable): boolean {
  const isDisplay = (value: Expression): boolean =>
    isDictDisplay(value) ||
    /^(?:List|Tuple|Set|Comprehension)$/.test(value.kind) ||
    (value.kind === 'Conditional' && [value.whenTrue, value.whenFalse].some(isDisplay)) ||
    (value.kind === 'Logical' && value.operands.some(isDisplay));
  const target = isAssignment(node) ? targetOf(node) : node.kind === 'Parameter' ? node.name : undefined;
  const statements = target ? statementsGiving(target) : [];
  return statements.some((one) => isAssignment(one) && one.value !== undefined && isDisplay(one.value));
}

/** The dicts that a value is, or that its lists or its tables hold. Nothing if it may be anything else but `None`. */
export function recordsIn({ types, dicts, items }: Sketch, depth = 0): DictSketch | undefined {
  if (depth > MAX_TYPE_DEPTH || !types.every(isNone) || (dicts && items)) return undefined;
  if (items) return recordsIn(items, depth + 1);
  if (!dicts?.isTable) return dicts;
  const hasKnownKeys = dicts.anyKey.sketch.types.every(({ kind }) => kind !== 'unknown');
  return hasKnownKeys ? recordsIn(dicts.anyValue.sketch, depth + 1) : undefined;
}
