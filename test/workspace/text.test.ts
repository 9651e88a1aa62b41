import { describe, expect, test } from 'vitest';
import { decodeSource, decodeText } from '../../server/src/syntax/decode';
import { LineMap } from '../../server/src/syntax/line-map';
import { Notebook, parseNotebook } from '../../server/src/workspace/notebook';
import { normalizePath, parentPath } from '../../server/src/workspace/paths';

const bytes = (text: string) => Buffer.from(text, 'latin1');

describe('decoding', () => {
  const text = 'é = "😀"\r\n';
  const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le');
  const utf32 = Buffer.from(
    Uint32Array.from(Array.from(`\uFEFF${text}`, (symbol) => symbol.codePointAt(0) ?? 0)).buffer,
  );

  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16LE', utf16],
    ['UTF-16BE', Buffer.from(utf16).swap16()],
    ['UTF-32LE', utf32],
    ['UTF-32BE', Buffer.from(utf32).swap32()],
  ])('%s', (_, encoded) => {
    expect(decodeSource(encoded)).toBe(text);
    expect(decodeText(encoded)).toBe(text);
  });

  test.each([
    ['# coding: latin-1\n', '\xe9\x80', 'é\x80'],
    ['#!/usr/bin/python\r# -*- coding: cp1252 -*-\r', '\xe9\x80', 'é€'],
    ['\n# vim: set fileencoding=Shift_JIS :\n', '\x93\xfa\x96\x7b', '日本'],
    ['# coding=euc_kr\n', '\xc7\xd1', '한'],
    ['# coding: iso8859_15\n', '\xa4', '€'],
    ['# coding: koi8_r\n', '\xc1', 'а'],
    ['# coding: utf-8-unix\n', '\xc3\xa9', 'é'],
    ['# coding: cp437\n', 'plain', 'plain'],
    ['x = 1\n# coding: latin-1\n', '\xc3\xa9', 'é'],
    ['#\n#\n# coding: latin-1\n', '\xc3\xa9', 'é'],
  ])('%j', (head, encoded, decoded) => {
    expect(decodeSource(bytes(head + encoded))).toBe(head + decoded);
  });

  test.each([
    [
      'a\r\nb = "\xe9"',
      'Line 2 is not valid UTF-8. Save the file as UTF-8, or name its encoding in a "# coding:" line.',
    ],
    ['# coding: sjis\n\n"\x93"', 'Line 3 is not valid SHIFT_JIS. Its "# coding:" line says sjis.'],
    ['# coding: klingon\n\xe9', 'The "# coding:" line names klingon, which dictshape cannot read.'],
    ['a\0=\x001\0', 'Line 1 holds a null byte: the file is binary, or UTF-16 without a byte-order mark.'],
  ])('%j is refused', (encoded, message) => {
    expect(() => decodeSource(bytes(encoded))).toThrow(message);
  });
});

describe('line maps', () => {
  const lines = new LineMap('a\r\nb\ré😀x\n');
  const x = lines.text.indexOf('x');

  test('a line ends at CRLF, CR or LF', () => {
    expect([0, 1, 2, 3].map((line) => lines.lineText(line))).toEqual(['a', 'b', 'é😀x', '']);
    expect(lines.lineCount).toBe(4);
  });

  test.each([
    ['utf-8', 6],
    ['utf-16', 3],
    ['utf-32', 2],
  ] as const)('%s columns', (encoding, character) => {
    expect(lines.positionAt(x, encoding)).toEqual({ line: 2, character });
    expect(lines.offsetAt({ line: 2, character }, encoding)).toBe(x);
    expect(lines.offsetAt({ line: 2, character: character - 1 }, encoding)).toBe(x - 2);
  });

  test('what is out of range is clamped', () => {
    expect(lines.offsetAt({ line: 0, character: 99 })).toBe(1);
    expect(lines.offsetAt({ line: 99, character: 0 })).toBe(lines.text.length);
    expect(lines.positionAt(2)).toEqual({ line: 0, character: 1 });
    expect(lines.positionAt(99)).toEqual({ line: 3, character: 0 });
  });
});

describe('notebooks', () => {
  const code = (source: unknown) => ({ cell_type: 'code', source });

  test('code cells are joined, and a range leads back to its cell', () => {
    const cells = [code(['a = 1\n', 'b = 2']), { cell_type: 'markdown', source: '# Title' }, code('print(b)')];
    const notebook = parseNotebook(JSON.stringify({ cells }));
    const start = notebook.text.indexOf('b)');
    expect(notebook.text).toBe('a = 1\nb = 2\n\nprint(b)\n\n');
    expect(notebook.locate(start, start + 9)).toMatchObject({ cell: { id: '3' }, start: 6, end: 8 });
  });

  test('NaN and Infinity in an output are tolerated, and left alone in code', () => {
    const json = '{"cells": [{"cell_type": "code", "source": "f(\\"\\", NaN, 1)", "outputs": [NaN, -Infinity]}]}';
    expect(parseNotebook(json).cells[0]?.text).toBe('f("", NaN, 1)');
  });

  test('a cell magic hides its cell unless that is Python', () => {
    const notebook = new Notebook(['%%bash\nls -l', '%%time\nx = 1'].map((text) => ({ id: text, text })));
    expect(notebook.text).toBe('      \n     \n\n      \nx = 1\n\n');
  });

  test("an empty file, or another language's notebook, has no cells", () => {
    expect(parseNotebook('').cells).toEqual([]);
    expect(
      parseNotebook(JSON.stringify({ cells: [code('x <- 1')], metadata: { kernelspec: { language: 'R' } } })).cells,
    ).toEqual([]);
  });

  test.each([
    ['{"cells": [', 'is not valid JSON'],
    ['{"worksheets": []}', 'has no list of "cells"'],
    [JSON.stringify({ cells: [code(7)] }), 'cell 1'],
  ])('%s is refused', (json, cause) => {
    expect(() => parseNotebook(json)).toThrow(cause);
  });
});

test.each([
  ['/a/./b/../c d%#/', '/a/c d%#', '/a'],
  ['/a\\b', '/a\\b', '/'],
  ['c:\\Users', 'C:/Users', 'C:/'],
  ['\\\\server\\share\\a', '//server/share/a', '//server/share'],
  ['untitled:Untitled-1', 'untitled:Untitled-1', 'untitled:Untitled-1'],
])('the path %s', (given, normal, parent) => {
  expect(normalizePath(given)).toBe(normal);
  expect(parentPath(normal)).toBe(parent);
});
