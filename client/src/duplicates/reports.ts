// Connects a `ReportFilter` for each open document to VS Code's diagnostics.
import {
  type Diagnostic,
  type Disposable,
  languages,
  type Range,
  type TextDocument,
  type Uri,
  workspace,
} from 'vscode';
import type { FeatureState, Middleware, StaticFeature } from 'vscode-languageclient/node';
import { ReportFilter } from './report-filter';
import type { Report, Span } from './same-mistake';

const OUR_SOURCE = 'dictshape';

type Publish = (uri: Uri, diagnostics: Diagnostic[]) => void;

export class ReportsOnce implements StaticFeature {
  private readonly filters = new Map<string, ReportFilter<Diagnostic>>();
  private readonly doubledRules = new Set<string>();
  private subscriptions: Disposable[] = [];

  readonly handleDiagnostics: Middleware['handleDiagnostics'] = (uri, diagnostics, next) => {
    const key = uri.toString();
    const document = workspace.textDocuments.find((each) => each.uri.toString() === key);
    if (document) (this.filters.get(key) ?? this.addFilter(document, next)).setOurs(diagnostics);
    else next(uri, diagnostics);
  };

  /** The other's squiggle may be wider than ours, or beside it. Our fixes are on offer all along it. */
  readonly provideCodeActions: Middleware['provideCodeActions'] = (document, range, context, token, next) => {
    const hidden = this.filters.get(document.uri.toString())?.hiddenAt(spanOf(document, range)) ?? [];
    return next(document, range, { ...context, diagnostics: [...context.diagnostics, ...hidden] }, token);
  };

  fillClientCapabilities(): void {
    // The server need not know what is hidden.
  }

  initialize(): void {
    this.subscriptions = [
      languages.onDidChangeDiagnostics(({ uris }) => {
        for (const uri of uris) this.filters.get(uri.toString())?.setTheirs(othersDiagnostics(uri));
      }),
      workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        const edits = contentChanges.map(({ rangeOffset: start, rangeLength, text }) => ({
          start,
          end: start + rangeLength,
          newLength: text.length,
        }));
        if (edits.length > 0) this.filters.get(document.uri.toString())?.edited(edits);
      }),
      workspace.onDidCloseTextDocument(({ uri }) => {
        this.filters.get(uri.toString())?.dispose();
        this.filters.delete(uri.toString());
      }),
    ];
  }

  getState(): FeatureState {
    return { kind: 'static' };
  }

  clear(): void {
    for (const each of [...this.subscriptions.splice(0), ...this.filters.values()]) each.dispose();
    this.filters.clear();
  }

  private addFilter(document: TextDocument, publish: Publish): ReportFilter<Diagnostic> {
    const filter = new ReportFilter<Diagnostic>(
      {
        text: () => document.getText(),
        reportOf: (diagnostic) => reportOf(document, diagnostic),
        show: skipRepeats(document, publish),
      },
      this.doubledRules,
    );
    filter.setTheirs(othersDiagnostics(document.uri));
    this.filters.set(document.uri.toString(), filter);
    return filter;
  }
}

/**
 * The server publishes for every open document after any change. To set the same diagnostics again would make VS Code
 * redraw them, and drop a list of quick fixes that the user has just asked for.
 */
function skipRepeats(document: TextDocument, publish: Publish): (diagnostics: Diagnostic[]) => void {
  let shown: string | undefined;
  return (diagnostics) => {
    const signature = JSON.stringify([document.version, diagnostics]);
    if (signature !== shown) publish(document.uri, diagnostics);
    shown = signature;
  };
}

function othersDiagnostics(uri: Uri): Diagnostic[] {
  return languages.getDiagnostics(uri).filter(({ source }) => source !== OUR_SOURCE);
}

function reportOf(document: TextDocument, { range, source = '', code, severity, message }: Diagnostic): Report {
  const name = code && typeof code === 'object' ? code.value : code;
  return { ...spanOf(document, range), source, code: String(name ?? ''), severity, message };
}

function spanOf(document: TextDocument, { start, end }: Range): Span {
  return { start: document.offsetAt(start), end: document.offsetAt(end) };
}
