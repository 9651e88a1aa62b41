import { isIrrefutable } from '../../binder/binder';
import type { PatternFlow } from '../../binder/flow';
import { itemKey, referenceKey } from '../../binder/references';
import { fileOf } from '../../binder/scope';
import type {
  Case,
  ClassPattern,
  MappingEntry,
  MappingPattern,
  Pattern,
  PatternArgument,
  SequencePattern,
} from '../../syntax/nodes';
import { derivesFrom, elementsAtLength, tupleOf, upperBound } from '../../types/classes';
import { standard } from '../../types/environment';
import { isMapping } from '../../types/mismatch';
import {
  NEVER,
  type Type,
  hasGap,
  isBuiltin,
  isNone,
  isObject,
  membersOf,
  stringValue,
  tuple,
  unknown,
} from '../../types/model';
import { isClosed, itemOf, keysOf } from '../../types/shapes';
import { mapUnion, union, widen } from '../../types/unions';
import { memoTable } from '../cache';
import { attributeOf } from '../classes/attributes';
import { modelOf } from '../classes/class-model';
import { fieldsOf } from '../classes/fields';
import { mappingArguments } from '../expressions/dicts';
import { infer } from '../expressions/infer';
import { iteratedType } from '../expressions/iteration';
import { classesNamedBy, narrowByClasses } from './classes';
import { narrowThrough } from './paths';
import { narrowByValue } from './values';

/** A pattern that fails on a tuple splits it into a case for each element that may be at fault, within these bounds. */
const MAX_OPEN_ELEMENTS = 4;
const MAX_TUPLE_CASES = 64;

export function typesMatching(type: Type, pattern: Pattern): Type {
  return narrowByPattern(type, pattern, true);
}

function narrowByPattern(type: Type, pattern: Pattern, holds: boolean): Type {
  switch (pattern.kind) {
    case 'CapturePattern':
      return pattern.pattern ? narrowByPattern(type, pattern.pattern, holds) : holds ? type : NEVER;
    case 'StarPattern':
      return holds ? type : NEVER;
    case 'OrPattern':
      if (holds) return union(pattern.patterns.map((one) => narrowByPattern(type, one, true)));
      return pattern.patterns.reduce((left, one) => narrowByPattern(left, one, false), type);
    case 'ValuePattern':
      return pattern.value.kind === 'Missing' ? type : narrowByValue(type, infer(pattern.value), holds);
    case 'MappingPattern':
      return narrowByMapping(type.kind === 'variable' ? upperBound(type) : type, pattern, holds);
    case 'SequencePattern':
      return !holds && membersOf(type).length > MAX_TUPLE_CASES && membersOf(type).every(({ kind }) => kind === 'tuple')
        ? union([type, unknown('limit')])
        : mapUnion(type, (member) => (hasGap(type) && !holds ? member : narrowBySequence(member, pattern, holds)));
    case 'ClassPattern':
      return narrowByClass(type, pattern, holds);
  }
}

function mayMatch(type: Type, pattern: Pattern): boolean {
  return isIrrefutable(pattern) || narrowByPattern(type, pattern, true).kind !== 'never';
}

function mustMatch(type: Type, pattern: Pattern): boolean {
  return isIrrefutable(pattern) || narrowByPattern(type, pattern, false).kind === 'never';
}

function entryType(subject: Type, { key }: MappingEntry): Type {
  const name = stringValue(infer(key));
  const keyed = subject.kind === 'shape' ? subject : subject.kind === 'instance' ? subject.layout : undefined;
  const known = keyed && name !== undefined ? itemOf(keyed, name)?.type() : undefined;
  if (subject.kind === 'shape') return known ?? unknown('dynamic');
  return known ? union([known, unknown('mixed')]) : mappingArguments(subject)[1];
}

function narrowByMapping(type: Type, { entries }: MappingPattern, holds: boolean): Type {
  const named = entries.map((entry) => ({ entry, name: stringValue(infer(entry.key)) }));
  const isStrict = entries[0] !== undefined && fileOf(entries[0]).program.strictKeyNarrowing;
  const isDeclared = (name: string): boolean =>
    membersOf(type).some((member) => member.kind === 'shape' && keysOf(member).has(name));
  return mapUnion(type, (member) => {
    if (member.kind === 'unknown') return member;
    if (member.kind !== 'shape') {
      const isOne = member.kind === 'instance' && (isMapping(member) || member.cls.hasUnknownBase);
      if (!holds) return isOne && entries.length === 0 ? NEVER : member;
      return isOne ? member : isObject(member) ? unknown('dynamic') : NEVER;
    }
    if (!holds) {
      const isSure = named.every(
        ({ entry, name }) =>
          name !== undefined &&
          keysOf(member).get(name)?.isRequired &&
          mustMatch(entryType(member, entry), entry.pattern),
      );
      return isSure ? NEVER : member;
    }
    const isPossible = named.every(({ entry, name }) => {
      if (name === undefined) return true;
      return itemOf(member, name)
        ? mayMatch(entryType(member, entry), entry.pattern)
        : !isClosed(member) && (isStrict || !isDeclared(name));
    });
    return isPossible ? member : NEVER;
  });
}

