import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { type Report, Workspace } from '../../server/src/workspace/workspace';
import { MemoryHost, pathOf, ROOT, workspaceOf } from '../support/memory-host';
import { Random } from '../support/random';
import { flowLanguage } from './random-flows';
import { type Language, randomEdit, TYPED } from './random-python';
import { answerTo, FEATURES, randomRequests } from './requests';

/** Set DICTSHAPE_SEEDS for a longer run. */
const SEEDS = Number(process.env.DICTSHAPE_SEEDS ?? 3);
const STEPS = 60;
const STEPS_WITH_EVERY_FEATURE = 12;
const TIME_LIMIT_MS = 120_000;

/** A project that is changed at random, and a workspace that has been told of every change. */
class Session {
  readonly host = new MemoryHost();
  readonly onDisk = new Map<string, string>();
  readonly open = new Map<string, string>();
  readonly workspace: Workspace;

  constructor(
    private readonly random: Random,
    private readonly language: Language,
    private readonly scope: 'shapes' | 'all',
    residentTextBudget?: number,
  ) {
    this.workspace = this.newWorkspace(residentTextBudget);
    for (const name of language.paths) if (random.below(5) > 0) this.write(pathOf(name), language.module(random));
  }

  newWorkspace(residentTextBudget?: number): Workspace {
    const onInternalError = (error: unknown) => {
      throw error;
    };
    const workspace = new Workspace(this.host, {
      folders: [ROOT],
      overrides: { scope: this.scope },
      residentTextBudget,
      onInternalError,
    });
    for (const [path, text] of this.open) workspace.setDocument(path, text);
    return workspace;
  }

  change(): void {
    const { random, language, workspace } = this;
    const path = pathOf(random.pick(language.paths));
    const text = this.open.get(path) ?? this.onDisk.get(path) ?? language.module(random);
    const action = random.pick([
      'type',
      'type',
      'type',
      'type',
      'type',
      'write',
      'write',
      'close',
      'close',
      'delete',
      'rename',
      'cancel',
    ]);
    if (action === 'type') {
      const edited = randomEdit(random, language, text);
      this.open.set(path, edited);
      workspace.setDocument(path, edited);
    } else if (action === 'write') this.write(path, randomEdit(random, language, text));
    else if (action === 'close') {
      this.open.delete(path);
      workspace.closeDocument(path);
    } else if (action === 'cancel') {
      const steps = workspace.diagnosticSteps(path);
      for (let left = random.pick([1, 2, 3, 8, 20]); left > 0; left--) steps.next();
    } else {
      this.write(path, undefined);
      if (action === 'rename') this.write(pathOf(random.pick(language.paths)), text);
    }
  }

  private write(path: string, text: string | undefined): void {
    if (text === undefined) {
      this.onDisk.delete(path);
      this.host.remove(path);
    } else {
      this.onDisk.set(path, text);
      this.host.write(path, text);
    }
    if (this.random.below(2) === 0) this.workspace.filesChanged([path]);
    else this.workspace.pollDisk();
  }
}

test.each(Array.from({ length: SEEDS }, (_, seed) => seed))(
  "diagnostics equal a fresh workspace's, with seed %i",
  (seed) => {
    const random = new Random(seed * 7919 + 1);
    const session = new Session(random, TYPED, seed % 2 === 0 ? 'shapes' : 'all', seed % 3 === 2 ? 1500 : undefined);
    const codes = new Set<string>();
    for (let step = 0; step < STEPS; step++) {
      for (let changes = 1 + random.below(2); changes > 0; changes--) session.change();
      const fresh = session.newWorkspace();
      for (const path of TYPED.paths.filter(() => random.below(3) > 0).map(pathOf)) {
        const expected = fresh.diagnostics(path);
        const project = JSON.stringify({ path, files: Object.fromEntries([...session.onDisk, ...session.open]) });
        expect(session.workspace.diagnostics(path), `step ${step}: ${project}`).toEqual(expected);
        for (const { code } of expected) codes.add(code);
      }
    }
    expect(codes).toContain('unknown-key');
  },
  TIME_LIMIT_MS,
);

test(
  'every feature answers as a fresh workspace does, whatever was asked and edited before',
  () => {
    const answered = new Set<string>();
    const codes = new Set<string>();
    for (let seed = 0; seed < SEEDS; seed++) {
      const random = new Random(seed * 104729 + 3);
      const language = seed % 3 === 1 ? TYPED : flowLanguage(4);
      const session = new Session(
        random,
        language,
        seed % 4 === 3 ? 'all' : 'shapes',
        seed % 3 === 2 ? 1500 : undefined,
      );
      for (let step = 0; step < STEPS_WITH_EVERY_FEATURE; step++) {
        for (let changes = random.below(3); changes > 0; changes--) session.change();
        const texts = new Map([...session.onDisk, ...session.open]);
        if (texts.size === 0) continue;
        const requests = randomRequests(random, texts);
        const fresh = session.newWorkspace();
        const expected = new Map(random.shuffled(requests).map((request) => [request, answerTo(fresh, request)]));
        for (const request of random.shuffled(requests)) {
          const answer = answerTo(session.workspace, request);
          const project = JSON.stringify({ seed, step, request, files: Object.fromEntries(texts) });
          expect(answer, project).toEqual(expected.get(request));
          if (Object.keys(answer ?? {}).length > 0) answered.add(request.feature);
          if (request.feature === 'diagnostics') for (const { code } of answer as Report[]) codes.add(code);
        }
      }
    }
    expect([...answered].sort()).toEqual(Object.keys(FEATURES).sort());
    expect([...codes]).toEqual(expect.arrayContaining(['absent-key', 'probable-typo', 'unknown-key']));
  },
  TIME_LIMIT_MS,
);

test(
  'memory does not grow with edits',
  () => {
    setFlagsFromString('--expose-gc');
    const collect = runInNewContext('gc') as () => void;
    const padding = `# ${'x'.repeat(10_000)}\n`;
    const workspace = workspaceOf({ 'main.py': 'from shapes import load\nload()[0]["typo"]\n' });
    const heapAfter = (from: number, to: number): number => {
      for (let edit = from; edit < to; edit++) {
        const text = `${padding}from typing import Literal, TypedDict
from half_typed_module_${edit} import Other
class Order(TypedDict):
    a_key_with_a_long_name_${edit}: Literal["a value with a long text ${edit}"] | Other
def load() -> list[Order]:
    return [{"a key with a long name ${edit}": 1}]
`;
        workspace.setDocument(pathOf('shapes.py'), text);
        expect(workspace.diagnostics(pathOf('main.py'))).toHaveLength(1);
        workspace.diagnostics(pathOf('shapes.py'));
      }
      collect();
      return process.memoryUsage().heapUsed;
    };
    const warm = heapAfter(0, 300);
    // Keeping each version's text alone would take 7 MB.
    expect(heapAfter(300, 1000) - warm).toBeLessThan(2 * 2 ** 20);
  },
  TIME_LIMIT_MS,
);
