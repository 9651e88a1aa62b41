import { EXIT_CLEAN } from '../exit-code';
import { exitCodeOf, writeOutput } from '../terminal';
import { CHECK_HELP, parseCheckOptions } from './options';
import { Check } from './run';
import { watch } from './watch';

export function runCheck(args: string[]): Promise<number> {
  return exitCodeOf(async () => {
    const options = parseCheckOptions(args);
    if (options.help) {
      await writeOutput(CHECK_HELP);
      return EXIT_CLEAN;
    }
    const check = new Check(options);
    if (options.watch) return watch(check);
    const { stdout, stderr, exitCode } = await check.run();
    await writeOutput(stdout);
    process.stderr.write(stderr);
    return exitCode;
  });
}
