// The measures that run `dictshape check`: on planted typos, on keys changed at their writer, and on clean code.
import type { Report } from '../../../scripts/corpus/tools';
import { installPeers, TOOLS } from '../tools';
import { check, checkWithPeer, type PeerReport, PEERS } from './checkers';
import { type Score, shuffled, type Trial } from './measure';
import { type Change, describe, filesOf, type Site, siteAfter, withChanges } from './sites';
import { canMisspell, misspell, unrelatedWord } from './words';

/** One run plants at most one change for so many reads, so that the code around a change mostly stays as it was. */
const READS_PER_CHANGE = 8;

function batchesOf({ reads }: Trial, changes: readonly Change[]): Change[][] {
  const count = Math.ceil(changes.length / Math.ceil(reads.length / READS_PER_CHANGE));
  return Array.from({ length: count }, (_, batch) => changes.filter((_, index) => index % count === batch));
}

/** Writers that are nearer than this may be of one dict, whose other keys must stay as they were. */
const LINES_APART = 40;

function apartBatches(changes: readonly Change[]): Change[][] {
  const batches: Change[][] = [];
  for (const change of changes) {
    const isNear = ({ file, line }: Change): boolean =>
      file === change.file && Math.abs(line - change.line) < LINES_APART;
    const batch = batches.find((others) => !others.some(isNear));
    if (batch) batch.push(change);
    else batches.push([change]);
  }
  return batches;
}

function isOnKey(report: Report, { file, line, column, key }: Site): boolean {
  const isOnLine = report.file === file && report.line === line + 1 && report.endLine === report.line;
  return isOnLine && report.column - 1 < column + key.length && report.endColumn - 1 > column;
}

function isAmong(reports: readonly PeerReport[], { file, line, message }: PeerReport): boolean {
  return reports.some((other) => other.file === file && other.line === line && other.message === message);
}

/** The reports that a batch of changes brings about on these reads, each with its read. */
function reportsOn(trial: Trial, reads: readonly Site[], batch: readonly Change[]): { read: Site; report: Report }[] {
  const reports = withChanges(trial.root, batch, () => check(trial, filesOf(reads)));
  const found = reads.flatMap((read) => {
    const changed = siteAfter(read, batch);
    return reports.filter((report) => isOnKey(report, changed)).map((report) => ({ read, report }));
  });
  // A report that quotes a planted word cannot be an old one, which mostly spares a second run.
  const mayBeOld = found.filter(({ report }) => !batch.some(({ word }) => report.message.includes(`"${word}"`)));
  const old = check(trial, filesOf(mayBeOld.map(({ read }) => read)));
  return found.filter(({ report }) => !isAmong(old, report));
}

/** Each on a key of its own, so that the key's other spellings stay, and on a line of its own. */
function chooseTypos({ reads, random, sampleSize }: Trial): Change[] {
  const typos: Change[] = [];
  for (const read of shuffled(reads, random)) {
    if (typos.length === sampleSize) break;
    const clashes = ({ key, file, line }: Site): boolean =>
      key === read.key || (file === read.file && line === read.line);
    if (canMisspell(read.key) && !typos.some(clashes)) typos.push({ ...read, word: misspell(read.key, random) });
  }
  return typos;
}

/** How many of the planted lines get a report that they did not have before. */
function foundByPeer(trial: Trial, peer: (typeof PEERS)[number], batches: readonly Change[][]): number {
  const old = checkWithPeer(trial, peer, filesOf(batches.flat()));
  return batches.flatMap((batch) => {
    const reports = withChanges(trial.root, batch, () => checkWithPeer(trial, peer, filesOf(batch)));
    return batch.filter(({ file, line }) =>
      reports.some((report) => report.file === file && report.line === line + 1 && !isAmong(old, report)),
    );
  }).length;
}

export function measureTypos(trial: Trial): Score {
  const typos = chooseTypos(trial);
  const batches = batchesOf(trial, typos);
  const found = new Set(batches.flatMap((batch) => reportsOn(trial, batch, batch)).map(({ read }) => read));
  const counts: Record<string, number> = { found: found.size };
  if (trial.withPeers) {
    installPeers();
    for (const peer of PEERS) counts[`${TOOLS[peer].title} ${TOOLS[peer].version}`] = foundByPeer(trial, peer, batches);
  }
  const misses = typos
    .filter((typo) => !found.has(typo))
    .map((typo) => describe(trial.root, typo, `"${typo.word}" for "${typo.key}"`));
  return { total: typos.length, counts, misses };
}

export function measureStaleKeys(trial: Trial): Score {
  const { root, reads, onlyWriters, random, sampleSize } = trial;
  const readersOf = (writer: Site): Site[] => reads.filter(({ key }) => key === writer.key);
  const writers = onlyWriters.filter((writer) => readersOf(writer).length > 0);
  const changes = shuffled(writers, random)
    .slice(0, sampleSize)
    .map((writer) => ({ ...writer, word: unrelatedWord(random) }));
  const found = apartBatches(changes).flatMap((batch) => reportsOn(trial, batch.flatMap(readersOf), batch));
  const reportedKeys = new Set(found.map(({ read }) => read.key));
  const misses = changes
    .filter(({ key }) => !reportedKeys.has(key))
    .map((writer) => {
      const readers = readersOf(writer);
      const first = readers.slice(0, 1).map((read) => `\n    ${describe(root, read, 'read')}`);
      return describe(root, writer, `"${writer.key}", read ${readers.length} times`) + first.join('');
    });
  return { total: changes.length, counts: { reported: reportedKeys.size }, misses };
}

export function measureCleanCode(trial: Trial): Score {
  const reports = check(trial, [trial.folder]);
  const counts = { 'probable-typo': 0, 'absent-key': 0, 'stale-key': 0, 'other warnings': 0, errors: 0 };
  for (const { code, severity } of reports) {
    if (code === 'probable-typo' || code === 'absent-key' || code === 'stale-key') counts[code]++;
    else counts[severity === 'warning' ? 'other warnings' : 'errors']++;
  }
  const misses = reports.map(({ file, line, severity, code, message }) =>
    describe(trial.root, { file, line: line - 1 }, `${severity}[${code}] ${message.replace(/\s*\n\s*/g, ' ')}`),
  );
  return { total: trial.lineCount, counts, misses };
}
