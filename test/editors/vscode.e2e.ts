// The whole of this file runs in Restricted Mode, with no other Python extension.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Project, SHOP } from './project';
import { VENV } from './tools';
import { useVsCode } from './vscode';

const project = new Project({});
symlinkSync(VENV, join(project.root, '.venv'));
const editor = useVsCode(project, { isTrusted: false });

const OPENAI = `from openai.types.chat import ChatCompletionUserMessageParam

message: ChatCompletionUserMessageParam = {"role": "user", "content": "Hello"}
`;
const ORDER = 'from shop import Address, Order, load\n\norder = load(1)\n';
/** Lines for a hover to open above, in a screenshot. */
const DELIVERY = 'home = order["ship_to"]\n\nprint(order["id"])\nprint(home["city"])\n';

describe("on a variable of openai's ChatCompletionUserMessageParam", () => {
  it('a typo gets a squiggle, which goes when it is mended', async () => {
    await editor.open('typo.py', `${OPENAI}print(message["cont‸nt"])\n`);
    await editor.shows('.statusbar', 'Restricted Mode');
    await expect.poll(() => editor.squiggles()).toBe(1);
    await editor.hover('Did you mean "content"?');
    await editor.screenshot('squiggle');
    await editor.type('e');
    await expect.poll(() => editor.squiggles()).toBe(0);
  });

  it('keys pop up on [ and on a quote, and letters filter them', async () => {
    await editor.open('chat.py', `${OPENAI}‸\n`);
    await editor.type('print(message[');
    await expect.poll(() => editor.suggestions()).toEqual(['content', 'role', 'name']);
    await editor.press('Escape');
    await editor.type('"');
    await expect.poll(() => editor.suggestions()).toEqual(['content', 'role', 'name']);
    await editor.type('ro');
    await expect.poll(() => editor.suggestions()).toEqual(['role']);
    await editor.press('Enter');
    await editor.saves('chat.py', 'print(message["role"])\n');
  });

  it('hover shows a key, and the whole shape', async () => {
    await editor.open('hover.py', `${OPENAI}print(message["n‸ame"])\n`);
    await editor.hover('An optional name for the participant');
    await editor.press('Escape', 'Control+ArrowLeft', 'ArrowLeft', 'ArrowLeft', 'ArrowLeft');
    expect(await editor.hover('ChatCompletionUserMessageParam')).toMatch(/content.*role.*name/s);
    await editor.screenshot('hover-shape');
  });
});

