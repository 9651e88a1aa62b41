import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import type { PythonVersion } from '../../shared/settings';
import { typedDictsFromJson } from '../../server/src/generate';
import type { Document } from '../../server/src/schema/readers/document';
import { InputError } from '../../server/src/schema/readers/input-error';
import { locateInJson, parseJson } from '../../server/src/schema/readers/json-stream';
import { locateInYaml, parseYaml } from '../../server/src/schema/readers/yaml';
import { writeDefinitions } from '../../server/src/generate/python/writer';
import { definitionsFromSchemas } from '../../server/src/generate/schemas/from-schemas';

/** Python without blank lines or a common margin, so that an expectation can be indented with its test. */
export function compact(python: string): string {
  const lines = python.split('\n').filter((line) => line.trim() !== '');
  const margin = /^ */.exec(lines[0] ?? '')?.[0].length ?? 0;
  return lines.map((line) => line.slice(margin)).join('\n');
}

/** A string is JSON text; anything else is one sample. */
export function fromSamples(name: string, ...samples: unknown[]): string {
  const text = samples.map((sample) => (typeof sample === 'string' ? sample : JSON.stringify(sample))).join('\n');
  return compact(typedDictsFromJson(text, { name, pythonVersion: [3, 11] }).text);
}

interface SchemaSetup {
  /** By path; an object is written as JSON and a string is YAML. */
  files?: Record<string, unknown>;
  /** Those of `files` that are named on the command line too. */
  alsoNamed?: string[];
  extraItems?: boolean;
}

export function schemaDefinitions(schema: unknown, { files = {}, alsoNamed = [], extraItems }: SchemaSetup = {}) {
  const all: Record<string, unknown> = { ...files, 'root.json': schema };
  const read = (url: string): Document | undefined => {
    const name = url.replace('file:///project/', '');
    const content = all[name];
    if (content === undefined) return undefined;
    const isYaml = typeof content === 'string';
    const text = isYaml ? compact(content) : JSON.stringify(content, undefined, 2);
    const [root = null] = isYaml ? parseYaml(text) : parseJson(text);
    return { name, url, root, locate: (path) => (isYaml ? locateInYaml : locateInJson)(text, path) };
  };
  const documents = ['root.json', ...alsoNamed].flatMap((name) => read(`file:///project/${name}`) ?? []);
  return definitionsFromSchemas(documents, { read, extraItems });
}

export function fromSchema(schema: unknown, setup?: SchemaSetup): string {
  return compact(writeDefinitions(schemaDefinitions(schema, setup), { pythonVersion: [3, 11] }).text);
}

/** `file:line: cause`, for an action that must be refused. */
export function refusal(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return `${error.file ?? ''}:${error.position?.line ?? ''}: ${error.message}`;
  }
  return 'not refused';
}

export const PYTHON = process.env.PYTHON ?? 'python3';

export function installedPython(): PythonVersion {
  return [3, Number(execFileSync(PYTHON, ['-c', 'import sys; print(sys.version_info[1])'], { encoding: 'utf8' }))];
}

export function pythonHas(module: string): boolean {
  return spawnSync(PYTHON, ['-c', `import ${module}`]).status === 0;
}

export interface PythonCase {
  module: string;
  /** JSON texts that must fit the type called `name`. */
  samples?: string[];
  /** The samples are for PyYAML to load instead. */
  format?: 'yaml';
  name?: string;
  /** An expression to evaluate in the module. */
  evaluate?: string;
}

/** Imports each module in real Python. A result has the fault, if any, and the value of `evaluate`. */
export function runInPython(cases: PythonCase[]): { fault: string | null; value: unknown }[] {
  const script = join(import.meta.dirname, 'run_generated.py');
  const input = JSON.stringify(cases);
  return JSON.parse(execFileSync(PYTHON, ['-B', '-W', 'error', script], { input, encoding: 'utf8' })) as [];
}
