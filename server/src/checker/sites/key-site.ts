import type { Node, StringLiteral } from '../../syntax/nodes';
import type { Key, Shape } from '../../types/model';
import { keysOf } from '../../types/shapes';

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
  | 'format';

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
  /** The shapes whose key this may be. Never empty. In a union, tags and sibling keys have narrowed them. */
  readonly shapes: readonly Shape[];
  /** The keys that the same display, call or pattern already has. */
  readonly siblings: Pick<ReadonlySet<string>, 'has'>;
  /** The display or call makes a whole dict, and so needs every required key. An `update` does not. */
  readonly buildsWhole?: boolean;
  /** The shapes that the same display or call takes in with `**`. */
  readonly spread?: readonly Shape[];
}

/** What a site is, apart from how it is spelt. */
export type Place = Pick<KeySite, 'form' | 'access' | 'shapes' | 'siblings' | 'buildsWhole' | 'spread'>;

export const NO_SIBLINGS: KeySite['siblings'] = new Set();

export function placeOf(
  form: SiteForm,
  access: Place['access'],
  shapes: readonly Shape[],
  siblings = NO_SIBLINGS,
  buildsWhole = false,
): Place | undefined {
  return shapes.length > 0 ? { form, access, shapes, siblings, buildsWhole } : undefined;
}

/** The keys that a site names: one for each of its shapes that has it. */
export function keysAt({ shapes, name }: KeySite): { readonly shape: Shape; readonly key: Key }[] {
  return shapes.flatMap((shape) => {
    const key = keysOf(shape).get(name);
    return key ? [{ shape, key }] : [];
  });
}
