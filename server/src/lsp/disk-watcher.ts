import type { DidChangeWatchedFilesParams, FileSystemWatcher } from 'vscode-languageserver';
import { checkedUri } from './params';
import type { Session } from './session';
import { pathOfUri } from './uris';

const CREATED_OR_DELETED = 1 | 4;

const WATCHERS: FileSystemWatcher[] = [
  { globPattern: '**/*.{py,pyi,ipynb,pth,cfg,toml,json,yaml,yml,csv,typed,gitignore}' },
  // A folder that is moved or removed is reported by its own name alone.
  { globPattern: '**/*', kind: CREATED_OR_DELETED },
];

/** How soon a change on disk takes effect in an editor that watches no files. */
const POLL_MS = 1000;
/** An editor that watches still misses what lies outside its folders, such as a package being installed. */
const WATCHED_POLL_MS = 4000;
/** With many files read, polls grow rarer, so that they take about a hundredth of the time. */
const REST_PER_POLL = 100;
/** One slow poll, on a busy machine or across a sleep, must not put off the next for minutes. */
const MAX_REST_MS = 10_000;

/** Learns of changes on disk: from the editor where it watches files, and by looking again at what has been read. */
export class DiskWatcher {
  private interval = POLL_MS;
  private timer: NodeJS.Timeout | undefined;
  private isDue = false;

  constructor(private readonly session: Session) {
    const { connection, workspace, changes } = session;
    connection.onNotification('workspace/didChangeWatchedFiles', (params: DidChangeWatchedFilesParams) => {
      workspace.filesChanged(params.changes.map((change) => pathOfUri(checkedUri(change))));
      changes.note();
    });
    this.pollAfter(POLL_MS);
  }

  watch(): void {
    const { connection, client } = this.session;
    if (!client.watchesFiles) return;
    const method = 'workspace/didChangeWatchedFiles';
    const registrations = [{ id: method, method, registerOptions: { watchers: WATCHERS } }];
    connection.request('client/registerCapability', { registrations }).then(
      () => (this.interval = WATCHED_POLL_MS),
      (error: unknown) => connection.logFailure('Watching files', error),
    );
  }

  /** Polls once the messages in hand are handled, and before any check that they start. */
  pollSoon(): void {
    if (this.isDue) return;
    this.isDue = true;
    queueMicrotask(() => this.poll());
  }

  poll(): void {
    const { connection, workspace, changes } = this.session;
    this.isDue = false;
    const startedAt = Date.now();
    try {
      if (workspace.pollDisk()) changes.note();
    } catch (error) {
      connection.logFailure('Looking for changes on disk', error);
    }
    const rest = Math.min((Date.now() - startedAt) * REST_PER_POLL, MAX_REST_MS);
    this.pollAfter(Math.max(this.interval, rest));
  }

  private pollAfter(delay: number): void {
    clearTimeout(this.timer);
    if (this.session.connection.hasShutDown) return;
    this.timer = setTimeout(() => this.poll(), delay).unref();
  }
}
