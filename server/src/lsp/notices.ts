// What the server tells the editor unasked: warnings, failures, and that answers are out of date.
import {
  type CancellationToken,
  type Connection,
  ErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  type ShowMessageParams,
  type WorkDoneProgressReporter,
} from 'vscode-languageserver';
import { cancelled, messageOf, withoutLinks } from './errors';
import type { Session } from './session';

/** The library's `showWarningMessage` is a request, which some editors turn into a question. */
export function showWarning(connection: Connection, message: string): void {
  const params: ShowMessageParams = { type: MessageType.Warning, message: withoutLinks(message) };
  logIfFails(connection, 'Showing a warning', connection.sendNotification(ShowMessageNotification.type, params));
}

export function logFailure(connection: Connection, what: string, error: unknown): void {
  const stack = error instanceof Error && !(error instanceof ResponseError) ? error.stack : undefined;
  connection.console.error(`${what} failed: ${stack ?? messageOf(error)}`);
}

/** For a message whose answer does not matter. */
export function logIfFails(connection: Connection, what: string, sent: Promise<unknown>): void {
  sent.catch((error: unknown) => logFailure(connection, what, error));
}

/** The library gives a progress bar only to the handlers of requests that may have one. */
export type Handler<Params, Result> = (
  params: Params,
  token: CancellationToken,
  progress?: WorkDoneProgressReporter,
) => Promise<Result>;

/** A request's handler that does not run once it is cancelled, and whose bugs reach the log with their stack. */
export function guarded<Params, Result>(
  connection: Connection,
  handler: (...args: Parameters<Handler<Params, Result>>) => Result | Promise<Result>,
): Handler<Params, Result> {
  return async (params, token, progress) => {
    if (token.isCancellationRequested) throw cancelled();
    try {
      return await handler(params, token, progress);
    } catch (error) {
      if (error instanceof ResponseError) throw error;
      logFailure(connection, 'A request', error);
      throw new ResponseError(ErrorCodes.InternalError, `dictshape failed: ${messageOf(error)}`);
    }
  };
}

/** A function that asks the editor to refresh once, however often it is called in one burst of messages. */
export function coalesced({ connection, lifeCycle }: Session, refresh: () => Promise<void>): () => void {
  let isDue = false;
  const send = async (): Promise<void> => {
    isDue = true;
    await lifeCycle.idle();
    isDue = false;
    if (!lifeCycle.shutdownReceived) await refresh();
  };
  return () => {
    if (!isDue) logIfFails(connection, 'Asking for a refresh', send());
  };
}
