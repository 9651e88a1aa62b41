// Every feature as a request whose answer is plain data, so that two workspaces can be compared.
import { complete } from '../../server/src/features/completion';
import { definition } from '../../server/src/features/definition';
import { highlights } from '../../server/src/features/highlights';
import { hover } from '../../server/src/features/hover';
import { quickFixes } from '../../server/src/features/quick-fixes';
import { refactorings } from '../../server/src/features/refactorings';
import { references } from '../../server/src/features/references';
import { prepareRename, rename } from '../../server/src/features/rename';
import { keyTokens } from '../../server/src/features/semantic-tokens';
import { signatureHelp } from '../../server/src/features/signature-help';
import { workspaceSymbols } from '../../server/src/features/symbols';
import type { SourceFile } from '../../server/src/binder/source-file';
import { finish } from '../../server/src/workspace/steps';
import type { Workspace } from '../../server/src/workspace/workspace';
import type { Random } from '../support/random';

type Feature = (workspace: Workspace, file: SourceFile, offset: number) => unknown;

const IN_KEY = /(?<=[[({ ]")\w/g;
const IN_NAME = /(?<=[ .(])[A-Za-z]|\{/g;
const IN_CALL = /(?<=\b(?:Order|connect|[ST])\()./g;

/** Each with the places where it may have something to say. */
export const FEATURES: Record<string, readonly [Feature, RegExp]> = {
  diagnostics: [(workspace, { path }) => workspace.diagnostics(path), IN_KEY],
  completion: [complete, IN_KEY],
  'hover on a key': [hover, IN_KEY],
  'hover on a name': [hover, IN_NAME],
  'signature help': [signatureHelp, IN_CALL],
  definition: [definition, IN_KEY],
  highlights: [highlights, IN_KEY],
  references: [(workspace, file, at) => finish(references(workspace, file, at, true)), IN_KEY],
  'prepare rename': [prepareRename, IN_KEY],
  rename: [(workspace, file, at) => finish(rename(workspace, file, at, 'renamed')), IN_KEY],
  'quick fixes': [(workspace, file) => quickFixes(workspace, file, workspace.diagnostics(file.path)), IN_KEY],
  refactorings: [(workspace, file, at) => refactorings(workspace, file, { start: at, end: at }), IN_NAME],
  tokens: [(workspace, file) => finish(keyTokens(workspace, file)), IN_KEY],
  symbols: [(workspace) => finish(workspaceSymbols(workspace, 't')), IN_KEY],
};

export interface Request {
  readonly feature: string;
  readonly path: string;
  readonly offset: number;
}

/** One request for each feature, each in a file of its own choosing. */
export function randomRequests(random: Random, texts: ReadonlyMap<string, string>): Request[] {
  return Object.entries(FEATURES).map(([feature, [, places]]) => {
    const [path, text] = random.pick([...texts]);
    const offsets = [...text.matchAll(places)].map(({ index }) => index);
    return { feature, path, offset: offsets.length > 0 ? random.pick(offsets) : 0 };
  });
}

/** A file in an answer becomes its path, with a mark if the answer counts in a text that is no longer the file's. */
export function answerTo(workspace: Workspace, { feature, path, offset }: Request): unknown {
  const answer = FEATURES[feature]?.[0](workspace, workspace.file(path), offset);
  const plain = (name: string, value: unknown) => {
    if (name !== 'file') return value;
    const file = value as SourceFile;
    return file.path.endsWith('.py') && file.text !== workspace.file(file.path).text ? `old ${file.path}` : file.path;
  };
  return JSON.parse(JSON.stringify(answer ?? null, plain));
}
