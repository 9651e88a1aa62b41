// Each handler converts, calls a feature and converts back.
import type { TextDocumentPositionParams } from 'vscode-languageserver';
import { isTable } from '../../../shared/settings';
import { complete } from '../features/completion';
import { definition } from '../features/definition';
import { highlights } from '../features/highlights';
import { hover } from '../features/hover';
import { references } from '../features/references';
import { prepareRename, rename } from '../features/rename';
import type { Work } from '../features/results';
import { keyTokens } from '../features/semantic-tokens';
import { signatureHelp } from '../features/signature-help';
import { workspaceSymbols } from '../features/symbols';
import { codeActions, resolvedAction } from './code-actions';
import { executeCommand } from './commands';
import type { DiskWatcher } from './disk-watcher';
import { contentModified, unlessRefused } from './errors';
import { toLspDefinition, toLspHighlights, toLspLocations, toLspSymbols } from './locations';
import { runWork } from './long-work';
import { toMarkup } from './markup';
import { coalesced, guarded, type Handler } from './notices';
import { checkedText, checkedUri } from './params';
import { type Cursor, cursorOf, subjectOf } from './places';
import { runWithProgress } from './progress';
import { toLspRename } from './rename';
import { toLspTokens } from './semantic-tokens';
import type { Session } from './session';
import { isAskedFor, toLspCompletions, toLspSignatureHelp } from './suggestions';

export function serveFeatures(session: Session, disk: DiskWatcher): void {
  serveCursorFeatures(session);
  serveSearches(session, disk);
  serveTokens(session);
  const { connection } = session;
  connection.onCodeAction(
    guarded(connection, (params, token) => {
      const start = whileUnedited(session, params.textDocument, () => codeActions(session, params));
      return runWork(session, [token], start);
    }),
  );
  connection.onCodeActionResolve(guarded(connection, (action) => resolvedAction(session, action)));
  connection.onExecuteCommand(guarded(connection, (params) => executeCommand(session, params)));
}

function serveCursorFeatures(session: Session): void {
  const { connection, client, workspace } = session;
  const atCursor = <Result>(answer: (cursor: Cursor) => Result): Handler<TextDocumentPositionParams, Result> =>
    guarded(connection, (params) => answer(cursorOf(session, params)));

  connection.onHover(
    atCursor(({ file, view, offset }) => {
      const found = hover(workspace, file, offset);
      return found && { range: view.rangeOf(found.span), contents: toMarkup(found.blocks, client.hoverFormat) };
    }),
  );
  connection.onCompletion(
    guarded(connection, (params) => {
      const { file, view, offset } = cursorOf(session, params);
      return toLspCompletions(client, view, file.text, complete(workspace, file, offset, isAskedFor(params)));
    }),
  );
  connection.onSignatureHelp(
    atCursor(({ file, offset }) => {
      const found = signatureHelp(workspace, file, offset);
      return found && toLspSignatureHelp(client, found);
    }),
  );
  connection.onDefinition(
    atCursor(({ file, view, offset }) => {
      const found = definition(workspace, file, offset);
      return found && toLspDefinition(session, view, found);
    }),
  );
  // An empty list, unlike null, would keep VS Code from asking the user's other server.
  connection.onDocumentHighlight(
    atCursor(({ file, view, offset }) => nonEmpty(toLspHighlights(view, highlights(workspace, file, offset)))),
  );
  connection.onPrepareRename(
    atCursor(({ file, view, offset }) => {
      const found = prepareRename(workspace, file, offset);
      if (!found) return null;
      const { span, placeholder } = unlessRefused(found);
      return { range: view.rangeOf(span), placeholder };
    }),
  );
}

function serveSearches(session: Session, disk: DiskWatcher): void {
  const { connection, workspace } = session;
  const search = <Params extends TextDocumentPositionParams, Result>(
    title: string,
    work: (cursor: Cursor, params: Params) => Work<Result>,
  ): Handler<Params, Result> =>
    guarded(connection, (params, token, progress) => {
      // Places found in an out-of-date copy of a closed file would be wrong, and a rename would spoil that file.
      disk.poll();
      const start = whileUnedited(session, params.textDocument, () => work(cursorOf(session, params), params));
      return runWithProgress(session, title, { token, progress }, start);
    });

  connection.onReferences(
    search('Finding references', function* ({ file, offset }, { context }) {
      const includeDeclaration = !isTable(context) || context.includeDeclaration;
      return nonEmpty(toLspLocations(session, yield* references(workspace, file, offset, includeDeclaration)));
    }),
  );
  connection.onRenameRequest(
    search('Renaming the key', function* ({ file, offset }, { newName }) {
      const result = yield* rename(workspace, file, offset, checkedText(newName, 'The new name'));
      return result && toLspRename(session, unlessRefused(result));
    }),
  );
  connection.onWorkspaceSymbol(
    guarded(connection, ({ query }, token, progress) =>
      runWithProgress(session, 'Finding keys', { token, progress }, function* () {
        return toLspSymbols(session, yield* workspaceSymbols(workspace, checkedText(query, 'The query')));
      }),
    ),
  );
}

function serveTokens(session: Session): void {
  const { connection, client, workspace, documents, changes } = session;
  const coloured = new Set<string>();
  connection.languages.semanticTokens.on(
    guarded(connection, ({ textDocument }, token) => {
      const start = whileUnedited(session, textDocument, function* () {
        const { file, view } = subjectOf(session, textDocument);
        coloured.add(view.uri);
        return toLspTokens(view, yield* keyTokens(workspace, file));
      });
      return runWork(session, [token], start);
    }),
  );
  if (!client.refreshesTokens) return;

  // An editor asks again by itself only for the document that was edited.
  const refresh = coalesced(session, () => connection.languages.semanticTokens.refresh());
  changes.listen((editedPath) => {
    for (const uri of coloured) if (!documents.find(uri)) coloured.delete(uri);
    if (coloured.size > 1 || [...coloured].some((uri) => documents.find(uri)?.path !== editedPath)) refresh();
  });
}

/** Work may start again after a change elsewhere, but the positions of a request do not outlive its own document. */
function whileUnedited<Result>({ documents }: Session, textDocument: unknown, start: () => Result): () => Result {
  const uri = checkedUri(textDocument);
  const asked = documents.find(uri);
  return () => {
    if (documents.find(uri) !== asked) throw contentModified();
    return start();
  };
}

function nonEmpty<Item>(items: Item[]): Item[] | null {
  return items.length > 0 ? items : null;
}
