import { version } from '../../../package.json';
import { startServer } from '../lsp/server';
import { createNodeHost } from '../node/node-host';
import { offerDataParsers } from './data-parsers';
import { EXIT_CLEAN, EXIT_FAILED } from './exit-code';
import { printFailure } from './terminal';

const HELP = `Run the language server. An editor starts this command and speaks LSP with it.

Usage: dictshape server --stdio

Options:
  --stdio                 Talk over standard input and output (the default)
  --clientProcessId=PID   Exit when that process ends
  -h, --help              Show this help
`;

export function runServer(args: string[]): number | undefined {
  if (args.includes('--help') || args.includes('-h')) {
    process.stdout.write(HELP);
    return EXIT_CLEAN;
  }
  const unknown = args.find(
    (arg, index) => !/^--(stdio|clientProcessId(=\d+)?)$/.test(arg) && args[index - 1] !== '--clientProcessId',
  );
  if (unknown !== undefined) {
    printFailure(`unknown argument "${unknown}". Try "dictshape server --help".`);
    return EXIT_FAILED;
  }
  const editor = /--clientProcessId[= ](\d+)/.exec(args.join(' '))?.[1];
  offerDataParsers();
  startServer({ host: createNodeHost(), version, clientProcessId: editor === undefined ? undefined : Number(editor) });
  return undefined;
}
