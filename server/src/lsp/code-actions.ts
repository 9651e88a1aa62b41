import type { CodeAction, CodeActionContext, CodeActionParams, Command } from 'vscode-languageserver';
import { isTable } from '../../../shared/settings';
import { isFlowWarning } from '../features/diagnostics';
import { quickFixes } from '../features/quick-fixes';
import { refactorings } from '../features/refactorings';
import type { Action } from '../features/results';
import type { Span } from '../syntax/nodes';
import type { Report } from '../workspace/workspace';
import { toEditCommand } from './commands';
import { toLspDiagnostic } from './diagnostics';
import { rereadEditedFiles, toWorkspaceEdit } from './edits';
import { contentModified, refusal, unlessRefused } from './errors';
import type { Steps } from './long-work';
import { type View, subjectOf } from './places';
import type { Session } from './session';

/** Small clients leave out what they have nothing to say in. */
type CodeActionRequest = Omit<CodeActionParams, 'context'> & { readonly context?: Partial<CodeActionContext> };

/** What an action without its edit carries, so that it can be found again. */
interface ActionData extends CodeActionRequest {
  readonly version: number | null;
  readonly name: Action['name'];
  readonly subject: string | undefined;
}

/** Files that change on disk faster than their edits are computed get none. */
const MAX_ATTEMPTS = 3;

export function* codeActions(session: Session, params: CodeActionRequest): Steps<void, (CodeAction | Command)[]> {
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const actions = yield* actionsAt(session, params);
    const edits = actions.flatMap(({ changes }) => changes);
    if (rereadEditedFiles(session, edits)) continue;
    const { view } = subjectOf(session, params.textDocument);
    return actions.flatMap((action) => {
      const { title, kind, name, subject } = action;
      if (subject === undefined || !putsOffEdits(session)) return toLspAction(session, view, action) ?? [];
      const { textDocument, range } = params;
      return { title, kind, data: { textDocument, range, version: view.version, name, subject } satisfies ActionData };
    });
  }
  return [];
}

/** An action that was offered at a glance gets its edit here, from the whole workspace. */
export function resolvedAction(session: Session, offered: CodeAction): CodeAction {
  if (offered.edit || !isTable(offered.data)) return offered;
  const { textDocument, range, version, name, subject } = offered.data as unknown as ActionData;
  rereadEditedFiles(session, [subjectOf(session, textDocument)]);
  const { file, view } = subjectOf(session, textDocument);
  if (view.version !== version) throw contentModified();
  const actions = refactorings(session.workspace, file, view.spanOf(range));
  const action = actions.find((one) => one.name === name && one.subject === subject);
  if (!action) throw refusal('No TypedDict fits: another file uses this as a plain dict.');
  return { ...offered, edit: unlessRefused(toWorkspaceEdit(session, action.changes)) };
}

function putsOffEdits({ client }: Session): boolean {
  return client.actionLiterals && client.resolvesEdits;
}

function* actionsAt(session: Session, params: CodeActionRequest): Steps<void, Action[]> {
  const { workspace } = session;
  const { file, view } = subjectOf(session, params.textDocument);
  const span = view.spanOf(params.range);
  const { only, diagnostics = [] } = params.context ?? {};
  const isWanted = (kind: string): boolean => !only?.length || only.some((wanted) => isKindOf(kind, wanted));

  const actions: Action[] = [];
  if (isWanted('quickfix')) {
    // Some editors ask at the cursor for the diagnostics of its whole line.
    const named = diagnostics.map(({ code, range }) => ({ code, start: view.spanOf(range).start }));
    const isNamed = (report: Report): boolean =>
      named.some(({ code, start }) => code === report.code && start === report.start);
    // Editors ask on every move of the cursor, so the workspace is searched only for a warning that they name.
    let reports = yield* session.reports.prompt(file.path);
    if (named.filter(isFlowWarning).length > reports.filter(isFlowWarning).filter(isNamed).length) {
      reports = yield* session.reports.whole(file.path);
    }
    const asked = reports.filter((report) => touches(report, span) || isNamed(report));
    if (asked.length > 0) actions.push(...quickFixes(workspace, file, asked));
  }
  if (isWanted('refactor.extract') || isWanted('refactor.rewrite')) {
    actions.push(...refactorings(workspace, file, span, putsOffEdits(session) ? 'glance' : 'full'));
  }
  return actions.filter(({ kind }) => isWanted(kind));
}

function isKindOf(kind: string, base: string): boolean {
  return base === '' || kind === base || kind.startsWith(`${base}.`);
}

function touches(a: Span, b: Span): boolean {
  return a.start <= b.end && b.start <= a.end;
}

function toLspAction(session: Session, view: View, action: Action): CodeAction | Command | undefined {
  const { title, kind, changes, fixes, isPreferred } = action;
  const edit = toWorkspaceEdit(session, changes);
  if ('refused' in edit) return undefined;
  if (!session.client.actionLiterals) return toEditCommand(session, title, edit);
  return { title, kind, edit, isPreferred, diagnostics: fixes && [toLspDiagnostic(session, view, fixes)] };
}
