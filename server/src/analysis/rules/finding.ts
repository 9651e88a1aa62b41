import type { Diagnostic, RelatedPlace } from '../../checker/diagnostic';
import { otherPlaces } from '../../checker/rules/describe';
import { fitted } from '../../checker/rules/wording';
import type { Node, Span } from '../../syntax/nodes';

/** A mistake on a plain dict, as data. Diagnostics put it into words, and quick fixes into edits. */
export interface PlainDictFinding extends Span {
  readonly code: (typeof FLOW_RULES)[number];
  /** The string or the keyword argument that spells the key. */
  readonly node: Node;
  readonly key: string;
  /** The keys that it is probably a slip for, the likeliest first. */
  readonly meant: readonly string[];
  readonly message: string;
  readonly evidence?: RelatedPlace | undefined;
}

export const FLOW_RULES = ['absent-key', 'probable-typo', 'stale-key', 'unknown-keyword'] as const;

export function diagnosticOfPlainDict({ code, start, end, message, node, evidence }: PlainDictFinding): Diagnostic {
  return {
    code,
    start,
    end,
    message: fitted(message),
    alsoAt: otherPlaces(node),
    ...(evidence && { related: [evidence] }),
  };
}
