/**
 * The type of a loop variable, a recursive function or a lambda's parameter may be needed before it is known. The
 * checker then assumes a type, called a guess, and goes on. This file tracks which results depend on which guess,
 * so that they are forgotten when it changes and none is cached for good.
 */

export class Frame {
  readonly undo: (() => void)[] = [];

  constructor(
    readonly depth: number,
    /** The innermost frame at or below this one whose guess may change while it is open. */
    readonly changingDepth: number,
  ) {}

  forget(): void {
    if (this.undo.length > 0) for (const step of this.undo.splice(0)) step();
  }
}

/** Stands for the request itself: what leans on it is kept until the next one. */
export const ROOT = new Frame(0, 0);
export const NO_GUESS = 1 << 29;

export const guesses = {
  frames: [ROOT],
  /** The outermost frame that the current computation has leaned on. */
  lowest: NO_GUESS,
  /** How deep evaluation is nested. */
  depth: 0,
  declarationDepth: 0,
  openLoops: 0,
  /** Evaluations so far, by which a loop that does not settle is cut short. */
  steps: 0,
};

/** Evaluation recurses on the JavaScript stack, and this many levels fit in Node's default of 1 MB. */
export const MAX_EVALUATION_DEPTH = 220;

export function leanOn(depth: number): void {
  if (depth < guesses.lowest) guesses.lowest = depth;
}

export function openFrame(mayChange: boolean): Frame {
  const { frames } = guesses;
  const frame = new Frame(frames.length, mayChange ? frames.length : (frames.at(-1) ?? ROOT).changingDepth);
  frames.push(frame);
  return frame;
}

export function closeFrame(frame: Frame): void {
  frame.forget();
  guesses.frames.pop();
  if (guesses.lowest >= frame.depth) guesses.lowest = NO_GUESS;
}

/** The frame whose end makes stale a result that leaned on `lowest`. */
export function frameToHold(lowest: number): Frame {
  const { frames } = guesses;
  return frames[Math.max(lowest, (frames.at(-1) ?? ROOT).changingDepth)] ?? ROOT;
}

/** Also clears what a request that threw has left behind. */
export function resetGuesses(): void {
  for (const frame of guesses.frames.splice(1)) frame.forget();
  ROOT.forget();
  guesses.lowest = NO_GUESS;
  guesses.depth = guesses.declarationDepth = guesses.openLoops = 0;
}
