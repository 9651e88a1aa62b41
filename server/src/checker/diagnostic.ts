import type { RuleCode } from '../../../shared/rules';

/** Another place that explains a report, such as where the key is written. */
export interface RelatedPlace {
  /** The text that the offsets count in. A kept report is made anew once that file has another text. */
  readonly file: { readonly path: string; readonly text: string };
  readonly start: number;
  readonly end: number;
  readonly message: string;
}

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
  readonly related?: readonly RelatedPlace[];
}
