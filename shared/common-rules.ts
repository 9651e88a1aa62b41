import type { RuleCode } from './rules';

/**
 * The rules whose mistakes a general type checker reports too. Only these are ever left to another server, so a new
 * rule is always shown until it is listed here.
 */
// prettier-ignore
const COMMON_RULES: ReadonlySet<string> = new Set<RuleCode>([
  'syntax-error', 'unknown-key', 'missing-key', 'wrong-value', 'read-only-key', 'optional-key', 'unsafe-removal',
  'non-literal-key', 'missing-annotation', 'typeddict-as-dict', 'incompatible-shape', 'invalid-typeddict',
  'invalid-key-override', 'misplaced-qualifier', 'invalid-typeddict-use', 'wrong-assignment', 'wrong-argument',
  'wrong-return', 'wrong-call', 'no-matching-overload', 'unknown-attribute', 'unsupported-operation', 'assert-type',
  'reveal-type', 'invalid-type', 'final-reassigned', 'undefined-name', 'unresolved-import',
]);

export function isCommonRule(code: string): boolean {
  return COMMON_RULES.has(code);
}
