// The invariants of the flow analysis that docs/architecture.md states.
import { describe, expect, test, vi } from 'vitest';
import { Inquiry } from '../../server/src/analysis/inquiry';
import { nodeAt } from '../../server/src/binder/find';
import { enter } from '../../server/src/checker/session';
import { Worklist } from '../../server/src/dictflow/worklist';
import { FileFacts } from '../../server/src/facts/units';
import { complete } from '../../server/src/features/completion';
import { Project } from '../features/support';
import { names, project, reports } from '../inferred/support';
import { MemoryHost, pathOf, workspaceOf } from '../support/memory-host';

function times(count: number, text: (index: number) => string) {
  return Array.from({ length: count }, (_, index) => text(index));
}

/** Files that each pass a dict to `show` of lib.py, and read its key. */
function callers(count: number) {
  const text = 'from lib import show\ndef run():\n    job = {"⟦owner⟧": 1}\n    show(job)\n    return job["⟦owner⟧"]\n';
  return Object.fromEntries(times(count, (index) => `app${index}.py`).map((name) => [name, text]));
}

describe('facts', () => {
  const FUNCTION = 'def f(a, *, b=1):\n    d = {"k": [a], **b}\n    for x in d["k"]: x.y = lambda: d.get("j")\n';
  const factsOfLastFunction = (text: string) => FileFacts.of(project(text).file).unitAt(text.length - 2).data;

  test('are plain data', () => {
    const data = factsOfLastFunction(FUNCTION);
    expect(data.facts.map(({ kind }) => kind)).toContain('make');
    expect(JSON.parse(JSON.stringify(data))).toEqual(data);
  });

  test('of a function do not depend on the code around it', () => {
    expect(factsOfLastFunction(`import os\ndef g(): return {"z": 1}\n${FUNCTION}`)).toEqual(
      factsOfLastFunction(FUNCTION),
    );
  });
});

test('a helper does not mix its callers', () => {
  const code = 'def same(d): return d\nsame({"other": 1})\nsame({"own": 1})["other"]';
  expect(reports(code)).toEqual([expect.stringMatching(/^3 absent-key: .*Its keys are "own"\.$/)]);
});

test('text that only looks like a call decides nothing', () => {
  const main = 'def show(job): return job["owner"]\nshow({"name": 1})';
  const call = 'show({"owner": 1})';
  expect(reports(main, { 'other.py': `from main import show\n# ${call}\n'${call}'` })).toHaveLength(1);
  expect(reports(main, { 'other.py': `from main import show as alias\nalias({"owner": 1})` })).toEqual([]);
});

test('a guess is offered, and gives no report and no edit', () => {
  const code = (key: string) =>
    `known = {"host": 1, "port": 2, "user": 3}\ndef f(lost): return lost["host"], lost["port"], lost["${key}"]`;
  expect(names(code('‸'))).toContain('user');
  expect(reports(code('password'))).toEqual([]);
  const { 'main.py': renamed } = project(code('user').replace('user', 'us‸er')).rename('login') as Record<
    string,
    string
  >;
  expect(renamed).toBe(code('user').replace('user', 'login'));
});

describe('past its budget', () => {
  /** The dict is handed on this many times before its keys are read. */
  const handedOn = (count: number, read: string) =>
    `def f():\n    d0 = {"⟦own‸er⟧": 1}\n${times(count, (at) => `    d${at + 1} = d${at}\n`).join('')}    return d${count}[${read}]\n`;

  test('an answer is incomplete, and stops at the same step whatever is cached', () => {
    const ask = ({ file }: Project) => {
      enter(file);
      const inquiry = new Inquiry(file.program, 'brief');
      inquiry.valuesOf([nodeAt(file, file.text.lastIndexOf('[') - 1)]);
      return { isSettled: inquiry.isSettled, steps: inquiry.solver.work.stepsTaken };
    };
    expect(ask(project(handedOn(10, '"k"'))).isSettled).toBe(true);
    const far = project(handedOn(3000, '"k"'));
    const cold = ask(far);
    expect(cold.isSettled).toBe(false);
    expect(ask(far)).toEqual(cold);
  });

  test('a key is not proven absent', () => {
    expect(reports(handedOn(10, '"k"'))).toEqual([expect.stringContaining('absent-key')]);
    expect(reports(handedOn(6000, '"k"'))).toEqual([]);
  });

  test('a key whose writer was not reached is no probable typo', () => {
    const chain = times(6000, (at) => `d${at + 1} = d${at}\n`).join('');
    const code = (write: string) => `d0 = {"owner": 1}\nd0["owner"], d0["ownr"]\n${chain}${write}`;
    expect(reports(code(''))).toEqual([expect.stringContaining('probable-typo')]);
    expect(reports(code('d6000["ownr"] = 1'))).toEqual([]);
  });

  test('a rename asks, and offers the place that it did not reach', () => {
    const near = project(handedOn(10, '"⟦owner⟧"'));
    expect([near.rename('user'), near.doubts('user')]).toEqual([near.expectedWith('user'), '']);
    // Each chain of calls is followed apart, and there are 40 × 40 × 40 of them.
    const wide = times(3, (at) => `def wide${at}(d):\n${`    d = wide${at + 1}(d)\n`.repeat(40)}    return d\n`).join(
      '',
    );
    const far = project(`${wide}def wide3(d): return d\nwide0({"own‸er": 1})["owner"]\n`);
    expect(far.doubts('user')).toMatch(/May be the same key\n.*too far to be followed/);
  });
});

test('once warm, completion on a plain parameter reads no file, and keeps the facts of the callers', () => {
  const host = new MemoryHost(
    Object.fromEntries(Object.entries(callers(30)).map(([name, text]) => [name, text.replace(/[⟦⟧]/g, '')])),
  );
  const workspace = workspaceOf(host);
  const path = host.write('lib.py', '');
  const afterTyping = (typed: string) => {
    const text = `def other(): return {"name": 1}\ndef show(job):\n    return job["${typed}"]\n`;
    workspace.setDocument(path, text);
    const items = complete(workspace, workspace.file(pathOf('lib.py')), text.lastIndexOf('"'));
    expect(items[0]?.label).toBe('owner');
    return { read: host.calls.readFile, extracted: workspace.work.functionsExtracted };
  };
  const cold = afterTyping('');
  expect(cold.read).toBeGreaterThanOrEqual(30);
  const warm = afterTyping('o');
  expect(warm.read).toBe(cold.read);
  expect(warm.extracted - cold.extracted).toBeLessThanOrEqual(2);
});

test("a rename's work is linear in the number of files", () => {
  const workOf = (count: number) => {
    const made = new Project({ 'lib.py': 'def show(job): return job["⟦own‸er⟧"]\n', ...callers(count) });
    const tasks = vi.spyOn(Worklist.prototype, 'soon');
    expect(made.rename('user')).toEqual(made.expectedWith('user'));
    const steps = tasks.mock.calls.length;
    tasks.mockRestore();
    const { filesParsed, bodiesParsed, functionsExtracted } = made.workspace.work;
    return { steps, parsed: filesParsed + bodiesParsed, functionsExtracted };
  };
  const [small, large] = [workOf(50), workOf(400)];
  expect(large.steps).toBeGreaterThan(small.steps);
  for (const measure of ['steps', 'parsed', 'functionsExtracted'] as const)
    expect(large[measure], measure).toBeLessThanOrEqual(small[measure] * 9);
});
