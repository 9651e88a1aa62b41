/**
 * The checker's caches. Each result is stored with the function or the outline that holds its node, and is freed with
 * it. `fact` is for results that depend only on declarations, and `Memo` for those that depend on the types of values.
 */

import { type Unit, scopeOf } from '../binder/scope';
import type { Node } from '../syntax/nodes';
import { isSameType } from '../types/equality';
import type { Type } from '../types/model';
import { hasUnsolved } from '../types/substitution';
import { type Frame, NO_GUESS, closeFrame, frameToHold, guesses, leanOn, openFrame } from './guesses';

type Maps = (Map<object, unknown> | undefined)[];

class UnitCache {
  readonly facts: Maps = [];
  readonly stores: unknown[] = [];
}

let slotCount = 0;

function cacheOf(unit: Unit): UnitCache {
  return unit.cache instanceof UnitCache ? unit.cache : (unit.cache = new UnitCache());
}

const IN_PROGRESS = Symbol('in progress');
/** A longer chain of aliases, imports or bases is taken for a cycle, so that it cannot overflow the stack. */
const MAX_DECLARATION_DEPTH = 200;

/**
 * Caches a function of a node that reads only declarations, and so is the same under any guess.
 * If it may come to ask for its own result, `onCycle` answers.
 */
export function fact<Key extends Node, Value>(
  compute: (node: Key) => Value,
  onCycle?: (node: Key) => Value,
): (node: Key) => Value {
  const slot = slotCount++;
  return (node) => {
    const map = (cacheOf(scopeOf(node).unit).facts[slot] ??= new Map<object, unknown>());
    const known = map.get(node);
    if (known === IN_PROGRESS && onCycle) return onCycle(node);
    if (known !== undefined || map.has(node)) return known as Value;
    if (onCycle && guesses.declarationDepth >= MAX_DECLARATION_DEPTH) return onCycle(node);
    if (onCycle) map.set(node, IN_PROGRESS);
    guesses.declarationDepth++;
    const value = compute(node);
    guesses.declarationDepth--;
    map.set(node, value);
    return value;
  };
}

class Provisional {
  constructor(
    readonly value: unknown,
    readonly depth: number,
  ) {}
}

/** Starts a computation whose result may be stored. Give what it returns to `leanOn` when that ends. */
export function beginComputation(): number {
  const outer = guesses.lowest;
  guesses.lowest = NO_GUESS;
  return outer;
}

/** A cache of results that depend on the types of values, and so may depend on a guess. */
export class Memo<Value extends object | boolean> {
  private readonly map = new Map<object, Value | Provisional>();

  get(key: object): Value | undefined {
    const known = this.map.get(key);
    if (!(known instanceof Provisional)) return known;
    leanOn(known.depth);
    return known.value as Value;
  }

  /** Stores a result of the current computation, for as long as the guesses that it leaned on stand. */
  set(key: object, value: Value): void {
    const { lowest } = guesses;
    if (lowest === NO_GUESS) this.map.set(key, value);
    else this.hold(key, new Provisional(value, lowest), frameToHold(lowest));
  }

  /** Answers `value` until the frame closes or starts again. */
  guess(key: object, value: Value, frame: Frame): void {
    this.hold(key, new Provisional(value, frame.depth), frame);
  }

  private hold(key: object, entry: Provisional, frame: Frame): void {
    this.map.set(key, entry);
    frame.undo.push(() => this.map.get(key) === entry && this.map.delete(key));
  }

  memo(key: object, compute: () => Value): Value {
    const known = this.get(key);
    if (known !== undefined) return known;
    const outer = beginComputation();
    const value = compute();
    this.set(key, value);
    leanOn(outer);
    return value;
  }

  /** Like `memo`, for a computation that may ask for its own result, and then gets `onCycle`. */
  guarded(key: object, onCycle: Value, compute: () => Value): Value {
    const known = this.get(key);
    if (known !== undefined) return known;
    const outer = beginComputation();
    const value = this.under(key, onCycle, compute);
    this.set(key, value);
    leanOn(outer);
    return value;
  }

  /** Like `guarded`, but if `betterGuess` makes one of the first result, the computation runs again under it. */
  refined(key: object, onCycle: Value, compute: () => Value, betterGuess: (first: Value) => Value | undefined): Value {
    return this.memo(key, () => {
      const first = this.under(key, onCycle, compute);
      const guess = betterGuess(first);
      return guess === undefined ? first : this.under(key, guess, compute);
    });
  }

  private under(key: object, guess: Value, compute: () => Value): Value {
    const frame = openFrame(false);
    this.guess(key, guess, frame);
    const value = compute();
    // The caller replaces the guess, which costs a Map less than deleting it first.
    frame.undo.shift();
    closeFrame(frame);
    return value;
  }
}

/** Gives each unit its own `create()`. */
export function perUnit<Store>(create: () => Store): (unit: Unit) => Store {
  const slot = slotCount++;
  return (unit) => (cacheOf(unit).stores[slot] ??= create()) as Store;
}

/** The memo of the unit that holds a node. */
export function memoTable<Value extends object | boolean>(): (near: Node) => Memo<Value> {
  const memos = perUnit(() => new Memo<Value>());
  return (near) => memos(scopeOf(near).unit);
}

/** A map that lives as long as the types of a unit do. */
export function unitMap<Key extends object, Value>(): (unit: Unit) => Map<Key, Value> {
  const slot = slotCount++;
  return (unit) => (cacheOf(unit).facts[slot] ??= new Map()) as Map<Key, Value>;
}

const pairings = perUnit(() => new Map<Node, { readonly expected: Type }[]>());

/** One object for each node and expected type, so that each such pair is judged once. */
export function pairKey(node: Node, expected: Type): object {
  const byNode = pairings(scopeOf(node).unit);
  let pairs = byNode.get(node);
  if (!pairs) byNode.set(node, (pairs = []));
  let pair = pairs.find(
    ({ expected: other }) =>
      other === expected || (isSameType(other, expected) && hasUnsolved(other) === hasUnsolved(expected)),
  );
  if (!pair) pairs.push((pair = { expected }));
  return pair;
}
