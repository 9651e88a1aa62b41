import { isTable } from '../../../shared/settings';
import { codeOfCell } from './ipython';

export interface Cell {
  /** The caller's name for the cell: its URI in an editor, its number among all cells (from 1) in an `.ipynb` file. */
  readonly id: string;
  readonly text: string;
}

export interface PlacedCell extends Cell {
  /** Offset `n` of the cell is offset `start + n` of the notebook's text. */
  readonly start: number;
  /** Whether its lines start with prompts, or are all indented. */
  readonly hasMargin: boolean;
}

const STRING_OR_NON_FINITE = /("[^"\\]*(?:\\.[^"\\]*)*")|-?Infinity|NaN/g;

/** Code cells joined into one text, with the way back to each cell. */
export class Notebook {
  readonly text: string;
  readonly cells: readonly PlacedCell[];

  constructor(cells: readonly Cell[]) {
    let text = '';
    this.cells = cells.map((cell) => {
      const start = text.length;
      const code = codeOfCell(cell.text);
      // The empty line ends a continuation that a cell's last backslash would carry into the next cell.
      text += `${code.text}\n\n`;
      return { id: cell.id, text: cell.text, start, hasMargin: code.hasMargin };
    });
    this.text = text;
  }

  cell(id: string): PlacedCell | undefined {
    return this.cells.find((cell) => cell.id === id);
  }

  /** In a cell with a margin an edit must stay within its line, since a new line would lack the margin. */
  canTake({ start, end, newText }: { start: number; end: number; newText: string }): boolean {
    return !this.locate(start, end)?.cell.hasMargin || !/[\r\n\f]/.test(this.text.slice(start, end) + newText);
  }

  /** The cell in which a range of the joined text starts, and the range in that cell's offsets, cut at its end. */
  locate(start: number, end: number): { cell: PlacedCell; start: number; end: number } | undefined {
    const cell = this.cells.findLast((each) => each.start <= start);
    if (!cell) return undefined;
    const inCell = (offset: number): number => Math.min(offset - cell.start, cell.text.length);
    return { cell, start: inCell(start), end: inCell(end) };
  }
}

/** Reads the JSON of an `.ipynb` file, or throws an Error that names the cause. Another language's notebook has no cells. */
export function parseNotebook(json: string): Notebook {
  // Editors create a new notebook as an empty file.
  if (json.trim() === '') return new Notebook([]);
  const document = parseJson(json);
  if (!isTable(document) || !Array.isArray(document.cells)) {
    throw new Error('The notebook has no list of "cells". Save it in notebook format 4.');
  }
  if (!isPython(document.metadata)) return new Notebook([]);
  const cells: Cell[] = [];
  for (const [index, cell] of (document.cells as unknown[]).entries()) {
    if (!isTable(cell) || cell.cell_type !== 'code' || !isPython(cell.metadata)) continue;
    const lines: unknown[] = Array.isArray(cell.source) ? cell.source : [cell.source];
    if (!lines.every((line) => typeof line === 'string')) {
      throw new Error(`The "source" of cell ${index + 1} of the notebook is not text.`);
    }
    cells.push({ id: String(index + 1), text: lines.join('') });
  }
  return new Notebook(cells);
}

function parseJson(json: string): unknown {
  try {
    // Python writes these into outputs, and Jupyter reads them. Strings are matched only to be passed over.
    const hasNonFinite = /[\s,:[]-?(NaN|Infinity)\s*[,\]}]/.test(json);
    return JSON.parse(hasNonFinite ? json.replace(STRING_OR_NON_FINITE, (_, text?: string) => text ?? 'null') : json);
  } catch (error) {
    const cause = error instanceof Error ? error.message.replace(/\s+/g, ' ') : String(error);
    throw new Error(`The notebook is not valid JSON: ${cause}.`, { cause: error });
  }
}

/** Jupyter names the language in a notebook's metadata, and VS Code also in a cell's. */
function isPython(metadata: unknown): boolean {
  const field = (table: string, key: string): unknown =>
    isTable(metadata) && isTable(metadata[table]) ? metadata[table][key] : undefined;
  const language = field('language_info', 'name') ?? field('kernelspec', 'language') ?? field('vscode', 'languageId');
  return typeof language !== 'string' || /python/i.test(language);
}
