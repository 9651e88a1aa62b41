// Renames keys in copies of real packages, and back: npm run check:renames -- [PACKAGE…] [--seed N] [--keys N] [--pyright]
import { createHash } from 'node:crypto';
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { prepareRename, rename } from '../../server/src/features/rename';
import type { FileEdits } from '../../server/src/features/results';
import { keyTokens } from '../../server/src/features/semantic-tokens';
import { createNodeHost } from '../../server/src/node/node-host';
import { linesOf } from '../../server/src/syntax/line-map';
import { finish } from '../../server/src/workspace/steps';
import { Workspace } from '../../server/src/workspace/workspace';
import { choose } from '../choose';
import { fetchPackage } from '../corpus/fetch';
import { PACKAGES } from '../corpus/packages';
import { runPyright } from '../corpus/tools';
import { DIST } from '../paths';

const DEFAULT_PACKAGES = ['openai', 'pydantic'];
const SUFFIX = '_renamed';

const { values, positionals } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    keys: { type: 'string', default: '50' },
    pyright: { type: 'boolean', default: false },
  },
  allowPositionals: true,
});

interface PickedKey {
  readonly path: string;
  readonly line: number;
  /** It moves with the edits before it. */
  offset: number;
  readonly isDeclaration: boolean;
}

class Copy {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'dictshape-renames-')));
  readonly workspace: Workspace;
  readonly paths: readonly string[];
  private picked: readonly PickedKey[] = [];

  constructor(project: string, folder: string) {
    for (const name of [folder, 'pyproject.toml'])
      cpSync(join(project, name), join(this.root, name), { recursive: true });
    symlinkSync(join(project, '.venv'), join(this.root, '.venv'));
    this.workspace = new Workspace(createNodeHost(join(DIST, 'typeshed')), { folders: [this.root] });
    this.paths = this.workspace.pythonFilesIn(this.root);
  }

  /** Uses and declarations by turns, since most declared keys of a client library are never used in it. */
  picks(): PickedKey[] {
    const rankOf = ({ path, offset }: PickedKey): string =>
      createHash('sha256')
        .update(`${values.seed} ${relative(this.root, path)} ${offset}`)
        .digest('hex');
    const all = this.paths.flatMap((path) => {
      const file = this.workspace.file(path);
      return finish(keyTokens(this.workspace, file)).map(({ start, access }) => {
        const pick = {
          path,
          offset: start,
          line: linesOf(file).lineAt(start) + 1,
          isDeclaration: access === 'declaration',
        };
        return { ...pick, rank: rankOf(pick) };
      });
    });
    this.picked = all;
    let [uses, declarations] = [0, 0];
    return all
      .sort((a, b) => a.rank.localeCompare(b.rank))
      .map((pick) => ({ pick, turn: pick.isDeclaration ? declarations++ : uses++ }))
      .sort((a, b) => a.turn - b.turn)
      .map(({ pick }) => pick);
  }

  /** Gives the number of edits, or the reason for refusing. */
  rename({ path, offset }: PickedKey, change: (name: string) => string): number | string {
    const file = this.workspace.file(path);
    const target = prepareRename(this.workspace, file, offset);
    const result =
      target && 'span' in target ? finish(rename(this.workspace, file, offset, change(target.placeholder))) : target;
    if (!result || 'refused' in result) return result?.refused ?? 'No key is here.';
    this.apply(result.certain);
    return result.certain.reduce((sum, { edits }) => sum + edits.length, 0);
  }

  reports(): string[] {
    return this.paths.flatMap((path) =>
      this.workspace
        .diagnostics(path)
        .map(
          ({ start, code }) =>
            `${relative(this.root, path)}:${linesOf(this.workspace.file(path)).lineAt(start) + 1} ${code}`,
        ),
    );
  }

  pyrightReports(folder: string): string[] {
    return runPyright(this.root, [folder], [], true).reports.map(({ file, line, code }) => `${file}:${line} ${code}`);
  }

  digest(): string {
    return this.paths.reduce((hash, path) => hash.update(readFileSync(path)), createHash('sha256')).digest('hex');
  }

  private apply(changes: readonly FileEdits[]): void {
    for (const { file, edits } of changes) {
      for (const pick of this.picked.filter(({ path }) => path === file.path)) {
        const before = edits.filter(({ end }) => end < pick.offset);
        pick.offset += before.reduce((sum, { start, end, newText }) => sum + newText.length - (end - start), 0);
      }
      writeFileSync(
        file.path,
        edits.reduceRight(
          (text, { start, end, newText }) => text.slice(0, start) + newText + text.slice(end),
          file.text,
        ),
      );
    }
    this.workspace.filesChanged(changes.map(({ file }) => file.path));
  }
}

function fail(message: string): void {
  console.log(`  FAILED ${message}`);
  process.exitCode = 1;
}

function attempt<Result>(place: string, act: () => Result): Result | undefined {
  try {
    return act();
  } catch (error) {
    fail(`${place}: ${error instanceof Error ? (error.stack ?? error.message) : String(error)}`);
    return undefined;
  }
}

function expectSame(what: string, before: readonly string[], after: readonly string[]): void {
  const [old, current] = [new Set(before), new Set(after)];
  const changed = [...before.filter((each) => !current.has(each)), ...after.filter((each) => !old.has(each))];
  if (changed.length > 0 || before.length !== after.length)
    fail(`${what}: reports changed\n    ${changed.join('\n    ')}`);
}

function tryPackage(copy: Copy, folder: string): void {
  const [reports, digest] = [copy.reports(), copy.digest()];
  const renamed: PickedKey[] = [];
  let [edits, refusals] = [0, 0];
  for (const pick of copy.picks()) {
    if (renamed.length === Number(values.keys)) break;
    const place = `${relative(copy.root, pick.path)}:${pick.line}`;
    const result = attempt(place, () => copy.rename(pick, (name) => name + SUFFIX));
    if (result === undefined) continue;
    console.log(`  ${place}: ${typeof result === 'string' ? result : `${result} edits`}`);
    if (typeof result === 'string') {
      refusals++;
      continue;
    }
    renamed.push(pick);
    edits += result;
    expectSame(place, reports, copy.reports());
    const back = copy.rename(pick, (name) => name.slice(0, -SUFFIX.length));
    if (copy.digest() !== digest) {
      fail(`${place}: renaming back gave ${back}, and other bytes`);
      return;
    }
  }
  console.log(`  ${renamed.length} keys renamed and restored, with ${edits} edits; ${refusals} refused`);
  if (renamed.length < Number(values.keys)) fail('too few keys could be renamed');
  if (!values.pyright) return;
  // Our own reports share an engine with the rename, so a second checker is asked too. It is slow, so only once.
  const before = copy.pyrightReports(folder);
  for (const pick of renamed) copy.rename(pick, (name) => name + SUFFIX);
  expectSame('Pyright, after all the renames at once', before, copy.pyrightReports(folder));
  console.log(`  Pyright was compared on ${before.length} reports`);
}

for (const corpusPackage of choose('package', positionals.length > 0 ? positionals : DEFAULT_PACKAGES, PACKAGES)) {
  console.log(corpusPackage.name);
  const copy = new Copy(fetchPackage(corpusPackage), corpusPackage.folder);
  try {
    tryPackage(copy, corpusPackage.folder);
  } finally {
    rmSync(copy.root, { recursive: true });
  }
}
