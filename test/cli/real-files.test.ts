// Files as people really have them give the same result as clean ones.
import { expect, test } from 'vitest';
import { dictshape, folderOf } from './command';

const SHAPE = '# é\nfrom typing import TypedDict\nclass Café(TypedDict):\n    größe: int\n';
const MAIN = '# é\nfrom café import Café\ndef f(c: Café):\n    if c:\n        print("é", c["größ"])\n';
const SETTINGS = '# é\n[tool.dictshape.rules]\nunknown-key = "warning"\n';
const REPORT = 'über 100% #1.py:5:22: warning[unknown-key] Café has no key "größ". Did you mean "größe"?\n';

type Save = (text: string) => string | Uint8Array;

const asIs: Save = (text) => text;
const latin1 = (coding: string, text: string) => Buffer.from(text.replace('# é', `# coding: ${coding}`), 'latin1');

function check(files: Record<string, string | Uint8Array>) {
  return dictshape(folderOf(files), ['check', '--output-format', 'concise']);
}

function checkSaved(saveSource: Save, saveSettings: Save) {
  return check({
    'café.py': saveSource(SHAPE),
    'über 100% #1.py': saveSource(MAIN),
    'pyproject.toml': saveSettings(SETTINGS),
  });
}

test.each<[string, Save]>([
  ['nothing odd', asIs],
  ['a byte-order mark', (text) => `\uFEFF${text}`],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['no last line end', (text) => text.trimEnd()],
])('sources and pyproject.toml with %s', (_, save) => {
  expect(checkSaved(save, save)).toEqual({ status: 0, stdout: REPORT, stderr: '' });
});

test.each<[string, Save, number]>([
  ['Latin-1', (text) => latin1('latin-1', text), 22],
  ['CP1252', (text) => latin1('cp1252', text), 22],
  ['form feeds', (text) => text.replace(/^(?=def|class)/gm, '\f'), 22],
  ['tabs', (text) => text.replaceAll('    ', '\t'), 16],
])('sources with %s', (_, save, column) => {
  expect(checkSaved(save, asIs)).toEqual({ status: 0, stdout: REPORT.replace(':22:', `:${column}:`), stderr: '' });
});

test('Shift JIS, in which the second byte of 表 is a backslash', () => {
  const source = '# coding: shift_jis\nprint({"\x95\x5c": 1}["a"])\n';
  expect(check({ 'a.py': Buffer.from(source, 'latin1') }).stdout).toMatch(/^a\.py:2:16: warning\[absent-key\] .*"表"/);
});

test('a pyproject.toml in a legacy code page is refused, with the cause', () => {
  expect(checkSaved(asIs, (text) => Buffer.from(text, 'latin1'))).toEqual({
    status: 2,
    stdout: '',
    stderr: 'dictshape: pyproject.toml: Line 1 is not valid UTF-8. Save the file as UTF-8.\n',
  });
});
