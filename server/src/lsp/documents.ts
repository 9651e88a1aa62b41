// The library's `TextDocuments` and `NotebookDocuments` hold the editor's texts. This passes each change on to the
// workspace, and finds documents by path, since editors spell one URI in several ways.
import {
  type Connection,
  type DidChangeTextDocumentParams,
  type NotebookDocument,
  NotebookDocuments,
  TextDocuments,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { ColumnEncoding } from '../syntax/line-map';
import type { Workspace } from '../workspace/workspace';
import type { Changes } from './changes';
import { textDocumentsIn } from './text-changes';
import { pathOfUri } from './uris';

/** One version of an open file or notebook cell. Unlike a `TextDocument`, it never changes. */
export interface OpenDocument {
  /** As the editor spells it. */
  readonly uri: string;
  /** For a cell, the notebook's. */
  readonly path: string;
  readonly version: number;
  readonly text: string;
}

const NO_CHANGE = { range: { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } }, text: '' };

export class Documents {
  private readonly files: TextDocuments<TextDocument>;
  private readonly notebooks: NotebookDocuments<TextDocument>;
  /** What the workspace was last given for each path: a file's one document, or a notebook's Python cells, by URI. */
  private readonly byPath = new Map<string, Map<string, OpenDocument>>();

  constructor(
    private readonly workspace: Workspace,
    private readonly changes: Changes,
    encoding: ColumnEncoding,
  ) {
    this.files = new TextDocuments(textDocumentsIn(encoding));
    this.notebooks = new NotebookDocuments(textDocumentsIn(encoding));
  }

  get paths(): string[] {
    return [...this.byPath.keys()];
  }

  find(uri: string): OpenDocument | undefined {
    const notebook = this.notebooks.findNotebookDocumentForCell(uri);
    if (notebook) return this.byPath.get(pathOfUri(notebook.uri))?.get(uri);
    return this.at(pathOfUri(uri)).find((document) => this.files.get(document.uri));
  }

  /** The cells of an open notebook, or the one document of an open file. */
  at(path: string): OpenDocument[] {
    return [...(this.byPath.get(path)?.values() ?? [])];
  }

  /** `onOpenOrSave` runs before the workspace hears of the document. */
  listen(connection: Connection, onOpenOrSave: () => void): void {
    const { files, notebooks } = this;
    files.onDidOpen(onOpenOrSave);
    files.onDidSave(onOpenOrSave);
    files.onDidChangeContent(({ document }) => this.setFile(document));
    files.onDidClose(({ document }) => this.release(document.uri));
    files.listen({
      ...connection,
      onDidChangeTextDocument: (update) => connection.onDidChangeTextDocument((params) => update(withAChange(params))),
    });

    notebooks.onDidOpen(onOpenOrSave);
    notebooks.onDidOpen((notebook) => this.setNotebook(notebook));
    notebooks.onDidClose(({ uri }) => this.release(uri));
    // The library's own event is silent when cells only move, and when a change fails half-way.
    const sync = connection.notebooks.synchronization;
    const synchronization: typeof sync = {
      ...sync,
      onDidChangeNotebookDocument: (update) =>
        sync.onDidChangeNotebookDocument(async ({ notebookDocument, change }) => {
          // Running a cell changes only its `data`, which no answer depends on.
          const { structure, textContent } = change.cells ?? {};
          if (!structure && !textContent) return;
          try {
            await update({ notebookDocument, change: { cells: { structure, textContent } } });
          } finally {
            const notebook = notebooks.getNotebookDocument(notebookDocument.uri);
            if (notebook) this.setNotebook(notebook);
          }
        }),
    };
    notebooks.listen({ ...connection, notebooks: { ...connection.notebooks, synchronization } });
  }

  private setFile(document: TextDocument): void {
    const path = pathOfUri(document.uri);
    this.remember(path, [document]);
    this.workspace.setDocument(path, document.getText());
    this.changes.note(path);
  }

  private setNotebook(notebook: NotebookDocument): void {
    const path = pathOfUri(notebook.uri);
    const cells = notebook.cells.flatMap((cell) => this.notebooks.getCellTextDocument(cell) ?? []);
    const python = cells.filter(({ languageId }) => languageId === 'python');
    this.remember(path, python);
    this.workspace.setNotebook(
      path,
      python.map((cell) => ({ id: cell.uri, text: cell.getText() })),
    );
    this.changes.note(path);
  }

  /** A document that has not changed stays the same object, which is how a request knows that its positions hold. */
  private remember(path: string, documents: readonly TextDocument[]): void {
    const before = this.byPath.get(path);
    const entries = documents.map((document): [string, OpenDocument] => {
      const { uri, version } = document;
      const [old, text] = [before?.get(uri), document.getText()];
      return [uri, old?.version === version && old.text === text ? old : { uri, path, version, text }];
    });
    this.byPath.set(path, new Map(entries));
  }

  private release(uri: string): void {
    const path = pathOfUri(uri);
    this.byPath.delete(path);
    this.workspace.closeDocument(path);
    this.changes.note();
  }
}

/** The library passes over a new version that has no changes, whose diagnostics the editor still waits for. */
function withAChange(params: DidChangeTextDocumentParams): DidChangeTextDocumentParams {
  return params.contentChanges.length > 0 ? params : { ...params, contentChanges: [NO_CHANGE] };
}