describe('a key', () => {
  it('is offered with its type and docstring', async () => {
    await editor.open('app.py', `${ORDER}‸\n`);
    await editor.type('print(order["');
    await expect.poll(() => editor.suggestions()).toEqual(['id', 'total', 'status', 'ship_to', 'note']);
    await editor.press('ArrowDown', 'Control+Space');
    await editor.shows('.suggest-details', 'Amount due, in euros.');
    await expect.poll(() => editor.squiggles()).toBe(0);
    await editor.screenshot('completion', { width: 960, height: 215 });
    await editor.press('Control+Space');
  });

  it('is offered in a display, and so are its Literal values', async () => {
    await editor.open('display.py', `${ORDER}other: Order = ‸\n`);
    await editor.type('{"sta');
    await expect.poll(() => editor.suggestions()).toEqual(['status']);
    await editor.press('Enter');
    await editor.type('"pa');
    await expect.poll(() => editor.suggestions()).toEqual(['paid']);
    await editor.press('Enter');
    await editor.saves('display.py', '{"status": "paid"}');
    await editor.open('value.py', `${ORDER}order["status"] ==‸\n`);
    await editor.type(' "');
    await expect.poll(() => editor.suggestions()).toEqual(['open', 'paid']);
  });

  it('that holds a list of Literal values gets a new line on [ and Enter', async () => {
    const head = 'from typing import Literal, TypedDict\nclass Job(TypedDict):\n    days: list[Literal["mon"]]\n';
    await editor.open('list.py', `${head}job: Job = {"days": ‸}\n`);
    await editor.type('[');
    // A list that would open has had the time to.
    await editor.saves('list.py', '[]');
    await editor.press('Enter');
    await editor.type('"');
    await expect.poll(() => editor.suggestions()).toEqual(['mon']);
    await editor.press('Enter');
    await editor.saves('list.py', '[\n    "mon"\n]');
  });

  it('is filled in with the other required ones, as a snippet', async () => {
    await editor.open('fill.py', `${ORDER}home: Address = {‸}\n`);
    await editor.press('Control+Space');
    await editor.page.locator('.suggest-widget .monaco-list-row:has(.codicon-symbol-snippet)').click();
    await editor.page.locator('.snippet-placeholder >> nth=0').waitFor();
    await editor.type('first');
    await editor.press('Tab');
    await editor.type('second');
    await editor.saves('fill.py', 'second');
    expect(project.read('fill.py')).toMatch(/"street": "?first"?,\s+"city": "?second"?/);
  });

  it('is listed in signature help', async () => {
    await editor.open('call.py', `${ORDER}‸\n`);
    await editor.type('Address(');
    await editor.shows('.parameter-hints-widget', 'street: str, city: str');
    await editor.screenshot('signature');
  });

  it('shows its docstring on hover, and leads to its declaration', async () => {
    await editor.open('goto.py', `${ORDER}${DELIVERY}print(order["to‸tal"])\n`);
    await editor.hover('Amount due, in euros.');
    await editor.screenshot('hover', { width: 480, height: 175 });
    await editor.press('Escape', 'F12');
    await editor.shows('.tab.active', 'shop');
    await editor.shows('.statusbar', 'Ln 11, Col 5');
  });

  it('has its uses highlighted and listed, without a string of the same text', async () => {
    await editor.open('uses.py', `${ORDER}order["ship_to"]["st‸reet"] = "street"\nAddress(street="", city="")\n`);
    await editor.press('ArrowRight');
    await expect.poll(() => editor.page.locator('.wordHighlightStrong').count()).toBeGreaterThan(0);
    await editor.press('Shift+F12');
    await editor.shows('.peekview-title', 'References (3)');
    await editor.screenshot('references');
  });

  it('is a workspace symbol', async () => {
    await editor.pick('#ship_to', 'Order');
    await editor.shows('.statusbar', 'Ln 14, Col 5');
  });

  it('is coloured otherwise than a string', async () => {
    await editor.open('colour.py', `${ORDER}order["total"], "plain"‸\n`);
    await expect.poll(async () => (await editor.colourOf('total')) !== (await editor.colourOf('plain'))).toBe(true);
    await editor.command('Developer: Inspect Editor Tokens and Scopes');
    await editor.press(...Array<string>(13).fill('ArrowLeft'));
    await editor.shows('.token-inspect-widget', 'property');
  });

  it('is corrected by a quick fix', async () => {
    await editor.open('fix.py', `${ORDER}print(order["to‸tl"])\n`);
    await expect.poll(() => editor.squiggles()).toBe(1);
    await editor.page.locator('.lightBulbWidget, .codicon-gutter-lightbulb-auto-fix').waitFor();
    await editor.press('Control+Period');
    await editor.shows('.action-widget', '"total"');
    await editor.screenshot('quick-fix', { width: 780, height: 220 });
    await editor.press('Enter');
    await editor.saves('fix.py', 'print(order["total"])');
  });

  it('is renamed in open and closed files, but not in a package', async () => {
    project.write('closed.py', `${ORDER}order.get('note'), {"note": 1}\n`);
    await editor.open('rename.py', `${ORDER}if "note" in order:\n    print(order["no‸te"])\n`);
    await editor.rename('remark', () => editor.screenshot('rename', { width: 480, height: 160 }));
    await editor.saves('rename.py', 'if "remark" in order:\n    print(order["remark"])');
    await expect.poll(() => project.read('shop.py')).toBe(SHOP.replace('note', 'remark'));
    await expect.poll(() => project.read('closed.py')).toContain(`order.get('remark'), {"note": 1}`);

    await editor.open('refused.py', `${OPENAI}message["ro‸le"]\n`);
    await editor.press('F2');
    await editor.shows('.monaco-editor-overlaymessage', 'installed');
  });
});

it('a key is renamed in a closed notebook, whose other bytes stay', async () => {
  const cells = [{ cell_type: 'code', source: ['from cart import cart\n', 'cart["amount"]'], outputs: [] }];
  const json = JSON.stringify({ cells, metadata: {}, nbformat: 4, nbformat_minor: 4 }, null, 3);
  project.write('closed.ipynb', json);
  await editor.open('cart.py', 'from typing import TypedDict\nclass Cart(TypedDict):\n    amo‸unt: int\ncart: Cart\n');
  await editor.rename('quantity');
  await editor.saves('cart.py', 'quantity: int');
  await expect.poll(() => project.read('closed.ipynb')).toBe(json.replace('amount', 'quantity'));
});

it('JSON is pasted as a TypedDict, and other text is refused', async () => {
  await editor.open('paste.py', '"""Users."""\n\n‸');
  const paste = async (text: string) => {
    await editor.page.evaluate(`navigator.clipboard.writeText(${JSON.stringify(text)})`);
    await editor.command('Paste JSON as TypedDict');
    await editor.shows('.quick-input-widget', 'The name of the class');
    await editor.type('User\n');
  };
  await paste('{"id": 1, "home": {"city": "x"}}');
  await editor.saves('paste.py', 'class User(TypedDict):\n    id: int\n    home: Home\n');
  expect(project.read('paste.py')).toMatch(/^"""Users."""\n\nfrom typing import TypedDict\n\n\nclass Home/);
  await paste('{"id": }');
  await editor.shows('.notifications-toasts', 'line 1');
  await editor.command('Notifications: Clear All Notifications');
});

