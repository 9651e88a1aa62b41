import type { Scope } from '../../../shared/settings';
import type { SourceFile } from '../binder/source-file';
import { checkBody, checkOutline, type OutlineCheck } from '../checker/check-file';
import type { Diagnostic } from '../checker/diagnostic';
import type { FunctionDef, Span } from '../syntax/nodes';
import type { InnerEdit } from './changes';
import { asError } from './disk';

/** A file's diagnostics, found a piece at a time and kept by function, so that a change redoes only what it reaches. */
export class FileCheck {
  private outline: readonly Diagnostic[] | undefined;
  /** Where each function that the outline found starts. */
  private running: readonly number[] = [];
  /** The functions that the outline found, and that are still to be looked at, the last first. */
  private pending: FunctionDef[] = [];
  /** The diagnostics of each checked body, by where its function starts. */
  private bodies = new Map<number, readonly Diagnostic[]>();
  /** Those from before the last change that still hold, until the outline shows that their function still runs. */
  private carried = new Map<number, readonly Diagnostic[]>();

  constructor(readonly scope: Scope) {}

  get isDone(): boolean {
    return this.outline !== undefined && this.pending.length === 0;
  }

  get diagnostics(): Diagnostic[] {
    return [this.outline ?? [], ...this.bodies.values()].flat();
  }

  /** Checks the outline, or else one body. An exception costs only that piece. */
  advance(file: SourceFile, onError: (error: unknown) => void): void {
    const fn = this.outline && this.pending.pop();
    try {
      if (fn) this.bodies.set(fn.start, checkBody(file, fn, this.scope));
      else this.takeOutline(checkOutline(file, this.scope));
    } catch (error) {
      if (fn) this.bodies.set(fn.start, [internalError(error, 'function', fn.name)]);
      else this.outline = [internalError(error, 'file', { start: 0, end: 0 })];
      onError(error);
    }
  }

  /** Forgets all but these bodies, each of which moves from one start to another; and the outline, unless `edit` spares it. */
  keepOnly(keptBodies: ReadonlyMap<number, number>, edit?: InnerEdit): void {
    const outline = edit && this.outlineAfter(edit);
    const known = this.outline ? this.bodies : this.carried;
    this.carried = new Map();
    for (const [from, to] of keptBodies) {
      const diagnostics = known.get(from);
      if (diagnostics?.every((each) => isMovable(each, from))) {
        this.carried.set(
          to,
          diagnostics.map((each) => moved(each, (offset) => offset + to - from)),
        );
      }
    }
    this.outline = undefined;
    this.pending = [];
    this.bodies = new Map();
    if (outline) this.takeOutline(outline);
  }

  /** Makes a finished check do the outline again, and each body with an outdated diagnostic. Says whether it had one. */
  forgetOutdated(isOutdated: (diagnostic: Diagnostic) => boolean): boolean {
    if (!this.diagnostics.some(isOutdated)) return false;
    const kept = [...this.bodies].filter(([, diagnostics]) => !diagnostics.some(isOutdated));
    this.keepOnly(new Map(kept.map(([start]) => [start, start])));
    return true;
  }

  /** With `scope = "all"`, reports on the outline read more of the text than a change is traced through. */
  private outlineAfter({ functionStart, oldEnd, shift, functions }: InnerEdit): OutlineCheck | undefined {
    const { outline, running } = this;
    const isPlain = ({ code }: Diagnostic): boolean => code !== 'syntax-error' && code !== 'internal-error';
    if (this.scope === 'all' || !outline?.every(isPlain) || !running.includes(functionStart)) return undefined;
    const move = (offset: number): number => (offset >= oldEnd ? offset + shift : offset);
    const starts = new Set(running.map(move));
    return {
      diagnostics: outline.map((each) => moved(each, move)),
      functions: functions.filter(({ start }) => starts.has(start)),
    };
  }

  private takeOutline({ diagnostics, functions }: OutlineCheck): void {
    this.running = functions.map(({ start }) => start);
    for (const fn of functions) {
      const carried = this.carried.get(fn.start);
      if (carried) this.bodies.set(fn.start, carried);
      else this.pending.push(fn);
    }
    this.pending.reverse();
    this.carried.clear();
    this.outline = diagnostics;
  }
}

/** Recovery from a syntax error looks past the body, and a failure of ours may not recur. */
function isMovable({ code, start, alsoAt }: Diagnostic, functionStart: number): boolean {
  return code !== 'syntax-error' && code !== 'internal-error' && Math.min(start, ...alsoAt) >= functionStart;
}

function moved(diagnostic: Diagnostic, move: (offset: number) => number): Diagnostic {
  const { start, end, alsoAt } = diagnostic;
  return { ...diagnostic, start: move(start), end: move(end), alsoAt: alsoAt.map(move) };
}

export function internalError(error: unknown, piece: 'file' | 'function', { start, end }: Span): Diagnostic {
  const cause = asError(error).message.replace(/\n[^]*|\.$/g, '');
  const message = `dictshape failed on this ${piece} and left it unchecked: ${cause}.`;
  return { code: 'internal-error', start, end, message, alsoAt: [] };
}
