import type { Definition } from '../model';
import { importStatements } from './imports';
import type { WriteOptions } from './type-writer';
import { writeDefinitions } from './writer';

/** It names no file, version or time, so that the same input gives the same bytes anywhere. */
const HEADER = '# Written by `dictshape generate`. Running it again replaces this file.';

/** A whole Python file. */
export function writeModule(definitions: readonly Definition[], options: Pick<WriteOptions, 'pythonVersion'>): string {
  const { text, imports } = writeDefinitions(definitions, options);
  const preamble = [HEADER, ...importStatements(imports)].join('\n\n');
  return `${preamble}\n\n\n${text}\n`;
}
