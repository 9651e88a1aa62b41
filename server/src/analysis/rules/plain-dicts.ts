/**
 * The warnings on plain dicts. Each read of a literal key is put to the flow analysis: if the dict's keys are all
 * known and lack it, that is proof (`absent-key.ts`). Short of proof, a key that is spelt almost nowhere and is one
 * slip from another is a probable typo (`typos.ts`).
 */

import { fileOf, scopeOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import { isBroken } from '../../checker/check-file';
import { FORMAT_METHODS } from '../../dictflow/calls';
import { type SlotRef, isOwnFile } from '../../dictflow/links';
import { CONTAINER_METHODS } from '../../facts/methods';
import type { Slot } from '../../facts/model';
import { type CodeUnit, FileFacts } from '../../facts/units';
import type { Node, Span, Statement } from '../../syntax/nodes';
import { FlowLayout } from '../flow-layouts';
import type { KeyGuess } from '../guesses';
import { looksLikeKey } from '../key-groups';
import type { KeySite } from '../sites/key-site';
import { columnFindings } from '../tables/column-findings';
import type { PlainDictFinding } from './finding';
import { type KeyRead, fieldFindings, readFindings } from './reads';
import { slipBetween } from './slips';
import { WorkspaceSpelling } from './workspace-spelling';
import { writtenKeyFindings } from './writes';

/** Only a function with one of these can hold a literal key. */
const MAY_HOLD_KEY =
  /\[\s*\w?["']|\.(?:get|pop|setdefault|update)\(|["']\s+(?:not\s+)?in\s|["']\s*:|(?:[dD]ict|getenv)\(|%\(|\.format|\.\w+\((?:\s*\w+=)?\s*["']/;

/** The check of one function, or of the outline. */
export interface PlainDictCheck {
  readonly span: Span;
  /** Gives the findings of one dict at a time, so that a caller may pause in a long function. */
  run(): Iterable<PlainDictFinding[]>;
}

export function plainDictChecks(file: SourceFile): PlainDictCheck[] {
  if (!isOwnFile(file) || !MAY_HOLD_KEY.test(file.text)) return [];
  const units = FileFacts.of(file).units.filter(
    ({ definition }) => !definition || MAY_HOLD_KEY.test(file.text.slice(definition.start, definition.end)),
  );
  return units.map((unit) => ({
    span: unit.definition?.name ?? { start: 0, end: 0 },
    run: () => findingsByDict(unit),
  }));
}

/** Those of the function, or of the outline, that holds an offset. */
export function plainDictFindingsAround(file: SourceFile, offset: number): PlainDictFinding[] {
  return findingsIn(FileFacts.of(file).unitAt(offset));
}

function findingsIn(unit: CodeUnit): PlainDictFinding[] {
  return [...findingsByDict(unit)].flat();
}

function* findingsByDict(unit: CodeUnit): Generator<PlainDictFinding[]> {
  for (const findings of candidatesByDict(unit))
    yield findings.filter(({ node }) => canRun(node) && !isHalfTyped(node));
}

function* candidatesByDict(unit: CodeUnit): Generator<PlainDictFinding[]> {
  const spelling = new WorkspaceSpelling(unit.file);
  const reads = new Map<Slot, KeyRead[]>();
  const writes = new Map<Slot, Slot[]>();
  for (const [slot, fact] of unit.data.facts.entries()) {
    if (fact.kind === 'make' && fact.container === 'dict')
      yield writtenKeyFindings(
        unit,
        slot,
        fact.entries.flatMap(({ key }) => key ?? []),
        spelling,
      );
    if (fact.kind !== 'call') continue;
    const method = CONTAINER_METHODS.get(fact.method ?? '');
    const key = method?.access ? fact.args[0]?.value : undefined;
    const text = key === undefined ? undefined : unit.fact(key);
    if (method && key !== undefined && text?.kind === 'text' && looksLikeKey(text, fact.method)) {
      const mustExist = method.needsKey === true && fact.args.length === 1;
      if (method.access === 'write') addTo(writes, fact.callee, key);
      else addTo(reads, fact.callee, { name: text.value, text: key, mustExist });
    } else if (method?.merges) {
      for (const { keyword } of fact.args) if (keyword !== undefined) addTo(writes, fact.callee, keyword);
    } else if (FORMAT_METHODS.test(fact.method ?? '') && unit.fact(fact.callee).kind === 'text')
      yield fieldFindings(unit, fact.callee, spelling);
  }
  for (const [base, keys] of writes) yield writtenKeyFindings(unit, base, keys, spelling);
  for (const [base, ofBase] of reads) yield readFindings(unit, base, ofBase, spelling);
  yield* columnFindings(unit, spelling);
}

function addTo<Item>(lists: Map<Slot, Item[]>, base: Slot, item: Item): void {
  if (lists.get(base)?.push(item) === undefined) lists.set(base, [item]);
}

/** Code that the Python version or the platform rules out gets no report. */
function canRun(node: Node): boolean {
  const { deadStatements } = scopeOf(node).unit;
  for (let part = node; part.parent; part = part.parent) {
    const dead = [...deadStatements, ...fileOf(node).outline.deadStatements].find(
      (one) => one.parent === part.parent && one.start <= part.start,
    );
    const block = dead && blocksOf(part.parent).find((statements) => statements.includes(dead));
    if (block?.some((statement) => statement === part)) return false;
  }
  return true;
}

function blocksOf(node: Node): (readonly Statement[])[] {
  const body = 'body' in node && node.kind !== 'Lambda' ? [node.body ?? []] : [];
  return [...body, ...('orElse' in node ? [node.orElse] : []), ...(node.kind === 'Try' ? [node.finalBody] : [])];
}

/** A statement that is still being typed gets its syntax error alone. */
function isHalfTyped(node: Node): boolean {
  const file = fileOf(node);
  const own = FileFacts.of(file).unitAt(node.start).definition?.skipped?.problems ?? [];
  return isBroken(node, [...own, ...file.tree.problems]);
}

/** A guess that is itself reported as a slip for another key is not offered. */
export function withoutTypos(guesses: readonly KeyGuess[], { shapes }: KeySite): KeyGuess[] {
  const names = [
    ...shapes.flatMap(({ definition }) => [...definition.keys.keys()]),
    ...guesses.map(({ name }) => name),
  ];
  return guesses.filter(({ name, place }) => !isReported(name, place, names));
}

/** The same for a key that the dict has only because a mistyped write gives it. */
export function withoutMistypedKeys(site: KeySite): KeySite {
  for (const { definition } of site.shapes) {
    if (!(definition instanceof FlowLayout)) continue;
    const names = [...definition.keys.keys()];
    for (const {
      name,
      entries: [only, second],
    } of [...definition.keys.values()]) {
      const origin = second ? undefined : only?.text?.origin;
      if (origin && isReported(name, { unit: origin.frame.unit, slot: origin.slot }, names))
        definition.keys.delete(name);
    }
  }
  return site;
}

const reportedKeys = new WeakMap<CodeUnit, { revision: number; keys: ReadonlySet<string> }>();

function isReported(name: string, { unit }: SlotRef, others: readonly string[]): boolean {
  const { program } = unit.file;
  if (!others.some((other) => slipBetween(name, other)) || !new WorkspaceSpelling(unit.file).isRare(name)) return false;
  let known = reportedKeys.get(unit);
  if (known?.revision !== program.revision)
    reportedKeys.set(
      unit,
      (known = { revision: program.revision, keys: new Set(findingsIn(unit).map(({ key }) => key)) }),
    );
  return known.keys.has(name);
}
