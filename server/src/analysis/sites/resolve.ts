import { scopeOf } from '../../binder/scope';
import { typeNameOf } from '../../checker/annotations/type-names';
import { expectedTypeOf } from '../../checker/expressions/context';
import { infer } from '../../checker/expressions/infer';
import { subjectTypeAt, typesMatching } from '../../checker/flow/patterns';
import { qualifiedNameOf } from '../../checker/names/definitions';
import { sharedValueOf } from '../../checker/shapes/declarations';
import { isGetenv } from '../../facts/expressions';
import { CONTAINER_METHODS } from '../../facts/methods';
import { takesSettingName } from '../../sources/settings/config-parser';
import type { Call, Expression, MappingPattern, Name, Node } from '../../syntax/nodes';
import { accessOf, withoutKeysCall } from '../../syntax/walk';
import { upperBound } from '../../types/classes';
import { type Type, membersOf, shapeOf, stringValue } from '../../types/model';
import { declaredShapesOf } from '../../types/shapes';
import { columnPlace } from '../tables/column-sites';
import { displayPlace, listedPlace } from './displays';
import { formatSites } from './format-fields';
import { type KeyPlace, type KeySite, placeOn, placeWith } from './key-site';
import { keywordPlace } from './keywords';
import { listingLoopOf, usesOfLoopVariable, usesOfVariableGiven } from './variables';

/**
 * The sites that a node is itself, with the TypedDicts that the checker knows there, which may be none.
 * Only a format string has more than one.
 */
export function sitesOf(node: Node, isTyping = false): KeySite[] {
  if (node.kind === 'Argument') {
    const { name, start, parent } = node;
    if (name === undefined || parent?.kind !== 'Call') return [];
    const place = keywordPlace(parent, node, isTyping) ?? (isTyping ? undefined : columnPlace(node));
    return place ? [{ ...place, spelling: 'identifier', node, name, start, end: start + name.length }] : [];
  }
  if (node.kind === 'String' && !node.isBytes) {
    const own = keyPlace(node, isTyping);
    const fields = own ? [] : formatSites(node);
    const place = own ?? (fields.length > 0 ? undefined : columnPlace(node));
    if (!place) return fields;
    return [{ ...place, spelling: 'string', node, name: node.value, start: node.contentStart, end: node.contentEnd }];
  }
  if (node.kind !== 'Name' && node.kind !== 'Attribute') return [];
  const { start, end } = node;
  const declared = node.kind === 'Name' ? declarationPlace(node) : undefined;
  if (declared && node.kind === 'Name')
    return [{ ...declared, spelling: 'identifier', node, name: node.id, start, end }];
  const name = mayBeConstantKey(node) && !listingLoopOf(node) ? stringValue(infer(node)) : undefined;
  const place = name === undefined ? undefined : keyPlace(node, isTyping);
  if (!place || name === undefined) return [];
  const value = sharedValueOf(node);
  const constant = value.kind === 'String' && value.value === name ? value : undefined;
  return [{ ...place, spelling: 'constant', node, name, start, end, constant }];
}

function declarationPlace(name: Name): KeyPlace | undefined {
  const owner = scopeOf(name).node;
  if (name.parent?.kind !== 'AnnotatedAssign' || name.parent.target !== name || owner.kind !== 'ClassDef')
    return undefined;
  const meaning = typeNameOf(owner.name);
  if (meaning.kind !== 'shape') return undefined;
  return placeWith('declaration', 'declare', [shapeOf(meaning.definition, meaning.definition.typeParameters)]);
}

/** Whether a name stands where a key may. It asks for no type. */
export function mayBeConstantKey(name: Expression): boolean {
  const { parent } = name;
  switch (parent?.kind) {
    case 'DictItem':
    case 'MappingEntry':
      return parent.key === name;
    case 'Conditional':
      return parent.test !== name && mayBeConstantKey(parent);
    case 'Argument':
      return keyedBy(name) !== undefined || (parent.parent?.kind === 'Call' && isItemgetter(parent.parent));
    default:
      return keyedBy(name) !== undefined;
  }
}

/** The `d` of `d[key]`, `d.get(key)` and `key in d`. */
export function keyedBy(key: Expression): Expression | undefined {
  const { parent } = key;
  if (parent?.kind === 'Subscript') return parent.index === key ? parent.value : undefined;
  if (parent?.kind === 'Compare') {
    const [[operator], [right]] = [parent.operators, parent.rights];
    return parent.left === key && right && (operator === 'in' || operator === 'not in')
      ? withoutKeysCall(right)
      : undefined;
  }
  const call =
    parent?.kind === 'Argument' && parent.name === undefined && parent.stars === 0 ? parent.parent : undefined;
  if (call?.kind !== 'Call' || call.args[0] !== parent || call.callee.kind !== 'Attribute') return undefined;
  return CONTAINER_METHODS.get(call.callee.name)?.access ? call.callee.value : undefined;
}

