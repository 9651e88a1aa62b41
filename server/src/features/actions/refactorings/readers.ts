/** What the code around a read says of the value. */
import { checkedTypeOf, wantedTypeOf } from '../../../analysis/checked';
import { scopeOf } from '../../../binder/scope';
import { textOf } from '../../../checker/names/definitions';
import type { Expression, Node, Subscript } from '../../../syntax/nodes';
import { standard } from '../../../types/environment';
import { isMapping } from '../../../types/mismatch';
import { type Type, isBuiltin, isNone, isObject, membersOf } from '../../../types/model';
import { someType } from '../../../types/substitution';
import { widen } from '../../../types/unions';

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

/** Whether the type takes plain dicts and no TypedDict, as `dict[str, Any]` and `Mapping[str, str]` do. */
export function takesOnlyDicts(expected: Type): boolean {
  const members = membersOf(expected).filter((member) => !isNone(member));
  const isStrict = (member: Type): boolean => {
    if (member.kind !== 'instance' || member.isInferred || !isMapping(member)) return false;
    const [, value] = member.args;
    return member.cls.fullName !== 'typing.Mapping' || !(value && (value.kind === 'unknown' || isObject(value)));
  };
  return members.length > 0 && members.every(isStrict);
}

/** The call or the statement that a value goes to, through the displays that hold it. */
export function destinationOf(value: Node): Node | undefined {
  let node = value.parent;
  while (node && /^(?:Argument|DictItem|Dict|List|Tuple|Conditional|Logical|Await)$/.test(node.kind))
    node = node.parent;
  return node;
}
