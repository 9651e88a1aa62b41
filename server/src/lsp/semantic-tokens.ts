import type { SemanticTokens, SemanticTokensLegend } from 'vscode-languageserver';
import type { KeyToken } from '../features/results';
import type { View } from './places';

export const TOKEN_LEGEND: SemanticTokensLegend = {
  tokenTypes: ['property'],
  tokenModifiers: ['declaration', 'modification', 'readonly'],
};

const PROPERTY = 0;
const ACCESS_BITS = { read: 0, declaration: 1, write: 2 } as const;
const READ_ONLY_BIT = 4;

export function toLspTokens(view: View, tokens: readonly KeyToken[]): SemanticTokens {
  const data: number[] = [];
  let previous = { line: 0, character: 0 };
  let previousEnd = 0;
  for (const token of tokens.filter(({ start }) => view.holds(start)).sort((a, b) => a.start - b.start)) {
    const { start, end } = view.rangeOf(token);
    // Few editors can draw tokens that overlap or run over several lines.
    if (start.line !== end.line || token.start === token.end || token.start < previousEnd) continue;
    data.push(
      start.line - previous.line,
      start.character - (start.line === previous.line ? previous.character : 0),
      end.character - start.character,
      PROPERTY,
      ACCESS_BITS[token.access] | (token.isReadOnly ? READ_ONLY_BIT : 0),
    );
    previous = start;
    previousEnd = token.end;
  }
  return { data };
}
