// The launcher. It stays tiny: each command is a bundle of its own, loaded only when it is asked for.
import { version } from '../../../package.json';
import { EXIT_CLEAN, EXIT_FAILED } from './exit-code';
import { loadBundle } from './load-bundle';
import { printFailure } from './terminal';
import { tuneV8 } from './v8-flags';

const HELP = `dictshape gives Python dicts structural types.

Usage: dictshape COMMAND [OPTIONS]

Commands:
  annotate   Give plain dicts named TypedDicts, in place
  check      Report mistakes in the use of dict shapes
  explain    Say what a rule means, with an example
  generate   Write TypedDicts from JSON samples or a schema
  server     Run the language server for an editor

Options:
  -h, --help      Show this help; after a command, the help of that command
  -V, --version   Show the version
`;

/** The function that each bundle exports. */
const COMMANDS = new Map([
  ['annotate', 'runAnnotate'],
  ['check', 'runCheck'],
  ['explain', 'runExplain'],
  ['generate', 'runGenerate'],
  ['server', 'runServer'],
]);

/** Gives the exit code, or nothing if the command goes on in the event loop. */
type Command = (args: string[]) => Promise<number> | number | undefined;

/** By then a server has answered its first requests, so the code that they need is compiled. */
const SERVER_WARM_MS = 10_000;

async function main([name, ...args]: string[]): Promise<number | undefined> {
  if (name === undefined) {
    process.stderr.write(HELP);
    return EXIT_FAILED;
  }
  if (name === 'help' && args[0] !== undefined) return main([args[0], '--help']);
  if (name === '-h' || name === '--help' || name === 'help') {
    process.stdout.write(HELP);
    return EXIT_CLEAN;
  }
  if (name === '-V' || name === '--version') {
    process.stdout.write(`dictshape ${version}\n`);
    return EXIT_CLEAN;
  }
  const exported = COMMANDS.get(name);
  if (exported === undefined) {
    const choices = [...COMMANDS.keys()].join(', ').replace(/, (?=\w+$)/, ' or ');
    printFailure(`unknown ${name.startsWith('-') ? 'option' : 'command'} "${name}". Use ${choices}.`);
    return EXIT_FAILED;
  }

  tuneV8(name);
  const bundle = loadBundle(__dirname, name);
  const run = (bundle.exports as Record<string, unknown>)[exported] as Command;
  const exitCode = await run(args);
  const saveCache = (): void => {
    bundle.saveCache();
  };
  if (exitCode === undefined) {
    setTimeout(saveCache, SERVER_WARM_MS).unref();
    process.once('exit', saveCache);
  } else if (exitCode !== EXIT_FAILED && !args.includes('--help') && !args.includes('-h')) saveCache();
  return exitCode;
}

main(process.argv.slice(2)).then(
  (exitCode) => {
    if (exitCode !== undefined) process.exitCode ??= exitCode;
  },
  (error: unknown) => {
    printFailure('failed, which is a bug in dictshape:');
    console.error(error);
    process.exitCode = EXIT_FAILED;
  },
);
