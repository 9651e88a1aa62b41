import { isSameType } from './equality';
import { mergeLayouts } from './layouts';
import {
  ANY,
  type Literal,
  NEVER,
  type Recursion,
  type Type,
  type Union,
  instance,
  isNone,
  literal,
  membersOf,
  tuple,
  unknown,
  type ClassInfo,
} from './model';

/** From this size on, members are looked up by what they are made of instead of compared one by one. */
const INDEXED_SIZE = 12;

/** A union of more parts than this is shown by its members. */
const MAX_NAMED_PARTS = 6;

export function union(types: readonly Type[], alias?: string): Type {
  const [first = NEVER] = types;
  if (types.every((type) => type === first)) return first;
  if (types.some((type) => type instanceof PendingUnion && !type.isReady)) {
    return new PendingUnion(alias, { source: flatten, args: types, instantiate: flatten });
  }
  const members = distinct(types);
  if (members.length <= 1) return members[0] ?? NEVER;
  if (alias === undefined) {
    // Keeping a union that already holds everything keeps its alias and its index of tags.
    const whole = types.find(
      (type) =>
        type.kind === 'union' &&
        type.members.length === members.length &&
        type.members.every((member, index) => member === members[index]),
    );
    if (whole) return whole;
    const isNamed = (type: Type): boolean => type.kind === 'union' && (type.alias ?? type.parts) !== undefined;
    if (types.length <= MAX_NAMED_PARTS && types.some(isNamed)) {
      const parts = new Set(types.flatMap((type) => (type.kind === 'union' && type.parts) || type));
      if (parts.size <= MAX_NAMED_PARTS)
        return { kind: 'union', members, alias, parts: [...parts], recursion: undefined };
    }
  }
  return unionOfDistinct(members, alias);
}

function flatten(types: readonly Type[]): Type {
  return union(types.flatMap(membersOf));
}

export function unionOfDistinct(members: readonly Type[], alias?: string): Type {
  return members.length <= 1 ? (members[0] ?? NEVER) : { kind: 'union', members, alias, recursion: undefined };
}

function identityOf(type: Type): unknown {
  if (type.kind === 'literal') return type.value;
  if (type.kind === 'shape') return type.definition;
  return type.kind === 'instance' ? type.cls : type.kind;
}

function distinct(types: readonly Type[]): Type[] {
  const members: Type[] = [];
  /** The last place of each identity. No twin of a type can stand after it. */
  let index: Map<unknown, number> | undefined;
  const placeOf = (member: Type): number => {
    const last = index ? (index.get(identityOf(member)) ?? -1) : members.length - 1;
    for (let place = last; place >= 0; place--) if (isSameType(members[place] ?? NEVER, member)) return place;
    return -1;
  };
  const add = (member: Type): void => {
    const place = placeOf(member);
    const twin = place < 0 ? undefined : members[place];
    if (twin) {
      members[place] = mergeTwins(twin, member);
      return;
    }
    index?.set(identityOf(member), members.length);
    if (members.push(member) === INDEXED_SIZE) index = new Map(members.map((known, at) => [identityOf(known), at]));
  };
  for (const type of types) {
    if (type.kind === 'union') for (const member of type.members) add(member);
    else if (type.kind !== 'never') add(type);
  }
  return members.some(({ kind }) => kind === 'literal') ? absorbLiterals(members) : members;
}

function mergeTwins(kept: Type, other: Type): Type {
  if (kept.kind === 'literal') return kept.isFresh ? other : kept;
  return kept === ANY ? other : mergeLayouts(kept, other);
}

/** A class takes in its literals, and `True` with `False` is `bool`. */
function absorbLiterals(members: Type[]): Type[] {
  const classes: ClassInfo[] = [];
  let truth: Literal | undefined;
  for (const member of members) {
    if (member.kind === 'instance') classes.push(member.cls);
    else if (member.kind === 'literal' && typeof member.value === 'boolean') {
      if (truth && !members.includes(member.cls.instance)) {
        members[members.indexOf(truth)] = member.cls.instance;
        classes.push(member.cls);
      }
      truth = member;
    }
  }
  return classes.length === 0
    ? members
    : members.filter((member) => member.kind !== 'literal' || !classes.includes(member.cls));
}

/** A union that refers to an alias which is still being defined. */
class PendingUnion implements Union {
  readonly kind = 'union';
  private computed: readonly Type[] | undefined;

  constructor(
    readonly alias: string | undefined,
    readonly recursion: Recursion,
  ) {}

  get isReady(): boolean {
    return this.computed !== undefined;
  }

  get members(): readonly Type[] {
    if (!this.computed) {
      this.computed = [unknown('cycle')];
      this.computed = membersOf(this.recursion.instantiate(this.recursion.args));
    }
    return this.computed;
  }
}

export function recursiveReference(alias: string | undefined, recursion: Recursion): Union {
  return new PendingUnion(alias, recursion);
}

/** Maps each case of a type. Gives the same object if nothing changed. */
export function mapUnion(type: Type, map: (member: Type) => Type): Type {
  if (type.kind !== 'union') return type.kind === 'never' ? type : map(type);
  const mapped = type.members.map(map);
  return mapped.every((member, index) => member === type.members[index]) ? type : union(mapped);
}

export function filterUnion(type: Type, keeps: (member: Type) => boolean): Type {
  if (type.kind !== 'union') return type.kind === 'never' || keeps(type) ? type : NEVER;
  const kept = type.members.filter(keeps);
  if (kept.length === type.members.length) return type;
  const isAllThatIsKept = (part: Type): boolean =>
    part.kind === 'union' && part.members.length === kept.length && part.members.every((one, at) => one === kept[at]);
  return type.parts?.find(isAllThatIsKept) ?? unionOfDistinct(kept);
}

export function withoutNone(type: Type): Type {
  return filterUnion(type, (member) => !isNone(member));
}

/** The type that a value has once it is stored: `"a"` becomes `str`, while `Literal["a"]` stays. */
export function widen(type: Type): Type {
  if (type.kind === 'literal') return type.isFresh ? type.cls.instance : type;
  if (type.kind === 'union') return type.recursion ? type : mapUnion(type, widen);
  if (type.kind === 'instance' && type.isInferred) {
    const args = type.args.map(widen);
    return args.every((arg, index) => arg === type.args[index]) ? type : instance(type.cls, args, true, type.layout);
  }
  if (type.kind !== 'tuple') return type;
  const elements = type.elements.map(widen);
  return elements.every((element, index) => element === type.elements[index]) ? type : tuple(elements, type.restIndex);
}

/** The literals that make up `bool` or an enum, or nothing for any other type. */
export function literalCases(type: Type): Literal[] | undefined {
  if (type.kind !== 'instance') return undefined;
  const values = type.cls.fullName === 'builtins.bool' ? [true, false] : type.cls.enumMembers;
  return values?.length ? values.map((value) => literal(type.cls, value)) : undefined;
}

/**
 * The type of something that no annotation declares, from the values that it is given. Code that gives it
 * several kinds knows which it holds when, and we do not, so no use of such a value is ever called wrong.
 */
export function settle(values: readonly Type[]): Type {
  const known = withoutNone(union(values.map(widen)));
  if (known.kind === 'never') return unknown('mixed');
  const isDeclaredUnion = values.some(
    (value) => value.kind === 'union' && withoutNone(value).kind === 'union' && isSameType(withoutNone(value), known),
  );
  return known.kind === 'union' && !isDeclaredUnion ? union([known, unknown('mixed')]) : known;
}
