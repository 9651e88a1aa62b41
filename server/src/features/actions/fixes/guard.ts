/** Puts the read of an optional key behind an `in` test. Where the key is present, the code does what it did before. */
import { analyse, findingsAround } from '../../../analysis/checked';
import { typeOf } from '../../../analysis/keys';
import { fileOf } from '../../../binder/scope';
import { textOf } from '../../../analysis';
import type { Expression, Node, Subscript } from '../../../syntax/nodes';
import { holdsBlocks } from '../../../syntax/walk';
import { widen } from '../../../types/unions';
import type { Offer } from '../offer';
import type { Patch } from '../source/patch';
import { placeAt } from '../source/place';
import { Placeholders } from '../source/placeholders';
import { nodesIn } from '../source/uses';
import { guardStatements } from './guard-statements';
import { isTest, worksWith } from './stand-ins';

/** To skip a `raise` or an `assert` would hide an error. */
const GUARDABLE_STATEMENTS = /^(?:ExpressionStatement|\w*Assign|Return|Delete|For|With|Match)$/;

/** Nothing unless the dict and the key can be named a second time with no effect. */
export function readWithGuard(patch: Patch, read: Subscript): Offer[] {
  if (!isRepeatable(read)) return [];
  const reads = optionalReadsIn(read);
  const testAt = (node: Node): string => {
    const place = placeAt(patch, node, 'expression');
    const keyOf = (index: Expression): string => (index.kind === 'String' ? place.string(index.value) : textOf(index));
    return reads.map(({ value, index }) => `${keyOf(index)} in ${textOf(value)}`).join(' and ');
  };
  if (!addGuard(patch, read, testAt)) return [];
  return [{ name: 'guard', title: `Test for ${textOf(read.index)} with "in" first`, patches: [patch] }];
}

function isRepeatable(node: Expression): boolean {
  if (/[\r\n]/.test(textOf(node))) return false;
  if (node.kind === 'Subscript') return isRepeatable(node.value) && isRepeatable(node.index);
  if (node.kind === 'Attribute') return isRepeatable(node.value);
  if (node.kind === 'Unary') return isRepeatable(node.operand);
  return node.kind === 'Name' || node.kind === 'String' || node.kind === 'Number';
}

/** The read itself, after those on the way to it: the test for `d["a"]["b"]` must not fail for want of `"a"`. */
function optionalReadsIn(read: Subscript): Subscript[] {
  const inner = nodesIn(read.value).filter((node) => node.kind === 'Subscript');
  if (inner.length === 0) return [read];
  const findings = findingsAround(fileOf(read), read.start, read.end).filter(({ kind }) => kind === 'optional-key');
  analyse(fileOf(read));
  const isOptional = (one: Subscript): boolean => findings.some(({ node }) => node === one || node === one.index);
  return [...inner.filter(isOptional).reverse(), read];
}

/** The guard goes in the nearest test, comprehension or statement, or else into a conditional expression. */
function addGuard(patch: Patch, read: Subscript, testAt: (node: Node) => string): boolean {
  const around: Node[] = [];
  for (let node: Node = read; node.parent; node = node.parent) {
    const { parent } = node;
    // A name that is bound on the way would be left unbound.
    if (nodesIn(node).some(({ kind }) => kind === 'Walrus')) break;
    around.push(node);
    if (isTest(node)) {
      const isNegated = parent.kind === 'Unary';
      patch.wrap(node, `${isNegated ? '(' : ''}${testAt(node)} and `, isNegated ? ')' : '');
      return true;
    }
    const clause = clauseBefore(node);
    if (clause) {
      patch.insert(clause.end, ` if ${testAt(clause)}`);
      return true;
    }
    if (!isAlwaysEvaluated(node, parent)) break;
    const isGuardable = GUARDABLE_STATEMENTS.test(parent.kind);
    if (isGuardable && guardStatements(patch, parent, read, () => testAt(parent))) return true;
    if (isGuardable || holdsBlocks(parent) || parent.kind === 'Raise') break;
  }
  // For the read alone, `.get` says the same in fewer words.
  return around.some((node) => node !== read && isValue(node) && guardValue(patch, node, testAt));
}

function isValue(node: Node): node is Expression {
  return !/^(?:Argument|DictItem|ForClause|WithItem|Parameter|Starred|Slice)$/.test(node.kind);
}

/** The clause of a comprehension that runs last before its element, or before a later clause. */
function clauseBefore(node: Node): Node | undefined {
  const { parent } = node;
  if (parent?.kind !== 'Comprehension') return undefined;
  return node === parent.element ? parent.clauses.at(-1) : parent.clauses.findLast(({ end }) => end <= node.start);
}

/** If it is not, a guard around its parent would skip code that worked without the key. */
function isAlwaysEvaluated(node: Node, parent: Node): boolean {
  if (parent.kind === 'Logical') return parent.operands[0] === node;
  if (parent.kind === 'Compare') return !parent.rights.slice(1).some((one) => one === node);
  return parent.kind !== 'Conditional' && parent.kind !== 'Lambda' && parent.kind !== 'Assert';
}

function guardValue(patch: Patch, value: Expression, testAt: (node: Node) => string): boolean {
  const isTarget = value.parent?.kind === 'AugmentedAssign' && value.parent.target === value;
  const isCallee = value.parent?.kind === 'Call' && value.parent.callee === value;
  if (isTarget || isCallee || value.kind === 'Tuple') return false;
  const standIn = worksWith(value, 'none')
    ? 'None'
    : worksWith(value, 'empty')
      ? new Placeholders(placeAt(patch, value, 'expression')).emptyValueOf(widen(typeOf(value, 'glance')))
      : undefined;
  if (standIn === undefined) return false;
  const isBare = /^(?:Argument|Assign|AnnotatedAssign|Return|Lambda|List|DictItem|FString)$/.test(
    value.parent?.kind ?? '',
  );
  patch.wrap(value, isBare ? '' : '(', ` if ${testAt(value)} else ${standIn}${isBare ? '' : ')'}`);
  return true;
}
