import { basename } from 'node:path';
import type { Document } from '../../schema/readers/document';
import { InputError } from '../../schema/readers/input-error';
import type { Json } from '../../schema/readers/json';
import type { Definition } from '../../generate/model';
import { FALLBACK_NAME, pascalCase, singular } from '../../generate/names';
import { standardNamesIn, writeModule } from '../../generate/python/module';
import { EXTRA_ITEMS_SINCE } from '../../generate/python/writer';
import { SampleSet } from '../../generate/samples/sample-set';
import { isOpenApi } from '../../schema/json-schema/detect';
import { definitionsFromSchemas } from '../../generate/schemas/from-schemas';
import { EXIT_CLEAN, EXIT_ERRORS_FOUND, EXIT_FAILED } from '../exit-code';
import { displayName, readInput, referenceReader, SEVERAL_VALUES } from './input';
import { GENERATE_HELP, parseGenerateOptions, STANDARD_INPUT, type GenerateOptions } from './options';
import { freshnessOf, refuseToOverwrite, replaceFile } from './output';
import { CommandFailure, printFailure, writeOutput } from '../terminal';

export async function runGenerate(args: string[]): Promise<number> {
  try {
    const options = parseGenerateOptions(args);
    if (options !== 'help') return await generate(options);
    await writeOutput(GENERATE_HELP);
    return EXIT_CLEAN;
  } catch (error) {
    if (error instanceof InputError) {
      const place = [error.file, error.position?.line, error.position?.column].filter((part) => part !== undefined);
      printFailure(`${place.join(':')}: ${error.message}`);
    } else if (error instanceof CommandFailure) printFailure(error.message);
    else throw error;
    return EXIT_FAILED;
  }
}

async function generate(options: GenerateOptions): Promise<number> {
  const { output, files } = options;
  if (output !== undefined) for (const file of files) refuseToOverwrite(output, file);
  const definitions = await definitionsFor(options);
  if (options.name !== undefined && standardNamesIn(definitions).has(options.name)) {
    throw new CommandFailure(`--name ${options.name} would hide Python's own ${options.name}. Choose another.`);
  }
  const text = writeModule(definitions, options);
  if (output === undefined) await writeOutput(text);
  else if (!options.check) replaceFile(output, text, options.force);
  else {
    const freshness = freshnessOf(output, text);
    if (freshness === 'current') return EXIT_CLEAN;
    const state = freshness === 'missing' ? 'does not exist' : 'is out of date';
    const advice =
      freshness === 'foreign'
        ? 'It was not written by dictshape generate; to overwrite it, use --force in place of --check.'
        : 'Run the same command without --check.';
    printFailure(`${output} ${state}. ${advice}`);
    return EXIT_ERRORS_FOUND;
  }
  return EXIT_CLEAN;
}

async function definitionsFor(options: GenerateOptions): Promise<Definition[]> {
  const { files, from, name } = options;
  const samples = new SampleSet();
  const schemas: Document[] = [];
  let sampleFile: string | undefined;
  let holdsSeveral = false;
  for (const file of files) {
    const addSample = (sample: Json): void => {
      if (from === 'schema') throw new InputError(SEVERAL_VALUES);
      sampleFile ??= displayName(file);
      samples.add(sample);
    };
    const { schema, isSeries } = await readInput(file, options, addSample);
    if (schema) schemas.push(schema);
    holdsSeveral ||= isSeries;

    if (schemas[0] && sampleFile !== undefined) {
      throw new CommandFailure(
        `${schemas[0].name} looks like a schema and ${sampleFile} like a sample. Give one kind, or say which all are with --from.`,
      );
    }
  }
  if (!schemas[0]) return samples.finish(name ?? sampleName(files, holdsSeveral)).definitions;

  const isApi = isOpenApi(schemas[0].root);
  if (isApi && name !== undefined) printFailure('--name is not used: an OpenAPI description names its own types.');
  const read = await referenceReader();
  return definitionsFromSchemas(schemas, {
    name,
    extraItems: options.extraItems || options.pythonVersion[1] >= EXTRA_ITEMS_SINCE,
    read: (url) => {
      const document = read(url);
      if (document && options.output !== undefined) refuseToOverwrite(options.output, document.name);
      return document;
    },
  });
}

/** `order-1.json` and `order-2.json` give `Order`, and so does `orders.jsonl`, which holds one a line. */
function sampleName(files: readonly string[], holdsSeveral: boolean): string {
  const stemOf = (file: string): string => pascalCase(basename(file).replace(/\..*/s, '')).replace(/\d+$/, '');
  const [stem = '', ...others] = new Set(files.map((file) => (file === STANDARD_INPUT ? '' : stemOf(file))));
  if (stem === '' || others.length > 0) return FALLBACK_NAME;
  return holdsSeveral ? singular(stem) : stem;
}
