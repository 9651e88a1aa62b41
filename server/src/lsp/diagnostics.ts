import type { Diagnostic, DocumentDiagnosticReport, PublishDiagnosticsParams } from 'vscode-languageserver';
import { isCommonRule } from '../../../shared/common-rules';
import { editorReports } from '../features/diagnostics';
import type { Report } from '../workspace/workspace';
import { toLspLocation } from './locations';
import { abandon, runSlice, runWork, type Steps } from './long-work';
import { coalesced, guarded, logFailure, logIfFails } from './notices';
import { subjectOf, type View, viewAt } from './places';
import type { Session } from './session';

const SEVERITY = { error: 1, warning: 2, information: 3 } as const;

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

/** A file's diagnostics, by the URI of the document or cell that shows them. */
function* diagnosticsOf(session: Session, path: string): Steps<void, Map<string, Diagnostic[]>> {
  const all = yield* editorReports(session.workspace, path);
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
  else new Publisher(session, onChecked).listen();
}

function answerPulls(session: Session, onChecked: (path: string) => void): void {
  const { connection, client, changes } = session;
  connection.languages.diagnostics.on(
    guarded(connection, (params, token) =>
      runWork(session, [token], function* (): Steps<void, DocumentDiagnosticReport> {
        const { file, view } = subjectOf(session, params.textDocument);
        const found = yield* diagnosticsOf(session, file.path);
        onChecked(file.path);
        // The URI of a file that is not open may be spelt in another way than ours.
        return {
          kind: 'full',
          items: view.version === null ? [...found.values()].flat() : (found.get(view.uri) ?? []),
        };
      }),
    ),
  );
  // After an edit the editor asks by itself, since it has been told that files depend on one another.
  if (client.refreshesDiagnostics) {
    const refresh = coalesced(session, () => connection.languages.diagnostics.refresh());
    changes.listen((editedPath) => {
      if (editedPath === undefined) refresh();
    });
  }
}

/**
 * After every change, checks each open document and publishes the result, the last edited first. A change drops the
 * check in hand, so that what is published always fits the present state of every file.
 */
class Publisher {
  /** When each path was last edited, as a revision. */
  private editedAt = new Map<string, number>();
  /** The paths still to check, with the next one last. Nothing when the list must be made anew. */
  private waiting: string[] | undefined;
  private inHand: Steps<void, void> | undefined;
  private readonly published = new Set<string>();
  private isScheduled = false;

  constructor(
    private readonly session: Session,
    private readonly onChecked: (path: string) => void,
  ) {}

  listen(): void {
    const { changes } = this.session;
    changes.listen((editedPath) => {
      if (editedPath !== undefined) this.editedAt.set(editedPath, changes.revision);
      if (this.inHand) abandon(this.inHand);
      this.inHand = this.waiting = undefined;
      this.schedule();
    });
  }

  /** There is no delay, but messages that have already come are handled first. */
  private schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    void this.session.lifeCycle.idle().then(() => {
      this.isScheduled = false;
      this.advance();
    });
  }

  private advance(): void {
    const { connection, lifeCycle } = this.session;
    if (lifeCycle.shutdownReceived) return;
    if (!this.inHand) {
      const path = (this.waiting ??= this.startRound()).pop();
      if (path === undefined) return;
      this.inHand = this.publish(path);
    }
    try {
      if (runSlice(this.inHand).done) this.inHand = undefined;
    } catch (error) {
      this.inHand = undefined;
      logFailure(connection, 'Checking a file', error);
    }
    this.schedule();
  }

  private startRound(): string[] {
    const { documents } = this.session;
    const { paths } = documents;
    const open = new Set(paths.flatMap((path) => documents.at(path)).map(({ uri }) => uri));
    for (const uri of this.published) {
      if (open.has(uri)) continue;
      this.published.delete(uri);
      this.send({ uri, diagnostics: [] });
    }
    const editedAt = (path: string): number => this.editedAt.get(path) ?? 0;
    this.editedAt = new Map(paths.map((path) => [path, editedAt(path)]));
    return paths.sort((a, b) => editedAt(a) - editedAt(b));
  }

  private *publish(path: string): Steps<void, void> {
    const { documents } = this.session;
    const found = yield* diagnosticsOf(this.session, path);
    for (const { uri, version } of documents.at(path)) {
      this.published.add(uri);
      this.send({ uri, version, diagnostics: found.get(uri) ?? [] });
    }
    this.onChecked(path);
  }

  private send(params: PublishDiagnosticsParams): void {
    const { connection } = this.session;
    logIfFails(connection, 'Publishing diagnostics', connection.sendDiagnostics(params));
  }
}
