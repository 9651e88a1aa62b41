// The proof behind `absent-key`: every dict that can reach a read is known with all its writes, and none gives the key.

import { nodeSpanning } from '../../binder/find';
import { asGetCall } from '../../binder/references';
import { fileOf, lookUp, scopeOf } from '../../binder/scope';
import { aliasAt } from '../../checker/flow/paths';
import { expectsKeyError, isKeyPresent } from '../../checker/flow/presence';
import { textOf } from '../../checker/names/definitions';
import { didYouMean, listOf, quoteKey } from '../../checker/rules/wording';
import { enter } from '../../checker/session';
import { nearestKeys } from '../../checker/spelling';
import { callersOf } from '../../dictflow/calls';
import { entriesOfValue } from '../../dictflow/entries';
import type { FlowNode } from '../../dictflow/frames';
import { usesOfValue } from '../../dictflow/uses';
import { type Container, type ContainerEntry, type Value, type ValueUse, isDictValue } from '../../dictflow/values';
import type { Branch, Expression, Node } from '../../syntax/nodes';
import { forEachChild, isExpression, statementAround } from '../../syntax/walk';
import { nodeOfText } from '../flow-layouts';
import { keyedBy } from '../sites/resolve';
import type { PlainDictFinding } from './finding';
import { mayNotebookGive } from './notebooks';

/** `values` are all that the read's base can be, and nothing that they are seen to be given is the key. */
export function absentKeyFinding(text: FlowNode, values: readonly Value[]): PlainDictFinding | undefined {
  const dicts = values.filter(isDictValue);
  const node = nodeOfText(text);
  const base = node.kind === 'String' && node.isClosed ? keyedBy(node) : undefined;
  const isOnlyDicts = values.every((value) => isDictValue(value) || (value.kind === 'scalar' && value.type === 'None'));
  if (!base || node.kind !== 'String' || dicts.length === 0 || !isOnlyDicts) return undefined;
  const entries = dicts.flatMap((dict) => [...entriesOfValue(dict).items]);
  // A copy of a TypedDict, or of data, may have more keys than are declared.
  if (entries.some((entry) => entry.text?.declared)) return undefined;
  if (
    dicts.some((dict) =>
      [...entriesOfValue(dict).items].some(
        (entry) => entry.key === undefined && !comesTooLate(entry, dict, text, node),
      ),
    )
  )
    return undefined;
  if (allowsForAbsence(node)) return undefined;
  if (mayNotebookGive(base, node.value)) return undefined;
  if (dicts.every(isEmptyRegistry) || isExpectedByCaller(text) || isUnderFlagOf(base, node)) return undefined;

  const keys = [...new Set(entries.flatMap(({ key }) => (typeof key === 'string' ? key : [])))];
  const meant = nearestKeys(node.value, keys);
  const advice =
    didYouMean(node.value, keys) || (keys.length > 0 ? ` Its keys are ${listOf(keys.map(quoteKey))}.` : '');
  const source = (entries.find(({ key }) => key === meant[0])?.text?.origin ?? dicts[0]?.origin)?.inUserCode;
  const evidence = source && {
    file: source.file,
    ...source.span,
    message: meant[0] === undefined ? 'The dict is made here.' : `${quoteKey(meant[0])} is written here.`,
  };
  return {
    code: 'absent-key',
    node,
    start: node.start,
    end: node.end,
    key: node.value,
    meant,
    message: `This dict has no key ${quoteKey(node.value)}.${advice}`,
    evidence,
  };
}

/** Whether the code around a read knows that the key may be missing, or has seen that it is not. */
export function allowsForAbsence(key: Node): boolean {
  const base = key.kind === 'String' ? keyedBy(key) : undefined;
  enter(fileOf(key));
  return (
    key.kind !== 'String' ||
    !base ||
    expectsKeyError(key) ||
    isUnderTestOf(base, key) ||
    isKeyPresent(base, key.value, key, 'tested')
  );
}