function elementTypes(subject: Type, { patterns }: SequencePattern): readonly Type[] | undefined {
  const items = tupleOf(subject);
  const starIndex = patterns.findIndex(({ kind }) => kind === 'StarPattern');
  if (!items) return patterns.map(() => iteratedType(subject, false) ?? unknown('dynamic'));
  if (starIndex < 0) return elementsAtLength(items, patterns.length);
  const elements = elementsAtLength(
    items,
    Math.max(items.elements.length, patterns.length - (items.restIndex < 0 ? 1 : 0)),
  );
  const end = (elements?.length ?? 0) - (patterns.length - starIndex - 1);
  return elements && [...elements.slice(0, starIndex), union(elements.slice(starIndex, end)), ...elements.slice(end)];
}

function narrowBySequence(member: Type, pattern: SequencePattern, holds: boolean): Type {
  const { patterns } = pattern;
  if (member.kind === 'unknown' || member.kind === 'variable') return member;
  const isSequence =
    member.kind === 'tuple' ||
    (member.kind === 'instance' &&
      derivesFrom(member.cls, 'typing.Sequence') &&
      !isBuiltin(member, 'str') &&
      !isBuiltin(member, 'bytes'));
  if (!isSequence)
    return !holds
      ? member
      : member.kind === 'instance' &&
          !isNone(member) &&
          (isObject(member) || member.cls.isProtocol || member.cls.hasUnknownBase)
        ? unknown('dynamic')
        : NEVER;
  const elements = elementTypes(member, pattern);
  if (!elements) return holds ? NEVER : member;
  const isFixed = tupleOf(member)?.restIndex === -1;
  if (!holds) {
    const open = patterns.filter(
      (one, index) => one.kind !== 'StarPattern' && !mustMatch(elements[index] ?? NEVER, one),
    );
    if (open.length === 0)
      return isFixed || (patterns.length === 1 && patterns[0]?.kind === 'StarPattern') ? NEVER : member;
    if (
      member.kind !== 'tuple' ||
      !isFixed ||
      open.length > MAX_OPEN_ELEMENTS ||
      elements.length !== member.elements.length
    )
      return member;
    if (patterns.some((one, index) => !mayMatch(elements[index] ?? NEVER, one))) return member;
    // One of the open elements did not match, and each makes a case.
    return union(
      open.map((failed) =>
        tuple(
          patterns.map((one, index) =>
            one === failed ? narrowByPattern(elements[index] ?? NEVER, one, false) : (elements[index] ?? NEVER),
          ),
        ),
      ),
    );
  }
  const narrowed = patterns.map((one, index) =>
    one.kind === 'StarPattern' ? unknown('dynamic') : narrowByPattern(elements[index] ?? NEVER, one, true),
  );
  if (narrowed.includes(NEVER)) return NEVER;
  return member.kind === 'tuple' && !patterns.some(({ kind }) => kind === 'StarPattern') ? tuple(narrowed) : member;
}

const MATCH_THEMSELVES = /^builtins\.(?:bool|bytearray|bytes|dict|float|frozenset|int|list|set|str|tuple)$/;

function argumentType(subject: Type, argument: PatternArgument, pattern: ClassPattern): Type {
  const [named] = classesNamedBy(pattern.cls);
  if (argument.name === undefined && named?.kind === 'instance' && MATCH_THEMSELVES.test(named.cls.fullName))
    return subject;
  const position = pattern.args.indexOf(argument);
  const isListed = named?.kind === 'instance' && modelOf(named.cls).scope?.bindings.has('__match_args__');
  const name =
    argument.name ??
    (named?.kind === 'instance' && !isListed ? fieldsOf(modelOf(named.cls))?.[position]?.name : undefined);
  return (name === undefined ? undefined : attributeOf(subject, name)) ?? unknown('dynamic');
}

function narrowByClass(type: Type, pattern: ClassPattern, holds: boolean): Type {
  const classes = classesNamedBy(pattern.cls);
  const every = (member: Type, test: typeof mayMatch): boolean =>
    pattern.args.every((one) => test(argumentType(member, one, pattern), one.pattern));
  if (!holds)
    return mapUnion(type, (member) =>
      narrowByClasses(member, classes, false).kind === 'never' && every(member, mustMatch) ? NEVER : member,
    );
  return mapUnion(narrowByClasses(type, classes, true), (member) => (every(member, mayMatch) ? member : NEVER));
}

