/**
 * Whether the code around an expression goes on working when a stand-in takes its place: `None`, or an empty value of
 * its own type, such as `0`, `""` or `[]`. Only uses that are known to work count, as a fix must not hide a crash.
 */
import { wantedTypeOf } from '../../../analysis/checked';
import { typeOf } from '../../../analysis/keys';
import { fileOf, scopeOf } from '../../../binder/scope';
import { definitionOf, textOf } from '../../../analysis';
import type { Argument, Attribute, Binary, Compare, Expression, FString, Node, Subscript } from '../../../syntax/nodes';
import { accessOf } from '../../../syntax/walk';
import { isMapping } from '../../../types/mismatch';
import { type Type, isNone, membersOf } from '../../../types/model';
import { keysOf } from '../../../types/shapes';
import { bindingOf, readsOf } from '../source/uses';

export type StandIn = 'none' | 'empty';

/** A value is followed through this many variables, which also ends a cycle of them. */
const MAX_VARIABLES = 4;

const TAKES_ANYTHING = /^(?:str|repr|bool|isinstance)$/;
const TAKES_EMPTY = /^(?:len|sum|sorted|reversed|list|set|frozenset|tuple|dict|any|all|enumerate|zip|abs|round)$/;
const METHODS_OF_EMPTY =
  /^(?:upper|lower|title|capitalize|casefold|[lr]?strip|r?split|splitlines|(?:start|end)swith|replace|encode|decode|count|find|copy|keys|values|items|append|extend|insert|add|discard|update|setdefault|sort|reverse|clear)$/;

export function admitsNone(type: Type | undefined): boolean {
  return type !== undefined && membersOf(type).some(isNone);
}

/** Whether only the truth of an expression is asked for, to choose what runs. */
export function isTest(node: Node): boolean {
  const { parent } = node;
  if (parent?.kind === 'ForClause') return parent.conditions.some((one) => one === node);
  if (parent?.kind === 'Case') return parent.guard === node;
  if (parent?.kind === 'Logical' || (parent?.kind === 'Unary' && parent.operator === 'not')) return isTest(parent);
  return (
    (parent?.kind === 'Branch' || parent?.kind === 'While' || parent?.kind === 'Conditional') && parent.test === node
  );
}

export function worksWith(value: Expression, standIn: StandIn, variables = 0): boolean {
  const { parent } = value;
  const isEmpty = standIn === 'empty';
  const goesOn = (next: Expression, as: StandIn = standIn): boolean => worksWith(next, as, variables);
  const isKept = (): boolean => isEmpty || admitsNone(wantedTypeOf(value));
  if (isTest(value)) return true;
  switch (parent?.kind) {
    case 'ExpressionStatement':
      return true;
    case 'Return':
    case 'Yield':
    case 'List':
    case 'Tuple':
    case 'Set':
    case 'Comprehension':
      return isKept();
    case 'DictItem':
      return parent.key ? isKept() : isEmpty;
    case 'Assign':
      return parent.targets.every((target) => holdsSafely(target, standIn, isKept(), variables));
    case 'AnnotatedAssign':
      return isKept() && holdsSafely(parent.target, standIn, true, variables);
    case 'Walrus':
      return goesOn(parent) && holdsSafely(parent.target, standIn, isEmpty, variables);
    case 'AugmentedAssign':
      return isEmpty && (parent.target === value || !isDivision(parent.operator));
    case 'For':
    case 'ForClause':
    case 'YieldFrom':
      return isEmpty;
    case 'FString':
      return isEmpty || !hasFormatSpec(parent, value);
    case 'Unary':
      return parent.operator === 'not' || (isEmpty && goesOn(parent));
    case 'Binary':
      return isEmpty && !failsOnEmpty(parent, value) && goesOn(parent);
    case 'Compare':
      return isEmpty || comparesNone(parent, value);
    case 'Logical':
      return (parent.operator === 'or' && parent.operands.at(-1) !== value) || goesOn(parent);
    case 'Conditional':
      return goesOn(parent);
    case 'Attribute':
      return isEmpty && isSafeMethod(parent, goesOn);
    case 'Subscript':
      return isEmpty && parent.value === value && isSafeItem(parent) && (accessOf(parent) !== 'read' || goesOn(parent));
    case 'Argument':
      return isSafeArgument(parent, standIn, goesOn);
    default:
      return false;
  }
}

