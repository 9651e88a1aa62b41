// Diagnostics come in two answers. The first follows a change at once, and carries the last flow warnings along. When
// typing pauses those are found anew, and the editor hears again only if something differs.
import type { Diagnostic, DocumentDiagnosticReport, PublishDiagnosticsParams } from 'vscode-languageserver';
import { isCommonRule } from '../../../shared/common-rules';
import type { Report } from '../workspace/workspace';
import { toLspLocation } from './locations';
import { runWork, type Steps } from './long-work';
import { coalesced, guarded, logIfFails } from './notices';
import { subjectOf, type View, viewAt } from './places';
import { Rounds } from './rounds';
import type { Session } from './session';

const SEVERITY = { error: 1, warning: 2, information: 3 } as const;

/** The search of the workspace waits this long after a change, so that it never stands between two keystrokes. */
export const PAUSE_BEFORE_SEARCH_MS = 150;

export function toLspDiagnostic(session: Session, view: View, report: Report): Diagnostic {
  const { severity, code, message } = report;
  const diagnostic = { range: view.rangeOf(report), severity: SEVERITY[severity], code, source: 'dictshape', message };
  if (!session.client.relatedInformation || !report.related?.length) return diagnostic;
  const relatedInformation = report.related.map((place) => ({
    location: toLspLocation(session, place),
    message: place.message,
  }));
  return { ...diagnostic, relatedInformation };
}

/** A file's reports as diagnostics, by the URI of the document or cell that shows them. */
function diagnosticsOf(session: Session, path: string, all: readonly Report[]): Map<string, Diagnostic[]> {
  const file = session.workspace.file(path);
  const { baseline, besideChecker } = session.workspace.settings(path);
  const fresh = baseline === undefined ? all : session.baselines.newReports(baseline, file, all);
  const reports = besideChecker ? fresh.filter(({ code }) => !isCommonRule(code)) : fresh;
  const byUri = new Map<string, Diagnostic[]>();
  for (const report of reports) {
    const view = viewAt(session, file, report.start);
    if (!view) continue;
    const diagnostics = byUri.get(view.uri) ?? [];
    byUri.set(view.uri, diagnostics);
    diagnostics.push(toLspDiagnostic(session, view, report));
  }
  return byUri;
}

/** Pushes diagnostics, or lets the editor pull them. `onChecked` runs after each file. */
export function serveDiagnostics(session: Session, onChecked: (path: string) => void): void {
  if (session.client.pullsDiagnostics) answerPulls(session, onChecked);
  else push(session, onChecked);
}

/** The diagnostics that the editor was last given, as JSON, by the URI of an open document. */
type Shown = Map<string, string>;

function push(session: Session, onChecked: (path: string) => void): void {
  const { connection, documents, reports } = session;
  const shown: Shown = new Map();
  const send = (params: PublishDiagnosticsParams): void =>
    logIfFails(connection, 'Publishing diagnostics', connection.sendDiagnostics(params));

  new Rounds(session, {
    begin: () => forgetClosed(session, shown).forEach((uri) => send({ uri, diagnostics: [] })),
    *visit(path) {
      const found = diagnosticsOf(session, path, yield* reports.prompt(path));
      for (const { uri, version } of documents.at(path)) {
        const diagnostics = found.get(uri) ?? [];
        shown.set(uri, JSON.stringify(diagnostics));
        send({ uri, version, diagnostics });
      }
      onChecked(path);
    },
  }).listen();
  followUp(session, shown, send);
}

function answerPulls(session: Session, onChecked: (path: string) => void): void {
  const { connection, client, changes, reports } = session;
  const shown: Shown = new Map();
  connection.languages.diagnostics.on(
    guarded(connection, (params, token) =>
      runWork(session, [token], function* (): Steps<void, DocumentDiagnosticReport> {
        const { file, view } = subjectOf(session, params.textDocument);
        // An editor that cannot be told to ask again gets everything in its one answer.
        const all = yield* client.refreshesDiagnostics ? reports.prompt(file.path) : reports.whole(file.path);
        const found = diagnosticsOf(session, file.path, all);
        onChecked(file.path);
        // The URI of a file that is not open may be spelt in another way than ours.
        if (view.version === null) return { kind: 'full', items: [...found.values()].flat() };
        const items = found.get(view.uri) ?? [];
        if (client.refreshesDiagnostics) shown.set(view.uri, JSON.stringify(items));
        return { kind: 'full', items };
      }),
    ),
  );
  if (!client.refreshesDiagnostics) return;
  const refresh = coalesced(session, () => connection.languages.diagnostics.refresh());
  // After an edit the editor asks by itself, since it has been told that files depend on one another.
  changes.listen((editedPath) => {
    if (editedPath !== undefined) return;
    forgetClosed(session, shown);
    refresh();
  });
  followUp(session, shown, refresh);
}

/** Finds all the diagnostics of each open document when typing pauses, and tells of those that are not as shown. */
function followUp(session: Session, shown: Shown, tell: (params: PublishDiagnosticsParams) => void): void {
  const { documents, reports } = session;
  new Rounds(session, {
    delayMs: PAUSE_BEFORE_SEARCH_MS,
    *visit(path) {
      const found = diagnosticsOf(session, path, yield* reports.whole(path));
      for (const { uri, version } of documents.at(path)) {
        const diagnostics = found.get(uri) ?? [];
        const json = JSON.stringify(diagnostics);
        // A first answer that is still to come will hold what has just been found.
        if (!shown.has(uri) || shown.get(uri) === json) continue;
        shown.set(uri, json);
        tell({ uri, version, diagnostics });
      }
    },
  }).listen();
}

/** Gives the URIs that it forgot. */
function forgetClosed({ documents }: Session, shown: Shown): string[] {
  const open = new Set(documents.paths.flatMap((path) => documents.at(path)).map(({ uri }) => uri));
  return [...shown.keys()].filter((uri) => !open.has(uri) && shown.delete(uri));
}
