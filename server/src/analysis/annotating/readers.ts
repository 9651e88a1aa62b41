/** What the code around a read says of the value. */
import { checkedTypeOf, wantedTypeOf } from '../checked';
import { scopeOf } from '../../binder/scope';
import { textOf } from '../../checker/names/definitions';
import type { Expression, Node, Subscript } from '../../syntax/nodes';
import { standard } from '../../types/environment';
import { type Type, isBuiltin, isNone, isObject } from '../../types/model';
import { someType } from '../../types/substitution';
import { widen } from '../../types/unions';

/** The type that the code around a read wants, if that is one plain class. */
export function guessFrom(use: Expression): Type | undefined {
  const { parent } = use;
  if (parent?.kind === 'Binary') {
    const other = checkedTypeOf(parent.left === use ? parent.right : parent.left);
    return parent.operator === '+' && isBuiltin(other, 'str') ? standard('str') : undefined;
  }
  const expected = wantedTypeOf(use);
  const isVague = (part: Type): boolean =>
    part.kind === 'variable' ||
    part.kind === 'unknown' ||
    isObject(part) ||
    (part.kind === 'instance' && part.cls.isProtocol);
  return expected && !isNone(expected) && !someType(expected, isVague) ? widen(expected) : undefined;
}

export function isUnderKeyErrorHandler(read: Node): boolean {
  for (let node = read; node.parent && scopeOf(node.parent) === scopeOf(read); node = node.parent) {
    const { parent } = node;
    const isTried = parent.kind === 'Try' && parent.body.some((statement) => statement === node);
    if (
      isTried &&
      parent.handlers.some(({ exception }) => exception && /\b(?:Key|Lookup)Error\b/.test(textOf(exception)))
    )
      return true;
  }
  return false;
}

/** In `d["k"] if "k" in d else …`, and in a comprehension, the test comes after the read in the text. */
export function isTestedLater(read: Subscript): boolean {
  const key = textOf(read.index);
  for (let node: Node | undefined = read; node; node = node.parent) {
    const tests =
      node.kind === 'Conditional'
        ? [node.test]
        : node.kind === 'Comprehension'
          ? node.clauses.flatMap(({ conditions }) => conditions)
          : [];
    if (tests.some((test) => textOf(test).includes(`${key} in `) || textOf(test).includes(`.get(${key}`))) return true;
  }
  return false;
}
