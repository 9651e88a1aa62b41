// How the library's document stores create and change a text. `TextDocument` counts columns in UTF-16 units only.
import type { Position, TextDocumentsConfiguration } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { type ColumnEncoding, LineMap } from '../syntax/line-map';
import { invalidParams } from './errors';
import { checkedRange, checkedText } from './params';

export function textDocumentsIn(encoding: ColumnEncoding): TextDocumentsConfiguration<TextDocument> {
  return {
    create: (uri, languageId, version, text) =>
      TextDocument.create(checkedText(uri, 'The uri'), languageId, version, checkedText(text, "The document's text")),

    update(document, changes: readonly { range?: unknown; text: unknown }[], version): TextDocument {
      if (version < document.version) {
        throw invalidParams(`Version ${version} of ${document.uri} came after version ${document.version}.`);
      }
      // All are checked before any is applied, so that a bad message leaves the text as it was.
      const checked = changes.map(({ range, text }) => ({
        range: range === undefined || range === null ? undefined : checkedRange(range),
        text: checkedText(text, "A change's text"),
      }));
      const convert = (position: Position): Position => inUtf16(document, position, encoding);
      for (const { range, text } of checked) {
        const change = range ? { range: { start: convert(range.start), end: convert(range.end) }, text } : { text };
        TextDocument.update(document, [change], version);
      }
      return document;
    },
  };
}

/** A position out of range is clamped. */
function inUtf16(document: TextDocument, { line, character }: Position, encoding: ColumnEncoding): Position {
  if (line < 0 || line >= document.lineCount) return document.positionAt(line < 0 ? 0 : Infinity);
  const text = document.getText(document.getLineRange(line));
  return { line, character: new LineMap(text).offsetAt({ line: 0, character }, encoding) };
}
