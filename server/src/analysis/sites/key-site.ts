import { modelOf } from '../../checker/classes/class-model';
import { findMember } from '../../checker/classes/members';
import { infer } from '../../checker/expressions/infer';
import type { Expression, Node, StringLiteral } from '../../syntax/nodes';
import { derivesFrom, upperBound } from '../../types/classes';
import { type Key, type Shape, type Type, isNone, isObject, membersOf } from '../../types/model';
import { declaredShapesOf, keysOf } from '../../types/shapes';

export type SiteForm =
  | 'declaration'
  | 'subscript'
  /** `get`, `pop`, `setdefault` */
  | 'method'
  | 'membership'
  /** A key of a display, wherever the display goes. */
  | 'display'
  /** Of `TD(…)`, `dict(…)`, `update(…)` or a function with `**kwargs: Unpack[…]`. */
  | 'keyword'
  | 'pattern'
  | 'itemgetter'
  /** A string of `for key in ("a", "b")`, where the loop uses `key` as a key. */
  | 'loop'
  /** A field of `str.format(**d)`, `format_map` or `%`. */
  | 'format'
  /** An argument that may name a column of a DataFrame, or give it one. */
  | 'column';

/** A place in source that names a key. Every feature reads keys through it, and none looks at syntax itself. */
export interface KeySite {
  readonly form: SiteForm;
  readonly access: 'declare' | 'read' | 'write' | 'remove' | 'test';
  /** `empty` is a place where a key may be typed, and nothing is yet. */
  readonly spelling: 'string' | 'identifier' | 'constant' | 'field' | 'empty';
  /** The string, name or argument; for an empty site, the node around it. */
  readonly node: Node;
  readonly name: string;
  /** The text that spells the key, without quotes. */
  readonly start: number;
  readonly end: number;
  /** For a constant: the string that it is defined as, which may be in another file. */
  readonly constant?: StringLiteral | undefined;
  /** What it is a key of, for the flow analysis to look into where no TypedDict is declared. */
  readonly subject?: Subject | undefined;
  /** The shapes whose key this may be. In a union, tags and sibling keys have narrowed them. */
  readonly shapes: readonly Shape[];
  /** The keys that the same display, call or pattern already has. */
  readonly siblings: Pick<ReadonlySet<string>, 'has'>;
  /** The display or call makes a whole dict, and so needs every required key. An `update` does not. */
  readonly buildsWhole?: boolean;
  /** The shapes that the same display or call takes in with `**`. */
  readonly spread?: readonly Shape[];
}

export type Subject =
  /** The value of an expression or a pattern; with a `path`, what lies under those keys of it. */
  | { readonly kind: 'value'; readonly nodes: readonly Node[]; readonly path?: readonly string[] }
  /** A dict that is being built, whose later readers have a say. */
  | { readonly kind: 'built'; readonly node: Expression }
  /** Whatever the site's own string is used on, wherever it goes. */
  | { readonly kind: 'string' }
  /** The DataFrame of the call that the site is an argument of. */
  | { readonly kind: 'column' };

/** What a site is, apart from how it is spelt. */
export type KeyPlace = Pick<KeySite, 'form' | 'access' | 'shapes' | 'siblings' | 'buildsWhole' | 'spread' | 'subject'>;

export const NO_SIBLINGS: KeySite['siblings'] = new Set();

export function placeWith(
  form: SiteForm,
  access: KeyPlace['access'],
  shapes: readonly Shape[],
  siblings = NO_SIBLINGS,
  subject?: Subject,
): KeyPlace | undefined {
  return shapes.length > 0 || subject ? { form, access, shapes, siblings, subject } : undefined;
}

/** A key of the value of an expression. */
export function placeOn(form: SiteForm, access: KeyPlace['access'], dict: Expression): KeyPlace {
  const type = infer(dict);
  return {
    form,
    access,
    shapes: declaredShapesOf(type),
    siblings: NO_SIBLINGS,
    subject: mayHaveKeys(type) ? { kind: 'value', nodes: [dict] } : undefined,
  };
}

/** Whether a value may be a dict, or an object that is indexed like one. */
export function mayHaveKeys(type: Type): boolean {
  return (
    membersOf(upperBound(type)).some((one) => {
      if (one.kind === 'unknown' || isObject(one)) return true;
      if (one.kind !== 'instance' || isNone(one)) return false;
      if (derivesFrom(one.cls, 'typing.Sequence')) return derivesFrom(one.cls, 'sqlite3.Row');
      return one.cls.hasUnknownBase || findMember(modelOf(one.cls), '__getitem__') !== undefined;
    }) ||
    type.kind === 'never' ||
    isNone(type)
  );
}

/** The keys that a site names: one for each of its shapes that has it. */
export function keysAt({ shapes, name }: KeySite): { readonly shape: Shape; readonly key: Key }[] {
  return shapes.flatMap((shape) => {
    const key = keysOf(shape).get(name);
    return key ? [{ shape, key }] : [];
  });
}
