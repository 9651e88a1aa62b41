import type { Expression, Node } from './nodes';

type Visit = (child: Node) => void;

function each(children: readonly Node[] | undefined, visit: Visit): void {
  if (children) for (const child of children) visit(child);
}

function some(visit: Visit, first: Node | undefined, second?: Node, third?: Node): void {
  if (first) visit(first);
  if (second) visit(second);
  if (third) visit(third);
}

/** Visits the children in source order. A body that is still skipped has none: ask `bodyOf` first. */
export function forEachChild(node: Node, visit: Visit): void {
  switch (node.kind) {
    case 'Name':
    case 'Number':
    case 'String':
    case 'Constant':
    case 'Missing':
    case 'Pass':
    case 'Break':
    case 'Continue':
    case 'ImportedName':
      break;
    case 'Attribute':
    case 'Argument':
    case 'Await':
    case 'Yield':
    case 'YieldFrom':
    case 'Starred':
    case 'ExpressionStatement':
    case 'Return':
    case 'ValuePattern':
      some(visit, node.value);
      break;
    case 'Call':
      visit(node.callee);
      each(node.args, visit);
      break;
    case 'Subscript':
      some(visit, node.value, node.index);
      break;
    case 'Assign':
      each(node.targets, visit);
      visit(node.value);
      break;
    case 'List':
    case 'Tuple':
    case 'Set':
      each(node.elements, visit);
      break;
    case 'Dict':
      each(node.items, visit);
      break;
    case 'DictItem':
      some(visit, node.key, node.value);
      break;
    case 'FString':
      each(node.fields, visit);
      break;
    case 'Slice':
      some(visit, node.lower, node.upper, node.step);
      break;
    case 'Binary':
      some(visit, node.left, node.right);
      break;
    case 'Unary':
      visit(node.operand);
      break;
    case 'Logical':
      each(node.operands, visit);
      break;
    case 'Compare':
      visit(node.left);
      each(node.rights, visit);
      break;
    case 'Conditional':
      some(visit, node.whenTrue, node.test, node.whenFalse);
      break;
    case 'Lambda':
      each(node.parameters, visit);
      visit(node.body);
      break;
    case 'Comprehension':
      visit(node.element);
      each(node.clauses, visit);
      break;
    case 'ForClause':
      some(visit, node.target, node.iterable);
      each(node.conditions, visit);
      break;
    case 'Walrus':
    case 'AugmentedAssign':
      some(visit, node.target, node.value);
      break;
    case 'Parameter':
      some(visit, node.name, node.annotation, node.defaultValue);
      break;
    case 'TypeParameter':
      some(visit, node.name, node.bound, node.defaultValue);
      break;
    case 'FunctionDef':
    case 'ClassDef':
      each(node.decorators, visit);
      visit(node.name);
      each(node.typeParameters, visit);
      each(node.kind === 'ClassDef' ? node.args : node.parameters, visit);
      if (node.kind === 'FunctionDef') some(visit, node.returns);
      each(node.body, visit);
      break;
    case 'AnnotatedAssign':
      some(visit, node.target, node.annotation, node.value);
      break;
    case 'TypeAlias':
      visit(node.name);
      each(node.typeParameters, visit);
      visit(node.value);
      break;
    case 'Raise':
      some(visit, node.exception, node.cause);
      break;
    case 'Assert':
      some(visit, node.test, node.message);
      break;
    case 'Delete':
      each(node.targets, visit);
      break;
    case 'ScopeDirective':
    case 'Import':
    case 'ImportFrom':
      each(node.names, visit);
      break;
    case 'If':
      each(node.branches, visit);
      each(node.orElse, visit);
      break;
    case 'Branch':
    case 'While':
      visit(node.test);
      each(node.body, visit);
      if (node.kind === 'While') each(node.orElse, visit);
      break;
    case 'For':
      some(visit, node.target, node.iterable);
      each(node.body, visit);
      each(node.orElse, visit);
      break;
    case 'With':
      each(node.items, visit);
      each(node.body, visit);
      break;
    case 'WithItem':
      some(visit, node.manager, node.target);
      break;
    case 'Try':
      for (const part of [node.body, node.handlers, node.orElse, node.finalBody]) each(part, visit);
      break;
    case 'Handler':
      some(visit, node.exception, node.name);
      each(node.body, visit);
      break;
    case 'Match':
      visit(node.subject);
      each(node.cases, visit);
      break;
    case 'Case':
      some(visit, node.pattern, node.guard);
      each(node.body, visit);
      break;
    case 'CapturePattern':
      some(visit, node.pattern, node.name);
      break;
    case 'StarPattern':
      some(visit, node.name);
      break;
    case 'SequencePattern':
    case 'OrPattern':
      each(node.patterns, visit);
      break;
    case 'MappingPattern':
      each(node.entries, visit);
      some(visit, node.rest);
      break;
    case 'MappingEntry':
      some(visit, node.key, node.pattern);
      break;
    case 'ClassPattern':
      visit(node.cls);
      each(node.args, visit);
      break;
    case 'PatternArgument':
      visit(node.pattern);
      break;
    case 'Module':
      each(node.body, visit);
      break;
  }
}

