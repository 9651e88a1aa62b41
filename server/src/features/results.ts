// What the features return: plain data with offsets into files. `lsp/` turns it into the protocol's messages.

import type { Edit, FileText, KeyAccess, Location } from '../analysis/locations';
import type { Span } from '../syntax/nodes';
import type { Report } from '../workspace/workspace';

export interface Progress {
  readonly done: number;
  readonly total: number;
}

/**
 * A long job, which yields wherever it may be paused or dropped. Other requests run during a pause and may release
 * function bodies, so a job holds no node of a body across a `yield`. It is never resumed after a file has changed.
 */
export type Work<Result> = Generator<Progress, Result, void>;

/**
 * A paragraph for the user to read, never escaped: the protocol layer writes it as Markdown or as plain text.
 * `code` is Python, `text` is shown to the letter, and `docstring` is text whose `backticks` mark code.
 */
export interface Block {
  readonly kind: 'code' | 'text' | 'docstring';
  readonly text: string;
}

export interface Hover {
  readonly span: Span;
  readonly blocks: readonly Block[];
}

/** A stop for the Tab key. An editor without snippets gets its text. */
export interface Placeholder {
  readonly placeholder: string;
}

export interface Completion {
  readonly label: string;
  /** `keyword` is a key written as `name=`, `value` a `Literal`, and `fill` the item that writes all required keys. */
  readonly kind: 'key' | 'keyword' | 'value' | 'fill';
  /** One line beside the label: the type. */
  readonly detail?: string;
  readonly blocks?: readonly Block[];
  /** What `insert` replaces. It lies on one line and holds the cursor. */
  readonly span: Span;
  /** Python source, never escaped for snippets. */
  readonly insert: readonly (string | Placeholder)[];
  /** What the text from the span's start to the cursor is matched against, if not the label. */
  readonly filterText?: string;
}

export interface Signature {
  readonly label: string;
  readonly blocks?: readonly Block[];
  /** Each span counts in `label`. */
  readonly parameters: readonly { readonly span: Span; readonly blocks?: readonly Block[] }[];
  readonly activeParameter: number | undefined;
}

export interface SignatureHelp {
  readonly signatures: readonly Signature[];
  readonly activeSignature: number;
}

export interface KeyDefinition {
  /** The key under the cursor. */
  readonly origin: Span;
  readonly targets: readonly Location[];
}

export interface Highlight extends Span {
  readonly access: KeyAccess;
}

export interface KeyToken extends Highlight {
  readonly isReadOnly: boolean;
}

export interface KeySymbol {
  readonly name: string;
  /** The name of the shape that declares the key. */
  readonly container: string;
  readonly location: Location;
}

export interface RenameTarget {
  readonly span: Span;
  /** The key itself, with no quotes or escapes. */
  readonly placeholder: string;
}

/** The edits do not overlap. Insertions at one offset land in the order given. */
export interface FileEdits {
  readonly file: FileText;
  readonly edits: readonly Edit[];
}

/** An edit of a place that may or may not name the renamed key. The user decides. */
export interface DoubtfulEdit extends Location, Edit {
  /** A short phrase, such as "In a file that git ignores". Edits with the same reason are shown as one group. */
  readonly reason: string;
}

/** A rename is whole if it has no doubtful edit and no note. Otherwise the user is asked or warned. */
export interface RenameResult {
  readonly certain: readonly FileEdits[];
  /** One that overlaps a certain edit, or an earlier doubtful one, is dropped. */
  readonly doubtful: readonly DoubtfulEdit[];
  /** Plain sentences on what no edit can mend, such as a library that reads the key or a limit that was hit. */
  readonly notes: readonly string[];
}

/** Every fix and refactoring. A test applies each to a program, and runs the result. */
// prettier-ignore
export const ACTION_NAMES = [
  'respell', 'attribute-to-key', 'declare-key', 'declare-and-allow', 'add-keys', 'get', 'get-default', 'setdefault',
  'guard', 'change-qualifier', 'annotate', 'cast', 'mapping', 'write-fields', 'update-derived', 'rewrite-derived',
  'write-derived', 'ignore', 'extract-display', 'extract-result', 'extract-parameter',
  'extract-variable', 'convert', 'derive',
  'shape-comment',
] as const;

export type ActionName = (typeof ACTION_NAMES)[number];

export interface Action {
  readonly name: ActionName;
  readonly title: string;
  /** Set if the edits depend on other files. It tells the action from others of its name, as the title may change. */
  readonly subject?: string | undefined;
  readonly kind: 'quickfix' | 'refactor.extract' | 'refactor.rewrite';
  readonly changes: readonly FileEdits[];
  /** The report that a quick fix mends. */
  readonly fixes?: Report;
  /** Whether this is the one fix that an editor may apply without asking. */
  readonly isPreferred?: boolean;
}
