import { env, window } from 'vscode';
import { ExecuteCommandRequest } from 'vscode-languageclient/node';
import { INSERT_TYPEDDICT, type InsertTypedDictArgument } from '../../shared/commands';
import { complain } from './complain';
import type { Server } from './server';

const IDENTIFIER = /^[\p{ID_Start}_]\p{ID_Continue}*$/u;

export async function pasteJson(server: Server): Promise<void> {
  const editor = window.activeTextEditor;
  if (editor?.document.languageId !== 'python') {
    complain('Put the cursor in a Python file first.');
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
  const place = client.code2ProtocolConverter.asTextDocumentPositionParams(editor.document, editor.selection.active);
  const argument: InsertTypedDictArgument = { ...place, json, name };
  try {
    await client.sendRequest(ExecuteCommandRequest.type, { command: INSERT_TYPEDDICT, arguments: [argument] });
  } catch (error) {
    complain(error);
  }
}
