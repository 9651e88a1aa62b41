import { typesIn, type Definition } from '../model';
import { importStatements } from './imports';
import type { WriteOptions } from './type-writer';
import { writeDefinitions } from './writer';

/** It names no file, version or time, so that the same input gives the same bytes anywhere. */
const HEADER = '# Written by `dictshape generate`. Running it again replaces this file.';

/** A whole Python file. */
export function writeModule(definitions: readonly Definition[], options: Pick<WriteOptions, 'pythonVersion'>): string {
  const { text, imports } = writeDefinitions(definitions, options);
  const statements = importStatements(imports);
  // isort puts the standard library's modules in one block.
  if (standardNamesIn(definitions).has('datetime')) {
    const typing = imports.some(({ module }) => module === 'typing') ? statements.splice(0, 1) : [];
    statements.unshift(['import datetime', ...typing].join('\n'));
  }
  return `${[HEADER, ...statements].join('\n\n')}\n\n\n${text}\n`;
}

/** The built-ins and modules that the definitions use. */
export function standardNamesIn(definitions: readonly Definition[]): Set<string> {
  return new Set(
    definitions.flatMap(typesIn).flatMap((type) => (type.kind === 'builtin' ? type.name.split('.', 1) : [])),
  );
}

/** Whether `writeModule` wrote the text. Tools put comments such as a licence above the header, but never code. */
export function hasHeader(text: string): boolean {
  const lines = text.split(/\r\n?|\n/);
  return lines.find((line) => line.trimEnd() === HEADER || !/^\s*(?:#|$)/.test(line))?.trimEnd() === HEADER;
}
