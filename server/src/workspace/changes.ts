// Which of a file's names, and which of its function bodies, a change can reach. It may say too much, never too little.
import { boundName } from '../binder/expression-binder';
import { changesWhatRulesRead } from '../checker/text-reads';
import { Mentions } from '../syntax/mentions';
import type { FunctionDef, Module } from '../syntax/nodes';
import { lastStartingBy } from '../syntax/walk';
import { EVERY_NAME, type Part, partsOf, seenFromOutside } from './outline';

interface ParsedText {
  readonly text: string;
  readonly tree: Module;
}

export interface Change {
  /** The names whose meaning may differ now. */
  readonly names: ReadonlySet<string> | 'all';
  /** The functions whose diagnostics still hold: from where each started to where it starts now. */
  readonly keptBodies: ReadonlyMap<number, number>;
  /** Set if all that changed lies in one body, in a way that the code around it cannot see. */
  readonly innerEdit?: InnerEdit | undefined;
}

export interface InnerEdit {
  /** Where the edited function starts, which the edit does not move. */
  readonly functionStart: number;
  /** All from this old offset on moves by `shift`. */
  readonly oldEnd: number;
  readonly shift: number;
  /** The outermost functions of the new text. */
  readonly functions: readonly FunctionDef[];
}

export const TOTAL_CHANGE: Change = { names: 'all', keptBodies: new Map() };

/** These decide what every other name means to an importer. */
const NAMES_THAT_CHANGE_ALL = [EVERY_NAME, '__all__', '__getattr__'];

/** The effect on a file of a change in names that it takes from other files. */
export function changeByNames(file: ParsedText, names: Iterable<string>): Change {
  const parts = partsOf(file.tree, file.text);
  const reach = new Reach(file.text, parts);
  reach.addNames(names);
  return reach.settle(new Map(parts.map((part) => [part, part])));
}

export function changeByEdit(before: ParsedText, after: ParsedText): Change {
  if (changesWhatRulesRead('file', before.text, after.text)) return TOTAL_CHANGE;
  const oldParts = partsOf(before.tree, before.text);
  const newParts = partsOf(after.tree, after.text);
  const counterparts = matchParts(oldParts, newParts);
  const matched = new Set(counterparts.values());
  const reach = new Reach(after.text, newParts);
  let afterStop = false;
  for (const part of oldParts) {
    const counterpart = counterparts.get(part);
    if (!counterpart) {
      reach.addNames(part.contents.binds);
      afterStop ||= part.contents.mayStop;
    } else if (afterStop) reach.addPart(counterpart);
  }
  for (const part of newParts) if (!matched.has(part)) reach.addPart(part);
  const change = reach.settle(counterparts);
  const isInvisible =
    change.names !== 'all' &&
    change.names.size === 0 &&
    matched.size === oldParts.length &&
    matched.size === newParts.length;
  return isInvisible ? { ...change, innerEdit: innerEditOf(before, after, oldParts, newParts) } : change;
}

function innerEditOf(
  before: ParsedText,
  after: ParsedText,
  oldParts: readonly Part[],
  newParts: readonly Part[],
): InnerEdit | undefined {
  const index = oldParts.findIndex((part, at) => part.text !== newParts[at]?.text);
  const [oldPart, newPart] = [oldParts[index], newParts[index]];
  if (!oldPart || !newPart || before.tree.problems.length + after.tree.problems.length > 0) return undefined;
  const pairs = oldPart.contents.functions.map((old, at) => [old, newPart.contents.functions[at] ?? old] as const);
  const [old, current] = pairs.find(([one, other]) => oldPart.bodyText(one) !== newPart.bodyText(other)) ?? [];
  if (!old?.skipped || !current?.skipped) return undefined;
  const [oldEnd, newEnd] = [oldPart.bodySpan(old).end, newPart.bodySpan(current).end];
  const isRestEqual =
    before.text.slice(0, old.bodyStart) === after.text.slice(0, current.bodyStart) &&
    before.text.slice(oldEnd) === after.text.slice(newEnd);
  const bodies = [oldPart.bodyText(old), newPart.bodyText(current)] as const;
  if (!isRestEqual || bodies.some((body) => body.includes('dictshape')) || changesWhatRulesRead('outline', ...bodies))
    return undefined;

  return {
    functionStart: old.start,
    oldEnd: old.end,
    shift: newEnd - oldEnd,
    functions: newParts.flatMap(({ contents }) => contents.functions),
  };
}

