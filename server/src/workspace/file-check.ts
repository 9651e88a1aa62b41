import type { Scope } from '../../../shared/settings';
import type { SourceFile } from '../binder/source-file';
import { checkBody, checkOutline } from '../checker/check-file';
import type { Diagnostic } from '../checker/diagnostic';
import type { FunctionDef, Span } from '../syntax/nodes';
import { asError } from './disk';

/** A file's diagnostics, found a piece at a time and kept by function, so that a change redoes only what it reaches. */
export class FileCheck {
  private outline: readonly Diagnostic[] | undefined;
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
      if (fn) this.bodies.set(fn.start, checkBody(fn, this.scope));
      else this.checkOutline(file);
    } catch (error) {
      if (fn) this.bodies.set(fn.start, [internalError(error, 'function', fn.name)]);
      else this.outline = [internalError(error, 'file', { start: 0, end: 0 })];
      onError(error);
    }
  }

  /** Forgets all but these bodies, each of which moves from one start to another. */
  keepOnly(keptBodies: ReadonlyMap<number, number>): void {
    const known = this.outline ? this.bodies : this.carried;
    this.carried = new Map();
    for (const [from, to] of keptBodies) {
      const diagnostics = known.get(from);
      if (diagnostics?.every((each) => isMovable(each, from))) {
        this.carried.set(
          to,
          diagnostics.map((each) => shifted(each, to - from)),
        );
      }
    }
    this.outline = undefined;
    this.pending = [];
    this.bodies = new Map();
  }

  private checkOutline(file: SourceFile): void {
    const { diagnostics, functions } = checkOutline(file, this.scope);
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

function shifted(diagnostic: Diagnostic, by: number): Diagnostic {
  const { start, end, alsoAt } = diagnostic;
  return { ...diagnostic, start: start + by, end: end + by, alsoAt: alsoAt.map((offset) => offset + by) };
}

function internalError(error: unknown, piece: 'file' | 'function', { start, end }: Span): Diagnostic {
  const cause = asError(error).message.replace(/\n[^]*|\.$/g, '');
  const message = `dictshape failed on this ${piece} and left it unchecked: ${cause}.`;
  return { code: 'internal-error', start, end, message, alsoAt: [] };
}