/** The place of an expression that stands where a key does. See `placeIn` for `isTyping`. */
export function keyPlace(key: Expression, isTyping: boolean): KeyPlace | undefined {
  const { parent } = key;
  switch (parent?.kind) {
    case 'Subscript':
      return parent.index === key ? placeOn('subscript', accessOf(parent), parent.value) : undefined;
    case 'Compare': {
      const searched = keyedBy(key);
      return searched && placeOn('membership', 'test', searched);
    }
    case 'Conditional':
      return parent.test === key ? undefined : keyPlace(parent, isTyping);
    case 'DictItem':
      return parent.key === key && parent.parent?.kind === 'Dict'
        ? displayPlace(parent.parent, key, isTyping)
        : undefined;
    case 'Set':
      // Until its first colon is typed, a dict display reads as a set.
      return loopPlace(key, parent) ?? displayPlace(parent, key, isTyping);
    case 'List':
    case 'Tuple':
      return loopPlace(key, parent) ?? listedPlace(key, parent, isTyping);
    case 'MappingEntry':
      return parent.key === key && parent.parent?.kind === 'MappingPattern'
        ? patternPlace(parent.parent, parent, isTyping)
        : undefined;
    case 'Argument': {
      const call = parent.name === undefined && parent.stars === 0 ? parent.parent : undefined;
      return call?.kind === 'Call' ? argumentPlace(call, call.args.indexOf(parent)) : undefined;
    }
    default:
      return undefined;
  }
}

function loopPlace(key: Expression, list: Extract<Expression, { elements: unknown }>): KeyPlace | undefined {
  const places = usesOfLoopVariable(list).flatMap((use) => (mayBeConstantKey(use) ? (keyPlace(use, false) ?? []) : []));
  if (places.length === 0) return undefined;
  const shapes = places.flatMap((place) => place.shapes);
  const nodes = places.flatMap(({ subject }) =>
    subject?.kind === 'value' ? subject.nodes : subject?.kind === 'built' ? subject.node : [],
  );
  const siblings = new Set(
    list.elements.flatMap((other) => (other !== key && other.kind === 'String' ? [other.value] : [])),
  );
  return placeWith('loop', 'read', [...new Set(shapes)], siblings, { kind: 'value', nodes });
}

function isItemgetter({ callee }: Call): boolean {
  const mayBe = callee.kind === 'Name' || (callee.kind === 'Attribute' && callee.name === 'itemgetter');
  return mayBe && /^_?operator\.itemgetter$/.test(qualifiedNameOf(callee) ?? '');
}

export function argumentPlace(call: Call, position: number): KeyPlace | undefined {
  const { callee, args } = call;
  const access = callee.kind === 'Attribute' && position === 0 ? CONTAINER_METHODS.get(callee.name)?.access : undefined;
  if (access && callee.kind === 'Attribute') return placeOn('method', access, callee.value);
  if ((position === 0 && isGetenv(callee)) || takesSettingName(callee, position))
    return placeWith('method', 'read', [], undefined, { kind: 'string' });
  if (!isItemgetter(call)) return undefined;
  const siblings = new Set(
    args.flatMap(({ value }, index) => (index !== position && value.kind === 'String' ? [value.value] : [])),
  );
  return placeWith('itemgetter', 'read', subjectsOfGetter(call).flatMap(declaredShapesOf), siblings, {
    kind: 'string',
  });
}

/** What a getter is called on, whether here or by the function that it is passed to. */
function subjectsOfGetter(getter: Expression): Type[] {
  const { parent } = getter;
  if (parent?.kind === 'Call' && parent.callee === getter)
    return parent.args.slice(0, 1).map(({ value }) => infer(value));
  const expected = expectedTypeOf(getter);
  const signatures = (expected ? membersOf(expected) : []).flatMap((type) =>
    type.kind === 'function' ? type.signatures : [],
  );
  const subjects = signatures.flatMap(({ parameters }) => parameters.slice(0, 1).map(({ type }) => type()));
  return subjects.length > 0 || getter.kind !== 'Call'
    ? subjects
    : usesOfVariableGiven(getter).flatMap(subjectsOfGetter);
}

export function patternPlace(
  pattern: MappingPattern,
  entry: Node | undefined,
  isTyping: boolean,
): KeyPlace | undefined {
  const entries = pattern.entries.filter((other) => other !== entry);
  const subject = upperBound(subjectTypeAt(pattern));
  const tries = [...(isTyping ? [] : [pattern]), { ...pattern, entries }];
  const chosen = tries
    .map((each) => declaredShapesOf(typesMatching(subject, each)))
    .find((shapes) => shapes.length > 0);
  const siblings = new Set(entries.flatMap(({ key }) => stringValue(infer(key)) ?? []));
  return placeWith('pattern', 'test', chosen ?? declaredShapesOf(subject), siblings, {
    kind: 'value',
    nodes: [pattern],
  });
}
