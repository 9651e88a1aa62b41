import { quoteString } from '../../syntax/strings';
import { isAssignable } from '../../types/assignability';
import { type Mismatch, isMapping } from '../../types/mismatch';
import { type Shape, type Type, isNone, membersOf, stringValue } from '../../types/model';
import { printBriefly, printLiteral } from '../../types/printing';
import type { ShapeMismatch } from '../../types/shape-relation';
import { keysOf } from '../../types/shapes';
import { someType } from '../../types/substitution';
import { filterUnion, literalCases, widen } from '../../types/unions';
import { stringOfEnumMember } from '../classes/enums';
import { nearestKeys } from '../spelling';

/** A message stays one line that can be read at a glance. */
const MAX_LISTED_KEYS = 6;
const MAX_KEY_LENGTH = 80;

const MAX_MESSAGE_LENGTH = 250;

/** A message that fits a tooltip: a longer one loses its last sentences, or else its end. */
export function fitted(message: string): string {
  if (message.length <= MAX_MESSAGE_LENGTH) return message;
  const end = message.lastIndexOf('. ', MAX_MESSAGE_LENGTH - 1);
  return end > 0 ? message.slice(0, end + 1) : `${message.slice(0, MAX_MESSAGE_LENGTH - 1)}…`;
}

export function quoteKey(key: string): string {
  return quoteString(key.length > MAX_KEY_LENGTH ? `${key.slice(0, MAX_KEY_LENGTH)}…` : key);
}

export function listOf(items: readonly string[]): string {
  if (items.length > MAX_LISTED_KEYS)
    return `${items.slice(0, MAX_LISTED_KEYS - 1).join(', ')} and ${String(items.length - MAX_LISTED_KEYS + 1)} more`;
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1) ?? ''}` : items.join('');
}

export function nameOf(shape: Shape): string {
  return shape.definition.inferredFrom === undefined ? printBriefly(shape) : 'This dict';
}

export function didYouMean(name: string, candidates: Iterable<string>): string {
  const [nearest] = nearestKeys(name, candidates);
  return nearest === undefined ? '' : ` Did you mean ${quoteKey(nearest)}?`;
}

/** A literal is shown as such only where a literal is wanted, and of several only those that do not fit. */
export function printFound(found: Type, expected: Type): string {
  const shown = someType(expected, ({ kind }) => kind === 'literal') ? found : widen(found);
  const unfit = filterUnion(shown, (member) => !isAssignable(member, expected));
  const isLong = membersOf(shown).filter((member) => !isNone(member)).length > 2;
  const namesUnfit = membersOf(unfit).some((member) => member.kind === 'literal' || (isLong && !isNone(member)));
  return printBriefly(namesUnfit ? unfit : shown);
}

export function suggestValue(found: Type, expected: Type): string {
  const given = stringValue(filterUnion(found, (member) => !isAssignable(member, expected)));
  const member = membersOf(expected)
    .flatMap((one) => literalCases(one) ?? [])
    .find((one) => given !== undefined && stringOfEnumMember(one) === given);
  if (member) return ` Did you mean ${printLiteral(member)}?`;
  if (expected.kind === 'variable' && found.kind === 'instance' && isMapping(found))
    return ` ${expected.definition.name} is a type variable, and may stand for a TypedDict with more keys.`;
  const allowed = membersOf(expected).flatMap((member) => stringValue(member) ?? []);
  if (given === undefined || allowed.length === 0) return '';
  const isHidden = expected.kind === 'union' && (expected.alias ?? expected.parts) !== undefined;
  return didYouMean(given, allowed) || (isHidden ? ` It allows ${listOf(allowed.map(quoteKey))}.` : '');
}

function shapeReason(source: Shape, target: Shape, why: ShapeMismatch): string {
  const isPlain = source.definition.inferredFrom !== undefined;
  const [from, to] = [isPlain ? 'the dict' : printBriefly(source), printBriefly(target)];
  if (why.kind === 'not-closed')
    return `${from} may hold other keys, which ${to} does not allow. Declare it with closed=True or the same extra_items.`;
  const key = why.key === undefined ? 'extra_items' : quoteKey(why.key);
  switch (why.kind) {
    case 'missing-key':
      return why.isRequired
        ? `${isPlain ? 'It' : from} has no key ${key}.`
        : `${from} does not declare the optional key ${key}, so a subtype of it may hold any type there.`;
    case 'unknown-key':
      return `${to} has no key ${key}.${didYouMean(why.key, keysOf(target).keys())}`;
    case 'not-required':
      return `${key} is required in ${to} but optional in ${from}.`;
    case 'not-optional':
      return `${key} is required in ${from}, and could be deleted through ${to}. Make it ReadOnly in ${to}.`;
    case 'read-only':
      return `${key} is read-only in ${from} but writable in ${to}.`;
    case 'wrong-value':
      return `${key} is ${printFound(why.found, why.expected)} in ${from}, but must be ${printBriefly(why.expected)}.`;
    case 'narrower-value':
      return `${key} is ${printBriefly(why.found)} in ${from}, and any ${printBriefly(why.expected)} could be written to it through ${to}. Make it ReadOnly in ${to}.`;
  }
}

// prettier-ignore
const COVARIANT_TWINS = new Map([['list', 'Sequence'], ['MutableSequence', 'Sequence'], ['dict', 'Mapping'], ['MutableMapping', 'Mapping'], ['set', 'AbstractSet']]);

/** Why a type does not fit, and the way out; empty where the two types say it all. */
export function reasonFor(mismatch: Mismatch): string {
  switch (mismatch.kind) {
    case 'shapes':
      return ` ${shapeReason(mismatch.source, mismatch.target, mismatch.why)}`;
    case 'shape-as-dict':
      return ` Through a ${mismatch.target.cls.name}, any key of ${printBriefly(mismatch.source)} could be changed or removed. For code that only reads, use Mapping[str, object].`;
    case 'shape-as-mapping': {
      const { source, target } = mismatch;
      const value = target.args[1];
      const unfit = value && [...keysOf(source).values()].find((key) => !isAssignable(key.type(), value));
      if (unfit) return ` ${quoteKey(unfit.name)} is ${printBriefly(unfit.type())}. Use Mapping[str, object].`;
      return source.definition.extraItems
        ? ''
        : ` A TypedDict may hold further keys of any type. Use Mapping[str, object], or declare it with closed=True.`;
    }
    case 'dict-as-shape':
      return ` The keys of a ${mismatch.source.cls.name} are not known. Annotate it as ${printBriefly(mismatch.target)} where it is built, or cast it.`;
    case 'invariant': {
      const { name } = mismatch.target.cls;
      const twin = COVARIANT_TWINS.get(name);
      return twin
        ? ` A ${name} could be given other items than it is declared to hold. For code that only reads, use ${twin}.`
        : ` The type arguments of ${name} must be the same.`;
    }
    case 'types':
      return '';
  }
}
