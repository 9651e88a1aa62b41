import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../scripts/paths';
import { dictshape } from './command';

test("the README's first command prints what the README shows", () => {
  const readme = readFileSync(join(ROOT, 'README.md'), 'utf8').replaceAll('\r\n', '\n');
  const args = /node dist\/dictshape\.js ([^#\n]*)/.exec(readme)?.[1]?.trim().split(' ') ?? [];
  const { stdout } = dictshape(ROOT, args);
  expect(stdout).toContain(/```console\n([^]+?)```/.exec(readme)?.[1] ?? 'a console block in the README');
  expect(stdout).toContain('3 errors, 2 warnings.');
});
