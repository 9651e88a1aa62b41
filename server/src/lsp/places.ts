// Between the editor's places (a URI and positions) and the core's (a file and offsets).
import type { Range, TextDocumentPositionParams } from 'vscode-languageserver';
import type { FileText } from '../analysis/locations';
import type { SourceFile } from '../binder/source-file';
import { type ColumnEncoding, linesOf } from '../syntax/line-map';
import type { Span } from '../syntax/nodes';
import type { OpenDocument } from './documents';
import { checkedPosition, checkedRange, checkedUri } from './params';
import type { Session } from './session';
import { pathOfUri, uriOfPath } from './uris';

/** What the editor calls one document: a whole file, or one cell of a notebook. */
export class View {
  constructor(
    readonly uri: string,
    /** Null for a file that is not open. */
    readonly version: number | null,
    private readonly content: { readonly text: string },
    /** Where the content starts in the file's text. */
    private readonly start: number,
    private readonly encoding: ColumnEncoding,
  ) {}

  holds(offset: number): boolean {
    return offset >= this.start && offset <= this.start + this.content.text.length;
  }

  offsetAt(position: unknown): number {
    return this.start + linesOf(this.content).offsetAt(checkedPosition(position), this.encoding);
  }

  spanOf(range: unknown): Span {
    const { start, end } = checkedRange(range);
    return { start: this.offsetAt(start), end: this.offsetAt(end) };
  }

  /** A span that runs past the view is cut at its end. */
  rangeOf({ start, end }: Span): Range {
    const lines = linesOf(this.content);
    return {
      start: lines.positionAt(start - this.start, this.encoding),
      end: lines.positionAt(end - this.start, this.encoding),
    };
  }
}

export interface Subject {
  readonly file: SourceFile;
  readonly view: View;
}

export interface Cursor extends Subject {
  readonly offset: number;
}

/** The document of a request. One that is not open is read from disk. */
export function subjectOf(session: Session, textDocument: unknown): Subject {
  const uri = checkedUri(textDocument);
  const document = session.documents.find(uri);
  const file = session.workspace.file(document?.path ?? pathOfUri(uri));
  return { file, view: document ? viewOf(session, document) : new View(uri, null, file, 0, session.client.encoding) };
}

export function cursorOf(session: Session, { textDocument, position }: TextDocumentPositionParams): Cursor {
  const { file, view } = subjectOf(session, textDocument);
  return { file, view, offset: view.offsetAt(position) };
}

export function viewOf({ workspace, client }: Session, document: OpenDocument): View {
  const start = workspace.notebook(document.path)?.cell(document.uri)?.start ?? 0;
  return new View(document.uri, document.version, document, start, client.encoding);
}

/** The view that shows an offset of a file. Nothing for a notebook that is not open, whose cells have no URIs. */
export function viewAt(session: Session, file: FileText, offset: number): View | undefined {
  const { workspace, documents } = session;
  const notebook = workspace.notebook(file.path);
  if (notebook) {
    const cell = notebook.locate(offset, offset)?.cell;
    const document = cell && documents.find(cell.id);
    return document && viewOf(session, document);
  }
  const [document] = documents.at(file.path);
  return document ? viewOf(session, document) : closedView(session, file);
}

export function closedView({ client }: Session, file: FileText): View {
  return new View(uriOfPath(file.path), null, file, 0, client.encoding);
}
