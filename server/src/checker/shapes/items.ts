import { referenceKey } from '../../binder/references';
import { fileOf, lookUp, scopeOf } from '../../binder/scope';
import type { Expression, Subscript } from '../../syntax/nodes';
import { withoutKeysCall } from '../../syntax/walk';
import { isAssignable } from '../../types/assignability';
import { upperBound } from '../../types/classes';
import { standard } from '../../types/environment';
import { isMapping } from '../../types/mismatch';
import { type Key, type Shape, type Type, UNSOLVED, hasGap, isBuiltin, membersOf, unknown } from '../../types/model';
import { extraItem } from '../../types/shape-relation';
import { declaredShapesOf, dictValueType, isClosed, itemOf, keysOf, valueTypeOf } from '../../types/shapes';
import { filterUnion, union } from '../../types/unions';
import { booleanOf } from '../annotations/variables';
import { infer } from '../expressions/infer';
import type { Finding } from '../findings';
import { expectsKeyError, isKeyPresent } from '../flow/presence';
import { isOneSlip } from '../spelling';
import { DeclaredShape } from './declarations';
import { keysNamedBy } from './entries';
import { isSurelyNotLiteral } from './judge';

export function shapeItemType(shape: Shape, index: Expression): Type {
  const names = keysNamedBy(index);
  if (names) return union(names.map((name) => itemOf(shape, name)?.type() ?? unknown('error')));
  return shape.definition.extraItems && isBuiltin(infer(index), 'str') ? valueTypeOf(shape) : unknown('dynamic');
}

export type Access = 'read' | 'write' | 'remove';

/** What is wrong with reading, writing or removing `base[key]`, apart from the value that is written. */
export function accessFindings(base: Expression, key: Expression, access: Access, value?: Expression): Finding[] {
  const own = infer(base);
  // A key must suit every constraint of a type variable.
  const type = own.kind === 'variable' ? filterUnion(upperBound(own), (one) => one !== UNSOLVED) : upperBound(own);
  const shapes = declaredShapesOf(type);
  const [first] = shapes;
  if (!first || key.kind === 'Missing' || (key.kind === 'String' && !key.isClosed)) return [];
  if (hasGap(type)) return plainTypoFindings(base, key, type, shapes);
  const names = keysNamedBy(key);
  if (!names) return computedKeyFindings(base, key, shapes, access, value);
  // Beside a plain dict in a union, the code may well know which of the two it holds.
  const hasPlainCase = membersOf(type).some(
    (one) => one.kind === 'unknown' || (one.kind === 'instance' && one.isInferred),
  );
  for (const name of names) {
    const lacking = shapes.find((shape) => !itemOf(shape, name));
    if (lacking && !hasPlainCase && !isKeyPresent(base, name, key, 'tested')) {
      const holders = shapes.filter((shape) => itemOf(shape, name));
      return [{ kind: 'unknown-key', node: key, shape: lacking, key: name, value, holders }];
    }
    const fixed = access === 'read' ? undefined : shapes.find((shape) => itemOf(shape, name)?.isReadOnly);
    if (fixed) return [{ kind: 'read-only-key', node: key, shape: fixed, key: name }];
    const needing = access === 'remove' ? shapes.find((shape) => itemOf(shape, name)?.isRequired) : undefined;
    if (needing) return [{ kind: 'required-key-removed', node: key, shape: needing, key: name }];
  }
  return [];
}

/** Where we cannot tell which of several shapes a value is, a key that is one slip from theirs and in none is still wrong. */
function plainTypoFindings(base: Expression, key: Expression, type: Type, shapes: readonly Shape[]): Finding[] {
  const isKnown = (one: Type): boolean =>
    one.kind === 'unknown'
      ? one.reason === 'mixed' || one.reason === 'error'
      : one.kind !== 'instance' || !isMapping(one);
  if (key.kind !== 'String' || !membersOf(type).every(isKnown) || shapes.some((shape) => itemOf(shape, key.value)))
    return [];
  const shape = shapes.find((one) => [...keysOf(one).keys()].some((name) => isOneSlip(key.value, name)));
  return shape && !isKeyPresent(base, key.value, key, 'tested')
    ? [{ kind: 'unknown-key', node: key, shape, key: key.value }]
    : [];
}

