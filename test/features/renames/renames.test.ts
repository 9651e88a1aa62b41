// Renames "qty" in small programs through the built server, and runs each in Python before and after.
//
// In programs.txt, `=== title` starts a program's main.py and `--- name` another file of it. Each program begins with
// `d = make()`, and is tried twice: with `make` giving a TypedDict, and a plain dict. `@A`, `@R` and `@T` stand for the
// dict's annotation on a parameter, on a result and by itself.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  ErrorCodes,
  type Position,
  type TextDocumentEdit,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { LspClient } from '../../support/lsp-client';

/** Asking every time would break nothing, and help nobody. */
const LEAST_SHARE_WHOLE = 0.7;
/** Only a guard against a hang: Python is started some hundred times. */
const TIMEOUT_MS = 600_000;

const FORMS = [
  {
    name: 'declared',
    model: `from typing import TypedDict
class Item(TypedDict):
    qty: int
    name: str
def make() -> Item:
    return {"qty": 3, "name": "a"}
`,
    imports: 'Item, make',
    annotations: { '@A': ': Item', '@R': ' -> Item', '@T': 'Item' },
  },
  {
    name: 'plain',
    model: 'def make():\n    return {"qty": 3, "name": "a"}\n',
    imports: 'make',
    annotations: { '@A': '', '@R': '', '@T': 'dict' },
  },
];

interface Program {
  title: string;
  model: string;
  /** Pairs of a name and a text. */
  files: [string, string][];
}

/** Pairs of a heading and the text below it. */
function sectionsOf(text: string, heading: RegExp): [string, string][] {
  const [, ...parts] = text.split(heading);
  return parts.flatMap((title, index) => (index % 2 ? [] : [[title, parts[index + 1] ?? '']]));
}

function readPrograms(): Program[] {
  const text = readFileSync(join(__dirname, 'programs.txt'), 'utf8');
  return sectionsOf(text, /^=== (.+)\n/m).flatMap(([title, body]) =>
    FORMS.map(({ name, model, imports, annotations }) => {
      const code = Object.entries(annotations).reduce((all, [mark, value]) => all.replaceAll(mark, value), body);
      const start = `--- model.py\n${model}--- main.py\nfrom typing import *\nfrom model import ${imports}\nd = make()\n`;
      return { title: `${title}, ${name}`, model, files: sectionsOf(start + code, /^--- (.+)\n/m) };
    }),
  );
}

function run(folder: string) {
  const { status, stdout, stderr } = spawnSync('python3', ['-S', '-B', 'main.py'], { cwd: folder, encoding: 'utf8' });
  return { status, stdout, error: stderr.trim().split('\n').at(-1) };
}

/** The rename's edit, with `folder` as the whole workspace. Null if the server refuses. */
async function renameIn(client: LspClient, folder: string, model: string): Promise<WorkspaceEdit | null> {
  const folders = [{ uri: client.uri(folder), name: folder }];
  const file = `${folder}/model.py`;
  client.notify('workspace/didChangeWorkspaceFolders', { event: { added: folders, removed: [] } });
  client.open(file, model);
  try {
    return await client.request('textDocument/rename', { ...client.after(file, 'qt'), newName: 'amount' });
  } catch (error) {
    if ((error as { code: number }).code === ErrorCodes.InternalError) throw error;
    return null;
  } finally {
    client.close(file);
    client.notify('workspace/didChangeWorkspaceFolders', { event: { added: [], removed: folders } });
  }
}

function applyOnDisk({ documentChanges = [] }: WorkspaceEdit): void {
  for (const { textDocument, edits } of documentChanges as TextDocumentEdit[]) {
    const path = new URL(textDocument.uri);
    const text = readFileSync(path, 'utf8');
    const offsetAt = ({ line, character }: Position): number =>
      text.split('\n', line).reduce((sum, { length }) => sum + length + 1, character);
    const renamed = (edits as TextEdit[])
      .map(({ range, newText }) => ({ start: offsetAt(range.start), end: offsetAt(range.end), newText }))
      .sort((a, b) => b.start - a.start)
      .reduce((all, { start, end, newText }) => all.slice(0, start) + newText + all.slice(end), text);
    writeFileSync(path, renamed);
  }
}

test('a rename that does not ask breaks no program, and most renames do not ask', { timeout: TIMEOUT_MS }, async () => {
  const client = await LspClient.start({
    initialize: () => ({ workspaceFolders: [] }),
    capabilities: {
      workspace: { workspaceFolders: true, workspaceEdit: { documentChanges: true, changeAnnotationSupport: {} } },
      textDocument: { diagnostic: { dynamicRegistration: true }, rename: { honorsChangeAnnotations: true } },
    },
  });
  const programs = readPrograms();
  const asking: string[] = [];
  const broken: string[] = [];
  for (const [index, { title, model, files }] of programs.entries()) {
    const name = `program${index}`;
    const folder = join(client.root, name);
    for (const [file, text] of files) client.write(`${name}/${file}`, text);
    const before = run(folder);
    expect(before, title).toMatchObject({ status: 0, error: '' });

    const edit = await renameIn(client, name, model);
    if (!edit || Object.values(edit.changeAnnotations ?? {}).some(({ needsConfirmation }) => needsConfirmation)) {
      asking.push(title);
      continue;
    }
    applyOnDisk(edit);
    expect(readFileSync(join(folder, 'model.py'), 'utf8'), title).toContain('amount');
    const after = run(folder);
    if (after.status !== 0 || after.stdout !== before.stdout)
      broken.push(`${title}: ${after.error || `prints ${after.stdout.trim()}`}`);
  }

  const wholeCount = programs.length - asking.length - broken.length;
  const summary = `${wholeCount} of ${programs.length} renames are whole, and ${broken.length} are broken`;
  expect.soft(broken, summary).toEqual([]);
  expect(wholeCount / programs.length, `${summary}. These ask:\n${asking.join('\n')}\n`).toBeGreaterThanOrEqual(
    LEAST_SHARE_WHOLE,
  );
});
