import { describe, expect, it } from 'vitest';
import type { Block, Completion } from '../../server/src/features/results';
import { readClientSupport } from '../../server/src/lsp/capabilities';
import { toMarkup } from '../../server/src/lsp/markup';
import { View } from '../../server/src/lsp/places';
import { toLspTokens } from '../../server/src/lsp/semantic-tokens';
import { toLspCompletions, toLspSignatureHelp } from '../../server/src/lsp/suggestions';
import { pathOfUri, uriOfPath } from '../../server/src/lsp/uris';

describe('URIs', () => {
  it.each([
    ['file:///a%20b/100%25/c%23/%C3%A9%3F.py', '/a b/100%/c#/é?.py'],
    ['file:///C:/Users/a.py', 'C:/Users/a.py'],
    ['file://server/share/a.py', '//server/share/a.py'],
    ['untitled:Untitled-1', 'untitled:Untitled-1'],
  ])('%s goes there and back', (uri, path) => {
    expect(pathOfUri(uri)).toBe(path);
    expect(uriOfPath(path)).toBe(uri);
  });

  it.each([
    ['file:///c%3A/Users/a.py', 'C:/Users/a.py'],
    ['file://c:/Users/a.py', 'C:/Users/a.py'],
    ['file:/a/b.py', '/a/b.py'],
    ['file://localhost/a/b.py', '/a/b.py'],
    ['file:///a/folder/', '/a/folder'],
    ['file:///c#/100% sure?.py', '/c#/100% sure?.py'],
  ])('%s is understood', (uri, path) => {
    expect(pathOfUri(uri)).toBe(path);
  });
});

describe('Markdown', () => {
  it.each<[Block['kind'], string, string]>([
    ['text', '[a](command:x) <img> **b** `c` &lt; \\', '\\[a\\](command:x) \\<img> \\*\\*b\\*\\* \\`c\\` \\&lt; \\\\'],
    ['text', 'ship_to and _this_', 'ship_to and \\_this\\_'],
    ['text', '# a\n- b\n1. c\n===', '\\# a  \n\\- b  \n1\\. c  \n\\==='],
    ['docstring', 'Use `a[*]` or ``b``,\nnot *c*.', 'Use `a[*]` or `b`,\nnot \\*c\\*.'],
    ['docstring', 'One of:\n- a\n  b\n\n```', 'One of:  \n\\- a  \n\u00a0\u00a0b\n\n\\`\\`\\`'],
    ['docstring', '\\`a` <b>', '\\\\`a` \\<b>'],
    ['code', '"a\n```\n# b"', '````python\n"a\n```\n# b"\n````'],
  ])('keeps %s as text: %j', (kind, text, markdown) => {
    expect(toMarkup([{ kind, text }], 'markdown').value).toBe(markdown);
    expect(toMarkup([{ kind, text }], 'plaintext').value).toBe(text);
  });
});

const viewOf = (text: string) => new View('file:///a.py', 1, { text }, 0, 'utf-8');

describe('completion items', () => {
  const text = 'd = {}';
  const fill: Completion = {
    label: 'all keys',
    kind: 'fill',
    span: { start: 5, end: 5 },
    insert: ['"$a\\\\": ', { placeholder: '{}' }, ',\n"b": ', { placeholder: '0' }],
  };
  const convert = (snippetSupport: boolean, completions: Completion[]) => {
    const client = readClientSupport({ textDocument: { completion: { completionItem: { snippetSupport } } } });
    return toLspCompletions(client, viewOf(text), text, completions)?.items;
  };

  it('are escaped snippets where the editor has them', () => {
    const newText = '"\\$a\\\\\\\\": ${1:{\\}},\n"b": ${2:0}';
    expect(convert(true, [fill])).toMatchObject([{ insertTextFormat: 2, insertTextMode: 1, textEdit: { newText } }]);
  });

  it('are plain text elsewhere', () => {
    const [item] = convert(false, [fill]) ?? [];
    expect(item?.textEdit?.newText).toBe('"$a\\\\": {},\n"b": 0');
    expect(item?.insertTextFormat).toBeUndefined();
  });

  it('sort in the order given', () => {
    const order = convert(false, Array<Completion>(120).fill(fill))?.map(({ sortText }) => sortText) ?? [];
    expect([...new Set(order)].sort()).toEqual(order);
  });
});

it('marks no parameter of a signature where none is active', () => {
  const signature = { label: 'A(x: int)', parameters: [{ span: { start: 2, end: 8 } }], activeParameter: undefined };
  expect(toLspSignatureHelp(readClientSupport({}), { signatures: [signature], activeSignature: 0 })).toMatchObject({
    signatures: [{ parameters: [{ label: 'x: int' }] }],
    activeParameter: 1,
  });
});

it('encodes semantic tokens in order, in the agreed columns, each on one line', () => {
  const token = (start: number, end: number) => ({ start, end, access: 'read', isReadOnly: false }) as const;
  const tokens = [
    { ...token(5, 6), access: 'write', isReadOnly: true } as const,
    token(0, 1),
    token(2, 3),
    token(6, 9),
  ];
  expect(toLspTokens(viewOf('é a\n bc\nd'), tokens).data).toEqual([0, 0, 2, 0, 0, 0, 3, 1, 0, 0, 1, 1, 1, 0, 6]);
});
