import type { ProgressToken, WorkDoneProgressCancelParams, WorkDoneProgressParams } from 'vscode-languageserver';
import type { Progress, Work } from '../features/results';
import type { Cancellation } from './connection';
import { runWork } from './long-work';
import type { Session } from './session';

/** Runs workspace-wide requests under a progress bar that has a Cancel button. */
export class ProgressRunner {
  private readonly shown = new Map<ProgressToken, Cancellation>();
  private created = 0;

  constructor(private readonly session: Pick<Session, 'connection' | 'client' | 'changes'>) {
    session.connection.onNotification('window/workDoneProgress/cancel', ({ token }: WorkDoneProgressCancelParams) => {
      const cancellation = this.shown.get(token);
      if (cancellation) cancellation.isCancelled = true;
    });
  }

  async run<Result>(
    title: string,
    { workDoneToken }: WorkDoneProgressParams,
    cancellation: Cancellation,
    start: () => Work<Result>,
  ): Promise<Result> {
    const { connection, client } = this.session;
    const token = workDoneToken ?? `dictshape/${++this.created}`;
    const send = (value: object): void => connection.notify('$/progress', { token, value });
    let mayCreate = workDoneToken === undefined && client.showsProgress;
    let isOver = false;
    let percentage = 0;

    const begin = (): void => {
      this.shown.set(token, cancellation);
      send({ kind: 'begin', title, cancellable: true, percentage });
    };
    const end = (): void => {
      isOver = true;
      if (this.shown.delete(token)) send({ kind: 'end' });
    };
    const onPause = ({ done, total }: Progress): void => {
      // Only work that has had to pause is worth a bar of our own making.
      if (mayCreate) {
        mayCreate = false;
        connection.request('window/workDoneProgress/create', { token }).then(
          () => {
            begin();
            if (isOver) end();
          },
          (error: unknown) => connection.logFailure('Showing progress', error),
        );
      }
      const now = total > 0 ? Math.min(100, Math.floor((100 * done) / total)) : 0;
      if (now <= percentage) return;
      percentage = now;
      if (this.shown.has(token)) send({ kind: 'report', percentage, message: `${done}/${total}` });
    };

    if (workDoneToken !== undefined) begin();
    try {
      return await runWork(this.session, cancellation, start, onPause);
    } finally {
      end();
    }
  }
}
