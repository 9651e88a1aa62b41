// Places in text, as the answers of the analysis give them.

import type { SourceFile } from '../binder/source-file';
import type { FlowNode } from '../dictflow/frames';
import { fileName } from '../schema/outline';
import { linesOf } from '../syntax/line-map';
import type { Span } from '../syntax/nodes';

/** The text that offsets count in. A `SourceFile` is one, and so is a `DataFile`. */
export interface FileText {
  readonly path: string;
  readonly text: string;
}

export interface Location extends Span {
  readonly file: FileText;
}

export interface Edit extends Span {
  readonly newText: string;
}

/** The answer to something that the user asked for and cannot have. `refused` is a sentence that says why. */
export interface Refusal {
  readonly refused: string;
}

export type KeyAccess = 'declaration' | 'read' | 'write';

export { fileName };

/** Such as `shop.py:12`. */
export function placeName(file: FileText, offset: number): string {
  return `${fileName(file.path)}:${linesOf(file).positionAt(offset).line + 1}`;
}

/** The letters of a string or a keyword, without quotes. */
export function locationOfText(node: FlowNode): Location & { readonly file: SourceFile } {
  const { file, span, fact } = node;
  if (fact.kind !== 'text' || fact.isKeyword) return { file, ...span };
  const [opening = '', quote = ''] = /^\w*("""|'''|["'])/.exec(file.text.slice(span.start, span.start + 5)) ?? [];
  const start = span.start + opening.length;
  return {
    file,
    start,
    end: Math.max(start, file.text.endsWith(quote, span.end) ? span.end - quote.length : span.end),
  };
}
