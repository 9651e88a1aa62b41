import type { RuleCode } from '../../../shared/rules';

/** A report as plain data: it holds no node and no type, so it may outlive the caches that made it. */
export interface Diagnostic {
  readonly code: RuleCode;
  /** Offsets in the file's text, in UTF-16 units. */
  readonly start: number;
  readonly end: number;
  readonly message: string;
  /** Offsets on the other lines where checkers put this mistake, and so where users have silenced it. */
  readonly alsoAt: readonly number[];
  /** It is shown only to users who have set the rule's severity themselves. */
  readonly isOptIn?: boolean;
}
