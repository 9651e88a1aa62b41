// `dictshape annotate`. All is worked out in memory, and then each file is written once.
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { FILE_HEADERS_ONLY, createTwoFilesPatch } from 'diff';
import { parseSettings } from '../../../../shared/settings';
import { type Annotation, annotateFiles } from '../../features/annotate';
import { groupBy } from '../../features/group-by';
import { normalizePath } from '../../workspace/paths';
import { FileChecker } from '../check/file-checker';
import { relativePath } from '../check/finding';
import { selectFiles } from '../check/paths';
import { EXIT_CLEAN } from '../exit-code';
import { refuseBadOptions } from '../options';
import { rewriteFiles } from '../rewrite-files';
import { CommandFailure, counted, exitCodeOf, printable, writeOutput } from '../terminal';

const HELP = `Give the plain dicts of Python files named TypedDicts, in place.

Usage: dictshape annotate [OPTIONS] [PATH...]

A PATH is a file or a folder, by default the current folder. Only those files change, but
the whole project is read. A dict is left alone unless all that is done with it is known.

Options:
  --diff                 Print the changes as a unified diff, and write nothing
  --python PATH          The interpreter or environment folder to import packages from
  --python-version X.Y   The oldest Python that must run the result; by default the project's
  -h, --help             Show this help

Exit code: 0 done, 2 could not do the job.
`;

const OPTIONS = {
  diff: { type: 'boolean' },
  python: { type: 'string' },
  'python-version': { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

export function runAnnotate(args: string[]): Promise<number> {
  return exitCodeOf(async () => {
    refuseBadOptions('annotate', args, OPTIONS);
    const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    if (values.help) {
      await writeOutput(HELP);
      return EXIT_CLEAN;
    }
    const { settings, problems } = parseSettings({ python: values.python, 'python-version': values['python-version'] });
    if (problems[0] !== undefined) throw new CommandFailure(`--${problems[0]}`);
    const given = positionals.length > 0 ? positionals : ['.'];
    const paths = given.map((path) => normalizePath(resolve(path)));
    const setup = { folder: normalizePath(process.cwd()), paths, overrides: settings, isWatching: true };
    const { workspace, host } = new FileChecker(setup);
    const { files, unlisted } = selectFiles(workspace, host, { paths: given, trackedOnly: false }, 'annotate');
    if (unlisted[0]) throw new CommandFailure(`${relativePath(unlisted[0].path)}: ${unlisted[0].message}`);
    // A file that links give two names would be two modules, with edits that undo each other.
    const distinct = [...groupBy(files, (path) => workspace.realPath(path)).values()].filter(
      ({ length }) => length === 1,
    );

    const { texts, classCount } = annotateFiles(workspace, new FileChecker(setup).workspace, distinct.flat());
    if (values.diff) await writeOutput(diffOf(texts));
    else rewriteFiles('annotate', texts);
    const summary = `${values.diff ? 'Would write' : 'Wrote'} ${counted(classCount, 'TypedDict')}, changing ${counted(texts.size, 'file')}.`;
    process.stderr.write(`${texts.size > 0 ? summary : 'Nothing to annotate.'}\n`);
    return EXIT_CLEAN;
  });
}

/** Exact in a pipe, for `git apply`. A terminal must not obey what the files hold. */
function diffOf(texts: Annotation['texts']): string {
  const diffs = [...texts.keys()].sort().map((path) => {
    const { before = '', after = '' } = texts.get(path) ?? {};
    const name = relativePath(path);
    const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
    return createTwoFilesPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, options);
  });
  return process.stdout.isTTY
    ? diffs.join('').replace(/[^\t\n]+/g, (part) => printable(part.replace(/\r$/, '')))
    : diffs.join('');
}
