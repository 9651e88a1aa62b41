// Each handler converts, calls a feature and converts back.
import type {
  CodeActionParams,
  CompletionParams,
  ExecuteCommandParams,
  ReferenceParams,
  RenameParams,
  SemanticTokensParams,
  TextDocumentPositionParams,
  WorkDoneProgressParams,
  WorkspaceSymbolParams,
} from 'vscode-languageserver';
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
import { codeActions } from './code-actions';
import { executeCommand } from './commands';
import type { Cancellation } from './connection';
import type { DiskWatcher } from './disk-watcher';
import { ErrorCode, ProtocolError, unlessRefused } from './errors';
import { toLspDefinition, toLspHighlights, toLspLocations, toLspSymbols } from './locations';
import { runWork } from './long-work';
import { toMarkup } from './markup';
import { checkedText, checkedUri } from './params';
import { type Cursor, cursorOf, subjectOf } from './places';
import { ProgressRunner } from './progress';
import { toLspRename } from './rename';
import { toLspTokens } from './semantic-tokens';
import type { Session } from './session';
import { isAskedFor, toLspCompletions, toLspSignatureHelp } from './suggestions';

export function serveFeatures(session: Session, disk: DiskWatcher): void {
  serveCursorFeatures(session);
  serveSearches(session, disk);
  serveTokens(session);
  const { connection } = session;
  connection.onRequest('textDocument/codeAction', (params: CodeActionParams, cancellation) =>
    runWork(
      session,
      cancellation,
      whileUnedited(session, params.textDocument, () => codeActions(session, params)),
    ),
  );
  connection.onRequest('workspace/executeCommand', (params: ExecuteCommandParams) => executeCommand(session, params));
}

function serveCursorFeatures(session: Session): void {
  const { connection, client, workspace } = session;
  const atCursor = (name: string, answer: (cursor: Cursor) => unknown): void =>
    connection.onRequest(`textDocument/${name}`, (params: TextDocumentPositionParams) =>
      answer(cursorOf(session, params)),
    );

  atCursor('hover', ({ file, view, offset }) => {
    const found = hover(workspace, file, offset);
    return found && { range: view.rangeOf(found.span), contents: toMarkup(found.blocks, client.hoverFormat) };
  });
  connection.onRequest('textDocument/completion', (params: CompletionParams) => {
    const { file, view, offset } = cursorOf(session, params);
    return toLspCompletions(client, view, file.text, complete(workspace, file, offset, isAskedFor(params)));
  });
  atCursor('signatureHelp', ({ file, offset }) => {
    const found = signatureHelp(workspace, file, offset);
    return found && toLspSignatureHelp(client, found);
  });
  atCursor('definition', ({ file, view, offset }) => {
    const found = definition(workspace, file, offset);
    return found && toLspDefinition(session, view, found);
  });
  // An empty list, unlike null, would keep VS Code from asking the user's other server.
  atCursor('documentHighlight', ({ file, view, offset }) =>
    nonEmpty(toLspHighlights(view, highlights(workspace, file, offset))),
  );
  atCursor('prepareRename', ({ file, view, offset }) => {
    const found = prepareRename(workspace, file, offset);
    if (!found) return null;
    const { span, placeholder } = unlessRefused(found);
    return { range: view.rangeOf(span), placeholder };
  });
}

function serveSearches(session: Session, disk: DiskWatcher): void {
  const { connection, workspace } = session;
  const progress = new ProgressRunner(session);
  const search = (
    title: string,
    params: TextDocumentPositionParams & WorkDoneProgressParams,
    cancellation: Cancellation,
    work: (cursor: Cursor) => Work<unknown>,
  ): Promise<unknown> => {
    // Places found in an out-of-date copy of a closed file would be wrong, and a rename would spoil that file.
    disk.poll();
    const start = whileUnedited(session, params.textDocument, () => work(cursorOf(session, params)));
    return progress.run(title, params, cancellation, start);
  };

  connection.onRequest('textDocument/references', (params: ReferenceParams, cancellation) =>
    search('Finding references', params, cancellation, function* ({ file, offset }) {
      const includeDeclaration = !isTable(params.context) || params.context.includeDeclaration;
      return nonEmpty(toLspLocations(session, yield* references(workspace, file, offset, includeDeclaration)));
    }),
  );
  connection.onRequest('textDocument/rename', (params: RenameParams, cancellation) =>
    search('Renaming the key', params, cancellation, function* ({ file, offset }) {
      const result = yield* rename(workspace, file, offset, checkedText(params.newName, 'The new name'));
      return result && toLspRename(session, unlessRefused(result));
    }),
  );
  connection.onRequest('workspace/symbol', (params: WorkspaceSymbolParams, cancellation) =>
    progress.run('Finding keys', params, cancellation, function* () {
      return toLspSymbols(session, yield* workspaceSymbols(workspace, checkedText(params.query, 'The query')));
    }),
  );
}

function serveTokens(session: Session): void {
  const { connection, client, workspace, documents, changes } = session;
  const coloured = new Set<string>();
  connection.onRequest('textDocument/semanticTokens/full', (params: SemanticTokensParams, cancellation) =>
    runWork(
      session,
      cancellation,
      whileUnedited(session, params.textDocument, function* () {
        const { file, view } = subjectOf(session, params.textDocument);
        coloured.add(view.uri);
        return toLspTokens(view, yield* keyTokens(workspace, file));
      }),
    ),
  );
  if (!client.refreshesTokens) return;

  // An editor asks again by itself only for the document that was edited.
  const refresh = connection.coalesced('workspace/semanticTokens/refresh');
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
    if (documents.find(uri) !== asked) throw new ProtocolError(ErrorCode.contentModified, 'The document has changed.');
    return start();
  };
}

function nonEmpty<Item>(items: Item[]): Item[] | null {
  return items.length > 0 ? items : null;
}
