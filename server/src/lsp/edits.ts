// The core's edits, as edits of the documents that an editor can change: files, cells, and closed notebooks' JSON.
import type { AnnotatedTextEdit, TextDocumentEdit, TextEdit, WorkspaceEdit } from 'vscode-languageserver';
import type { Edit, FileText, Refusal } from '../analysis/locations';
import { groupBy } from '../features/group-by';
import { editsInJson } from '../workspace/notebook-edits';
import { type View, closedView, viewAt } from './places';
import type { Session } from './session';

export interface AnnotatedEdit extends Edit {
  /** The key of a change annotation. */
  readonly annotationId?: string;
}

export interface AnnotatedFileEdits {
  readonly file: FileText;
  readonly edits: readonly AnnotatedEdit[];
}

/**
 * Takes in the closed files that these edits are for, and says whether any has changed on disk. The edits must then be
 * computed again. An editor cannot tell by itself, since a closed file has no version.
 */
export function rereadEditedFiles({ workspace, changes }: Session, edits: readonly { file: FileText }[]): boolean {
  const hasChanged = workspace.reread(edits.map(({ file }) => file.path));
  if (hasChanged) changes.note();
  return hasChanged;
}

/** All of the edits or none: a half-done rename would break the program. */
export function toWorkspaceEdit(session: Session, changes: readonly AnnotatedFileEdits[]): WorkspaceEdit | Refusal {
  const realFiles = byRealFile(session, changes);
  if ('refused' in realFiles) return realFiles;
  const byUri = new Map<string, TextDocumentEdit & { edits: (TextEdit | AnnotatedTextEdit)[] }>();
  for (const inFile of realFiles) {
    const notebook = session.workspace.notebook(inFile.file.path);
    if (inFile.edits.some((edit) => notebook?.canTake(edit) === false)) {
      return { refused: `A cell of ${inFile.file.path} has prompts or is indented as a whole. Remove that first.` };
    }
    const placed = inViews(session, inFile);
    if (!placed) return { refused: `${inFile.file.path} cannot be edited as it is on disk. Open that notebook first.` };
    for (const [view, { newText, annotationId, ...span }] of placed) {
      const { uri, version } = view;
      const documentEdit = byUri.get(uri) ?? { textDocument: { uri, version }, edits: [] };
      byUri.set(uri, documentEdit);
      documentEdit.edits.push({ range: view.rangeOf(span), newText, ...(annotationId && { annotationId }) });
    }
  }
  if (session.client.versionedEdits) return { documentChanges: [...byUri.values()] };
  return { changes: Object.fromEntries([...byUri].map(([uri, { edits }]) => [uri, edits])) };
}

/**
 * Symbolic links give one file several paths, and an editor would apply the edits of each. They are joined under one
 * path, which is the open document's if there is one.
 */
function byRealFile(session: Session, changes: readonly AnnotatedFileEdits[]): AnnotatedFileEdits[] | Refusal {
  const { workspace, documents } = session;
  const open = groupBy(documents.paths, (path) => workspace.realPath(path));
  const result: AnnotatedFileEdits[] = [];
  for (const [real, group] of groupBy(changes, ({ file }) => workspace.realPath(file.path))) {
    const openPaths: readonly string[] = open.get(real) ?? [];
    const [firstOpen] = openPaths;
    const file =
      group.find((each) => openPaths.includes(each.file.path))?.file ??
      (firstOpen === undefined ? group[0].file : workspace.file(firstOpen));
    const other = group.find((each) => each.file.text !== file.text)?.file;
    if (other) {
      return { refused: `${other.path} and ${file.path} are one file, which has unsaved changes. Save it first.` };
    }
    result.push({ file, edits: withoutOverlaps(group) });
  }
  return result;
}

/** Where edits of different lists overlap, the one of the earlier list stays. */
function withoutOverlaps([first, ...others]: readonly [AnnotatedFileEdits, ...AnnotatedFileEdits[]]): AnnotatedEdit[] {
  const edits = [...first.edits];
  if (others.length === 0) return edits;
  const isTaken = new Uint8Array(first.file.text.length + 1);
  const endOf = ({ start, end }: Edit): number => Math.max(end, start + 1);
  const take = (edit: Edit): unknown => isTaken.fill(1, edit.start, endOf(edit));
  edits.forEach(take);
  for (const other of others) {
    const free = other.edits.filter((edit) => !isTaken.subarray(edit.start, endOf(edit)).includes(1));
    free.forEach(take);
    for (const edit of free) edits.push(edit);
  }
  return edits;
}

function inViews(session: Session, { file, edits }: AnnotatedFileEdits): [View, AnnotatedEdit][] | undefined {
  const { workspace, documents } = session;
  const notebook = workspace.notebook(file.path);
  if (notebook && !documents.paths.includes(file.path)) {
    const json = workspace.notebookJson(file.path);
    if (json instanceof Error) return undefined;
    const view = closedView(session, { path: file.path, text: json });
    return editsInJson(json, notebook, edits)?.map((edit) => [view, edit]);
  }
  const placed: [View, AnnotatedEdit][] = [];
  for (const edit of edits) {
    const view = viewAt(session, file, edit.start);
    if (!view) return undefined;
    placed.push([view, edit]);
  }
  return placed;
}
