// The shape that `FILE#POINTER` names: part of a sample, of a JSON Schema or of an OpenAPI description.
import { type ParsedFile, parsedFile } from './documents';
import { isOpenApi, looksLikeSchema } from './json-schema/detect';
import { SchemaOutliner } from './json-schema/outlines';
import { pointerSteps, stepInto } from './json-schema/resolver';
import { quoted } from './json-schema/schema';
import { type DataOutline, type ReadFile, type TextFile, formatOfPath, tablesOf } from './outline';
import { Outliner } from './parse-data';
import { InputError } from './readers/input-error';
import { type Json, isObject, member } from './readers/json';

/** A sentence that says why there is no shape. */
export interface ShapeProblem {
  readonly problem: string;
}

export function outlineAt(file: TextFile, pointer: string, read: ReadFile): DataOutline | ShapeProblem {
  try {
    if (pointer !== '' && !pointer.startsWith('/')) throw new InputError('A pointer starts with "/".');
    const parsed = parsedFile(file);
    return looksLikeSchema(parsed.root) ? ofSchema(parsed, pointer, read) : ofSample(parsed, pointer);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { problem: error.position ? `${error.message} See line ${error.position.line}.` : error.message };
  }
}

function valueAt(root: Json, pointer: string): Json {
  return pointerSteps(pointer).reduce((value: Json, step) => {
    const inner = stepInto(value, step);
    if (inner === undefined) throw new InputError(`The pointer leads nowhere: there is no ${quoted(step)}.`);
    return inner;
  }, root);
}

const outliners = new WeakMap<ParsedFile, Outliner>();

function ofSample(parsed: ParsedFile, pointer: string): DataOutline {
  const outliner = outliners.get(parsed) ?? new Outliner(parsed.spans);
  outliners.set(parsed, outliner);
  const value = valueAt(parsed.root, pointer);
  const isRows = pointer === '' && formatOfPath(parsed.file.path).name === 'json-lines';
  if (!isObject(value) && !Array.isArray(value)) throw new InputError('That value is neither an object nor a list.');
  return isRows && Array.isArray(value)
    ? { cases: value.map((row) => outliner.outlineOf(row)) }
    : outliner.outlineOf(value);
}

function ofSchema(parsed: ParsedFile, pointer: string, read: ReadFile): DataOutline {
  const value = valueAt(parsed.root, pointer);
  if (isOpenApi(value))
    throw new InputError('An OpenAPI description needs a pointer, such as #/components/schemas/Name.');
  const outliner = new SchemaOutliner(parsed, read);
  const outline = outliner.outlineOf(outliner.resolver.resolve(outliner.root, '$ref', `#${pointer}`));
  const isSilent = typeof outline === 'object' && 'cases' in outline && outline.cases.every((one) => one === 'other');
  if (isSilent) throw new InputError('That part of the file describes no object and no list.');
  return outline;
}

export interface PointedKeys {
  readonly pointer: string;
  readonly keys: ReadonlySet<string>;
}

const SCHEMA_HOMES = ['/components/schemas', '/$defs', '/definitions'];
const keysByFile = new WeakMap<ParsedFile, readonly PointedKeys[]>();

/** The keys of a sample or a schema, and of each schema that it declares by name. Nothing for a malformed file. */
export function shapesIn(file: TextFile): readonly PointedKeys[] {
  try {
    const parsed = parsedFile(file);
    const found = keysByFile.get(parsed) ?? pointersIn(parsed.root).flatMap((pointer) => keysAt(file, pointer));
    keysByFile.set(parsed, found);
    return found;
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

function pointersIn(root: Json): string[] {
  const declared = (looksLikeSchema(root) ? SCHEMA_HOMES : []).flatMap((home) => {
    const schemas = pointerSteps(home).reduce<Json | undefined>(member, root);
    const escaped = (name: string): string => encodeURIComponent(name.replaceAll('~', '~0').replaceAll('/', '~1'));
    return isObject(schemas) ? [...schemas.keys()].map((name) => `${home}/${escaped(name)}`) : [];
  });
  return ['', ...declared];
}

function keysAt(file: TextFile, pointer: string): PointedKeys[] {
  const outline = outlineAt(file, pointer, () => undefined);
  if (typeof outline === 'object' && 'problem' in outline) return [];
  return [{ pointer, keys: new Set(tablesOf(outline).flatMap(({ entries }) => [...entries.keys()])) }];
}
