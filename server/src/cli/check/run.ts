// One check: from the command line's paths to what is printed.
import { resolve } from 'node:path';
import { Baselines } from '../../workspace/baseline/baselines';
import { normalizePath } from '../../workspace/paths';
import { EXIT_CLEAN, EXIT_ERRORS_FOUND } from '../exit-code';
import { printable, printFailure } from '../terminal';
import { BaselineRun } from './baseline';
import { FileChecker } from './file-checker';
import type { Finding } from './finding';
// Not lazy: the bundler would then turn the constants of all that it imports, the checker too, into variables.
import { fixFiles } from './fix';
import { FORMATS } from './formats';
import { formatCounts, formatStatistics } from './formats/text';
import type { CheckOptions } from './options';
import { selectFiles } from './paths';
import { checkFiles } from './threads';
import { unresolvedImportsNote } from './unresolved-imports';

export interface Outcome {
  readonly stdout: string;
  readonly stderr: string;
  readonly exitCode: number;
}

/** What stays from one check to the next in a watch. */
export class Check {
  readonly checker: FileChecker;
  readonly baselines: Baselines;

  constructor(readonly options: CheckOptions) {
    const { overrides, watch } = options;
    const folder = normalizePath(process.cwd());
    const paths = options.paths.map((path) => normalizePath(resolve(path)));
    this.checker = new FileChecker({ folder, paths, overrides, isWatching: watch });
    this.baselines = new Baselines(this.checker.host);
  }

  /** Asks for every file's reports. The workspace knows which of them a change has reached. */
  async run(): Promise<Outcome> {
    const { checker, options } = this;
    const { files, unlisted } = selectFiles(checker.workspace, checker.host, options);
    const baselineRun = new BaselineRun(checker, this.baselines, files, options.baselineUse);
    if (files.length === 0) printFailure('warning: found no Python file to check.');
    if (options.fix) fixFiles(checker.workspace, files);

    // What a worker learns ends with it, so in a watch the next check would have to do that again.
    const results = await checkFiles(checker, files, options.watch ? 1 : options.jobs);
    for (const crash of new Set(results.flatMap((result) => result.crash ?? []))) console.error(crash);
    const baselined = baselineRun.apply(results);
    const findings = [...unlisted, ...baselined.findings];
    const notes = [...unresolvedImportsNote(checker.workspace, results), ...baselined.notes];
    const fails = ({ severity }: Finding): boolean =>
      severity === 'error' || (options.errorOnWarning && severity === 'warning');
    return {
      ...(await outputOf(options, findings, notes, files.length)),
      exitCode: findings.some(fails) ? EXIT_ERRORS_FOUND : EXIT_CLEAN,
    };
  }
}

/** What a program reads on standard output stays pure, so there the words for people go to standard error. */
async function outputOf(
  { format, statistics }: CheckOptions,
  findings: readonly Finding[],
  notes: readonly string[],
  fileCount: number,
): Promise<Omit<Outcome, 'exitCode'>> {
  const table = statistics ? formatStatistics(findings) : undefined;
  const noteLines = notes.map((note) => `${printable(note)}\n`).join('');
  switch (format) {
    case 'full': {
      const body = table ? `${table}\n` : FORMATS.full(findings);
      return { stdout: body + noteLines + formatCounts(findings, fileCount), stderr: '' };
    }
    case 'concise':
      return { stdout: table ?? FORMATS.concise(findings), stderr: '' };
    case 'json':
      return { stdout: FORMATS.json(findings), stderr: table ?? '' };
    default:
      return { stdout: await FORMATS[format](findings), stderr: (table ?? '') + noteLines };
  }
}
