import {
  DidChangeConfigurationNotification,
  DidChangeWorkspaceFoldersNotification,
  type InitializeParams,
  RegistrationRequest,
} from 'vscode-languageserver';
import { SELECTED_PYTHON, SETTINGS_SECTION } from '../../../shared/commands';
import { isTable, parseSettings } from '../../../shared/settings';
import { isAbsolute, normalizePath } from '../workspace/paths';
import { logFailure, logIfFails, showWarning } from './notices';
import { checkedUri } from './params';
import type { Session } from './session';
import { pathOfUri, uriOfPath } from './uris';

/** How long answers wait for the editor's settings. Past it they go out with the settings known so far. */
const SETTINGS_WAIT_MS = 2000;

/** The editor's folders and settings, and the telling of what is wrong with them or with a `pyproject.toml`. */
export class Configuration {
  /** The URI of each folder, by its path. */
  private readonly folders = new Map<string, string>();
  private readonly initial: unknown;
  private pushed: unknown;
  /** By folder. The settings for files outside every folder are under `undefined`. */
  private pulled = new Map<string | undefined, unknown>();
  private readonly applied = new Map<string | undefined, string>();
  private editorProblems: string[] = [];
  private shownProblems = new Set<string>();
  private readonly loggedEnvironments = new Set<string | undefined>();
  private pulls = 0;
  private answered = 0;

  constructor(
    private readonly session: Session,
    params: InitializeParams,
  ) {
    const { connection } = session;
    const options: unknown = params.initializationOptions;
    this.initial = sectionOf(options) ?? options;
    this.setFolders(initialFolders(params), []);
    this.apply();

    connection.onDidChangeConfiguration(({ settings }) => {
      this.pushed = sectionOf(settings);
      this.refresh();
    });
    // The library's own event throws for an editor that has not declared workspace folders.
    connection.onNotification(DidChangeWorkspaceFoldersNotification.type, ({ event }) => {
      this.setFolders(event.added.map(checkedUri), event.removed.map(checkedUri));
      this.refresh();
    });
  }

  watch(): void {
    const { connection, client } = this.session;
    if (client.registersConfiguration) {
      const { method } = DidChangeConfigurationNotification.type;
      const registrations = [{ id: method, method, registerOptions: { section: SETTINGS_SECTION } }];
      logIfFails(
        connection,
        'Watching the settings',
        connection.sendRequest(RegistrationRequest.type, { registrations }),
      );
    }
    this.refresh();
  }

  /** Shows each problem once, and again only if it comes back after it was mended. */
  showProblems(): void {
    const { connection, workspace, baselines, documents } = this.session;
    const problems = new Map<string, string[]>();
    const editor = this.editorProblems.map((message) => ({ path: undefined, message }));
    const ofBaselines = baselines.problems(documents.paths.flatMap((path) => workspace.settings(path).baseline ?? []));
    for (const { path, message } of [...editor, ...workspace.configurationProblems(), ...ofBaselines]) {
      const place = path ?? "the editor's settings";
      problems.set(place, [...(problems.get(place) ?? []), message]);
    }
    const messages = [...problems].map(([place, all]) => `dictshape: in ${place}: ${[...new Set(all)].join(' ')}`);
    for (const message of messages) {
      if (this.shownProblems.has(message)) continue;
      showWarning(connection, message);
      connection.console.warn(message);
    }
    this.shownProblems = new Set(messages);
  }

  /** The first thing to look for in the log when a package's keys are missing. */
  logEnvironment(path: string): void {
    const { connection, workspace } = this.session;
    const prefix = workspace.environment(path)?.prefix;
    if (this.loggedEnvironments.has(prefix)) return;
    this.loggedEnvironments.add(prefix);
    connection.console.info(`${path} uses ${prefix ? `the Python environment ${prefix}` : 'no Python environment'}.`);
  }

  private setFolders(added: readonly string[], removed: readonly string[]): void {
    const { workspace, changes } = this.session;
    for (const path of removed.map(pathOfUri)) {
      this.folders.delete(path);
      this.applied.delete(path);
    }
    for (const uri of added) if (isAbsolute(pathOfUri(uri))) this.folders.set(pathOfUri(uri), uri);
    workspace.setFolders([...this.folders.keys()]);
    changes.note();
  }

  /** Asks for the settings. Nothing is answered or published meanwhile, since it could be wrong under them. */
  private refresh(): void {
    const { connection, lifeCycle, client } = this.session;
    if (!client.answersConfiguration) {
      this.apply();
      return;
    }
    const scopes = [undefined, ...this.folders.keys()];
    const items = [undefined, ...this.folders.values()].map((scopeUri) => ({ scopeUri, section: SETTINGS_SECTION }));
    const pull = ++this.pulls;
    // An editor that has not yet answered an earlier request has already used up its wait.
    const release = this.answered === pull - 1 ? lifeCycle.hold() : (): void => undefined;
    const timer = setTimeout(release, SETTINGS_WAIT_MS);
    connection.workspace
      .getConfiguration(items)
      .catch((error: unknown) => logFailure(connection, 'Asking for the settings', error))
      .then((answers) => {
        if (pull < this.answered) return;
        this.answered = pull;
        this.pulled = new Map(scopes.map((scope, index) => [scope, Array.isArray(answers) ? answers[index] : null]));
        this.apply();
      })
      .catch((error: unknown) => logFailure(connection, 'Applying the settings', error))
      .finally(() => {
        clearTimeout(timer);
        release();
      });
  }

  private apply(): void {
    const { workspace, changes } = this.session;
    this.editorProblems = [];
    for (const folder of [undefined, ...this.folders.keys()]) {
      // An answer replaces what was pushed: VS Code pushes every default, which would override `pyproject.toml`.
      const { python, table } = this.combine([this.initial, this.pulled.get(folder) ?? this.pushed]);
      const { settings, problems } = parseSettings(table, 'editor');
      this.editorProblems.push(...problems);
      // To set even the same settings would cost the workspace its caches.
      const signature = JSON.stringify({ python, settings });
      if (signature === (this.applied.get(folder) ?? JSON.stringify({ settings: {} }))) continue;
      this.applied.set(folder, signature);
      workspace.setOverrides(settings, folder);
      workspace.setSelectedPython(python, folder);
      changes.note();
    }
  }

  /** Later layers win, where they say anything. */
  private combine(layers: readonly unknown[]): { python: string | undefined; table: Record<string, unknown> } {
    const entries = layers.flatMap((layer) => {
      if (isTable(layer)) return Object.entries(layer).filter(([, value]) => value !== null);
      // Lua writes an empty table as an empty list.
      const isEmpty = layer === undefined || layer === null || (Array.isArray(layer) && layer.length === 0);
      if (!isEmpty) this.editorProblems.push(...parseSettings(layer, 'editor').problems);
      return [];
    });
    const { [SELECTED_PYTHON]: python, trace, ...table } = Object.fromEntries(entries);
    return { python: typeof python === 'string' && python !== '' ? normalizePath(python) : undefined, table };
  }
}

function sectionOf(settings: unknown): unknown {
  return isTable(settings) ? settings[SETTINGS_SECTION] : undefined;
}

function initialFolders(params: { workspaceFolders?: unknown; rootUri?: unknown; rootPath?: unknown }): string[] {
  const { workspaceFolders, rootUri, rootPath } = params;
  if (Array.isArray(workspaceFolders) && workspaceFolders.length > 0) return workspaceFolders.map(checkedUri);
  if (typeof rootUri === 'string') return [rootUri];
  return typeof rootPath === 'string' ? [uriOfPath(normalizePath(rootPath))] : [];
}
