import { scopeOf } from '../../binder/scope';
import type { Argument, Compare, DictItem, Expression, Node } from '../../syntax/nodes';
import { accessOf } from '../../syntax/walk';
import { standard, standardClass } from '../../types/environment';
import { type Type, membersOf } from '../../types/model';
import { declaredShapesOf, itemOf, shapesOf } from '../../types/shapes';
import { unpackedKeywordsOf } from '../../types/signatures';
import { union } from '../../types/unions';
import { callResultOf, intendedCallOf } from '../calls/call';
import { subjectTypeAt } from '../flow/patterns';
import { declaredReturnInBody, generatorPart } from '../functions/returns';
import { acceptedType, declaredTypeOfTarget } from '../names/declared';
import { assignedType } from '../names/targets';
import { likelyShapes } from '../shapes/choice';
import { type Entry, entriesOfArguments, entriesOfDisplay, isDictCall } from '../shapes/entries';
import { argumentsFor, classOfComprehension, elementsFor } from './collections';
import { infer, usesContext } from './infer';
import { wantedSignature } from './lambdas';

const BINDERS = new Set<Node['kind']>([
  'Parameter',
  'FunctionDef',
  'ClassDef',
  'TypeAlias',
  'TypeParameter',
  'Handler',
]);
const CAPTURES = new Set<Node['kind']>(['CapturePattern', 'StarPattern', 'MappingPattern']);

export function isTarget(expression: Expression): boolean {
  const { parent } = expression;
  if (
    parent &&
    (CAPTURES.has(parent.kind) || (BINDERS.has(parent.kind) && 'name' in parent && parent.name === expression))
  )
    return true;
  return accessOf(expression) === 'write';
}

/** The type of an expression where it stands; for a target, the type that it is given. */
export function typeInPlace(expression: Expression): Type {
  const isReference = expression.kind === 'Name' || expression.kind === 'Attribute' || expression.kind === 'Subscript';
  if (isReference && isTarget(expression)) return assignedType(expression);
  return infer(expression, usesContext(expression) ? expectedTypeOf(expression) : undefined);
}

function anyOf(types: readonly (Type | undefined)[]): Type | undefined {
  const known = types.filter((type) => type !== undefined);
  return known.length > 0 ? union(known) : undefined;
}

/** The type that the code around an expression wants of it, found by walking up. */
export function expectedTypeOf(expression: Expression): Type | undefined {
  const { parent } = expression;
  switch (parent?.kind) {
    case 'Assign':
      return parent.value === expression && parent.targets[0] ? declaredTypeOfTarget(parent.targets[0]) : undefined;
    case 'AnnotatedAssign':
      return parent.value === expression ? declaredTypeOfTarget(parent.target) : undefined;
    case 'Walrus':
      return parent.value === expression ? (declaredTypeOfTarget(parent.target) ?? expectedTypeOf(parent)) : undefined;
    case 'AugmentedAssign':
      return parent.value === expression ? infer(parent.target) : undefined;
    case 'Parameter':
      return parent.defaultValue === expression ? acceptedType(parent) : undefined;
    case 'Return':
    case 'Yield':
    case 'YieldFrom': {
      const { node } = scopeOf(parent);
      if (node.kind !== 'FunctionDef') return undefined;
      const declared = parent.kind === 'Return' ? declaredReturnInBody(node) : generatorPart(node, 0);
      return declared && parent.kind === 'YieldFrom' ? standard('Iterable', declared) : declared;
    }
    case 'Argument':
      return expectedOfArgument(parent);
    case 'DictItem':
      return expectedOfItem(parent, expression);
    case 'List':
    case 'Set':
      return anyOf(
        argumentsFor(standardClass(parent.kind === 'List' ? 'list' : 'set'), expectedTypeOf(parent)).map(
          ([element]) => element,
        ),
      );
    case 'Tuple':
      return anyOf(
        elementsFor(parent, expectedTypeOf(parent)).map((elements) => elements[parent.elements.indexOf(expression)]),
      );
    case 'Comprehension':
      return anyOf(
        argumentsFor(classOfComprehension(parent, expression), expectedTypeOf(parent)).map(([element]) => element),
      );
    case 'Starred': {
      const element = expectedTypeOf(parent);
      return element && standard('Iterable', element);
    }
    case 'Await': {
      const result = expectedTypeOf(parent);
      return result && standard('Awaitable', result);
    }
    case 'Conditional':
      return parent.test === expression ? undefined : expectedTypeOf(parent);
    case 'Logical':
      return (
        expectedTypeOf(parent) ??
        (parent.operands[0] && parent.operands[0] !== expression ? infer(parent.operands[0]) : undefined)
      );
    case 'Binary': {
      if (parent.operator !== '|' && parent.operator !== '+' && parent.operator !== '*') return undefined;
      const other = parent.left === expression ? parent.right : parent.left;
      return expectedTypeOf(parent) ?? (other.kind === 'Dict' || other.kind === 'List' ? undefined : infer(other));
    }
    case 'Lambda':
      return parent.body === expression ? wantedSignature(expectedTypeOf(parent))?.returns() : undefined;
    case 'Compare':
      return expectedOfCompared(parent, expression);
    case 'ValuePattern':
      return subjectTypeAt(parent);
    default:
      return undefined;
  }
}

