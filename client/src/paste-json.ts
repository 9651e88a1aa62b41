import { Position, type TextDocument, env, window } from 'vscode';
import { ExecuteCommandRequest } from 'vscode-languageclient/node';
import { INSERT_TYPEDDICT, type InsertTypedDictArgument } from '../../shared/commands';
import { complain } from './complain';
import type { Server } from './server';

const IDENTIFIER = /^[\p{ID_Start}_]\p{ID_Continue}*$/u;

/** The cursor, or the end of a notebook's cell that is selected but not being edited. */
function pastePlace(): { document: TextDocument; position: Position } | undefined {
  const { activeTextEditor: editor, activeNotebookEditor: book } = window;
  const cell = book?.selection.isEmpty === false ? book.notebook.cellAt(book.selection.start).document : undefined;
  if (cell && cell !== editor?.document && book?.notebook.notebookType !== 'interactive') {
    return { document: cell, position: cell.validatePosition(new Position(cell.lineCount, 0)) };
  }
  return editor && { document: editor.document, position: editor.selection.active };
}

export async function pasteJson(server: Server): Promise<void> {
  const target = pastePlace();
  if (target?.document.languageId !== 'python') {
    complain('Put the cursor in a Python file or cell first.');
    return;
  }
  const json = await env.clipboard.readText();
  if (json.trim() === '') {
    complain('The clipboard holds no text. Copy some JSON first.');
    return;
  }

  const name = await window.showInputBox({
    title: 'Paste JSON as TypedDict',
    prompt: 'The name of the class',
    value: 'Payload',
    validateInput: (text) => (IDENTIFIER.test(text) ? undefined : 'That is not a Python name.'),
  });
  if (name === undefined) return;

  const client = await server.client();
  if (!client) {
    complain('The server is not running. Run "dictshape: Restart Server".');
    return;
  }
  const place = client.code2ProtocolConverter.asTextDocumentPositionParams(target.document, target.position);
  const argument: InsertTypedDictArgument = { ...place, json, name };
  try {
    await client.sendRequest(ExecuteCommandRequest.type, { command: INSERT_TYPEDDICT, arguments: [argument] });
  } catch (error) {
    complain(error);
  }
}
