import type { CodeAction, CodeActionContext, CodeActionParams, Command } from 'vscode-languageserver';
import { isFlowWarning } from '../features/diagnostics';
import { quickFixes } from '../features/quick-fixes';
import { refactorings } from '../features/refactorings';
import type { Action } from '../features/results';
import type { Span } from '../syntax/nodes';
import type { Report } from '../workspace/workspace';
import { toEditCommand } from './commands';
import { toLspDiagnostic } from './diagnostics';
import { rereadEditedFiles, toWorkspaceEdit } from './edits';
import type { Steps } from './long-work';
import { type View, subjectOf } from './places';
import type { Session } from './session';

/** Small clients leave out what they have nothing to say in. */
type CodeActionRequest = Omit<CodeActionParams, 'context'> & { readonly context?: Partial<CodeActionContext> };

/** Files that change on disk faster than their edits are computed get none. */
const MAX_ATTEMPTS = 3;

export function* codeActions(session: Session, params: CodeActionRequest): Steps<void, (CodeAction | Command)[]> {
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const actions = yield* actionsAt(session, params);
    const edits = actions.flatMap(({ changes }) => changes);
    if (rereadEditedFiles(session, edits)) continue;
    const { view } = subjectOf(session, params.textDocument);
    return actions.flatMap((action) => toLspAction(session, view, action) ?? []);
  }
  return [];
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
    actions.push(...refactorings(workspace, file, span));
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