/** `isAllowed` says whether the target's own type takes the stand-in. Other code may read a variable that is not local. */
function holdsSafely(target: Expression, standIn: StandIn, isAllowed: boolean, variables: number): boolean {
  if (target.kind !== 'Name') return isAllowed && !('elements' in target);
  const binding = bindingOf(target);
  const reads = binding ? readsOf(binding) : [];
  const isAllSeen = scopeOf(target).kind === 'function' || reads.length > 0;
  return (
    (isAllowed || isAllSeen) &&
    variables < MAX_VARIABLES &&
    !binding?.declarations.some(({ parent }) => parent?.kind === 'AugmentedAssign' && standIn === 'none') &&
    reads.every((read) => isTestedFirst(read, standIn) || worksWith(read, standIn, variables + 1))
  );
}

/** Whether a variable is read only under `if name:` or `if name is not None:`. */
function isTestedFirst(read: Expression & { kind: 'Name' }, standIn: StandIn): boolean {
  for (let above = read.parent; above; above = above.parent) {
    const test = above.kind === 'Branch' ? textOf(above.test) : '';
    if (test === read.id || (standIn === 'none' && test === `${read.id} is not None`)) return true;
  }
  return false;
}

/** Nothing is divided by zero, and an empty string formats no arguments. */
function failsOnEmpty({ operator, left }: Binary, operand: Expression): boolean {
  return left === operand ? operator === '%' : isDivision(operator);
}

function isDivision(operator: string): boolean {
  return operator === '/' || operator === '//' || operator === '%';
}

/** A field after a colon is itself a part of a format specification. */
function hasFormatSpec(string: FString, field: Expression): boolean {
  const { text } = fileOf(string);
  const previous = string.fields[string.fields.indexOf(field) - 1];
  const isNested = previous !== undefined && /^[\s)=]*(?:![rsa])?:[^}]*$/.test(text.slice(previous.end, field.start));
  return isNested || /^[\s)=]*:/.test(text.slice(field.end, string.end));
}

function comparesNone({ operators, left, rights }: Compare, value: Expression): boolean {
  return operators.every(
    (operator, index) =>
      /^(?:==|!=|is|is not)$/.test(operator) ||
      (operator.endsWith('in') && left === value && 'elements' in (rights[index] ?? left)),
  );
}

type Follow = (next: Expression, as?: StandIn) => boolean;

function isSafeMethod(method: Attribute, goesOn: Follow): boolean {
  const call = method.parent;
  if (call?.kind !== 'Call' || call.callee !== method) return false;
  if (method.name === 'get') return goesOn(call, call.args.length > 1 ? 'empty' : 'none');
  return METHODS_OF_EMPTY.test(method.name) && goesOn(call);
}

/** An empty value can be sliced, an empty dict can be given a key, and the stand-in for a shape has its required keys. */
function isSafeItem(item: Subscript): boolean {
  const { index, parent } = item;
  const isGiven = accessOf(item) === 'write' && parent?.kind !== 'AugmentedAssign';
  return membersOf(typeOf(item.value, 'glance')).every((type) => {
    if (type.kind !== 'shape')
      return index.kind === 'Slice' || (isGiven && type.kind === 'instance' && isMapping(type));
    return isGiven || (index.kind === 'String' && keysOf(type).get(index.value)?.isRequired === true);
  });
}

function isSafeArgument(argument: Argument, standIn: StandIn, goesOn: Follow): boolean {
  const call = argument.parent;
  if (call?.kind !== 'Call' || argument.stars > 0) return false;
  const { callee } = call;
  const definition = callee.kind === 'Name' && argument.name === undefined ? definitionOf(callee) : undefined;
  const builtin = definition?.kind === 'Name' && fileOf(definition).moduleName === 'builtins' ? definition.id : '';
  if (builtin === 'print') return true;
  if (TAKES_ANYTHING.test(builtin) && call.args[0] === argument) return goesOn(call, 'empty');
  if (standIn === 'none') return admitsNone(wantedTypeOf(argument.value));
  const isJoined = callee.kind === 'Attribute' && callee.name === 'join' && callee.value.kind === 'String';
  return (isJoined || TAKES_EMPTY.test(builtin)) && goesOn(call);
}
