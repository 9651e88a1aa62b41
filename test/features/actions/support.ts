import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { applyEdits } from '../../../server/src/features/actions/source/patch';
import { quickFixes } from '../../../server/src/features/quick-fixes';
import { refactorings } from '../../../server/src/features/refactorings';
import type { Action } from '../../../server/src/features/results';
import * as readers from '../../../server/src/schema';
import { setReaders } from '../../../server/src/sources/readers';
import type { Workspace } from '../../../server/src/workspace/workspace';
import type { Settings } from '../../../shared/settings';
import { MemoryHost, ROOT, pathOf, workspaceOf } from '../../support/memory-host';

setReaders(() => readers);

/** One text is `main.py`. `‸` is the cursor, and two of them are a selection. */
export type Project = string | Record<string, string>;

const CURSOR = /‸/g;
const results: { title: string; version: readonly number[]; files: Record<string, string> }[] = [];

// One Python for all of a file's results. Importing them shows a name that is used before it is bound, and a cycle.
afterAll(() => {
  const script = join(import.meta.dirname, 'run_results.py');
  const { stdout, stderr } = spawnSync('python3', [script], { input: JSON.stringify(results), encoding: 'utf8' });
  expect(stdout, stderr).toBe('[]');
});

/** Takes off the first line break and the indentation of the test's own source. */
export function dedent(text: string): string {
  if (!text.startsWith('\n')) return text;
  const margin = /^\n( *)/.exec(text)?.[1] ?? '';
  return text.replaceAll(`\n${margin}`, '\n').slice(1).replace(/ +$/, '');
}

export class Trial {
  readonly files: Record<string, string> = {};
  readonly workspace: Workspace;
  readonly path: string;
  private readonly host: MemoryHost;
  private readonly span: { start: number; end: number };
  private readonly version: readonly number[];

  constructor(project: Project, settings: Partial<Settings> = {}) {
    const marked = Object.entries(typeof project === 'string' ? { 'main.py': project } : project).map(
      ([name, text]) => [name, dedent(text)] as const,
    );
    for (const [name, text] of marked) this.files[name] = text.replace(CURSOR, '');
    const [name = 'main.py', text = ''] = marked.find(([, one]) => one.includes('‸')) ?? [];
    const [start = 0, end = start + 1] = [...text.matchAll(CURSOR)].map(({ index }) => index);
    this.span = { start, end: end - 1 };
    this.path = pathOf(name);
    this.host = new MemoryHost(this.files);
    this.version = settings.pythonVersion ?? [3, 11];
    this.workspace = workspaceOf(this.host, { pythonVersion: [3, 11], ...settings });
  }

  actions(): Action[] {
    const { workspace, path, span } = this;
    const reports = workspace.diagnostics(path).filter(({ start, end }) => start <= span.end && span.start <= end);
    return [
      ...quickFixes(workspace, workspace.file(path), reports),
      ...refactorings(workspace, workspace.file(path), span),
    ];
  }

  reports(): string[] {
    const names = Object.keys(this.files).filter((name) => name.endsWith('.py') && !name.startsWith('.'));
    return names.flatMap((name) =>
      this.workspace.diagnostics(pathOf(name)).map(({ code, message }) => `${code}: ${message}`),
    );
  }

  /** Applies the action whose title holds `words`, and gives the files that it changed. They must get no report. */
  apply(words: string): Record<string, string> {
    const actions = this.actions();
    const action = actions.find(({ title }) => title.includes(words));
    if (!action)
      throw new Error(
        `No "${words}" among: ${actions.map(({ title }) => title).join('; ')}\n${this.reports().join('\n')}`,
      );
    const changed = Object.fromEntries(
      action.changes.map((change) => [change.file.path.slice(ROOT.length + 1), applyEdits(change)]),
    );
    Object.assign(this.files, changed);
    this.workspace.filesChanged(Object.entries(changed).map(([name, text]) => this.host.write(name, text)));
    expect(this.reports(), Object.values(changed).join('\n')).toEqual([]);
    results.push({ title: expect.getState().currentTestName ?? '', version: this.version, files: { ...this.files } });
    return changed;
  }
}

export function titles(project: Project, settings?: Partial<Settings>): string[] {
  return new Trial(project, settings).actions().map(({ title }) => title);
}

/** The whole text of the one file that the action changes. */
export function textAfter(words: string, project: Project, settings?: Partial<Settings>): string {
  const texts = Object.values(new Trial(project, settings).apply(words));
  expect(texts).toHaveLength(1);
  return texts.join('');
}

/** The lines that the action changes: `-` went and `+` came. */
export function changes(words: string, project: Project, settings?: Partial<Settings>): string {
  const trial = new Trial(project, settings);
  const before = { ...trial.files };
  const diffs = Object.entries(trial.apply(words)).flatMap(([name, text]) => [
    ...(pathOf(name) === trial.path ? [] : [`in ${name}`]),
    ...diff((before[name] ?? '').split('\n'), text.split('\n')),
  ]);
  return diffs.length > 1 ? `\n${diffs.join('\n')}\n` : diffs.join('');
}

/** By the longest common subsequence, which is quick enough for texts this short. */
function diff(old: readonly string[], fresh: readonly string[]): string[] {
  const known = new Map<string, string[]>();
  const from = (i: number, j: number): string[] => {
    const key = `${i} ${j}`;
    let lines = known.get(key);
    if (lines) return lines;
    if (i === old.length && j === fresh.length) lines = [];
    else if (old[i] === fresh[j]) lines = from(i + 1, j + 1);
    else {
      const removal = i < old.length ? [`- ${old[i] ?? ''}`.trimEnd(), ...from(i + 1, j)] : undefined;
      const addition = j < fresh.length ? [`+ ${fresh[j] ?? ''}`.trimEnd(), ...from(i, j + 1)] : undefined;
      lines = (removal && (!addition || removal.length <= addition.length) ? removal : addition) ?? [];
    }
    known.set(key, lines);
    return lines;
  };
  return from(0, 0);
}

export const SHOP = `
  from typing import Literal, NotRequired, TypedDict

  class Address(TypedDict):
      street: str
      city: str

  class Order(TypedDict):
      id: int
      total: float
      status: Literal["open", "paid"]
      ship_to: Address
      note: NotRequired[str]
      tags: NotRequired[list[str]]
      tries: NotRequired[int]

  def load() -> Order:
      return {"id": 1, "total": 1.0, "status": "open", "ship_to": {"street": "", "city": ""}}
`;

export function withShop(main: string): Project {
  return { 'shop.py': SHOP, 'main.py': main };
}
