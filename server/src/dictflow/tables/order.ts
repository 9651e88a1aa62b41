// Whether a change to a table comes before a read of it. The solver does not know, so the syntax around both is asked.

import type { Node } from '../../syntax/nodes';
import { statementAround } from '../../syntax/walk';
import type { FlowFrame, FlowNode } from '../frames';
import { expressionAt } from '../typed';

/** A point in one run of a function. What ends by `time` has happened there. */
export interface Moment {
  readonly frame: FlowFrame;
  readonly node: Node;
  readonly time: number;
}

/** `unordered` may come before or after, any number of times. `time` sorts the changes that come before. */
export interface Order {
  readonly when: 'surely before' | 'maybe before' | 'unordered' | 'after';
  readonly time: number;
}

const UNORDERED: Order = { when: 'unordered', time: 0 };
const REPEATS = /^(?:For|While|Comprehension)$/;

/** The moment at which a call, or an assignment to an item or an attribute, has had its effect. */
export function momentAfter(at: FlowNode): Moment | undefined {
  return at.once('moment', () => findMoment(at));
}

function findMoment(at: FlowNode): Moment | undefined {
  const { frame } = at.inUserCode;
  const node = expressionAt(at.inUserCode);
  const isTarget = at.fact.kind === 'store' || (at.fact.kind === 'call' && at.fact.method === '__setitem__');
  return node && { frame, node, time: isTarget ? statementAround(node).end : node.end };
}

export function momentBefore(at: FlowNode): Moment | undefined {
  const after = momentAfter(at);
  return after && { ...after, time: after.node.end - 1 };
}

/** A moment, and then the calls that led to it. */
function withCallers(first: Moment | undefined, momentOf: (call: FlowNode) => Moment | undefined): Moment[] {
  const moments: Moment[] = [];
  for (let one = first; one; one = one.frame.invocation && momentOf(one.frame.invocation.call)) moments.push(one);
  return moments;
}

function isInSameCode({ frame: a }: Moment, { frame: b }: Moment): boolean {
  return a === b || (a.unit === b.unit && a.closure?.index === b.closure?.index && !(a.invocation && b.invocation));
}

/** The nodes around one, up to its function. */
function ancestorsOf(node: Node): Node[] {
  const nodes = [node];
  for (let one = node.parent; one && one.kind !== 'FunctionDef' && one.kind !== 'Lambda'; one = one.parent)
    nodes.push(one);
  return nodes;
}

/** `origin` is where the table is made. */
export function orderOf(change: FlowNode, read: Moment | undefined, origin: FlowNode): Order {
  const reads = withCallers(read, momentBefore);
  for (const [depth, changed] of withCallers(momentAfter(change), momentAfter).entries()) {
    const reading = reads.find((one) => isInSameCode(one, changed));
    if (!reading) continue;
    const { time } = changed;
    if (time <= reading.time)
      return {
        when: depth === 0 && alwaysRunsBefore(changed.node, reading.node) ? 'surely before' : 'maybe before',
        time,
      };
    // A later change comes first if the code runs again on the same table.
    const isMadeHere = withCallers(momentAfter(origin), momentAfter).some((one) => isInSameCode(one, changed));
    const around = ancestorsOf(reading.node);
    const isInLoop = ancestorsOf(changed.node).some((one) => REPEATS.test(one.kind) && around.includes(one));
    return isInLoop || (!isMadeHere && changed.frame.closure) ? UNORDERED : { when: 'after', time };
  }
  return UNORDERED;
}

/** Whether the change is a statement of a block that the read lies in too. */
function alwaysRunsBefore(change: Node, read: Node): boolean {
  const statement = statementAround(change);
  const inner = ancestorsOf(change).filter(({ start, end }) => start >= statement.start && end <= statement.end);
  const isPlain = /^(?:ExpressionStatement|Assign|Delete)$/.test(statement.kind);
  if (!isPlain || inner.some(({ kind }) => /^(?:Conditional|Logical|Comprehension)$/.test(kind))) return false;
  const { parent } = statement;
  const block: readonly Node[] =
    (parent && 'body' in parent && parent.kind !== 'Lambda' ? parent.body : undefined) ?? [];
  return block.includes(statement) && ancestorsOf(read).some((one) => block.includes(one));
}

/** Whether the value may stand for several tables at once, so that a change to one is none to the others. */
export function isMadeRepeatedly(origin: FlowNode): boolean {
  const moments = withCallers(momentAfter(origin), momentAfter);
  return moments.some(({ node }) => ancestorsOf(node).some(({ kind }) => REPEATS.test(kind)));
}
