import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../scripts/paths';
import { rulesPage } from '../../scripts/rules-page';
import { EXAMPLE_PRELUDE, type Rule, RULES } from '../../shared/rules';
import type { Scope } from '../../shared/settings';
import { pathOf, workspaceOf } from '../support/memory-host';

function codesOf(example: string, scope: Scope): string[] {
  const workspace = workspaceOf({ 'main.py': `${EXAMPLE_PRELUDE}\n${example}\n` }, { scope, pythonVersion: [3, 12] });
  return workspace.diagnostics(pathOf('main.py')).map(({ code }) => code);
}

test('docs/rules.md is current (npm run docs:rules)', () => {
  expect(readFileSync(join(ROOT, 'docs/rules.md'), 'utf8').replaceAll('\r\n', '\n')).toBe(rulesPage());
});

test('the code before each example has no report', () => {
  expect(codesOf('', 'all')).toEqual([]);
});

const examples = Object.entries<Rule>(RULES).flatMap(([code, { example, reach }]) =>
  example === undefined ? [] : [{ code, example, reach }],
);

test.each(examples)('the example of $code gets that report and no other', ({ code, example, reach }) => {
  expect(codesOf(example, 'all')).toEqual([code]);
  expect(codesOf(example, 'shapes')).toEqual(reach === 'all' ? [] : [code]);
});
