import { expect, it, vi } from 'vitest';
import type { SourceFile } from '../../server/src/binder/source-file';
import type { Diagnostic } from '../../server/src/checker/diagnostic';
import { toLspDiagnostic } from '../../server/src/lsp/diagnostics';
import { subjectOf } from '../../server/src/lsp/places';
import { range } from '../support/lsp-client';
import { pathOf } from '../support/memory-host';
import { connect, uriOf } from './in-process';

const writer = vi.hoisted(() => ({ file: (): SourceFile | undefined => undefined }));

// Each function gets a report that points at `qty` in a file that it does not import.
vi.mock('../../server/src/checker/check-file', async (original) => ({
  ...(await original<object>()),
  checkBody: (): Diagnostic[] => {
    const { path = '', text = '' } = writer.file() ?? {};
    const start = text.indexOf('qty');
    const related = [{ file: { path, text }, start, end: start + 3, message: 'Written here.' }];
    return [{ code: 'unknown-key', start: 0, end: 3, message: 'No such key.', alsoAt: [], related }];
  },
}));

async function start(textDocument: object) {
  const { session, open } = await connect({ textDocument }, { 'main.py': 'def f(): ...\n', 'writer.py': 'qty' });
  writer.file = () => session.workspace.file(pathOf('writer.py'));
  const related = () => {
    const { file, view } = subjectOf(session, { uri: uriOf('main.py') });
    const reports = session.workspace.diagnostics(file.path);
    return reports.map((report) => toLspDiagnostic(session, view, report).relatedInformation);
  };
  return { related, open };
}

it.each(['publishDiagnostics', 'diagnostic'])('related places reach an editor that asks under %s', async (name) => {
  const { related, open } = await start({ [name]: { relatedInformation: true } });
  const at = (line: number) => [
    [{ location: { uri: uriOf('writer.py'), range: range(line, 0, 3) }, message: 'Written here.' }],
  ];
  expect(related()).toEqual(at(0));
  await open('writer.py', '\n\nqty');
  expect(related()).toEqual(at(2));
});

it('other editors get none', async () => {
  expect((await start({})).related()).toEqual([undefined]);
});
