import type { LspClient } from '../support/lsp-client';

export const NOTEBOOK = 'study.ipynb';

export const cellUri = (id: string) => `vscode-notebook-cell:/study.ipynb#${id}`;

/** Cells by their ids. One whose id is `notes` is Markdown. */
export function cellsOf(texts: Record<string, string>) {
  const items = Object.entries(texts).map(([id, text]) => {
    return { uri: cellUri(id), languageId: id === 'notes' ? 'markdown' : 'python', version: 1, text };
  });
  return {
    items,
    cells: items.map(({ uri, languageId }) => ({ kind: languageId === 'python' ? 2 : 1, document: uri })),
  };
}

export function openNotebook(client: LspClient, texts: Record<string, string>) {
  const { items, cells } = cellsOf(texts);
  const notebookDocument = { uri: client.uri(NOTEBOOK), notebookType: 'jupyter-notebook', version: 1, cells };
  client.notify('notebookDocument/didOpen', { notebookDocument, cellTextDocuments: items });
}
