import type { RuleCode } from '../../../shared/rules';
import type { Expression, Node } from '../syntax/nodes';
import type { Key, Shape, SignatureParameter, Type } from '../types/model';
import type { ItemMismatch } from '../types/shape-relation';

/** Where a value was going when it did not fit. */
export type Role =
  | { readonly kind: 'assignment'; readonly target: Node | undefined }
  | { readonly kind: 'return' }
  | { readonly kind: 'argument'; readonly parameter: SignatureParameter; readonly callee: string }
  /** `isTag`: the key chooses among several shapes, of which `shape` is only the nearest. */
  | {
      readonly kind: 'key';
      readonly shape: Shape;
      readonly key: string;
      readonly isTag?: boolean;
      readonly callee?: string;
    };

interface OfKey<Kind extends string> {
  readonly kind: Kind;
  readonly node: Node;
  readonly shape: Shape;
  readonly key: string;
}

/** A mistake as data. Rules turn it into words, and quick fixes into edits. `node` is where it is shown. */
export type Finding =
  | (OfKey<'unknown-key'> & {
      /** The value that is written under the key, if one is. */
      readonly value?: Expression | undefined;
      /** Other cases of the same union do have the key. */
      readonly holders?: readonly Shape[];
      /** Keys that are written beside it, and so are not what was meant. */
      readonly taken?: ReadonlySet<string>;
      /** The function whose unpacked keywords the shape describes. */
      readonly callee?: string;
    })
  | OfKey<'read-only-key'>
  | (OfKey<'optional-key'> & { readonly isOptIn: boolean })
  | OfKey<'required-key-removed'>
  /** `node` is the display or the call that lacks them. */
  | {
      readonly kind: 'missing-keys';
      readonly node: Node;
      readonly shape: Shape;
      readonly keys: readonly string[];
      readonly callee?: string;
    }
  | { readonly kind: 'non-literal-key'; readonly node: Node; readonly shape: Shape; readonly found: Type }
  /** `node` names a plain dict whose keys fit `shape`. */
  | { readonly kind: 'missing-annotation'; readonly node: Expression; readonly shape: Shape }
  | {
      readonly kind: 'invalid-override';
      readonly node: Node;
      readonly key: Key;
      readonly inherited: Key;
      readonly why: ItemMismatch;
    }
  /** `value` is the expression of type `found`, unless that is only a part of `node`. */
  | {
      readonly kind: 'mismatch';
      readonly node: Node;
      readonly value: Expression | undefined;
      readonly found: Type;
      readonly expected: Type;
      readonly role: Role;
      /** It counts in the default scope whatever the types are. */
      readonly isByShape?: boolean;
    }
  /** A mistake that needs no more than its words. */
  | {
      readonly kind: 'plain';
      readonly node: Node;
      readonly code: RuleCode;
      readonly message: () => string;
      readonly isByShape: boolean;
    };

export const NO_FINDINGS: readonly Finding[] = [];

export function plain(code: RuleCode, node: Node, isByShape: boolean, message: string | (() => string)): Finding {
  return { kind: 'plain', node, code, isByShape, message: typeof message === 'string' ? () => message : message };
}

export function mismatch(value: Expression, found: Type, expected: Type, role: Role): Finding & { kind: 'mismatch' } {
  return { kind: 'mismatch', node: value, value, found, expected, role };
}
