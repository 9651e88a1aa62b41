// The failures that the protocol foresees. Any other exception in a handler is a bug.
import { ErrorCodes, LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import type { Refusal } from '../analysis/locations';

export function cancelled(): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestCancelled, 'The request was cancelled.');
}

export function contentModified(): ResponseError {
  return new ResponseError(LSPErrorCodes.ContentModified, 'The document has changed.');
}

export function invalidParams(message: string): ResponseError {
  return new ResponseError(ErrorCodes.InvalidParams, message);
}

/** An editor shows the reason to the user. */
export function refusal(reason: string): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestFailed, withoutLinks(reason));
}

export function unlessRefused<Result extends object>(result: Result | Refusal): Result {
  if ('refused' in result) throw refusal(result.refused);
  return result;
}

/** VS Code makes `[label](command:…)` in a notification into a link that runs the command. */
export function withoutLinks(message: string): string {
  return message.replaceAll('](', '] (');
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
