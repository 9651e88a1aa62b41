import { normalizePath } from '../../workspace/paths';
// Not lazy: the bundler would then turn the constants of all that it imports, the checker too, into variables.
import { fixFiles } from './fix';
import { CHECK_HELP, type CheckOptions, parseCheckOptions } from './options';
import { selectFiles } from './paths';
import { checkFiles } from './threads';
import { EXIT_CLEAN, EXIT_ERRORS_FOUND, EXIT_FAILED } from '../exit-code';
import { FileChecker } from './file-checker';
import { FORMATS } from './formats';
import { CommandFailure, printFailure, writeOutput } from '../terminal';

export async function runCheck(args: string[]): Promise<number> {
  try {
    const options = parseCheckOptions(args);
    if (!options.help) return await check(options);
    await writeOutput(CHECK_HELP);
    return EXIT_CLEAN;
  } catch (error) {
    if (!(error instanceof CommandFailure)) throw error;
    printFailure(error.message);
    return EXIT_FAILED;
  }
}

async function check({ paths, format, overrides, jobs, fix }: CheckOptions): Promise<number> {
  const checker = new FileChecker({ folder: normalizePath(process.cwd()), overrides });
  const { files, unlisted } = selectFiles(checker.workspace, checker.host, paths);
  if (files.length === 0) printFailure('warning: found no Python file to check.');
  if (fix) fixFiles(checker.workspace, files);

  const results = await checkFiles(checker, files, jobs);
  for (const crash of new Set(results.flatMap((result) => result.crash ?? []))) console.error(crash);
  const findings = [...unlisted, ...results.flatMap((result) => result.findings)];
  await writeOutput(await FORMATS[format](findings, files.length));
  return findings.some(({ severity }) => severity === 'error') ? EXIT_ERRORS_FOUND : EXIT_CLEAN;
}
