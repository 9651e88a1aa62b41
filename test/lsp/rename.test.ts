// How a rename's result reaches an editor. The results are made by hand here, whatever the analysis would find.
import { describe, expect, it } from 'vitest';
import type { ClientCapabilities, ShowMessageParams, TextDocumentEdit, WorkspaceEdit } from 'vscode-languageserver';
import { toLspRename } from '../../server/src/lsp/rename';
import { range } from '../support/lsp-client';
import { type Files, MemoryHost, pathOf } from '../support/memory-host';
import { connect, uriOf } from './in-process';

const workspaceEdit = { documentChanges: true, changeAnnotationSupport: {} };
const ASKS = { workspace: { workspaceEdit }, textDocument: { rename: { honorsChangeAnnotations: true } } };
const USE = 'd["qty"]\n';
const NOTE = 'The library "requests" reads this key.';
const NOTEBOOK = JSON.stringify({ cells: [{ cell_type: 'code', source: ['\n', USE] }] }, null, 1);
const FILES: Files = {
  ...{ 'a.py': USE, 'b.py': USE, 'c.py': USE, 'd.py': USE, 'n.ipynb': NOTEBOOK },
  'alias.py': { link: pathOf('a.py') },
};

interface Plan {
  certain?: string[];
  /** The reason for each file. */
  doubtful?: Record<string, string>;
  notes?: string[];
}

async function start(capabilities: ClientCapabilities, files = FILES) {
  const host = new MemoryHost(files);
  const { session, sent, receive, open } = await connect(capabilities, host);
  const editIn = (name: string) => {
    const file = session.workspace.file(pathOf(name));
    const start = file.text.indexOf('qty');
    return { file, start, end: start + 3, newText: 'n' };
  };
  const rename = ({ certain = [], doubtful = {}, notes = [] }: Plan) =>
    toLspRename(session, {
      certain: certain.map(editIn).map(({ file, ...edit }) => ({ file, edits: [edit] })),
      doubtful: Object.entries(doubtful).map(([name, reason]) => ({ ...editIn(name), reason })),
      notes,
    });
  const told = async (method = 'window/showMessage') => {
    await receive();
    return sent.filter((each) => each.method === method).map(({ params }) => (params as ShowMessageParams).message);
  };
  return { host, rename, told, open };
}

/** Each edit as its file's name, with the label of its annotation if that needs confirmation. */
function outline({ documentChanges, changes = {}, changeAnnotations }: WorkspaceEdit) {
  const lists = (documentChanges as TextDocumentEdit[] | undefined)?.map(
    (each) => [each.textDocument.uri, each.edits] as const,
  );
  return (lists ?? Object.entries(changes)).flatMap(([uri, edits]) =>
    edits.map((edit) => {
      const annotation = 'annotationId' in edit ? changeAnnotations?.[edit.annotationId ?? ''] : undefined;
      return uri.replace(`${uriOf('')}/`, '') + (annotation?.needsConfirmation ? `? ${annotation.label}` : '');
    }),
  );
}

describe('an editor that can ask', () => {
  it('asks nothing about a whole rename', async () => {
    const { rename, told } = await start(ASKS);
    expect(rename({ certain: ['a.py'] })).toEqual({
      documentChanges: [
        { textDocument: { uri: uriOf('a.py'), version: null }, edits: [{ range: range(0, 3, 6), newText: 'n' }] },
      ],
    });
    expect(await told()).toEqual([]);
  });

  it('asks about doubtful edits, with one annotation for each reason', async () => {
    const { rename, told } = await start(ASKS);
    const edit = rename({ certain: ['a.py'], doubtful: { 'b.py': 'Ignored', 'c.py': 'Doctest', 'd.py': 'Ignored' } });
    expect(outline(edit)).toEqual(['a.py', 'b.py? Ignored', 'd.py? Ignored', 'c.py? Doctest']);
    expect(Object.keys(edit.changeAnnotations ?? {})).toHaveLength(2);
    expect(await told()).toEqual([]);
  });

  it.each<Record<string, string>>([{}, { 'a.py': 'Gives way to the certain edit' }])(
    'asks about the whole rename if only a note casts doubt on it: %j',
    async (doubtful) => {
      const { rename } = await start(ASKS);
      const edit = rename({ certain: ['a.py'], doubtful, notes: [NOTE] });
      expect(outline(edit)).toEqual(['a.py? The rename may be incomplete']);
      expect(Object.values(edit.changeAnnotations ?? {})).toMatchObject([{ description: NOTE }]);
    },
  );

  it('is warned of the notes beside doubtful edits', async () => {
    const { rename, told } = await start(ASKS);
    const edit = rename({ certain: ['a.py'], doubtful: { 'b.py': 'Ignored' }, notes: [NOTE] });
    expect(outline(edit)).toEqual(['a.py', 'b.py? Ignored']);
    expect(await told()).toEqual([`dictshape: The rename may be incomplete. ${NOTE}`]);
  });
});

