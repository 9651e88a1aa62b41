import {
  DidChangeWatchedFilesNotification,
  type FileSystemWatcher,
  RegistrationRequest,
  WatchKind,
} from 'vscode-languageserver';
import { logFailure } from './notices';
import { checkedUri } from './params';
import type { Session } from './session';
import { pathOfUri } from './uris';

const WATCHERS: FileSystemWatcher[] = [
  { globPattern: '**/*.{py,pyi,ipynb,pth,cfg,toml,json,yaml,yml,csv,sql,ini,env,typed,gitignore}' },
  // A folder that is moved or removed is reported by its own name alone.
  { globPattern: '**/*', kind: WatchKind.Create | WatchKind.Delete },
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
  private isInBurst = false;

  constructor(private readonly session: Session) {
    const { connection, workspace, changes } = session;
    connection.onDidChangeWatchedFiles((params) => {
      workspace.filesChanged(params.changes.map((change) => pathOfUri(checkedUri(change))));
      changes.note();
    });
    this.pollAfter(POLL_MS);
  }

  watch(): void {
    const { connection, client } = this.session;
    if (!client.watchesFiles) return;
    const { method } = DidChangeWatchedFilesNotification.type;
    const registrations = [{ id: method, method, registerOptions: { watchers: WATCHERS } }];
    // `connection.client.register` would load Node's crypto module at start-up, only to make an id.
    connection.sendRequest(RegistrationRequest.type, { registrations }).then(
      () => (this.interval = WATCHED_POLL_MS),
      (error: unknown) => logFailure(connection, 'Watching files', error),
    );
  }

  /** Polls now, but only once in a burst of messages: an editor that starts opens many documents together. */
  pollOnce(): void {
    if (this.isInBurst) return;
    this.isInBurst = true;
    this.poll();
    void this.session.lifeCycle.idle().then(() => (this.isInBurst = false));
  }

  poll(): void {
    const { connection, workspace, baselines, changes } = this.session;
    const startedAt = Date.now();
    try {
      if ([workspace.pollDisk(), baselines.poll()].includes(true)) changes.note();
    } catch (error) {
      logFailure(connection, 'Looking for changes on disk', error);
    }
    const rest = Math.min((Date.now() - startedAt) * REST_PER_POLL, MAX_REST_MS);
    this.pollAfter(Math.max(this.interval, rest));
  }

  private pollAfter(delay: number): void {
    clearTimeout(this.timer);
    if (this.session.lifeCycle.shutdownReceived) return;
    this.timer = setTimeout(() => this.poll(), delay).unref();
  }
}
