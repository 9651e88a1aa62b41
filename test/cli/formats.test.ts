import { describe, expect, test } from 'vitest';
import { version } from '../../package.json';
import { dictshape, folderOf, notebookOf, ORDER, TYPO } from './command';

const MESSAGE = 'Order has no key "totl". Did you mean "total"?';

function output(files: Record<string, string>, format: string, env: Record<string, string> = {}): string {
  return dictshape(folderOf(files), ['check', '--output-format', format], { env }).stdout;
}

describe('full', () => {
  test('is the default, and shows the source and a summary', () => {
    expect(dictshape(folderOf({ 'app.py': TYPO, 'clean.py': '' }), ['check']).stdout).toBe(
      [
        `app.py:7:13: error[unknown-key] ${MESSAGE}`,
        '   7 | print(order["totl"])',
        '     |             ^^^^^^',
        '',
        'Checked 2 files: 1 error.\n',
      ].join('\n'),
    );
  });

  test('says when all is well', () => {
    expect(output({ 'app.py': ORDER }, 'full')).toBe('Checked 1 file: no problems.\n');
  });

  test('underlines in the right place after tabs, wide characters and accents', () => {
    const lines = output({ 'a.py': 'if x:\n\t"日本e\u0301😀" $' }, 'full').split('\n');
    expect(lines.slice(1, 3)).toEqual(['   2 |     "日本e\u0301😀" $', `     | ${' '.repeat(14)}^`]);
  });

  test('cuts a long line', () => {
    const [, source, underline] = output({ 'a.py': `${'a,'.repeat(5000)}$${',b'.repeat(5000)}` }, 'full').split('\n');
    expect(source).toMatch(/^ {3}1 \| …(a,){50}\$(,b){50}…$/);
    expect(underline?.indexOf('^')).toBe(source?.indexOf('$'));
  });

  test('has colour only where it is wanted', () => {
    expect(output({ 'a.py': '(' }, 'full')).not.toContain('\x1b');
    expect(output({ 'a.py': '(' }, 'full', { FORCE_COLOR: '1' })).toContain('\x1b[1;31merror[syntax-error]\x1b[0m');
    expect(output({ 'a.py': '(' }, 'full', { FORCE_COLOR: '1', NO_COLOR: '1' })).not.toContain('\x1b');
  });
});

test('concise is one line a report, and nothing else', () => {
  expect(output({ 'app.py': TYPO }, 'concise')).toBe(`app.py:7:13: error[unknown-key] ${MESSAGE}\n`);
});

test('json has just the promised fields, and its columns count code points from 1', () => {
  expect(JSON.parse(output({ 'src/app.py': `${ORDER}"😀", order["totl"]` }, 'json'))).toEqual([
    {
      file: 'src/app.py',
      line: 7,
      column: 12,
      endLine: 7,
      endColumn: 18,
      severity: 'error',
      code: 'unknown-key',
      message: MESSAGE,
    },
  ]);
});

describe('github', () => {
  test('writes a workflow command', () => {
    const properties = 'title=dictshape (unknown-key),file=a%2C 100%25.py,line=7,endLine=7,col=13,endColumn=19';
    expect(output({ 'a, 100%.py': TYPO }, 'github')).toBe(`::error ${properties}::a, 100%25.py:7:13: ${MESSAGE}\n`);
  });

  test('names files from the root of the checkout', () => {
    const root = folderOf({ 'api/a.py': '(' });
    const { stdout } = dictshape(`${root}/api`, ['check', '--output-format=github'], {
      env: { GITHUB_WORKSPACE: root },
    });
    expect(stdout).toContain(',file=api/a.py,');
  });
});

describe('gitlab', () => {
  const issuesOf = (text: string) => JSON.parse(output({ 'app.py': text }, 'gitlab')) as { fingerprint: string }[];

  test('writes a Code Quality report', () => {
    expect(issuesOf(TYPO)).toEqual([
      {
        description: MESSAGE,
        check_name: 'unknown-key',
        fingerprint: expect.stringMatching(/^[\da-f]{64}$/) as string,
        severity: 'major',
        location: { path: 'app.py', lines: { begin: 7, end: 7 } },
      },
    ]);
  });

  test('fingerprints differ between like reports, and stay when code moves', () => {
    const fingerprints = (text: string) => issuesOf(text).map(({ fingerprint }) => fingerprint);
    const before = fingerprints('a b\na b\n');
    expect(new Set(before).size).toBe(2);
    expect(fingerprints('\n\na b\n\na b\n')).toEqual(before);
  });
});

test('sarif has one run, with the rules that its results name', () => {
  const artifactLocation = { uri: 'my%20app/%231.py', uriBaseId: '%SRCROOT%' };
  const region = { startLine: 7, startColumn: 13, endLine: 7, endColumn: 19 };
  expect(JSON.parse(output({ 'my app/#1.py': TYPO, 'z.py': '(' }, 'sarif'))).toMatchObject({
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'dictshape', version, rules: [{ id: 'syntax-error' }, { id: 'unknown-key' }] } },
        columnKind: 'unicodeCodePoints',
        results: [
          {
            ruleId: 'unknown-key',
            ruleIndex: 1,
            level: 'error',
            message: { text: MESSAGE },
            locations: [{ physicalLocation: { artifactLocation, region } }],
          },
          { ruleId: 'syntax-error', ruleIndex: 0 },
        ],
      },
    ],
  });
});

test('sarif reads no placeholder and no link into a key', () => {
  const text = 'Order has no key "{{0}} \\[a\\](b)".';
  expect(JSON.parse(output({ 'app.py': `${ORDER}order["{0} [a](b)"]` }, 'sarif'))).toMatchObject({
    runs: [{ results: [{ message: { text: expect.stringContaining(text) as string } }] }],
  });
});

test('a report in a notebook names its cell and the line in that cell', () => {
  const files = { 'book.ipynb': notebookOf(ORDER, '%time 1\norder["totl"]') };
  expect(output(files, 'concise')).toBe(`book.ipynb:cell 3:2:7: error[unknown-key] ${MESSAGE}\n`);
  expect(JSON.parse(output(files, 'json'))).toMatchObject([{ file: 'book.ipynb', cell: 3, line: 2, column: 7 }]);
  expect(output(files, 'github')).toMatch(/,line=1,.*: Cell 3, line 2: Order has no key/);
});

test.skipIf(process.platform === 'win32').each(['full', 'concise', 'json', 'github', 'gitlab', 'sarif'])(
  "in %s, users' text stays text",
  (format) => {
    const source = `${ORDER}order["\\n::warning::\\x1b[2J"]  # \x1b]0;title\x07 \x9b2J\n`;
    const printed = output({ 'a\n::warning::\x1b[2J\x9b.py': source, '::warning::.py': '(' }, format);
    expect(printed).toContain('unknown-key');
    expect(printed.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
    expect(printed).not.toMatch(/^\s*::warning/m);
  },
);
