import { LineMap } from '../../server/src/syntax/line-map';
import type { Module, Node, SyntaxProblem } from '../../server/src/syntax/nodes';
import { bodyOf, parseModule, type ParseOptions } from '../../server/src/syntax/parser';
import { forEachChild } from '../../server/src/syntax/walk';
import type { Case } from './cpython';

export interface Disagreement {
  readonly kind: 'false error' | 'missed error' | 'different tree';
  readonly detail: string;
}

/** Every way in which a file is parsed must give the same tree. */
const MODES: readonly ParseOptions[] = [{ eager: true }, {}, { isStub: true }];

/** The tree with every skipped body parsed, and all of its problems. */
export function parseWhole(text: string, options: ParseOptions = {}): { tree: Module; problems: SyntaxProblem[] } {
  const tree = parseModule(text, options);
  const problems = [...tree.problems];
  const visit = (node: Node): void => {
    if (node.kind === 'FunctionDef' || node.kind === 'ClassDef') {
      bodyOf(node);
      problems.push(...(node.skipped?.problems ?? []));
    }
    forEachChild(node, visit);
  };
  visit(tree);
  return { tree, problems };
}

export function compareWithCPython({ text, tree: expected, error }: Case): Disagreement | undefined {
  const lineOf = (offset: number): number => new LineMap(text).lineAt(offset) + 1;
  for (const mode of MODES) {
    const { tree, problems } = parseWhole(text, mode);
    const [problem] = problems;
    if (problem) {
      if (error === undefined)
        return { kind: 'false error', detail: `line ${lineOf(problem.start)}: ${problem.message}` };
    } else if (expected === undefined) {
      return { kind: 'missed error', detail: error ?? '' };
    } else {
      const found = firstDifference(expected, tree, tree);
      if (found) {
        const { owner, path, theirs, ours } = found;
        const detail = `line ${lineOf(owner.start)}: ${owner.kind}${path} is ${show(ours)}, not ${show(theirs)}`;
        return { kind: 'different tree', detail };
      }
    }
  }
  return undefined;
}

interface Difference {
  readonly owner: Node;
  readonly path: string;
  readonly theirs: unknown;
  readonly ours: unknown;
}

/** Compares all that `theirs` states. Their `null` is our `undefined`. */
function firstDifference(theirs: unknown, ours: unknown, owner: Node, path = ''): Difference | undefined {
  if (!isObject(theirs) || !isObject(ours))
    return theirs === (ours ?? null) ? undefined : { owner, path, theirs, ours };
  if (theirs.length !== ours.length) return { owner, path: `${path}.length`, theirs: theirs.length, ours: ours.length };
  const isNode = 'kind' in ours;
  for (const key in theirs) {
    const found = isNode
      ? firstDifference(theirs[key], ours[key], ours as unknown as Node, `.${key}`)
      : firstDifference(theirs[key], ours[key], owner, `${path}[${key}]`);
    if (found) return found;
  }
  return undefined;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function show(value: unknown): string {
  return isObject(value) ? `a ${String(value.kind)}` : JSON.stringify(value ?? null).slice(0, 80);
}
