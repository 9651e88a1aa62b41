import type { Position, Range } from 'vscode-languageserver';
import { isTable } from '../../../shared/settings';
import { invalidParams } from './errors';

export function checkedUri(document: unknown): string {
  return checkedText(isTable(document) ? document.uri : undefined, "The document's uri");
}

export function checkedText(value: unknown, name: string): string {
  if (typeof value !== 'string') throw invalidParams(`${name} must be a string.`);
  return value;
}

export function checkedPosition(value: unknown): Position {
  if (!isTable(value) || !isInteger(value.line) || !isInteger(value.character)) {
    throw invalidParams('A position needs a whole line and character.');
  }
  return { line: value.line, character: value.character };
}

export function checkedRange(value: unknown): Range {
  if (!isTable(value)) throw invalidParams('A range needs a start and an end.');
  return { start: checkedPosition(value.start), end: checkedPosition(value.end) };
}

function isInteger(value: unknown): value is number {
  return Number.isInteger(value);
}
