// A rename's result, in the protocol's terms. One that is not whole never goes out in silence: an editor that can ask
// the user gets edits that need confirmation, and any other gets the certain edits and a warning.
import type { ChangeAnnotation, WorkspaceEdit } from 'vscode-languageserver';
import { groupBy } from '../features/group-by';
import type { DoubtfulEdit, RenameResult } from '../features/results';
import { linesOf } from '../syntax/line-map';
import { innermostFolder, pathBelow } from '../workspace/paths';
import { type AnnotatedFileEdits, toWorkspaceEdit } from './edits';
import { refusal, unlessRefused } from './errors';
import { showWarning } from './notices';
import type { Session } from './session';

/** How many places of one reason fit in a notification. The log has them all. */
const MAX_PLACES_SHOWN = 10;

const INCOMPLETE = 'The rename may be incomplete';

export function toLspRename(session: Session, result: RenameResult): WorkspaceEdit {
  const { certain, doubtful, notes } = result;
  const { confirmsEdits } = session.client;
  const leftOut = confirmsEdits ? [] : doubtful;
  const hasEdits = certain.some(({ edits }) => edits.length > 0) || leftOut.length < doubtful.length;
  const hasWarning = notes.length > 0 || leftOut.length > 0;
  const warning = (limit: number): string => [...notes, ...describePlaces(session, leftOut, limit)].join(' ');
  if (hasWarning && !hasEdits) throw refusal(`Nothing was renamed. ${warning(MAX_PLACES_SHOWN)}`);

  const edit = confirmsEdits ? withConfirmations(session, result) : unlessRefused(toWorkspaceEdit(session, certain));
  if (hasWarning) {
    showWarning(session.connection, `dictshape: ${INCOMPLETE}. ${warning(MAX_PLACES_SHOWN)}`);
    session.connection.console.warn(`${INCOMPLETE}. ${warning(Infinity)}`);
  }
  return edit;
}

function withConfirmations(session: Session, { certain, doubtful, notes }: RenameResult): WorkspaceEdit {
  const annotations = new Map<string, ChangeAnnotation>();
  const annotate = (label: string, description?: string): string => {
    const id = String(annotations.size + 1);
    annotations.set(id, { label, description, needsConfirmation: true });
    return id;
  };
  // An editor asks only about annotations that some edit carries, so with no doubtful edit the certain ones do.
  const noteId = notes.length > 0 && doubtful.length === 0 ? annotate(INCOMPLETE, notes.join(' ')) : undefined;
  const changes: AnnotatedFileEdits[] = certain.map(({ file, edits }) => ({
    file,
    edits: edits.map((edit) => ({ ...edit, annotationId: noteId })),
  }));
  for (const [reason, group] of groupBy(doubtful, (edit) => edit.reason)) {
    const annotationId = annotate(reason);
    for (const { file, start, end, newText } of group) {
      changes.push({ file, edits: [{ start, end, newText, annotationId }] });
    }
  }
  const edit = unlessRefused(toWorkspaceEdit(session, changes));
  if (annotations.size === 0) return edit;

  // A doubtful edit may have given way to a certain one at the same place.
  const carried = edit.documentChanges?.flatMap((change) => ('edits' in change ? change.edits : [])) ?? [];
  const used = new Set(carried.map((each) => ('annotationId' in each ? each.annotationId : undefined)));
  if (doubtful.length > 0 && [...annotations.keys()].every((id) => !used.has(id))) {
    return withConfirmations(session, { certain, doubtful: [], notes });
  }
  return { ...edit, changeAnnotations: Object.fromEntries([...annotations].filter(([id]) => used.has(id))) };
}

/** One sentence for each reason. */
function describePlaces(session: Session, edits: readonly DoubtfulEdit[], limit: number): string[] {
  return [...groupBy(edits, ({ reason }) => reason)].map(([reason, group]) => {
    const places = [...new Set(group.map((edit) => placeOf(session, edit)))];
    const more = places.length > limit ? ` and ${places.length - limit} more, listed in the server's log` : '';
    return `Not changed (${reason}): ${places.slice(0, limit).join(', ')}${more}.`;
  });
}

function placeOf({ workspace }: Session, { file, start }: DoubtfulEdit): string {
  const folder = innermostFolder(file.path, workspace.folders);
  const name = folder === undefined ? file.path : pathBelow(file.path, folder);
  const notebook = workspace.notebook(file.path);
  const inCell = notebook?.locate(start, start);
  if (!notebook || !inCell) return `${name}:${linesOf(file).lineAt(start) + 1}`;
  return `${name}:code cell ${notebook.cells.indexOf(inCell.cell) + 1}:${linesOf(inCell.cell).lineAt(inCell.start) + 1}`;
}