it('shapes flow between the cells of a notebook', async () => {
  const cell = (source: string) => ({ cell_type: 'code', metadata: {}, outputs: [], execution_count: null, source });
  const cells = [cell(`%matplotlib inline\n${ORDER.trim()}`), cell('order["totl"]')];
  const metadata = { language_info: { name: 'python' } };
  project.write('study.ipynb', JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 4 }));
  await editor.pick(join(project.root, 'study.ipynb'), 'study.ipynb');
  await expect.poll(() => editor.squiggles()).toBe(1);
  await editor.page.locator('.notebookOverlay .view-line:has-text("totl")').click();
  await editor.press('End', 'Enter');
  await editor.type('order["ship_to"]["');
  await expect.poll(() => editor.suggestions()).toEqual(['street', 'city']);
  await editor.screenshot('notebook');
});

it('a column of a CSV file is completed in a notebook', async () => {
  const cell = (source: string) => ({ cell_type: 'code', metadata: {}, outputs: [], execution_count: null, source });
  const cells = [cell('import pandas as pd\ndf = pd.read_csv("towns.csv")'), cell('df = df.drop(columns="county")')];
  const metadata = { language_info: { name: 'python' } };
  project.write('towns.csv', 'name,county,people\nUlm,Alb,126000\n');
  project.write('towns.ipynb', JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 4 }));
  await editor.pick(join(project.root, 'towns.ipynb'), 'towns.ipynb');
  await editor.page.locator('.notebookOverlay .view-line:has-text("county")').click();
  await editor.press('End', 'Enter');
  await editor.type('df["');
  await expect.poll(() => editor.suggestions()).toEqual(['name', 'people']);
  await editor.screenshot('columns');
  await editor.press('Escape');
});

it('JSON is pasted into a cell from the Command Palette, whether the cell is being edited or only selected', async () => {
  const cells = [{ cell_type: 'code', metadata: {}, outputs: [], execution_count: null, source: 'count = 1\n' }];
  const metadata = { language_info: { name: 'python' } };
  project.write('paste.ipynb', JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 4 }));
  await editor.pick(join(project.root, 'paste.ipynb'), 'paste.ipynb');
  await editor.page.locator('.notebookOverlay .view-line:has-text("count")').click();
  for (const name of ['Edited', 'Selected']) {
    await editor.page.evaluate(`navigator.clipboard.writeText('{"id": 1}')`);
    await editor.command('Paste JSON as TypedDict');
    await editor.shows('.quick-input-widget', 'The name of the class');
    await editor.type(`${name}\n`);
    await editor.shows('.notebookOverlay .view-line', `class ${name}(TypedDict):`);
    await editor.press('Escape', 'Escape');
  }
  await editor.shows('.notebookOverlay .view-line', 'from typing import TypedDict');
});

it('an untitled buffer is checked', async () => {
  await editor.command('New Untitled Text File');
  await editor.command('Change Language Mode');
  await editor.choose('Python', 'Python');
  await editor.type('from shop import load\nload(1)["totl"]');
  await expect.poll(() => editor.squiggles()).toBe(1);
});

it('changes on disk and in the settings take effect, and the server restarts', async () => {
  await editor.open('live.py', 'from later import load\nload(1)["totl"]\nundefined_name‸\n');
  project.write('later.py', SHOP);
  await expect.poll(() => editor.squiggles()).toBe(1);
  project.write('pyproject.toml', '[tool.dictshape]\nscope = "all"\n');
  await expect.poll(() => editor.squiggles()).toBe(2);
  project.write('.vscode/settings.json', '{ "dictshape.scope": "shapes" }');
  await expect.poll(() => editor.squiggles()).toBe(1);

  const [before] = editor.servers();
  await editor.command('dictshape: Restart Server');
  await expect.poll(() => editor.servers().map((id) => id !== before)).toEqual([true]);
  await editor.type('\nload(1)["nope"]');
  await expect.poll(() => editor.squiggles()).toBe(2);

  // Its text cannot be tested: code-server writes logs through a native module, which the install does not build.
  await editor.command('dictshape: Show Output');
  await expect
    .poll(() => editor.page.locator('.panel select.monaco-select-box >> visible=true').inputValue())
    .toBe('dictshape');
  await editor.screenshot('output');
});
