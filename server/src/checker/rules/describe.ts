import { RULES, type RuleCode } from '../../../../shared/rules';
import { fileOf } from '../../binder/scope';
import type { Node, Span } from '../../syntax/nodes';
import { forEachChild, holdsBlocks, statementAround } from '../../syntax/walk';
import { type Mismatch, findMismatch, isCausedByShape } from '../../types/mismatch';
import type { Shape, Type } from '../../types/model';
import { printBriefly } from '../../types/printing';
import { keysOf } from '../../types/shapes';
import { someType } from '../../types/substitution';
import { widen } from '../../types/unions';
import type { Diagnostic } from '../diagnostic';
import type { Finding, Role } from '../findings';
import { textOf } from '../names/definitions';
import { isKeyRead } from '../shapes/key-reads';
import { didYouMean, fitted, listOf, nameOf, printFound, quoteKey, reasonFor, suggestValue } from './wording';

export type CheckScope = 'shapes' | 'all';

interface Words {
  readonly code: RuleCode;
  readonly message: string;
}

/** Puts a finding into words; nothing if the scope leaves it out. */
export function diagnosticOf(finding: Finding, scope: CheckScope): Diagnostic | undefined {
  const words = scope === 'all' || !isOfApproximation(finding) ? wordsFor(finding, scope) : undefined;
  if (!words) return undefined;
  const diagnostic = {
    code: words.code,
    message: fitted(words.message),
    ...spanOf(finding),
    alsoAt: otherPlaces(finding.node),
  };
  return finding.kind === 'optional-key' && finding.isOptIn ? { ...diagnostic, isOptIn: true } : diagnostic;
}

/** Typeshed's private TypedDicts only sketch what a dynamic API takes or gives, so they prove no mistake. */
function isOfApproximation(finding: Finding): boolean {
  const isSketch = (type: Type): boolean =>
    type.kind === 'shape' &&
    type.definition.name.startsWith('_') &&
    fileOf(type.definition.declaration).origin === 'typeshed';
  if (finding.kind !== 'mismatch') return 'shape' in finding && isSketch(finding.shape);
  const { role, expected, found } = finding;
  return (role.kind === 'key' && isSketch(role.shape)) || someType(expected, isSketch) || someType(found, isSketch);
}

function wordsFor(finding: Finding, scope: CheckScope): Words | undefined {
  switch (finding.kind) {
    case 'plain': {
      const { reach } = RULES[finding.code];
      const counts = scope === 'all' || reach === 'shapes' || (reach === 'caused-by-shape' && finding.isByShape);
      return counts ? { code: finding.code, message: finding.message() } : undefined;
    }
    case 'mismatch':
      return mismatchWords(finding, scope);
    case 'unknown-key': {
      const { shape, key, node, holders = [], taken, callee } = finding;
      const keys = [...keysOf(shape).keys()].filter((name) => !taken?.has(name));
      const others = `Only ${listOf(holders.map(nameOf))} ${holders.length > 1 ? 'have' : 'has'} it, so test which one this is first.`;
      const listing = keys.length > 0 && !taken ? ` Its keys are ${listOf(keys.map(quoteKey))}.` : '';
      const advice = holders.length > 0 ? ` ${others}` : didYouMean(key, keys) || listing;
      return {
        code: finding.kind,
        message: isSpokenFor(shape, callee)
          ? `${callee} has no parameter ${quoteKey(key)}.${advice}`
          : `${nameOf(shape)}${pathTo(node, 1)} has no key ${quoteKey(key)}.${advice}`,
      };
    }
    case 'missing-keys': {
      const { shape, keys, node, callee } = finding;
      if (isSpokenFor(shape, callee))
        return { code: 'missing-key', message: `${callee} needs an argument for ${listOf(keys.map(quoteKey))}.` };
      return {
        code: 'missing-key',
        message: `${nameOf(shape)}${pathTo(node, 0)} needs the ${keys.length > 1 ? 'keys' : 'key'} ${listOf(keys.map(quoteKey))}.`,
      };
    }
    case 'read-only-key':
      return {
        code: 'read-only-key',
        message: `${quoteKey(finding.key)} of ${nameOf(finding.shape)} is read-only. Build a new dict instead.`,
      };
    case 'optional-key':
      return {
        code: 'optional-key',
        message: `${quoteKey(finding.key)} of ${nameOf(finding.shape)} may be absent. Test it with "in", or use .get().`,
      };
    case 'required-key-removed':
      return {
        code: 'unsafe-removal',
        message: `${quoteKey(finding.key)} is required in ${nameOf(finding.shape)}, so it cannot be removed. Make it NotRequired.`,
      };
    case 'non-literal-key':
      return {
        code: 'non-literal-key',
        message: `A key of ${nameOf(finding.shape)} must be a string literal, not ${printBriefly(widen(finding.found))}. Use a Final name or a Literal type.`,
      };
    case 'missing-annotation':
      return {
        code: 'missing-annotation',
        message: `The keys of this dict fit ${nameOf(finding.shape)}; only the annotation is missing, which other checkers need.`,
      };
    case 'invalid-override':
      return { code: 'invalid-key-override', message: overrideMessage(finding) };
  }
}

