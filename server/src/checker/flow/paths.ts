import { aliasedValue } from '../../binder/expression-binder';
import { asGetCall, itemKey, referenceKey, rootName } from '../../binder/references';
import { lookUp, scopeOf } from '../../binder/scope';
import type { Expression, Name } from '../../syntax/nodes';
import { mayOverlap } from '../../types/assignability';
import { tupleOf, upperBound } from '../../types/classes';
import { none } from '../../types/environment';
import { NEVER, type Type, membersOf } from '../../types/model';
import { isClosed, itemOf } from '../../types/shapes';
import { filterUnion, union } from '../../types/unions';
import { attributeOf } from '../classes/attributes';
import { infer } from '../expressions/infer';
import { keysNamedBy } from '../shapes/entries';

/** The value that a name stands for, as in `kind = event["type"]`, if nothing that it reads is assigned in between. */
export function aliasAt(use: Name): Expression | undefined {
  const binding = lookUp(scopeOf(use), use.id);
  const value = binding?.isShared ? undefined : aliasedValue(binding);
  if (!value || value.kind === 'Name' || value.start > use.start) return undefined;
  let subject: Expression = value;
  while (
    subject.kind === 'Unary' ||
    subject.kind === 'Compare' ||
    subject.kind === 'Logical' ||
    subject.kind === 'Call'
  ) {
    const inner: Expression | undefined =
      subject.kind === 'Unary'
        ? subject.operand
        : subject.kind === 'Logical'
          ? subject.operands[0]
          : subject.kind === 'Compare'
            ? subject.left.kind === 'String'
              ? subject.rights[0]
              : subject.left
            : (asGetCall(subject)?.base ?? subject.args[0]?.value);
    if (!inner) return undefined;
    subject = inner;
  }
  const root = rootName(subject);
  const declarations = root && lookUp(scopeOf(root), root.id)?.declarations;
  return root && !declarations?.some(({ start }) => start > value.end && start < use.start) ? value : undefined;
}

/** The key of the reference that an expression tests: for `d.get("k")`, that of `d["k"]`. */
function testedKey(expression: Expression): string | undefined {
  const get = asGetCall(expression);
  if (!get) return referenceKey(expression);
  const base = referenceKey(get.base);
  return base !== undefined && get.key.kind === 'String' && isFalsyConstant(get.fallback)
    ? itemKey(base, get.key.value)
    : undefined;
}

export function isFalsyConstant(expression: Expression | undefined): boolean {
  switch (expression?.kind) {
    case undefined:
      return true;
    case 'Constant':
      return expression.value === 'None' || expression.value === 'False';
    case 'String':
      return expression.value === '';
    case 'Number':
      return Number(expression.text) === 0;
    case 'Dict':
      return expression.items.length === 0;
    case 'List':
    case 'Tuple':
      return expression.elements.length === 0;
    default:
      return false;
  }
}

/** Gives the type that an expression would have if the reference under it were `value`; nothing if that is not known. */
type Projection = (value: Type) => Type | undefined;

function projectionOf(expression: Expression, key: string, followsAlias: boolean): Projection | undefined {
  if (referenceKey(expression) === key) return (value) => value;
  if (expression.kind === 'Walrus') return projectionOf(expression.value, key, followsAlias);
  if (expression.kind === 'Name') {
    const alias = followsAlias ? aliasAt(expression) : undefined;
    return alias && projectionOf(alias, key, false);
  }
  const get = asGetCall(expression);
  const base =
    get?.base ?? (expression.kind === 'Attribute' || expression.kind === 'Subscript' ? expression.value : undefined);
  const toBase = base && projectionOf(base, key, false);
  if (!toBase) return undefined;
  const index = get?.key ?? (expression.kind === 'Subscript' ? expression.index : undefined);
  const names = index && keysNamedBy(index);
  const name = names?.length === 1 ? names[0] : undefined;
  const isStrict = scopeOf(expression).file.program.strictKeyNarrowing;
  const step = (value: Type): Type | undefined => {
    if (expression.kind === 'Attribute') return attributeOf(value, expression.name);
    const items = index?.kind === 'Number' && !get ? tupleOf(value) : undefined;
    if (items && index?.kind === 'Number') return items.restIndex < 0 ? items.elements[Number(index.text)] : undefined;
    if (value.kind !== 'shape' || name === undefined) return undefined;
    const item = itemOf(value, name);
    if (!get || item?.isRequired) return item?.type();
    const fallback = get.fallback ? infer(get.fallback) : none();
    return item || isClosed(value) || !isStrict ? union([item?.type() ?? NEVER, fallback]) : undefined;
  };
  return (value) => {
    const whole = toBase(value);
    if (!whole) return undefined;
    if (whole.kind !== 'union' && whole.kind !== 'variable') return step(whole);
    const parts = membersOf(upperBound(whole)).map(step);
    return parts.every((part) => part !== undefined) ? union(parts) : undefined;
  };
}

/**
 * Narrows the reference `key` by a test of `subject`. The subject is the reference itself, or a part of it
 * such as a tag, and then the cases whose part cannot pass the test are dropped.
 */
export function narrowThrough(type: Type, key: string, subject: Expression, narrow: (value: Type) => Type): Type {
  const isItself = (one: Expression | undefined): boolean => one !== undefined && testedKey(one) === key;
  if (
    isItself(subject) ||
    (subject.kind === 'Walrus' && isItself(subject.value)) ||
    (subject.kind === 'Name' && isItself(aliasAt(subject)))
  )
    return narrow(type);
  const cases = type.kind === 'variable' ? upperBound(type) : type;
  const project =
    cases.kind === 'union' || cases.kind === 'shape' || cases.kind === 'instance'
      ? projectionOf(subject, key, true)
      : undefined;
  if (!project) return type;
  const kept = filterUnion(cases, (member) => {
    const part = project(member);
    // A lone case is ruled out only by its declared tag: a read of a key that it lacks is a mistake, and not a dead end.
    const isTag = part !== undefined && membersOf(part).every((one) => one.kind === 'literal' && !one.isFresh);
    if (!part || (cases.kind !== 'union' && !isTag)) return true;
    const left = narrow(part);
    // Of a tag with several values, earlier tests may have taken the others.
    return (
      left.kind !== 'never' && (!isTag || part.kind !== 'union' || left === part || mayOverlap(left, infer(subject)))
    );
  });
  return kept === cases ? type : kept;
}
