import type { Refusal } from '../features/results';

export const ErrorCode = {
  parseError: -32700,
  invalidRequest: -32600,
  methodNotFound: -32601,
  invalidParams: -32602,
  internalError: -32603,
  serverNotInitialized: -32002,
  requestCancelled: -32800,
  contentModified: -32801,
  requestFailed: -32803,
} as const;

/** An answer that the protocol foresees, as opposed to a bug. */
export class ProtocolError extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

export function cancelled(): ProtocolError {
  return new ProtocolError(ErrorCode.requestCancelled, 'The request was cancelled.');
}

export function invalidParams(message: string): ProtocolError {
  return new ProtocolError(ErrorCode.invalidParams, message);
}

/** An editor shows the reason to the user. */
export function refusal(reason: string): ProtocolError {
  return new ProtocolError(ErrorCode.requestFailed, withoutLinks(reason));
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
