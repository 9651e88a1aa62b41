import type { Command, ExecuteCommandParams, WorkspaceEdit } from 'vscode-languageserver';
import { APPLY_EDIT, INSERT_TYPEDDICT, type InsertTypedDictArgument } from '../../../shared/commands';
import { isTable } from '../../../shared/settings';
import { addDefinitionsAt } from '../features/actions/source/definitions';
import type { FileEdits } from '../features/results';
import { rereadEditedFiles, toWorkspaceEdit } from './edits';
import { invalidParams, refusal, unlessRefused } from './errors';
import { checkedText } from './params';
import { cursorOf } from './places';
import type { Session } from './session';

/** The argument of `APPLY_EDIT`, which the editor hands back as it got it. */
interface EditArgument {
  readonly label: string;
  readonly edit: WorkspaceEdit;
  /** The version of each document that the edit changes, or null for a closed one. */
  readonly versions: Record<string, number | null>;
}

/** A code action for an editor that takes only commands. */
export function toEditCommand(session: Session, title: string, edit: WorkspaceEdit): Command {
  const uris = edit.documentChanges?.flatMap((each) => ('textDocument' in each ? each.textDocument.uri : []));
  const versions = (uris ?? Object.keys(edit.changes ?? {})).map((uri) => [uri, versionOf(session, uri)] as const);
  const argument: EditArgument = { label: title, edit, versions: Object.fromEntries(versions) };
  return { title, command: APPLY_EDIT, arguments: [argument] };
}

export async function executeCommand(session: Session, params: ExecuteCommandParams): Promise<void> {
  const argument: unknown = params.arguments?.[0];
  if (params.command === APPLY_EDIT) return applyAction(session, argument);
  if (params.command !== INSERT_TYPEDDICT) {
    throw invalidParams(`The commands are ${INSERT_TYPEDDICT} and ${APPLY_EDIT}.`);
  }
  if (!isTable(argument)) throw invalidParams('The command takes {textDocument, position, json, name}.');
  const changes = await typedDictEdits(session, argument as unknown as InsertTypedDictArgument);
  return applyEdit(session, 'Paste JSON as TypedDict', unlessRefused(toWorkspaceEdit(session, [changes])));
}

function applyAction(session: Session, argument: unknown): Promise<void> {
  if (!isTable(argument) || !isTable(argument.edit))
    throw invalidParams('The command takes what its code action gave.');
  const versions = Object.entries(isTable(argument.versions) ? argument.versions : {});
  if (versions.some(([uri, version]) => versionOf(session, uri) !== version)) {
    throw refusal('The document has changed since this action was offered. Ask for it again.');
  }
  return applyEdit(session, checkedText(argument.label, 'The label'), argument.edit);
}

function versionOf({ documents }: Session, uri: string): number | null {
  return documents.find(uri)?.version ?? null;
}

async function applyEdit({ connection }: Session, label: string, edit: WorkspaceEdit): Promise<void> {
  const answer: unknown = await connection.workspace.applyEdit({ label, edit });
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
