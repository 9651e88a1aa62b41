/**
 * The way into the checker for diagnostics. A file is checked in pieces, its outline and then each outermost function,
 * so that an edit costs only the pieces that it reaches. Each piece gives findings, which are filtered by the `scope`
 * setting and put into words. Warnings on plain dicts are not made here, but in `analysis/rules/`.
 */

import { innerScope } from '../binder/binder';
import { nodeAt } from '../binder/find';
import { fileOf, lookUp, scopeOf } from '../binder/scope';
import type { SourceFile } from '../binder/source-file';
import type { FunctionDef, Node, SyntaxProblem } from '../syntax/nodes';
import { forEachChild, holdsBlocks, statementAround } from '../syntax/walk';
import type { Diagnostic } from './diagnostic';
import type { Finding } from './findings';
import { NodeCheck } from './rules/check-node';
import { type CheckScope, diagnosticOf } from './rules/describe';
import { isPlainlyClean } from './rules/survey';
import { enter } from './session';

export interface OutlineCheck {
  readonly diagnostics: readonly Diagnostic[];
  readonly functions: readonly FunctionDef[];
}

/** Checks all but the bodies of the outermost functions and methods, and lists those that can run. */
export function checkOutline(file: SourceFile, scope: CheckScope): OutlineCheck {
  const check = walkOutline(file, scope);
  const problems = [...file.tree.problems, ...problemsOfOtherBodies(file.tree, new Set(check.functions))];
  return { diagnostics: diagnosticsOf(check.findings, problems, [], scope), functions: check.functions };
}

/** A body that cannot run on this version or platform must still be valid Python. */
function problemsOfOtherBodies(node: Node, checked: ReadonlySet<Node>, into: SyntaxProblem[] = []): SyntaxProblem[] {
  if (checked.has(node)) return into;
  if ((node.kind === 'FunctionDef' || node.kind === 'ClassDef') && node.skipped) {
    innerScope(node);
    into.push(...node.skipped.problems);
  } else if (holdsBlocks(node)) forEachChild(node, (child) => problemsOfOtherBodies(child, checked, into));
  return into;
}

export function checkBody(source: SourceFile, definition: FunctionDef, scope: CheckScope): Diagnostic[] {
  // Asking for the scope binds the file, if its outline was not checked again.
  const { file } = source.scope;
  file.program.work.bodiesChecked++;
  enter(file);
  const findings = scope === 'shapes' && isPlainlyClean(definition) ? [] : walkBody(definition, scope).findings;
  return diagnosticsOf(findings, definition.skipped?.problems ?? [], file.tree.problems, scope);
}

/** The findings, in every scope, of the function or the outline that holds a range. */
export function findingsAround(file: SourceFile, start: number, end: number): Finding[] {
  let outermost: FunctionDef | undefined;
  for (let node: Node | undefined = nodeAt(file, start); node; node = node.parent) {
    if (
      node.kind === 'FunctionDef' &&
      start >= node.bodyStart &&
      end <= node.end &&
      scopeOf(node).unit === file.outline
    )
      outermost = node;
  }
  return (outermost ? walkBody(outermost, 'all') : walkOutline(file, 'all')).findings;
}

function walkOutline(file: SourceFile, scope: CheckScope): NodeCheck {
  enter(file);
  const check = new NodeCheck(file, scope === 'all');
  check.module();
  return check;
}

function walkBody(definition: FunctionDef, scope: CheckScope): NodeCheck {
  const { file } = innerScope(definition);
  enter(file);
  const check = new NodeCheck(file, scope === 'all');
  check.functionBody(definition);
  return check;
}

/** A statement that is still being typed gets its syntax error alone. `others` are problems that are reported elsewhere. */
function diagnosticsOf(
  findings: readonly Finding[],
  own: readonly SyntaxProblem[],
  others: readonly SyntaxProblem[],
  scope: CheckScope,
): Diagnostic[] {
  const problems = [...own, ...others];
  const diagnostics = own.map(({ start, end, message }): Diagnostic => ({
    code: 'syntax-error',
    start,
    end,
    message,
    alsoAt: [],
  }));
  const seen = new Set<string>();
  const causes = new Set<object>();
  for (const finding of findings) {
    const diagnostic =
      problems.length > 0 && isBroken(finding.node, problems) ? undefined : diagnosticOf(finding, scope);
    const identity = diagnostic && `${String(diagnostic.start)} ${diagnostic.message}`;
    if (!diagnostic || identity === undefined || seen.has(identity)) continue;
    seen.add(identity);
    const cause = sharedCauseOf(finding);
    if (cause && causes.has(cause)) continue;
    if (cause) causes.add(cause);
    diagnostics.push(diagnostic);
  }
  return diagnostics;
}

/** What several findings may come from, which is one mistake and gets one report: an unpacked dict, or a variable. */
function sharedCauseOf({ kind, node }: Finding): object | undefined {
  if (kind === 'optional-key') return undefined;
  if (kind === 'missing-annotation' && node.kind === 'Name') return lookUp(scopeOf(node), node.id);
  if (node.kind === 'Argument') return node.name === undefined ? node.value : undefined;
  const { parent } = node;
  if (parent?.kind === 'Argument') return parent.name === undefined ? node : undefined;
  if (parent?.kind === 'DictItem') return parent.key ? undefined : node;
  return (parent?.kind === 'Binary' || parent?.kind === 'AugmentedAssign') && parent.operator === '|'
    ? node
    : undefined;
}

export function isBroken(node: Node, problems: readonly SyntaxProblem[]): boolean {
  const part = statementAround(node);
  const { text } = fileOf(part);
  const lineStart = text.lastIndexOf('\n', part.start) + 1;
  const lineEnd = text.indexOf('\n', part.end);
  return problems.some(({ start }) => start >= lineStart && (lineEnd < 0 || start <= lineEnd));
}