describe('an editor that cannot ask', () => {
  it.each([{}, { workspace: { workspaceEdit } }])('gets the certain edits and a warning: %j', async (capabilities) => {
    const { rename, told } = await start(capabilities);
    const doubtful = { 'b.py': 'Ignored', 'n.ipynb': 'Ignored', 'c.py': '[a](command:b)' };
    const edit = rename({ certain: ['a.py'], doubtful, notes: [NOTE] });
    expect(outline(edit)).toEqual(['a.py']);
    expect(edit.changeAnnotations).toBeUndefined();
    expect(await told()).toEqual([
      `dictshape: The rename may be incomplete. ${NOTE} Not changed (Ignored): b.py:1, n.ipynb:code cell 1:2. ` +
        'Not changed ([a] (command:b)): c.py:1.',
    ]);
  });

  it('finds in the log the places that do not fit in the warning', async () => {
    const names = Array.from({ length: 12 }, (_, n) => `m${n}.py`);
    const { rename, told } = await start({}, { ...FILES, ...Object.fromEntries(names.map((name) => [name, USE])) });
    rename({ certain: ['a.py'], doubtful: Object.fromEntries(names.map((name) => [name, 'Ignored'])) });
    expect((await told())[0]).toContain('m9.py:1 and 2 more');
    expect((await told('window/logMessage'))[0]).toContain('m11.py:1.');
  });

  it('is told why when no edit is certain', async () => {
    const { rename } = await start({});
    expect(() => rename({ doubtful: { 'b.py': 'Ignored' } })).toThrow(
      'Nothing was renamed. Not changed (Ignored): b.py:1.',
    );
  });
});

describe('a file with two paths', () => {
  it('is edited once', async () => {
    const { rename } = await start(ASKS);
    expect(outline(rename({ certain: ['a.py', 'alias.py'] }))).toEqual(['a.py']);
    expect(outline(rename({ certain: ['alias.py'], doubtful: { 'a.py': 'Lost' } }))).toEqual(['alias.py']);
  });

  it('is edited where it is open', async () => {
    const { rename, open } = await start(ASKS);
    await open('alias.py', USE);
    expect(rename({ certain: ['a.py'] }).documentChanges).toMatchObject([
      { textDocument: { uri: uriOf('alias.py'), version: 1 } },
    ]);
  });

  it('is not edited on disk behind unsaved changes', async () => {
    const { rename, open } = await start(ASKS);
    await open('alias.py', `\n${USE}`);
    expect(() => rename({ certain: ['a.py'] })).toThrow('Save it first.');
    expect(outline(rename({ certain: ['alias.py'] }))).toEqual(['alias.py']);
  });
});

describe('a closed notebook', () => {
  it('is edited in its JSON, and a doubtful edit there still asks', async () => {
    const { rename } = await start(ASKS);
    const edit = rename({ doubtful: { 'n.ipynb': 'Ignored' } });
    expect(outline(edit)).toEqual(['n.ipynb? Ignored']);
    expect(edit.documentChanges).toMatchObject([{ edits: [{ range: range(6, 9, 12), newText: 'n' }] }]);
  });

  it('stops the rename if its code has changed on disk meanwhile', async () => {
    const { host, rename } = await start(ASKS);
    rename({ certain: ['n.ipynb'] });
    host.write('n.ipynb', NOTEBOOK.replace('d[', 'other['));
    expect(() => rename({ certain: ['a.py', 'n.ipynb'] })).toThrow('n.ipynb cannot be edited');
  });
});