/** Pairs old statements with new ones that have the same interface, keeping their order. */
function matchParts(oldParts: readonly Part[], newParts: readonly Part[]): Map<Part, Part> {
  const counterparts = new Map<Part, Part>();
  const pair = (old: Part | undefined, current: Part | undefined): boolean => {
    if (!old || !current || !(old.text === current.text || old.hasSameInterface(current))) return false;
    counterparts.set(old, current);
    return true;
  };
  let first = 0;
  while (pair(oldParts[first], newParts[first])) first++;
  let oldEnd = oldParts.length;
  let newEnd = newParts.length;
  while (oldEnd > first && newEnd > first && pair(oldParts[oldEnd - 1], newParts[newEnd - 1])) {
    oldEnd--;
    newEnd--;
  }
  // Between several edits, any match in order will do: a miss only costs a check.
  const indexes = new Map(newParts.slice(first, newEnd).map((part, index) => [part.text, first + index]));
  let next = first;
  for (const old of oldParts.slice(first, oldEnd)) {
    const index = indexes.get(old.text) ?? -1;
    if (index >= next && pair(old, newParts[index])) next = index + 1;
  }
  return counterparts;
}

/** Follows changed names through the statements that mention them. A word in a string or a comment counts too. */
class Reach {
  private readonly names = new Set<string>();
  private readonly changedParts = new Set<Part>();
  private readonly changedBodies = new Set<FunctionDef>();
  /** Everything from here on follows a changed statement that may stop the module. */
  private stoppedAt = Infinity;

  constructor(
    private readonly text: string,
    private readonly parts: readonly Part[],
  ) {}

  addNames(names: Iterable<string>): void {
    for (const name of names) this.names.add(name);
  }

  addPart(part: Part): void {
    if (this.changedParts.has(part)) return;
    this.changedParts.add(part);
    this.addNames(part.contents.binds);
    if (!part.contents.mayStop || part.start >= this.stoppedAt) return;
    this.stoppedAt = part.start;
    for (const later of this.parts) if (later.start > part.start) this.addPart(later);
  }

  settle(counterparts: ReadonlyMap<Part, Part>): Change {
    const mentions = this.names.size > 0 && !this.changesAll() ? new Mentions(this.text) : undefined;
    // A Set's iterator also visits what is added on the way.
    for (const name of this.names) for (const offset of mentions?.of(name) ?? []) this.addMention(offset);
    if (this.changesAll()) return TOTAL_CHANGE;

    const keptBodies = new Map<number, number>();
    for (const [old, current] of counterparts) {
      if (this.changedParts.has(current)) continue;
      for (const [index, fn] of current.contents.functions.entries()) {
        const before = old.contents.functions[index];
        const isSame = before && old.bodyText(before) === current.bodyText(fn) && !before.skipped === !fn.skipped;
        if (isSame && !this.changedBodies.has(fn)) keptBodies.set(before.start, fn.start);
      }
    }
    return { names: this.names, keptBodies };
  }

  private changesAll(): boolean {
    return NAMES_THAT_CHANGE_ALL.some((name) => this.names.has(name));
  }

  private addMention(offset: number): void {
    const part = lastStartingBy(this.parts, offset);
    if (!part || offset >= part.end || this.changedParts.has(part)) return;
    const { functions, imports, binds } = part.contents;
    // `__all__` lists names, whatever they mean.
    if (binds.has('__all__') && /["']/.test(this.text.charAt(offset - 1)) && binds.size === 1) return;

    const statement = lastStartingBy(imports, offset);
    if (statement && offset < statement.end) {
      const imported = lastStartingBy(statement.names, offset);
      if (imported?.alias !== undefined) this.names.add(boundName(imported));
      return;
    }
    const fn = lastStartingBy(functions, offset);
    if (fn && offset >= fn.bodyStart && offset < part.bodySpan(fn).end) {
      if (this.changedBodies.has(fn)) return;
      this.changedBodies.add(fn);
      if (seenFromOutside(fn) !== 'everything') return;
    }
    this.addPart(part);
  }
}
