// Collections whose every dict has an optional key, because the code kept only those that do.

import { aliasedValue } from '../../binder/expression-binder';
import { asGetCall } from '../../binder/references';
import { lookUp, scopeOf } from '../../binder/scope';
import type { Expression, Name } from '../../syntax/nodes';
import { lastNameOf } from '../../syntax/walk';
import { methodCallOn, usesOf } from '../inferred/uses';
import { isFalsyConstant } from './paths';

const KEEPS_ELEMENTS = /^(?:sorted|list|tuple|reversed|iter)$/;
const PICKS_ELEMENT = /^(?:next|min|max)$/;
const CALLS_BACK = /^(?:sorted|min|max|map|filter|groupby)$/;

/** Variables that stand for other variables are followed this far. */
const MAX_DEPTH = 6;

/** The collection that `rows[0]` or `next(rows)` takes an element from. */
export function collectionHolding(element: Expression): Expression | undefined {
  if (element.kind === 'Subscript') return element.index.kind === 'String' ? undefined : element.value;
  return element.kind === 'Call' && PICKS_ELEMENT.test(lastNameOf(element.callee)) ? element.args[0]?.value : undefined;
}

/** The collection whose elements a loop variable, or the parameter of a lambda such as a sort key, is given. */
export function collectionGiving(variable: Name): Expression | undefined {
  const { parent } = variable;
  if (parent?.kind === 'For' || parent?.kind === 'ForClause') return parent.iterable;
  if (parent?.kind === 'Tuple' && parent.elements[1] === variable) {
    const loop = parent.parent;
    const source = loop?.kind === 'For' || loop?.kind === 'ForClause' ? loop.iterable : undefined;
    return source?.kind === 'Call' && lastNameOf(source.callee) === 'enumerate' ? source.args[0]?.value : undefined;
  }
  const call = parent?.parent?.kind === 'Lambda' ? parent.parent.parent?.parent : undefined;
  if (call?.kind !== 'Call') return undefined;
  if (call.callee.kind === 'Attribute' && call.callee.name === 'sort') return call.callee.value;
  return CALLS_BACK.test(lastNameOf(call.callee))
    ? call.args.find(({ value }) => value.kind !== 'Lambda')?.value
    : undefined;
}

/** `has` says whether one dict has the key at the place where it is written. */
export function allElementsHave(
  collection: Expression,
  key: string,
  has: (dict: Expression) => boolean,
  depth = 0,
): boolean {
  const all = (inner: Expression | undefined): boolean =>
    inner !== undefined && depth < MAX_DEPTH && allElementsHave(inner, key, has, depth + 1);
  switch (collection.kind) {
    case 'Comprehension':
      return collection.element.kind !== 'DictItem' && has(collection.element);
    case 'List':
    case 'Tuple':
      return collection.elements.every((element) => (element.kind === 'Starred' ? all(element.value) : has(element)));
    case 'Subscript':
      return collection.index.kind === 'Slice' && all(collection.value);
    case 'Call': {
      const [first, second] = collection.args.map(({ value }) => value);
      const name = lastNameOf(collection.callee);
      if (name === 'filter') return (first?.kind === 'Lambda' && testsKey(first.body, key)) || all(second);
      return KEEPS_ELEMENTS.test(name) && all(first);
    }
    case 'Name': {
      const binding = lookUp(scopeOf(collection), collection.id);
      if (!binding || binding.isShared || !all(aliasedValue(binding))) return false;
      return usesOf(binding)
        .map(methodCallOn)
        .every((method) => {
          const added = method?.call.args.at(-1)?.value;
          if (!method || !added) return true;
          return method.name === 'extend' ? all(added) : !/^(?:append|insert)$/.test(method.name) || has(added);
        });
    }
    default:
      return false;
  }
}

function testsKey(test: Expression, key: string): boolean {
  if (test.kind === 'Logical')
    return test.operator === 'and' && test.operands.some((operand) => testsKey(operand, key));
  const get = asGetCall(test);
  const isMembership = test.kind === 'Compare' && test.operators[0] === 'in';
  const tested = isMembership ? test.left : isFalsyConstant(get?.fallback) ? get?.key : undefined;
  return tested?.kind === 'String' && tested.value === key;
}
