// What must hold while the user types, and while files change behind the editor's back.
import { statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { CodeAction, CompletionList } from 'vscode-languageserver';
import { dictshape } from '../cli/command';
import { LspClient, range } from '../support/lsp-client';

const JOBS = `from typing import Literal, TypedDict
class Job(TypedDict):
    days: list[Literal["mon", "tue"]]
job: Job = {"days": []}
`;

async function start(line: string) {
  const text = `from jobs import job\n${line}\n`;
  const client = await LspClient.start({ files: { 'jobs.py': JOBS, 'main.py': text } });
  client.open('main.py', text);
  return client;
}

it('a typed [ offers keys, and values only when they are asked for', async () => {
  const client = await start('job["days"] = []\njob[]');
  const labels = async (prefix: string, context?: object) => {
    const params = { ...client.after('main.py', prefix), context };
    const list = await client.request<CompletionList | null>('textDocument/completion', params);
    return list?.items.map(({ label }) => label);
  };
  const typed = { triggerKind: 2, triggerCharacter: '[' };
  expect(await labels('= [', typed)).toBeUndefined();
  expect(await labels('= [')).toBeUndefined();
  expect(await labels('= [', { triggerKind: 1 })).toEqual(['mon', 'tue']);
  expect(await labels(']\njob[', typed)).toEqual(['days']);
});

it('an empty key gets no squiggle and no light bulb, but check reports it', async () => {
  const client = await start(`job[""]\njob['']  = 1\ndef f():\n    size = {"a": 1}\n    return size[""]\njob[" "]`);
  expect((await client.diagnostics('main.py')).map(({ range }) => range.start.line)).toEqual([6]);
  const params = { textDocument: { uri: client.uri('main.py') }, range: range(1, 5, 5), context: { diagnostics: [] } };
  expect(await client.request('textDocument/codeAction', params)).toEqual([]);
  const reports = JSON.parse(dictshape(client.root, ['check', '--output-format', 'json']).stdout) as { line: number }[];
  expect(reports.map(({ line }) => line)).toEqual([2, 3, 6, 7]);
});

it('a fix in a closed file is computed on what is on disk now, even if its time and size are the same', async () => {
  const capabilities = {
    textDocument: { codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } } },
  };
  const client = await LspClient.start({ files: { 'jobs.py': `${JOBS}\n\n` }, capabilities });
  const path = join(client.root, 'jobs.py');
  utimesSync(path, 1000, 1000);
  client.open('main.py', 'from jobs import job\njob["size"] = 1\n');
  const params = { textDocument: { uri: client.uri('main.py') }, range: range(1, 6, 6), context: { diagnostics: [] } };
  const editedLine = async () => {
    const actions = await client.request<CodeAction[]>('textDocument/codeAction', params);
    const edits = actions.find(({ title }) => title.includes('required'))?.edit?.changes?.[client.uri('jobs.py')];
    return edits?.[0]?.range.start.line;
  };
  expect(await editedLine()).toBe(2);
  const { size } = statSync(path);
  client.write('jobs.py', `\n\n${JOBS}`);
  utimesSync(path, 1000, 1000);
  expect(statSync(path).size).toBe(size);
  expect(await editedLine()).toBe(4);
});

it('a TypedDict is offered without its edit, which comes from the whole workspace once it is chosen', async () => {
  const codeAction = {
    codeActionLiteralSupport: { codeActionKind: { valueSet: [] } },
    dataSupport: true,
    resolveSupport: { properties: ['edit'] },
  };
  const text = 'STATE = {"user": None}\n';
  const files = { 'main.py': text, 'login.py': 'from main import STATE\nSTATE["user"] = "ann"\n' };
  const client = await LspClient.start({ files, capabilities: { textDocument: { codeAction } } });
  client.open('main.py', text);
  const params = { textDocument: { uri: client.uri('main.py') }, range: range(0, 1, 1), context: { diagnostics: [] } };
  const [offered] = await client.request<CodeAction[]>('textDocument/codeAction', params);
  expect([offered?.title, offered?.edit]).toEqual(['Make the TypedDict State from this dict', undefined]);
  const { edit } = await client.request<CodeAction>('codeAction/resolve', offered);
  expect(JSON.stringify(edit)).toContain('user: str | None');
});
