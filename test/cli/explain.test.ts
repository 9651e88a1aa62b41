import { expect, test } from 'vitest';
import { type Rule, RULES } from '../../shared/rules';
import { dictshape, folderOf } from './command';

const explain = (...args: string[]) => dictshape('.', ['explain', ...args]);

test("every rule's explanation is printed whole, and the list names each", () => {
  const text = explain(...Object.keys(RULES)).stdout.replace(/\s+/g, ' ');
  for (const { explanation } of Object.values<Rule>(RULES)) expect(text).toContain(explanation.replace(/\s+/g, ' '));
  expect(explain().stdout.match(/^\S+/gm)).toEqual(Object.keys(RULES));
});

test('the printed example gets the report, and the printed setting is valid', () => {
  const { status, stdout } = explain('error[unknown-key]');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^unknown-key: error by default, reported always\n/);
  const [example = '', setting = ''] =
    stdout.match(/(^ {4}.*\n+)+/gm)?.map((block) => block.replace(/^ {4}/gm, '')) ?? [];
  const folder = folderOf({ 'a.py': example, 'pyproject.toml': setting.replace('"error"', '"warning"') });
  expect(dictshape(folder, ['check', '--output-format', 'concise']).stdout).toMatch(
    /^a\.py\S+ warning\[unknown-key\].*\n$/,
  );
});

test.each([
  ['unkown-key', 'Did you mean "unknown-key"?'],
  ['constructor', '"dictshape explain" lists them.'],
])('%s is no rule', (code, advice) => {
  expect(explain(code)).toEqual({
    status: 2,
    stdout: '',
    stderr: `dictshape: "${code}" is not the code of a rule. ${advice}\n`,
  });
});