/** The private class behind a function's unpacked keywords means nothing to its caller, so the function is named. */
function isSpokenFor({ definition }: Shape, callee: string | undefined): callee is string {
  return Boolean(callee) && /^(?:_|$)/.test(definition.name);
}

function overrideMessage({ key, inherited, why }: Finding & { kind: 'invalid-override' }): string {
  const [name, base] = [quoteKey(key.name), inherited.owner.name];
  switch (why.kind) {
    case 'not-required':
      return `${name} is required in ${base}, so it cannot be optional in ${key.owner.name}.`;
    case 'not-optional':
      return `${name} can be deleted through ${base}, so it cannot be required in ${key.owner.name}. Make it ReadOnly in ${base}.`;
    case 'read-only':
      return `${name} is writable in ${base}, so it cannot be ReadOnly in ${key.owner.name}.`;
    case 'narrower-value':
      return `${name} is writable as ${printBriefly(why.expected)} in ${base}, so it cannot be narrowed to ${printBriefly(why.found)}. Make it ReadOnly in ${base}.`;
    case 'wrong-value':
      return `${name} is ${printBriefly(why.expected)} in ${base}, so it cannot be ${printBriefly(why.found)} in ${key.owner.name}.${reasonFor(findMismatch(why.found, why.expected))}`;
  }
}

/** Whether a value goes into something that was read straight from a key, as in `order["tags"].append(3)`. */
function goesIntoKeyRead(node: Node, role: Role): boolean {
  if (role.kind === 'assignment')
    return (role.target?.kind === 'Subscript' || role.target?.kind === 'Attribute') && isKeyRead(role.target.value);
  let user = node.parent;
  while (user && user.kind !== 'Call' && user.kind !== 'Subscript') user = user.parent;
  if (role.kind !== 'argument' || !user) return false;
  if (user.kind === 'Subscript') return isKeyRead(user.value);
  return isKeyRead(user.callee) || (user.callee.kind === 'Attribute' && isKeyRead(user.callee.value));
}

function codeFor(why: Mismatch, role: Role): RuleCode {
  if (why.kind === 'shape-as-dict') return 'typeddict-as-dict';
  if (why.kind === 'shapes' && why.source.definition.inferredFrom !== undefined) {
    return why.why.kind === 'missing-key' || why.why.kind === 'unknown-key' ? why.why.kind : 'wrong-value';
  }
  if (role.kind === 'key') return 'wrong-value';
  if (why.kind === 'shapes' || why.kind === 'dict-as-shape') return 'incompatible-shape';
  return role.kind === 'argument' ? 'wrong-argument' : role.kind === 'return' ? 'wrong-return' : 'wrong-assignment';
}

function mismatchWords(finding: Finding & { kind: 'mismatch' }, scope: CheckScope): Words | undefined {
  const { node, value, found, expected, role } = finding;
  const why = findMismatch(found, expected);
  const isByShape = (): boolean =>
    role.kind === 'key' ||
    finding.isByShape === true ||
    isCausedByShape(why) ||
    (value !== undefined && isKeyRead(value)) ||
    goesIntoKeyRead(node, role);
  if (scope !== 'all' && !isByShape()) return undefined;
  const isPlainDict = found.kind === 'instance' && found.layout !== undefined && why.kind === 'shapes';
  const given = isPlainDict ? 'this dict' : printFound(found, expected);
  const isElement =
    /^(?:List|Set|Tuple|Comprehension)$/.test(node.parent?.kind ?? '') ||
    (node.parent?.kind === 'DictItem' && role.kind !== 'key');
  const subject = subjectOf(role, node);
  const whole = isElement
    ? `An item of ${subject.replace(/^(?:The|An) /, (article) => article.toLowerCase())}`
    : subject;
  return {
    code: codeFor(why, role),
    message: `${whole} must be ${printBriefly(expected)}, not ${given}.${reasonFor(why) || suggestValue(found, expected)}`,
  };
}

