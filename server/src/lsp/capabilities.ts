import {
  type ClientCapabilities,
  CompletionItemKind,
  type MarkupKind,
  type ServerCapabilities,
  SymbolKind,
  TextDocumentSyncKind,
} from 'vscode-languageserver';
import { APPLY_EDIT, INSERT_TYPEDDICT } from '../../../shared/commands';
import type { ColumnEncoding } from '../syntax/line-map';
import { TOKEN_LEGEND } from './semantic-tokens';

/** What the editor has said that it can do. */
export interface ClientSupport {
  readonly encoding: ColumnEncoding;
  readonly pullsDiagnostics: boolean;
  readonly refreshesDiagnostics: boolean;
  readonly refreshesTokens: boolean;
  readonly answersConfiguration: boolean;
  readonly registersConfiguration: boolean;
  readonly watchesFiles: boolean;
  readonly showsProgress: boolean;
  readonly versionedEdits: boolean;
  /** Whether it asks the user before it applies a rename's edits that need confirmation. */
  readonly confirmsEdits: boolean;
  readonly relatedInformation: boolean;
  readonly snippets: boolean;
  readonly labelDetails: boolean;
  readonly definitionLinks: boolean;
  readonly parameterOffsets: boolean;
  readonly preparesRename: boolean;
  /** Without these, a code action must be a command. */
  readonly actionLiterals: boolean;
  /** It asks for the edit of a code action once the user has chosen it. */
  readonly resolvesEdits: boolean;
  readonly keySymbolKind: SymbolKind;
  readonly valueItemKind: CompletionItemKind;
  readonly hoverFormat: MarkupKind;
  readonly completionFormat: MarkupKind;
  readonly signatureFormat: MarkupKind;
}

export function readClientSupport({ general, workspace, textDocument, window }: ClientCapabilities): ClientSupport {
  const completion = textDocument?.completion?.completionItem;
  const signature = textDocument?.signatureHelp?.signatureInformation;
  return {
    encoding: preferred<ColumnEncoding>(general?.positionEncodings, ['utf-16', 'utf-8', 'utf-32']),
    pullsDiagnostics: Boolean(textDocument?.diagnostic),
    refreshesDiagnostics: workspace?.diagnostics?.refreshSupport === true,
    refreshesTokens: workspace?.semanticTokens?.refreshSupport === true,
    answersConfiguration: workspace?.configuration === true,
    registersConfiguration: workspace?.didChangeConfiguration?.dynamicRegistration === true,
    watchesFiles: workspace?.didChangeWatchedFiles?.dynamicRegistration === true,
    showsProgress: window?.workDoneProgress === true,
    versionedEdits: workspace?.workspaceEdit?.documentChanges === true,
    confirmsEdits:
      workspace?.workspaceEdit?.documentChanges === true &&
      Boolean(workspace.workspaceEdit.changeAnnotationSupport) &&
      textDocument?.rename?.honorsChangeAnnotations === true,
    relatedInformation:
      (textDocument?.diagnostic?.relatedInformation ?? textDocument?.publishDiagnostics?.relatedInformation) === true,
    snippets: completion?.snippetSupport === true,
    labelDetails: completion?.labelDetailsSupport === true,
    definitionLinks: textDocument?.definition?.linkSupport === true,
    parameterOffsets: signature?.parameterInformation?.labelOffsetSupport === true,
    preparesRename: textDocument?.rename?.prepareSupport === true,
    actionLiterals: Boolean(textDocument?.codeAction?.codeActionLiteralSupport),
    resolvesEdits: Boolean(
      textDocument?.codeAction?.dataSupport && textDocument.codeAction.resolveSupport?.properties.includes('edit'),
    ),
    // An editor that lists no kinds knows only those of the protocol's first version.
    keySymbolKind: lists(workspace?.symbol?.symbolKind?.valueSet, SymbolKind.Key) ? SymbolKind.Key : SymbolKind.Field,
    valueItemKind: lists(textDocument?.completion?.completionItemKind?.valueSet, CompletionItemKind.EnumMember)
      ? CompletionItemKind.EnumMember
      : CompletionItemKind.Value,
    hoverFormat: preferredFormat(textDocument?.hover?.contentFormat),
    completionFormat: preferredFormat(completion?.documentationFormat),
    signatureFormat: preferredFormat(signature?.documentationFormat),
  };
}

/** The editor's first choice among ours, or else our first. */
function preferred<Choice extends string>(offered: unknown, known: readonly [Choice, ...Choice[]]): Choice {
  const isKnown = (choice: unknown): choice is Choice => known.some((each) => each === choice);
  return (Array.isArray(offered) ? offered.find(isKnown) : undefined) ?? known[0];
}

function lists(offered: unknown, kind: number): boolean {
  return Array.isArray(offered) && offered.includes(kind);
}

function preferredFormat(offered: unknown): MarkupKind {
  return preferred<MarkupKind>(offered, ['plaintext', 'markdown']);
}

export function serverCapabilities(client: ClientSupport): ServerCapabilities {
  return {
    positionEncoding: client.encoding,
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    notebookDocumentSync: { notebookSelector: [{ notebook: '*', cells: [{ language: 'python' }] }] },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
    ...(client.pullsDiagnostics && {
      diagnosticProvider: { identifier: 'dictshape', interFileDependencies: true, workspaceDiagnostics: false },
    }),
    hoverProvider: true,
    completionProvider: { triggerCharacters: ['"', "'", '['] },
    signatureHelpProvider: { triggerCharacters: ['(', ','] },
    definitionProvider: true,
    documentHighlightProvider: true,
    referencesProvider: { workDoneProgress: true },
    workspaceSymbolProvider: { workDoneProgress: true },
    semanticTokensProvider: { legend: TOKEN_LEGEND, full: true },
    renameProvider: client.preparesRename ? { prepareProvider: true, workDoneProgress: true } : true,
    codeActionProvider: client.actionLiterals
      ? {
          codeActionKinds: ['quickfix', 'refactor.extract', 'refactor.rewrite'],
          ...(client.resolvesEdits && { resolveProvider: true }),
        }
      : true,
    executeCommandProvider: { commands: client.actionLiterals ? [INSERT_TYPEDDICT] : [INSERT_TYPEDDICT, APPLY_EDIT] },
  };
}