function expectedOfCompared(
  { left, operators: [operator], rights: [right] }: Compare,
  side: Expression,
): Type | undefined {
  if (!right || (side !== left && side !== right)) return undefined;
  if (operator === '==' || operator === '!=') return infer(side === left ? right : left);
  if (operator !== 'in' && operator !== 'not in') return undefined;
  if (side === right) return standard('Iterable', infer(left));
  return anyOf(
    membersOf(infer(right)).map((container) => (container.kind === 'instance' ? container.args[0] : undefined)),
  );
}

/** A display is whatever is expected of it, so that cannot be learnt from the display itself. */
function isBuilt({ kind }: Expression): boolean {
  return kind === 'Dict' || kind === 'Set' || kind === 'List' || kind === 'Tuple' || kind === 'Comprehension';
}

function expectedOfArgument(argument: Argument): Type | undefined {
  const call = argument.parent;
  if (call?.kind !== 'Call') return undefined;
  if (isDictCall(call)) {
    const entries = entriesOfArguments(call.args);
    return expectedOfEntry(
      entries,
      entries.find(({ value }) => value === argument.value),
      expectedTypeOf(call),
    );
  }
  const { callee } = call;
  const updated =
    callee.kind === 'Attribute' && callee.name === 'update' && argument.name === undefined
      ? infer(callee.value)
      : undefined;
  if (updated && shapesOf(updated).length > 0) return updated;
  const { bindings, signature, constructs } = isBuilt(argument.value) ? intendedCallOf(call) : callResultOf(call);
  if (argument.stars === 2) return constructs ?? (signature && unpackedKeywordsOf(signature));
  return anyOf(bindings.map((binding) => (binding.argument.value === argument.value ? binding.expected : undefined)));
}

function expectedOfItem(item: DictItem, side: Expression): Type | undefined {
  const owner = item.parent;
  if (owner?.kind !== 'Dict' && owner?.kind !== 'Comprehension') return undefined;
  const whole = expectedTypeOf(owner);
  if (item.key === side || owner.kind === 'Comprehension') {
    return anyOf(argumentsFor(standardClass('dict'), whole).map((args) => args[item.key === side ? 0 : 1]));
  }
  const entries = entriesOfDisplay(owner);
  return expectedOfEntry(
    entries,
    entries.find(({ value }) => value === side),
    whole,
  );
}

function expectedOfEntry(
  entries: readonly Entry[],
  entry: Entry | undefined,
  whole: Type | undefined,
): Type | undefined {
  if (!entry || !whole) return undefined;
  const shapes = likelyShapes(
    entries.filter((other) => other !== entry),
    declaredShapesOf(whole),
  );
  if (entry.kind === 'spread') return shapes.length > 0 ? union(shapes) : whole;
  const layouts = shapesOf(whole).filter(({ definition }) => definition.inferredFrom !== undefined);
  const ofKeys = entry.kind === 'key' ? [...shapes, ...layouts].map((shape) => itemOf(shape, entry.name)?.type()) : [];
  return anyOf([...ofKeys, ...argumentsFor(standardClass('dict'), whole).map(([, value]) => value)]);
}
