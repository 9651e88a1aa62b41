import type { TextDocumentEdit, TextEdit, WorkspaceEdit } from 'vscode-languageserver';
import type { FileEdits, Refusal } from '../features/results';
import { viewAt } from './places';
import type { Session } from './session';

/**
 * Takes in the closed files that these edits are for, and says whether any has changed on disk. The edits must then be
 * computed again. An editor cannot tell by itself, since a closed file has no version.
 */
export function rereadEditedFiles({ workspace, changes }: Session, edits: readonly Pick<FileEdits, 'file'>[]): boolean {
  const hasChanged = workspace.reread(edits.map(({ file }) => file.path));
  if (hasChanged) changes.note();
  return hasChanged;
}

/** All of the edits or none: a half-done rename would break the program. */
export function toWorkspaceEdit(session: Session, changes: readonly FileEdits[]): WorkspaceEdit | Refusal {
  const byUri = new Map<string, TextDocumentEdit & { edits: TextEdit[] }>();
  for (const { file, edits } of changes) {
    for (const edit of edits) {
      const view = viewAt(session, file, edit.start);
      if (!view) {
        return { refused: `This also changes ${file.path}. Open that notebook first, or add it to "exclude".` };
      }
      const { uri, version } = view;
      const documentEdit = byUri.get(uri) ?? { textDocument: { uri, version }, edits: [] };
      byUri.set(uri, documentEdit);
      documentEdit.edits.push({ range: view.rangeOf(edit), newText: edit.newText });
    }
  }
  if (session.client.versionedEdits) return { documentChanges: [...byUri.values()] };
  return { changes: Object.fromEntries([...byUri].map(([uri, { edits }]) => [uri, edits])) };
}
