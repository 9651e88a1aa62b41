/** Fixes for the read of a key that may be absent. */
import type { Finding } from '../../../analysis/checked';
import { fileOf } from '../../../binder/scope';
import type { Expression, Node, Subscript } from '../../../syntax/nodes';
import { accessOf } from '../../../syntax/walk';
import { type Item, keysOf } from '../../../types/shapes';
import { withoutNone } from '../../../types/unions';
import type { Offer } from '../offer';
import { Patch } from '../source/patch';
import { placeAt } from '../source/place';
import { Placeholders } from '../source/placeholders';
import { readWithGuard } from './guard';
import { worksWith } from './stand-ins';

/** The methods that change a value in place. The change would be lost on the default of `get`. */
const MUTATORS = /^(?:append|extend|insert|add|update|setdefault|sort|reverse|__setitem__)$/;

export function optionalKeyFixes({ node, shape, key }: Finding & { kind: 'optional-key' }): Offer[] {
  const subscript = subscriptOf(node);
  const item = keysOf(shape).get(key);
  const offers = subscript && item ? allowForAbsence(() => new Patch(fileOf(node)), subscript, item) : [];
  return offers.map((offer, index) => ({ ...offer, isPreferred: index === 0 }));
}

/** The best first. A guard comes before a default, which is made up, unless the value is to be built up from it. */
export function allowForAbsence(newPatch: () => Patch, subscript: Subscript, item: Item): Offer[] {
  const withGet = readWithGet(newPatch(), subscript, item);
  const guarded = readWithGuard(newPatch(), subscript);
  const { parent } = subscript;
  const isAddedTo = parent?.kind === 'AugmentedAssign' && parent.target === subscript && /[-+|]/.test(parent.operator);
  return withGet[0]?.name === 'get-default' && !isAddedTo ? [...guarded, ...withGet] : [...withGet, ...guarded];
}

/** A finding stands on a subscript or on its key. */
export function subscriptOf(node: Node): Subscript | undefined {
  return [node, node.parent].find((one) => one?.kind === 'Subscript');
}

function readWithGet(patch: Patch, subscript: Subscript, item: Item): Offer[] {
  const { text } = patch.file;
  const between = text
    .slice(subscript.value.end, subscript.index.start)
    .replace(/#.*/g, (comment) => ' '.repeat(comment.length));
  const open = subscript.value.end + between.indexOf('[');
  if (text.charAt(subscript.end - 1) !== ']') return [];

  const needsValue = !worksWith(subscript, 'none');
  const empty =
    needsValue && worksWith(subscript, 'empty')
      ? new Placeholders(placeAt(patch, subscript, 'expression')).emptyValueOf(withoutNone(item.type()))
      : undefined;
  if (needsValue && empty === undefined) return [];
  const fallback = empty === undefined ? '' : `, ${empty}`;
  const statement = subscript.parent;
  if (statement?.kind === 'AugmentedAssign' && statement.target === subscript) {
    // The dict is named twice, which is safe only if naming it does nothing.
    const [dict, index] = [text.slice(subscript.start, open), text.slice(open + 1, subscript.end - 1)];
    const operator = { start: subscript.end, end: text.indexOf('=', subscript.end) + 1 };
    if (/[(\r\n]/.test(dict + index)) return [];
    patch.replace(operator, ` = ${dict}.get(${index}${fallback}) ${statement.operator}`);
    if (!isAtom(statement.value)) patch.wrap(statement.value, '(', ')');
    return [{ name: 'get-default', title: 'Use .get() with a default', patches: [patch] }];
  }
  const method = isChangedInPlace(subscript) ? 'setdefault' : 'get';
  if (method === 'setdefault' && item.isReadOnly) return [];
  patch
    .replace({ start: open, end: open + 1 }, `.${method}(`)
    .replace({ start: subscript.end - 1, end: subscript.end }, `${fallback})`);
  return [
    {
      name: needsValue && method === 'get' ? 'get-default' : method,
      title: `Use .${method}()${needsValue && method === 'get' ? ' with a default' : ''}`,
      patches: [patch],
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
