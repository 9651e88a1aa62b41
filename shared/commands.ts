/** The section of an editor's settings that is ours. */
export const SETTINGS_SECTION = 'dictshape';

/** Beside the settings, an editor may give the interpreter chosen in it. That ranks below the `python` setting. */
export const SELECTED_PYTHON = 'selectedPython';

/** The `workspace/executeCommand` that writes TypedDicts for a piece of JSON into a document. */
export const INSERT_TYPEDDICT = 'dictshape.insertTypedDict';

/** The `workspace/executeCommand` that stands for a code action, in an editor that takes only commands. */
export const APPLY_EDIT = 'dictshape.applyEdit';

export interface InsertTypedDictArgument {
  readonly textDocument: { readonly uri: string };
  readonly position: { readonly line: number; readonly character: number };
  /** Samples or a schema. */
  readonly json: string;
  /** The name of the outermost class. */
  readonly name?: string;
}

/** The commands of the VS Code extension. */
export const PASTE_JSON = 'dictshape.pasteJson';
export const RESTART_SERVER = 'dictshape.restart';
export const SHOW_OUTPUT = 'dictshape.showOutput';
