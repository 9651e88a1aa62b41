// What `check` says of a file does not depend on which other files it checks, in which order, or on which thread.
import { expect, test } from 'vitest';
import { pathOf, workspaceOf } from '../support/memory-host';
import { Random } from '../support/random';
import { flowLanguage } from '../workspace/random-flows';
import { dictshape, folderOf } from './command';

/** Set DICTSHAPE_SEEDS for a longer run. */
const SEEDS = Number(process.env.DICTSHAPE_SEEDS ?? 2);

/** It sorts last, so it is checked after the tenth file, when `check` starts to pass over code that meets no shape. */
const LAST = `from m0 import (  # the loader (of [an] order)
    build,  # )
    load,
)
def total():
    return load()["nothing"]
`;

interface Reported {
  readonly file: string;
  readonly code: string;
}

test.each(Array.from({ length: SEEDS }, (_, seed) => seed))('the reports are the same, with seed %i', (seed) => {
  const random = new Random(seed * 15485863 + 5);
  const language = flowLanguage(18);
  const files: Record<string, string> = {
    ...Object.fromEntries(language.paths.map((name) => [name, language.module(random)])),
    'm0.py': 'from typing import TypedDict\nclass Order(TypedDict):\n    id: int\ndef load() -> Order: ...\n',
    'z.py': LAST,
  };
  const names = Object.keys(files);
  const folder = folderOf(files);
  const check = (...args: string[]) =>
    JSON.parse(dictshape(folder, ['check', '--output-format', 'json', ...args]).stdout) as Reported[];

  const all = check('--jobs', '1');
  expect(all).toContainEqual(expect.objectContaining({ file: 'z.py', code: 'unknown-key' }));
  expect(all.map(({ code }) => code)).toContain('absent-key');
  expect(check('--jobs', '3', ...random.shuffled(names))).toEqual(all);
  for (const subset of [['app'], [random.pick(names)], random.shuffled(names).slice(0, 13)]) {
    const isAsked = ({ file }: Reported) => subset.some((name) => file === name || file.startsWith(`${name}/`));
    expect(check(...subset), subset.join(' ')).toEqual(all.filter(isAsked));
  }

  // The command sorts its paths, but threads take them in any order.
  const [one, other] = [0, 1].map(() => {
    const workspace = workspaceOf(files);
    const reports = random.shuffled(names).map((name, count) => {
      if (count >= names.length / 2) workspace.survey(pathOf(name));
      return [name, workspace.diagnostics(pathOf(name)).map(({ start, message }) => `${start} ${message}`)] as const;
    });
    return Object.fromEntries(reports);
  });
  expect(one).toEqual(other);
});
