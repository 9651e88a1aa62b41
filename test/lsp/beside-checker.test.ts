import { expect, test } from 'vitest';
import type { CompletionList } from 'vscode-languageserver';
import { dictshape } from '../cli/command';
import { LspClient } from '../support/lsp-client';

const SETTING = { 'pyproject.toml': '[tool.dictshape]\nbeside-checker = true\n' };
const DECLARED = `from typing import Literal, TypedDict

class Order(TypedDict):
    total: float
    status: Literal["open", "paid"]

def load() -> Order: ...
`;
const MISTAKES = `${DECLARED}
load()["totl"]
load()["total"].upper()
def area():
    size = {"width": 2}
    return size["widht"]
def guess(options):
    options["timeout"] = options["timeout"] + options["timeout"]
    return options.get("timeuot")
# dictshape: derive Pick[Order, "total"]
class Price(TypedDict):
    total: int
print(1 1)
`;

test('only the reports that no general checker has are shown, as soon as the setting is on', async () => {
  const client = await LspClient.start({ files: { 'a.py': MISTAKES } });
  client.open('a.py', MISTAKES);
  const ours = ['absent-key', 'probable-typo', 'derive-drift'];
  await client.settlesOn('a.py', ['unknown-key', 'unknown-attribute', ...ours, 'syntax-error']);
  client.write('pyproject.toml', SETTING['pyproject.toml']);
  await client.settlesOn('a.py', ours);
});

test('the fixes stay on offer, and check reports as ever', async () => {
  const client = await LspClient.start({ files: { ...SETTING, 'a.py': MISTAKES } });
  client.open('a.py', MISTAKES);
  const { textDocument, position } = client.after('a.py', 'load()["to');
  const actions = await client.request<{ title: string }[]>('textDocument/codeAction', {
    textDocument,
    range: { start: position, end: position },
    context: { diagnostics: [] },
  });
  expect(actions[0]?.title).toBe('Change to "total"');
  expect(dictshape(client.root, ['check']).stdout).toContain('unknown-key');
});

test.each([
  ['load()["‸"]', ['total', 'status'], []],
  ['order: Order = {"total": 1, "‸"}', ['status', 'all required keys of Order'], []],
  ['Order(total=1, ‸)', ['status', 'all required keys of Order'], []],
  ['load()["status"] == "‸"', ['open', 'paid'], []],
  ['size = {"width": 2}\nsize["‸"]', ['width'], ['width']],
  ['def show(order):\n    order["‸"]\nshow(load())', ['total', 'status'], ['total', 'status']],
])('%s completes to %j, and with the setting to %j', async (marked, alone, beside) => {
  const labels = async (besideChecker: boolean) => {
    const client = await LspClient.start({ initialize: () => ({ initializationOptions: { besideChecker } }) });
    client.open('a.py', `${DECLARED}${marked.replace('‸', '')}\n`);
    const place = client.after('a.py', DECLARED + marked.slice(0, marked.indexOf('‸')));
    const list = await client.request<CompletionList | null>('textDocument/completion', place);
    return list?.items.map(({ label }) => label) ?? [];
  };
  expect(await Promise.all([labels(false), labels(true)])).toEqual([alone, beside]);
});