/** The nearest node above `node` of one of these kinds. Parents are set once the binder has run. */
export function enclosing<Kind extends Node['kind']>(
  node: Node,
  ...kinds: Kind[]
): Extract<Node, { kind: Kind }> | undefined {
  let above = node.parent;
  while (above && !(kinds as string[]).includes(above.kind)) above = above.parent;
  return above as Extract<Node, { kind: Kind }> | undefined;
}

/** `c` of `a.b.c`, or the name itself; empty for any other expression. */
export function lastNameOf(node: Node | undefined): string {
  return node?.kind === 'Name' ? node.id : node?.kind === 'Attribute' ? node.name : '';
}

export function holdsBlocks(node: Node): boolean {
  return node.kind === 'If' || node.kind === 'Match' || ('body' in node && node.kind !== 'Lambda');
}

export function topLevelStatementOf(node: Node): Node {
  let statement = node;
  while (statement.parent?.parent) statement = statement.parent;
  return statement;
}

/** The simple statement that holds a node; in the header of a compound one, the whole of that part of the header. */
export function statementAround(node: Node): Node {
  let part = node;
  while (part.parent && !holdsBlocks(part.parent)) part = part.parent;
  return part;
}

/** `d` of `d.keys()`, or the expression itself. */
export function withoutKeysCall(expression: Expression): Expression {
  const callee = expression.kind === 'Call' && expression.args.length === 0 ? expression.callee : undefined;
  return callee?.kind === 'Attribute' && callee.name === 'keys' ? callee.value : expression;
}

/** Of items in source order, the last that starts at or before an offset. */
export function lastStartingBy<Item extends { readonly start: number }>(
  items: readonly Item[],
  offset: number,
): Item | undefined {
  return items[countStartingBy(items, offset) - 1];
}

export function countStartingBy(items: readonly { readonly start: number }[], offset: number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((items[middle]?.start ?? Infinity) <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function accessOf(target: Expression): 'read' | 'write' | 'remove' {
  const { parent } = target;
  switch (parent?.kind) {
    case 'Delete':
      return 'remove';
    case 'Assign':
      return parent.value === target ? 'read' : 'write';
    case 'AnnotatedAssign':
    case 'AugmentedAssign':
    case 'For':
    case 'ForClause':
    case 'WithItem':
    case 'Walrus':
      return parent.target === target ? 'write' : 'read';
    case 'Tuple':
    case 'List':
    case 'Starred':
      return accessOf(parent);
    default:
      return 'read';
  }
}

// prettier-ignore
const EXPRESSION_KINDS = new Set<Node['kind']>([
  'Name', 'Number', 'String', 'FString', 'Constant', 'Missing', 'Attribute', 'Subscript', 'Slice', 'Call', 'Binary',
  'Unary', 'Logical', 'Compare', 'Conditional', 'Lambda', 'Dict', 'List', 'Tuple', 'Set', 'Comprehension', 'Await',
  'Yield', 'YieldFrom', 'Starred', 'Walrus',
]);

export function isExpression(node: Node): node is Expression {
  return EXPRESSION_KINDS.has(node.kind);
}
