import type {
  NotebookCell,
  NotebookDocumentChangeEvent,
  TextDocumentContentChangeEvent,
  TextDocumentItem,
  VersionedTextDocumentIdentifier,
} from 'vscode-languageserver';
import { type ColumnEncoding, linesOf } from '../syntax/line-map';
import type { Workspace } from '../workspace/workspace';
import type { Changes } from './changes';
import { invalidParams } from './errors';
import { checkedRange, checkedText, checkedUri } from './params';
import { pathOfUri } from './uris';

/** One version of an open file or notebook cell. An edit makes a new one. */
export interface OpenDocument {
  /** As the editor spells it. */
  readonly uri: string;
  /** For a cell, the notebook's. */
  readonly path: string;
  readonly version: number;
  readonly text: string;
}

interface OpenNotebook {
  /** The URIs of the cells in order. The editor's changes count in this list, which may hold cells of any kind. */
  readonly order: string[];
  readonly pythonCells: Map<string, OpenDocument>;
}

/** The texts that the editor holds, kept in step with the workspace. */
export class Documents {
  private readonly files = new Map<string, OpenDocument>();
  private readonly notebooks = new Map<string, OpenNotebook>();

  constructor(
    private readonly workspace: Workspace,
    private readonly changes: Changes,
    private readonly encoding: ColumnEncoding,
  ) {}

  get paths(): string[] {
    return [...this.files.keys(), ...this.notebooks.keys()];
  }

  find(uri: string): OpenDocument | undefined {
    for (const { pythonCells } of this.notebooks.values()) {
      const cell = pythonCells.get(uri);
      if (cell) return cell;
    }
    return this.files.get(pathOfUri(uri));
  }

  /** The cells of an open notebook, or the one document of an open file. */
  at(path: string): OpenDocument[] {
    const notebook = this.notebooks.get(path);
    if (notebook) return notebook.order.flatMap((uri) => notebook.pythonCells.get(uri) ?? []);
    const file = this.files.get(path);
    return file ? [file] : [];
  }

  open(item: TextDocumentItem): void {
    this.setFile(opened(item, pathOfUri(checkedUri(item))));
  }

  change(identifier: VersionedTextDocumentIdentifier, edits: readonly TextDocumentContentChangeEvent[]): void {
    const document = this.files.get(pathOfUri(checkedUri(identifier)));
    // When a document is closed unsaved, VS Code reports its reverting after its closing.
    if (document) this.setFile(this.edited(document, identifier.version, edits));
  }

  close(uri: string): void {
    const path = pathOfUri(uri);
    if (this.files.delete(path)) this.release(path);
  }

  openNotebook(uri: string, cells: readonly NotebookCell[], items: readonly TextDocumentItem[]): void {
    const path = pathOfUri(uri);
    const notebook: OpenNotebook = { order: cells.map((cell) => cell.document), pythonCells: new Map() };
    addCells(notebook, path, items);
    this.notebooks.set(path, notebook);
    this.setNotebook(path);
  }

  changeNotebook(uri: string, { cells }: NotebookDocumentChangeEvent): void {
    const path = pathOfUri(uri);
    const notebook = this.notebooks.get(path);
    if (!notebook) throw invalidParams(`${uri} is not open.`);
    // Running a cell changes only its metadata.
    if (!cells?.structure && !cells?.textContent) return;
    try {
      if (cells.structure) {
        const { array, didOpen, didClose } = cells.structure;
        notebook.order.splice(array.start, array.deleteCount, ...(array.cells ?? []).map((cell) => cell.document));
        for (const closed of didClose ?? []) notebook.pythonCells.delete(closed.uri);
        addCells(notebook, path, didOpen ?? []);
      }
      for (const { document, changes } of cells.textContent ?? []) {
        const cell = notebook.pythonCells.get(document.uri);
        if (cell) notebook.pythonCells.set(cell.uri, this.edited(cell, document.version, changes));
      }
    } finally {
      this.setNotebook(path);
    }
  }

  closeNotebook(uri: string): void {
    const path = pathOfUri(uri);
    if (this.notebooks.delete(path)) this.release(path);
  }

  private edited(
    before: OpenDocument,
    version: number,
    edits: readonly TextDocumentContentChangeEvent[],
  ): OpenDocument {
    if (version < before.version) {
      throw invalidParams(`Version ${version} of ${before.uri} came after version ${before.version}.`);
    }
    let document = before;
    for (const edit of edits) document = { ...document, text: applyEdit(document, edit, this.encoding) };
    return { ...document, version };
  }

  private setFile(document: OpenDocument): void {
    this.files.set(document.path, document);
    this.workspace.setDocument(document.path, document.text);
    this.changes.note(document.path);
  }

  private setNotebook(path: string): void {
    const cells = this.at(path).map(({ uri, text }) => ({ id: uri, text }));
    this.workspace.setNotebook(path, cells);
    this.changes.note(path);
  }

  private release(path: string): void {
    this.workspace.closeDocument(path);
    this.changes.note();
  }
}

function opened({ uri, version, text }: TextDocumentItem, path: string): OpenDocument {
  return { uri, path, version, text: checkedText(text, "The document's text") };
}

function addCells(notebook: OpenNotebook, path: string, items: readonly TextDocumentItem[]): void {
  for (const item of items) if (item.languageId === 'python') notebook.pythonCells.set(item.uri, opened(item, path));
}

function applyEdit(document: OpenDocument, edit: { range?: unknown; text: unknown }, encoding: ColumnEncoding): string {
  const text = checkedText(edit.text, "A change's text");
  if (edit.range === undefined || edit.range === null) return text;
  const range = checkedRange(edit.range);
  const lines = linesOf(document);
  const ends = [lines.offsetAt(range.start, encoding), lines.offsetAt(range.end, encoding)];
  return document.text.slice(0, Math.min(...ends)) + text + document.text.slice(Math.max(...ends));
}
