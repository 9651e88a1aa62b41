/** Both count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A fault in what the user gave us. The message is the cause alone, as a sentence. */
export class InputError extends Error {
  constructor(
    message: string,
    readonly position?: { readonly line: number; readonly column?: number },
    /** Left out by readers that see only text, for their caller to fill in. */
    readonly file?: string,
  ) {
    super(message);
  }
}

/** Nothing if the action throws that kind of error. Any other is a bug, and goes on. */
export function unlessThrown<Result>(Fault: new (...args: never[]) => Error, action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

/** Where `offset` is in a text whose first character is at `origin`. */
export function positionAt(text: string, offset: number, origin: Position = { line: 1, column: 1 }): Position {
  let { line } = origin;
  let lineStart = 1 - origin.column;
  const lineEnds = /\r\n?|\n/g;
  while (lineEnds.test(text) && lineEnds.lastIndex <= offset) {
    line++;
    lineStart = lineEnds.lastIndex;
  }
  return { line, column: offset - lineStart + 1 };
}