function subjectOf(role: Role, node: Node): string {
  switch (role.kind) {
    case 'key':
      if (isSpokenFor(role.shape, role.callee)) return `The argument ${quoteKey(role.key)} of "${role.callee}"`;
      return `${role.key === '' ? 'An extra item' : quoteKey(role.key)}${role.isTag ? '' : ` of ${nameOf(role.shape)}`}${pathTo(node, 1)}`;
    case 'argument': {
      const { parameter, callee } = role;
      return `${parameter.name ? `The argument "${parameter.name}"` : 'The argument'}${callee ? ` of "${callee}"` : ''}`;
    }
    case 'return':
      return 'The result';
    case 'assignment': {
      const { target } = role;
      return target?.kind === 'Name'
        ? `"${target.id}"`
        : target?.kind === 'Attribute'
          ? `"${target.name}"`
          : 'The value';
    }
  }
}

/** Where in a deep display a node is, without its own innermost `skipped` keys. */
function pathTo(node: Node, skipped: number): string {
  const steps: string[] = [];
  let left = skipped;
  for (let part = node, { parent } = node; parent; part = parent, { parent } = part) {
    if (parent.kind === 'DictItem' && parent.key?.kind === 'String') {
      if (left-- <= 0) steps.push(`[${quoteKey(parent.key.value)}]`);
    } else if (parent.kind === 'List' || parent.kind === 'Tuple') {
      if (left <= 0) steps.push(`[${String((parent.elements as readonly Node[]).indexOf(part))}]`);
    } else if (parent.kind !== 'Dict' && parent.kind !== 'Conditional') break;
  }
  return steps.some((step) => step.startsWith('["')) ? ` at ${steps.reverse().join('')}` : '';
}

/** A report on something that spans lines stands on its start, so that it does not underline a whole page. */
function spanOf({ node, kind }: Finding): Span {
  const { start, end } = node;
  if (node.kind === 'Argument' && node.name !== undefined) return { start, end: start + node.name.length };
  if (node.kind === 'Attribute' && kind === 'plain') return { start: end - node.name.length, end };
  if (node.kind === 'ClassDef' || node.kind === 'FunctionDef') return { start: node.name.start, end: node.name.end };
  const lineEnd = fileOf(node)
    .text.slice(start, end)
    .search(/\s*(?:#.*)?[\r\n]/);
  return { start, end: lineEnd > 0 ? start + lineEnd : end };
}

/** Other checkers put a mistake on the argument, the call or the statement around it, and honour any line of those. */
export function otherPlaces(node: Node): number[] {
  const statement = statementAround(node);
  const places = new Set<number>();
  for (let part: Node | undefined = node; part && part !== statement.parent; part = part.parent) {
    if (holdsBlocks(part)) break;
    places.add(part.start).add(part.end);
    if (part.kind === 'Call') places.add(part.open);
    if (part === node) for (const { index } of textOf(node).matchAll(/\n/g)) places.add(node.start + index);
    if (part.kind === 'Dict') forEachChild(part, ({ start, end }) => places.add(start).add(end));
  }
  // A mistake in a header is put on its first line, and one in the body of a class on the class.
  const owner = holdsBlocks(statement) ? statement : statement.parent;
  const isInHeader =
    owner !== undefined && 'bodyStart' in owner
      ? statement.start < owner.bodyStart
      : !/Statement$|Assign$|^(?:Return|Raise|Assert|Delete)$/.test(statement.kind);
  if (owner && owner.kind !== 'Module' && (isInHeader || owner.kind === 'ClassDef'))
    places.add('keywordStart' in owner ? owner.keywordStart : owner.start);
  return [...places];
}
