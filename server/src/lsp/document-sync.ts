import type {
  DidChangeNotebookDocumentParams,
  DidChangeTextDocumentParams,
  DidCloseNotebookDocumentParams,
  DidCloseTextDocumentParams,
  DidOpenNotebookDocumentParams,
  DidOpenTextDocumentParams,
} from 'vscode-languageserver';
import type { DiskWatcher } from './disk-watcher';
import { checkedUri } from './params';
import type { Session } from './session';

export function syncDocuments({ connection, documents }: Session, disk: DiskWatcher): void {
  connection.onNotification('textDocument/didOpen', ({ textDocument }: DidOpenTextDocumentParams) => {
    disk.pollSoon();
    documents.open(textDocument);
  });
  connection.onNotification('textDocument/didChange', (params: DidChangeTextDocumentParams) =>
    documents.change(params.textDocument, params.contentChanges),
  );
  connection.onNotification('textDocument/didSave', () => disk.pollSoon());
  connection.onNotification('textDocument/didClose', ({ textDocument }: DidCloseTextDocumentParams) =>
    documents.close(checkedUri(textDocument)),
  );

  connection.onNotification('notebookDocument/didOpen', (params: DidOpenNotebookDocumentParams) => {
    disk.pollSoon();
    const { notebookDocument, cellTextDocuments } = params;
    documents.openNotebook(checkedUri(notebookDocument), notebookDocument.cells, cellTextDocuments);
  });
  connection.onNotification('notebookDocument/didChange', (params: DidChangeNotebookDocumentParams) =>
    documents.changeNotebook(checkedUri(params.notebookDocument), params.change),
  );
  connection.onNotification('notebookDocument/didClose', ({ notebookDocument }: DidCloseNotebookDocumentParams) =>
    documents.closeNotebook(checkedUri(notebookDocument)),
  );
}
