import type { Argument, Call, Dict, DictItem, Expression } from '../../syntax/nodes';
import { lastNameOf } from '../../syntax/walk';
import { upperBound } from '../../types/classes';
import { type Type, membersOf, stringValue } from '../../types/model';
import { shapesOf } from '../../types/shapes';
import { stringOfEnumMember } from '../classes/enums';
import { infer } from '../expressions/infer';
import { qualifiedNameOf } from '../names/definitions';

/** One part of a dict that is being built, whether by a display or by keywords. */
export type Entry =
  | { readonly kind: 'key'; readonly name: string; readonly node: Expression | Argument; readonly value: Expression }
  | { readonly kind: 'computed'; readonly node: Expression; readonly value: Expression }
  /** `**other`; or, if `isWhole`, the positional argument of `dict`, `update` or a TypedDict. `only` picks one case of it. */
  | {
      readonly kind: 'spread';
      readonly node: Expression;
      readonly value: Expression;
      readonly isWhole: boolean;
      readonly only?: Type;
    };

/** The strings that a key may be, or nothing if it is not known to be one of a few. */
export function literalKeys(type: Type): string[] | undefined {
  const names = membersOf(upperBound(type))
    .filter((member) => type.kind !== 'variable' || member.kind !== 'unknown')
    .map((member) => stringValue(member) ?? stringOfEnumMember(member));
  return names.length > 0 && names.every((name) => name !== undefined) ? names : undefined;
}

export function keysNamedBy(key: Expression): string[] | undefined {
  return key.kind === 'String' && !key.isBytes ? [key.value] : literalKeys(infer(key));
}

export function spreadOf(value: Expression, isWhole: boolean): Entry {
  return { kind: 'spread', node: value, value, isWhole };
}

function keyed(node: Expression, value: Expression): Entry {
  const names = keysNamedBy(node);
  return names?.length === 1 && names[0] !== undefined
    ? { kind: 'key', name: names[0], node, value }
    : { kind: 'computed', node, value };
}

export function entryOfItem({ key, value }: DictItem): Entry {
  return key ? keyed(key, value) : spreadOf(value, false);
}

export function entriesOfDisplay({ items }: Dict): Entry[] {
  return items.map(entryOfItem);
}

export function entriesOfArguments(args: readonly Argument[]): Entry[] {
  return args.map((node) =>
    node.name === undefined
      ? spreadOf(node.value, node.stars !== 2)
      : { kind: 'key', name: node.name, node, value: node.value },
  );
}

/** The entries of an expression that spells them out: a display, a `dict(…)` call, or a list of pairs. */
export function writtenEntries(expression: Expression): Entry[] | undefined {
  if (expression.kind === 'Dict') return entriesOfDisplay(expression);
  if (expression.kind === 'Call') return isDictCall(expression) ? entriesOfArguments(expression.args) : undefined;
  if (expression.kind !== 'List' && expression.kind !== 'Tuple') return undefined;
  const pairs = expression.elements.map((pair) => {
    const [key, value, extra] = pair.kind === 'Tuple' ? pair.elements : [];
    return key?.kind === 'String' && value && !extra ? keyed(key, value) : undefined;
  });
  return pairs.every((pair) => pair !== undefined) ? pairs : undefined;
}

/** Whether a call of `dict` is a display by other means, and not a conversion that typeshed describes better. */
export function isDictCall({ callee, args }: Call): boolean {
  if (lastNameOf(callee) !== 'dict' || qualifiedNameOf(callee) !== 'builtins.dict') return false;
  const [whole, second] = args.filter(({ name, stars }) => name === undefined && stars !== 2);
  if (!whole) return true;
  if (second || whole.stars === 1) return false;
  return args.length > 1 || writtenEntries(whole.value) !== undefined || shapesOf(infer(whole.value)).length > 0;
}
