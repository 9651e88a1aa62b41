// The environment's variables, as `.env` files and their examples name them.
import { nodeAt } from '../../binder/find';
import { fileOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import { keywordOf } from '../../checker/annotations/variables';
import type { Call, Node } from '../../syntax/nodes';
import { enclosing } from '../../syntax/walk';
import { standard } from '../../types/environment';
import type { Type } from '../../types/model';
import { PathReader } from '../data-files/paths';
import { dictWithKeys } from '../listed-dict';
import type { Passed } from '../plain-values';
import type { ShapeSource } from '../source';
import { type Setting, settingsIn } from './names';

/** The examples come first, so that definition opens a file with no secrets where there is one. */
const EXAMPLES = [
  '.env.example',
  '.env.sample',
  '.env.template',
  '.env.dist',
  'env.example',
  'example.env',
  'sample.env',
];
const USUAL_FILES = [
  ...EXAMPLES,
  '.env',
  '.env.local',
  '.env.development',
  '.env.test',
  '.env.production',
  '.flaskenv',
];

export const environment: ShapeSource = {
  triggers: /^dotenv\.(?:main\.)?dotenv_values$/,
  shapeOf({ call, passed }) {
    const path = call.args.length === 0 ? '.env' : pathLoadedBy(call, passed);
    if (path === undefined) return undefined;
    return variablesIn(call, /(?:^|\/)\.env$/.test(path) ? [...EXAMPLES, path] : [`${path}.example`, path]);
  },
  shapeOfVariable: (name, reader) =>
    name === 'os.environ' ? variablesIn(reader.scope.node, [...USUAL_FILES, ...pathsLoadedIn(reader)]) : undefined,
};

function pathLoadedBy(call: Call, passed: Passed): string | undefined {
  const [first] = call.args;
  return new PathReader(passed).pathOf(keywordOf(call, 'dotenv_path') ?? (first?.name ? undefined : first?.value));
}

function pathsLoadedIn(reader: SourceFile): string[] {
  return [...reader.text.matchAll(/load_dotenv\((?!\))/g)].flatMap(({ index }) => {
    const call = enclosing(nodeAt(reader, index), 'Call');
    return (call && pathLoadedBy(call, () => undefined)) ?? [];
  });
}

function variablesIn(at: Node, paths: readonly string[]): Type | undefined {
  const variables = new Map<string, Setting>();
  for (const variable of paths.flatMap((path) => settingsIn(fileOf(at), path, 'env')))
    if (!variables.has(variable.name)) variables.set(variable.name, variable);
  return variables.size > 0
    ? dictWithKeys(at, 'the names in .env files', () => variables.values(), standard('str'))
    : undefined;
}