/** The warning for reading a key that may be absent. */
export function optionalKeyFinding(subscript: Subscript): Finding | undefined {
  const { value: base, index } = subscript;
  const type = upperBound(infer(base));
  for (const key of hasGap(type) ? [] : (keysNamedBy(index) ?? [])) {
    const lacking = declaredShapesOf(type).filter((one) => keysOf(one).get(key)?.isRequired === false);
    const marked = lacking.find((one) => !isOptionalWholesale(keysOf(one).get(key)));
    const shape = marked ?? lacking[0];
    if (shape && !isKeyPresent(base, key, index) && !expectsKeyError(subscript) && !isOwnKey(referenceKey(base), index))
      return { kind: 'optional-key', node: index, shape, key, isOptIn: !marked };
  }
  return undefined;
}

/** Libraries write `total=False` so that callers may leave keys out, which says little of the dicts that they give. */
function isOptionalWholesale(key: Key | undefined): boolean {
  if (!(key?.owner instanceof DeclaredShape) || fileOf(key.owner.declaration).origin === 'workspace') return false;
  return booleanOf(key.owner.option('total')) === false;
}

/** Whether every item that a computed key could name allows the access. */
function takesAnyString(shape: Shape, access: Access, value: Expression | undefined): boolean {
  if (shape.definition.isIncomplete || dictValueType(shape)) return true;
  if (!shape.definition.extraItems || access === 'read') return shape.definition.extraItems !== undefined;
  const items = [...keysOf(shape).values(), extraItem(shape)];
  if (items.some(({ isReadOnly }) => isReadOnly)) return false;
  if (access === 'remove') return !items.some(({ isRequired }) => isRequired);
  return !isClosed(shape) && items.every(({ type }) => !value || isAssignable(infer(value, type()), type()));
}

function computedKeyFindings(
  base: Expression,
  key: Expression,
  shapes: readonly Shape[],
  access: Access,
  value: Expression | undefined,
): Finding[] {
  const found = infer(key);
  if (!isSurelyNotLiteral(found)) return [];
  const isString = isAssignable(found, standard('str'));
  const shape = shapes.find((one) => !isString || !takesAnyString(one, access, value));
  if (
    !shape ||
    (isString &&
      access !== 'remove' &&
      (isOwnKey(referenceKey(base), key) ||
        (access === 'read' && expectsKeyError(key)) ||
        isKeyPresent(base, undefined, key, 'tested')))
  )
    return [];
  return [{ kind: 'non-literal-key', node: key, shape, found }];
}

/** In `for k in d: d[k]`, the key is there whatever it is. `baseKey` is the reference key of `d`. */
export function isOwnKey(baseKey: string | undefined, key: Expression): boolean {
  if (key.kind !== 'Name' || baseKey === undefined) return false;
  const declaration = lookUp(scopeOf(key), key.id)?.declarations.findLast(
    (one, index) => one.start < key.start || index === 0,
  );
  const pair =
    declaration?.parent?.kind === 'Tuple' && declaration.parent.elements[0] === declaration
      ? declaration.parent
      : undefined;
  const loop = (pair ?? declaration)?.parent;
  if (loop?.kind !== 'For' && loop?.kind !== 'ForClause') return false;
  let source = loop.iterable;
  while (
    source.kind === 'Call' &&
    source.callee.kind === 'Name' &&
    /^(?:sorted|list|tuple|set|reversed)$/.test(source.callee.id) &&
    source.args[0]
  )
    source = source.args[0].value;
  if (pair)
    return (
      source.kind === 'Call' &&
      source.callee.kind === 'Attribute' &&
      source.callee.name === 'items' &&
      referenceKey(source.callee.value) === baseKey
    );
  return referenceKey(withoutKeysCall(source)) === baseKey;
}
