import { causeOf, errorCode } from '../node/system-error';
import { EXIT_FAILED } from './exit-code';

/** Control characters, and the marks that reorder or break a line. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Users' text as one line that a terminal shows and does not obey. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x100 ? `\\x${code.toString(16).padStart(2, '0')}` : `\\u${code.toString(16)}`;
  });
}

/** Says in one line why a command cannot do its job. */
export function printFailure(message: string): void {
  process.stderr.write(`dictshape: ${printable(message)}\n`);
}

/** The command cannot do its job. The message is the one line that the user is to see. */
export class CommandFailure extends Error {}

/** Runs a command, and turns a CommandFailure into its line and exit code. */
export async function exitCodeOf(command: () => Promise<number>): Promise<number> {
  try {
    return await command();
  } catch (error) {
    if (!(error instanceof CommandFailure)) throw error;
    printFailure(error.message);
    return EXIT_FAILED;
  }
}

const ignoreError = (): void => undefined;

/** Says whether anybody still reads. A reader that stops early, as `head` does, is no failure. A full disk is. */
export function writeOutput(text: string): Promise<boolean> {
  return new Promise((resolve, reject) => {
    process.stdout.off('error', ignoreError).on('error', ignoreError); // The callback hears of it too.
    process.stdout.write(text, (error) => {
      if (!error || errorCode(error) === 'EPIPE') resolve(!error);
      else reject(new CommandFailure(`cannot write the output: ${causeOf(error)}.`));
    });
  });
}

/** Follows no-color.org and force-color.org. */
export function usesColor(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return process.stdout.isTTY && TERM !== 'dumb';
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
