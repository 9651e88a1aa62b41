// VS Code merges the completions and hovers of several servers, but takes colours and renames from just one.
import {
  CancellationError,
  type Disposable,
  languages,
  type RenameProvider,
  type TextDocument,
  window,
  WorkspaceEdit,
} from 'vscode';
import {
  type FeatureState,
  type LanguageClient,
  type Middleware,
  RenameRequest,
  SemanticTokensRegistrationType,
  type ServerCapabilities,
  type StaticFeature,
} from 'vscode-languageclient/node';
import { complain } from './complain';
import { PYTHON_DOCUMENTS } from './documents';

/** Often enough to get ahead of a server that has just started, and seldom enough to cost nothing. */
const RENAME_REFRESH_MS = 1000;

export const onlyPythonTokens: Middleware['provideDocumentSemanticTokens'] = (document, token, next) =>
  languages.match(PYTHON_DOCUMENTS, document) > 0 ? next(document, token) : null;

export class BesideOtherServers implements StaticFeature {
  private subscription: Disposable | undefined;
  private readonly renamers: Disposable[] = [];

  constructor(private readonly client: LanguageClient) {}

  fillClientCapabilities(): void {
    // It only reorders what the standard features register.
  }

  initialize(capabilities: ServerCapabilities): void {
    this.colourLast(capabilities);
    this.renameFirst();
  }

  getState(): FeatureState {
    return { kind: 'static' };
  }

  clear(): void {
    this.subscription?.dispose();
    for (const renamer of this.renamers.splice(0)) renamer.dispose();
  }

  /** Our colours for keys must not replace another server's for the whole file. `*` ranks below any language. */
  private colourLast({ semanticTokensProvider }: ServerCapabilities): void {
    if (!semanticTokensProvider) return;
    const feature = this.client.getFeature(SemanticTokensRegistrationType.method);
    feature.clear();
    feature.register({ id: 'colour-last', registerOptions: { ...semanticTokensProvider, documentSelector: ['*'] } });
  }

  /**
   * A general server takes a key's declaration for an attribute, and renames it without its uses. We decline whatever
   * is not a key, so we must be asked first, and VS Code first asks whoever registered last.
   */
  private renameFirst(): void {
    const standard = (document: TextDocument): RenameProvider | undefined =>
      this.client.getFeature(RenameRequest.method).getProvider(document);
    const provider: RenameProvider = {
      async prepareRename(document, position, token) {
        try {
          return await standard(document)?.prepareRename?.(document, position, token);
        } catch {
          return undefined; // If no other server takes it either, the standard provider says why.
        }
      },
      async provideRenameEdits(document, position, newName, token) {
        try {
          return await standard(document)?.provideRenameEdits(document, position, newName, token);
        } catch (error) {
          // To throw would pass the rename that we have refused on to the other server.
          if (!(error instanceof CancellationError)) complain(error);
          return new WorkspaceEdit();
        }
      },
    };
    let registeredAt = 0;
    this.subscription = window.onDidChangeTextEditorSelection(({ textEditor }) => {
      if (textEditor.document.languageId !== 'python' || Date.now() - registeredAt < RENAME_REFRESH_MS) return;
      registeredAt = Date.now();
      // The last registration stays, since the window may have begun a rename before it hears of the new one.
      if (this.renamers.length > 1) this.renamers.shift()?.dispose();
      this.renamers.push(languages.registerRenameProvider(PYTHON_DOCUMENTS, provider));
    });
  }
}