export function narrowByPatternFlow(type: Type, key: string, { subject, clause, holds }: PatternFlow): Type {
  const { pattern } = clause;
  const subjectKey = referenceKey(subject);
  const inner = subjectKey === undefined ? undefined : patternOfItem(pattern, subjectKey, key);
  if (inner) return holds ? narrowByPattern(type, inner, true) : type;
  if (subject.kind !== 'Tuple')
    return narrowThrough(type, key, subject, (value) => narrowByPattern(value, pattern, holds));
  if (pattern.kind !== 'SequencePattern' || pattern.patterns.length !== subject.elements.length) return type;
  return subject.elements.reduce((left, element, index) => {
    const own = pattern.patterns[index];
    if (holds && referenceKey(element) === key) {
      const matched = membersOf(typesMatching(typeBefore(clause), pattern));
      const parts = matched.flatMap((one) => (one.kind === 'tuple' ? (one.elements[index] ?? []) : []));
      if (parts.length > 0 && parts.length === matched.length) return union(parts);
    }
    const decidesAlone = holds || pattern.patterns.every((other) => other === own || isIrrefutable(other));
    return own && decidesAlone
      ? narrowThrough(left, key, element, (value) => narrowByPattern(value, own, holds))
      : left;
  }, type);
}

/** The part of a pattern that matches the item `key` of the subject `base`. */
export function patternOfItem(pattern: Pattern, base: string, key: string): Pattern | undefined {
  if (pattern.kind === 'CapturePattern') return pattern.pattern && patternOfItem(pattern.pattern, base, key);
  for (const entry of pattern.kind === 'MappingPattern' ? pattern.entries : []) {
    const own = entry.key.kind === 'String' ? itemKey(base, entry.key.value) : undefined;
    const found = own === undefined ? undefined : own === key ? entry.pattern : patternOfItem(entry.pattern, own, key);
    if (found) return found;
  }
  return undefined;
}

const remainders = memoTable<Type>();

function typeBefore(clause: Case): Type {
  const match = clause.parent;
  if (match?.kind !== 'Match') return unknown('error');
  let left = infer(match.subject);
  for (const earlier of match.cases) {
    if (earlier === clause) break;
    const before = left;
    left = remainders(earlier).memo(earlier, () =>
      earlier.guard ? before : narrowByPattern(before, earlier.pattern, false),
    );
  }
  return left;
}

/** What of the subject no case up to this one has taken. */
export function typeLeftAfter(clause: Case): Type {
  return narrowByPattern(typeBefore(clause), clause.pattern, false);
}

/** The type of the value that a pattern is tried on. */
export function subjectTypeAt(pattern: Pattern): Type {
  const { parent } = pattern;
  const matched = (whole: Pattern): Type => {
    const subject = upperBound(subjectTypeAt(whole));
    const narrowed = typesMatching(subject, whole);
    // While a pattern is being typed it may match nothing, and its parts still need their types.
    return narrowed.kind === 'never' ? subject : narrowed;
  };
  switch (parent?.kind) {
    case 'Case':
      return typeBefore(parent);
    case 'CapturePattern':
    case 'OrPattern':
      return subjectTypeAt(parent);
    case 'MappingEntry': {
      const whole = parent.parent;
      if (whole?.kind !== 'MappingPattern') return unknown('error');
      // A literal must not choose the members that it is then compared with.
      const others = { ...whole, entries: whole.entries.filter((entry) => entry !== parent) };
      const subject =
        pattern.kind === 'ValuePattern' ? typesMatching(upperBound(subjectTypeAt(whole)), others) : matched(whole);
      return mapUnion(subject, (member) => entryType(member, parent));
    }
    case 'SequencePattern':
      return mapUnion(
        matched(parent),
        (member) => elementTypes(member, parent)?.[parent.patterns.indexOf(pattern)] ?? NEVER,
      );
    case 'PatternArgument': {
      const whole = parent.parent;
      return whole?.kind === 'ClassPattern'
        ? mapUnion(matched(whole), (member) => argumentType(member, parent, whole))
        : unknown('error');
    }
    default:
      return unknown('error');
  }
}

/** The type of the name that a pattern binds. */
export function capturedType(pattern: Pattern): Type {
  if (pattern.kind === 'MappingPattern') return standard('dict', standard('str'), unknown('mixed'));
  const subject = subjectTypeAt(pattern);
  return pattern.kind === 'StarPattern' ? standard('list', widen(subject)) : typesMatching(subject, pattern);
}
