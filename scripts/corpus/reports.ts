import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SCOPES } from '../../shared/settings';
import { pythonFiles } from './files';
import type { CorpusPackage } from './packages';
import { writeResult } from './results';
import { type Cost, type Report, runDictshape, runPyright } from './tools';

/** Checks a package in both scopes, and writes down every report for reading. */
export function writeReports({ name, folder }: CorpusPackage, project: string): void {
  const lineCounts = pythonFiles(project, folder).map(
    (file) => readFileSync(join(project, file), 'utf8').split('\n').length - 1,
  );
  const lines = lineCounts.reduce((sum, count) => sum + count, 0);
  console.log(`  size     ${lineCounts.length} files, ${lines} lines`);
  for (const scope of SCOPES) {
    const run = runDictshape(project, [folder], scope);
    writeResult(
      `${name}.${scope}.txt`,
      run.reports.map((report) => describe(project, report)),
    );
    const rate = ((run.reports.length / lines) * 10_000).toFixed(2);
    console.log(`  ${scope.padEnd(8)} ${cost(run)}, ${run.reports.length} reports (${rate} in 10,000 lines)`);
  }
}

export function writePyrightReports(
  { name, folder, requirements }: CorpusPackage,
  project: string,
  isFresh: boolean,
): void {
  const run = runPyright(project, [folder], requirements, isFresh);
  writeResult(
    `${name}.pyright.txt`,
    run.reports.map((report) => describe(project, report)),
  );
  console.log(`  Pyright  ${cost(run)}, ${run.reports.length} reports${run.isCached ? ' (from an earlier run)' : ''}`);
}

function describe(project: string, { file, line, column, severity, code, message }: Report): string {
  return `${join(project, file)}:${line}:${column}: ${severity}[${code}] ${message.replace(/\s*\n\s*/g, ' ')}`;
}

function cost({ seconds, cpuSeconds, peakMegabytes }: Cost): string {
  return `${seconds.toFixed(1)} s (${cpuSeconds.toFixed(1)} s of CPU), ${peakMegabytes.toFixed(0)} MB`;
}
