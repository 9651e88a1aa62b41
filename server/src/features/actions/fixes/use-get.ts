import { fileOf } from '../../../binder/scope';
import { type Finding, expectedTypeOf } from '../../../checker';
import { accessOf } from '../../../checker/sites/resolve';
import type { Expression, Node, Subscript } from '../../../syntax/nodes';
import { isAssignable } from '../../../types/assignability';
import { none } from '../../../types/environment';
import { type Item, keysOf } from '../../../types/shapes';
import type { Offer } from '../offer';
import { flatValue } from '../source/brackets';
import { Patch } from '../source/patch';
import { placeAt } from '../source/place';
import { Placeholders } from '../source/placeholders';

/** The methods that change a value in place. The change would be lost on the default of `get`. */
const MUTATORS = /^(?:append|extend|insert|add|update|setdefault|sort|reverse|__setitem__)$/;

export function getFixes({ node, shape, key }: Finding & { kind: 'optional-key' }): Offer[] {
  const subscript = subscriptOf(node);
  const item = keysOf(shape).get(key);
  return subscript && item ? readWithGet(new Patch(fileOf(node)), subscript, item) : [];
}

/** A finding stands on a subscript or on its key. */
export function subscriptOf(node: Node): Subscript | undefined {
  return [node, node.parent].find((one) => one?.kind === 'Subscript');
}

export function readWithGet(patch: Patch, subscript: Subscript, item: Item): Offer[] {
  const type = item.type();
  const { text } = patch.file;
  const between = text
    .slice(subscript.value.end, subscript.index.start)
    .replace(/#.*/g, (comment) => ' '.repeat(comment.length));
  const open = subscript.value.end + between.indexOf('[');
  if (text.charAt(subscript.end - 1) !== ']') return [];

  const needsValue = !takesNone(subscript);
  // No default is known to suit what is done with a value of any type.
  if (needsValue && type.kind === 'unknown') return [];
  const fallback = needsValue
    ? `, ${flatValue(new Placeholders(placeAt(patch, subscript, 'expression')).valueOf(type))}`
    : '';
  const statement = subscript.parent;
  if (statement?.kind === 'AugmentedAssign' && statement.target === subscript) {
    // The dict is named twice, which is safe only if naming it does nothing.
    const [dict, index] = [text.slice(subscript.start, open), text.slice(open + 1, subscript.end - 1)];
    const operator = { start: subscript.end, end: text.indexOf('=', subscript.end) + 1 };
    if (/[(\r\n]/.test(dict + index)) return [];
    patch.replace(operator, ` = ${dict}.get(${index}${fallback}) ${statement.operator}`);
    if (!isAtom(statement.value)) patch.wrap(statement.value, '(', ')');
    return [{ title: 'Use .get() with a default', patches: [patch] }];
  }
  const method = isChangedInPlace(subscript) ? 'setdefault' : 'get';
  if (method === 'setdefault' && item.isReadOnly) return [];
  patch
    .replace({ start: open, end: open + 1 }, `.${method}(`)
    .replace({ start: subscript.end - 1, end: subscript.end }, `${fallback})`);
  return [
    {
      title: `Use .${method}()${needsValue && method === 'get' ? ' with a default' : ''}`,
      patches: [patch],
      isPreferred: !needsValue,
    },
  ];
}

function isAtom({ kind }: Expression): boolean {
  return !/^(?:Binary|Logical|Compare|Conditional|Lambda|Unary|Tuple|Walrus|Yield|YieldFrom)$/.test(kind);
}

function isChangedInPlace(value: Subscript): boolean {
  const { parent } = value;
  if (parent?.kind === 'Attribute') return MUTATORS.test(parent.name);
  return (
    parent?.kind === 'Subscript' && parent.value === value && (accessOf(parent) !== 'read' || isChangedInPlace(parent))
  );
}

/** Whether the code around a value would go on working if it were `None`. */
function takesNone(value: Expression): boolean {
  const { parent } = value;
  switch (parent?.kind) {
    case 'Attribute':
    case 'Subscript':
    case 'Call':
    case 'Binary':
    case 'AugmentedAssign':
    case 'For':
    case 'Starred':
    case 'Await':
    case 'WithItem':
    case 'YieldFrom':
      return false;
    case 'ForClause':
      return parent.iterable !== value;
    case 'Unary':
      return parent.operator === 'not';
    case 'Compare':
      return parent.operators.every(
        (operator) => /^(?:==|!=|is|is not)$/.test(operator) || (operator.endsWith('in') && parent.left === value),
      );
    case 'Logical':
      return (parent.operator === 'or' && parent.operands.at(-1) !== value) || takesNone(parent);
    case 'Conditional':
      return parent.test === value || takesNone(parent);
    default: {
      const isSpread =
        (parent?.kind === 'Argument' && parent.stars > 0) || (parent?.kind === 'DictItem' && !parent.key);
      const isUnpacked = parent?.kind === 'Assign' && parent.targets.some((target) => 'elements' in target);
      const expected = expectedTypeOf(value);
      return !isSpread && !isUnpacked && (!expected || isAssignable(none(), expected));
    }
  }
}
