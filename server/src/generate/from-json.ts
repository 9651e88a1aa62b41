import { parseJson } from '../schema/readers/json-stream';
import { FALLBACK_NAME, pascalCase } from './names';
import { isIdentifier } from './python/identifiers';
import type { WriteOptions } from './python/type-writer';
import { writeDefinitions, type Written } from './python/writer';
import { SampleSet } from './samples/sample-set';

export interface FromJsonOptions extends WriteOptions {
  /** For the type of the whole value. It is mended or numbered if it is illegal or taken. */
  readonly name?: string;
  /** Names that the target file already binds. */
  readonly taken?: Iterable<string>;
}

/**
 * Definitions for one JSON value or for JSON Lines, and the name that the whole value's type got.
 * Throws an InputError, with a position, if the text is not JSON.
 */
export function typedDictsFromJson(text: string, options: FromJsonOptions): Written & { readonly name: string } {
  const samples = new SampleSet();
  for (const value of parseJson(text)) samples.add(value);
  const wanted = options.name ?? '';
  const rootName = isIdentifier(wanted) ? wanted : pascalCase(wanted) || FALLBACK_NAME;
  const { definitions, name } = samples.finish(rootName, options.taken);
  return { ...writeDefinitions(definitions, options), name };
}
