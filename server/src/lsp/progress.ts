import { type CancellationToken, WorkDoneProgressReporter } from 'vscode-languageserver';
import type { Progress, Work } from '../features/results';
import { runWork } from './long-work';
import { logIfFails } from './notices';
import type { Session } from './session';

/** What the library gives the handler of a long request. */
export interface LongRequest {
  readonly token: CancellationToken;
  /** The editor's own progress bar, if the request named one. */
  readonly progress: WorkDoneProgressReporter | undefined;
}

/** Runs a workspace-wide request under a progress bar that has a Cancel button. */
export async function runWithProgress<Result>(
  session: Pick<Session, 'connection' | 'lifeCycle' | 'changes'>,
  title: string,
  { token, progress }: LongRequest,
  start: () => Work<Result>,
): Promise<Result> {
  const { connection } = session;
  const tokens = [token];
  let bar = progress;
  let needsBar = !progress || WorkDoneProgressReporter.isNullInstance(progress);
  let isOver = false;
  let percentage = 0;

  const createBar = async (): Promise<void> => {
    const created = await connection.window.createWorkDoneProgress();
    bar = created;
    tokens.push(created.token);
    bar.begin(title, percentage, undefined, true);
    if (isOver) bar.done();
  };
  const onPause = ({ done, total }: Progress): void => {
    // Only work that has had to pause is worth a bar of our own making.
    if (needsBar) logIfFails(connection, 'Showing progress', createBar());
    needsBar = false;
    const now = total > 0 ? Math.min(100, Math.floor((100 * done) / total)) : 0;
    if (now <= percentage) return;
    percentage = now;
    bar?.report(percentage, `${done}/${total}`);
  };

  bar?.begin(title, percentage, undefined, true);
  try {
    return await runWork(session, tokens, start, onPause);
  } finally {
    isOver = true;
    bar?.done();
  }
}