/** Whether a dict that one run of a function makes and keeps to itself is handed to unknown code only after the read. */
function comesTooLate({ at, from }: ContainerEntry, dict: Container, text: FlowNode, read: Node): boolean {
  const within = (node: FlowNode | undefined): FlowNode | undefined =>
    node?.frame === text.frame ? node : node && within(node.frame.invocation?.call);
  const escape = from ? within(at) : undefined;
  if (!escape || !within(dict.origin) || text.file.isNotebook) return false;
  const isKept = (use: ValueUse): boolean => use.kind === 'shared' && text.frame.closure !== undefined;
  let outermost = read;
  for (let above = read.parent; above && above.kind !== 'FunctionDef'; above = above.parent) {
    if (
      above.kind === 'Lambda' ||
      above.kind === 'ClassDef' ||
      (above.kind === 'Comprehension' && above.form === 'generator')
    )
      return false;
    if (above.kind === 'For' || above.kind === 'While' || above.kind === 'Comprehension') outermost = above;
  }
  return escape.span.start >= statementAround(outermost).end && ![...usesOfValue(dict).items].some(isKept);
}

/** A test of the dict or of another of its keys tells the code which kind of dict it has, and we cannot. */
export function isUnderTestOf(base: Expression, read: Node): boolean {
  const spelling = textOf(base);
  const mentions = (node: Node | undefined): boolean => {
    let found = node !== undefined && isExpression(node) && textOf(node) === spelling;
    if (node && !found) forEachChild(node, (child) => (found ||= mentions(child)));
    if (!found && node?.kind === 'Name') {
      const alias = aliasAt(node);
      const holder = alias?.kind === 'Subscript' ? alias.value : alias && asGetCall(alias)?.base;
      return holder !== undefined && textOf(holder) === spelling;
    }
    return found;
  };
  for (let part = read; part.parent && part.kind !== 'FunctionDef'; part = part.parent)
    if (testsBefore(part, part.parent).some(mentions)) return true;
  return false;
}

/** As in a test that passes a bad dict to see the `KeyError`. */
function isExpectedByCaller({ frame: { closure } }: FlowNode): boolean {
  return [...(closure ? callersOf(closure).items : [])].some((caller) => {
    const call = typeof caller !== 'string' && 'call' in caller ? caller.call.inUserCode : undefined;
    return call !== undefined && expectsKeyError(nodeSpanning(call.file, call.span));
  });
}

/** A flag that comes with the dict, as another parameter or in the same tuple, may say which keys it has. */
function isUnderFlagOf(base: Expression, read: Node): boolean {
  const homesOf = (node: Node): Node[] =>
    (node.kind === 'Name' && node.id !== 'self' ? (lookUp(scopeOf(node), node.id)?.declarations ?? []) : []).flatMap(
      ({ parent }) =>
        (parent?.kind === 'Parameter' ? parent.parent : parent?.kind === 'Tuple' ? parent : undefined) ?? [],
    );
  const homes = homesOf(base);
  const isFlag = (node: Node): boolean => {
    let found = homesOf(node).some((home) => homes.includes(home));
    forEachChild(node, (child) => (found ||= isFlag(child)));
    return found;
  };
  for (let part = read; homes.length > 0 && part.parent && part.kind !== 'FunctionDef'; part = part.parent)
    if (testsBefore(part, part.parent).some(isFlag)) return true;
  return false;
}

/** The tests that decide whether a child of a node runs. */
function testsBefore(part: Node, parent: Node): Node[] {
  const before = (nodes: readonly Node[]): Node[] => nodes.filter(({ end }) => end <= part.start);
  const guards: Node[] = [];
  forEachChild(parent, (sibling) => {
    if (sibling.end > part.start) return;
    if (sibling.kind === 'Assert' || sibling.kind === 'Branch') guards.push(sibling.test);
    const leaves = ({ body }: Branch): boolean => /^(?:Return|Raise|Continue|Break)$/.test(body.at(-1)?.kind ?? '');
    if (sibling.kind === 'If') guards.push(...sibling.branches.filter(leaves).map(({ test }) => test));
  });
  switch (parent.kind) {
    case 'Branch':
    case 'While':
    case 'Conditional':
      return parent.test === part ? [] : [parent.test, ...guards];
    case 'Logical':
      return before(parent.operands);
    case 'Comprehension':
      return parent.element === part ? parent.clauses.flatMap(({ conditions }) => conditions) : [];
    case 'Match':
      return before([parent.subject]);
    default:
      return guards;
  }
}

/** A shared dict that the workspace gives no key at all is there for other code to fill. */
function isEmptyRegistry(dict: Container): boolean {
  const isShared = [...usesOfValue(dict).items].some(({ kind, at }) => kind === 'shared' && at.fact.kind !== 'either');
  return isShared && entriesOfValue(dict).items.size === 0;
}
