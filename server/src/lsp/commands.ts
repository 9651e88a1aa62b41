import type { ExecuteCommandParams } from 'vscode-languageserver';
import { INSERT_TYPEDDICT, type InsertTypedDictArgument } from '../../../shared/commands';
import { isTable } from '../../../shared/settings';
import { addDefinitionsAt } from '../features/actions/source/definitions';
import type { FileEdits } from '../features/results';
import { rereadEditedFiles, toWorkspaceEdit } from './edits';
import { invalidParams, refusal, unlessRefused } from './errors';
import { checkedText } from './params';
import { cursorOf } from './places';
import type { Session } from './session';

export async function executeCommand(session: Session, params: ExecuteCommandParams): Promise<void> {
  if (params.command !== INSERT_TYPEDDICT) throw invalidParams(`The only command is ${INSERT_TYPEDDICT}.`);
  const argument: unknown = params.arguments?.[0];
  if (!isTable(argument)) throw invalidParams('The command takes {textDocument, position, json, name}.');

  const changes = await typedDictEdits(session, argument as unknown as InsertTypedDictArgument);
  const edit = unlessRefused(toWorkspaceEdit(session, [changes]));
  const answer = await session.connection.request('workspace/applyEdit', { label: 'Paste JSON as TypedDict', edit });
  if (isTable(answer) && answer.applied === false) throw refusal('The editor did not apply the edit.');
}

async function typedDictEdits(session: Session, argument: InsertTypedDictArgument): Promise<FileEdits> {
  const json = checkedText(argument.json, 'The JSON');
  const name = checkedText(argument.name ?? '', 'The name');
  const { InputError, typedDictsFromJson } = await import('../generate');
  rereadEditedFiles(session, [cursorOf(session, argument)]);
  const { file, offset } = cursorOf(session, argument);
  try {
    return addDefinitionsAt(
      file,
      offset,
      (options, taken) => typedDictsFromJson(json, { ...options, taken, name }).text,
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { line, column = 1 } = error.position ?? {};
    const place = line === undefined ? '' : ` at line ${line}, column ${column}`;
    throw refusal(`The JSON cannot be read${place}. ${error.message}`);
  }
}
