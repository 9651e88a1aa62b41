import type { CompareOperator, Expression } from '../syntax/nodes';
import type { Target } from './program';

/** The truth of a test of the Python version, the platform or `TYPE_CHECKING`, or of a constant. */
export function staticTruth(test: Expression, target: Target): boolean | undefined {
  switch (test.kind) {
    case 'Constant':
      return test.value === 'True' || test.value === '...';
    case 'Number':
      return test.text === '0' ? false : test.text === '1' || undefined;
    case 'Name':
      return test.id === 'TYPE_CHECKING' || undefined;
    case 'Attribute':
      return test.name === 'TYPE_CHECKING' || undefined;
    case 'Unary': {
      const truth = test.operator === 'not' ? staticTruth(test.operand, target) : undefined;
      return truth === undefined ? undefined : !truth;
    }
    case 'Logical': {
      const decisive = test.operator === 'or';
      const truths = test.operands.map((operand) => staticTruth(operand, target));
      if (truths.includes(decisive)) return decisive;
      return truths.includes(undefined) ? undefined : !decisive;
    }
    case 'Compare': {
      const [[operator], [right]] = [test.operators, test.rights];
      return operator && right && test.rights.length === 1 ? compare(test.left, operator, right, target) : undefined;
    }
    case 'Call': {
      const { callee, args } = test;
      if (callee.kind !== 'Attribute' || callee.name !== 'startswith') return undefined;
      const system = systemName(callee.value, target);
      return system === undefined ? undefined : stringsOf(args[0]?.value)?.some((prefix) => system.startsWith(prefix));
    }
    default:
      return undefined;
  }
}

function isMember(expression: Expression, module: string, name: string): boolean {
  return (
    expression.kind === 'Attribute' &&
    expression.name === name &&
    expression.value.kind === 'Name' &&
    expression.value.id.replace(/^_/, '') === module
  );
}

function systemName(expression: Expression, { platform }: Target): string | undefined {
  if (isMember(expression, 'sys', 'platform')) return platform;
  if (isMember(expression, 'os', 'name')) return platform === 'win32' ? 'nt' : 'posix';
  return undefined;
}

function stringsOf(expression: Expression | undefined): string[] | undefined {
  const elements = expression && 'elements' in expression ? expression.elements : [expression];
  return elements.every((element) => element?.kind === 'String') ? elements.map(({ value }) => value) : undefined;
}

function compare(left: Expression, operator: CompareOperator, right: Expression, target: Target): boolean | undefined {
  const system = systemName(left, target);
  if (system !== undefined) {
    const matches = stringsOf(right)?.includes(system);
    if (matches === undefined) return undefined;
    if (operator === '==' || operator === 'in') return matches;
    return operator === '!=' || operator === 'not in' ? !matches : undefined;
  }
  const order = versionOrder(left, right, target);
  if (order === undefined) return undefined;
  // prettier-ignore
  const outcomes: Partial<Record<CompareOperator, boolean>> = {
    '<': order < 0, '<=': order <= 0, '>': order > 0, '>=': order >= 0, '==': order === 0, '!=': order !== 0,
  };
  return outcomes[operator];
}

/** We do not know the micro version, and take it to be a late one. */
const LATE_MICRO_VERSION = 99;

function versionOrder(left: Expression, right: Expression, { pythonVersion }: Target): number | undefined {
  const version = versionParts(left, [...pythonVersion, LATE_MICRO_VERSION]);
  if (!version) return undefined;
  const wanted = (right.kind === 'Tuple' ? right.elements : [right]).slice(0, version.length);
  for (const [index, part] of wanted.entries()) {
    if (part.kind !== 'Number') return undefined;
    const difference = (version[index] ?? 0) - Number(part.text);
    if (difference !== 0) return difference;
  }
  return version.length - (right.kind === 'Tuple' ? right.elements.length : 1);
}

function versionParts(expression: Expression, version: number[]): number[] | undefined {
  if (isMember(expression, 'sys', 'version_info')) return version;
  if (expression.kind !== 'Subscript' && expression.kind !== 'Attribute') return undefined;
  if (!isMember(expression.value, 'sys', 'version_info')) return undefined;
  const partAt = (at: number): number[] | undefined => (at === 0 || at === 1 ? version.slice(at, at + 1) : undefined);
  if (expression.kind === 'Attribute') return partAt(['major', 'minor'].indexOf(expression.name));
  const { index } = expression;
  if (index.kind === 'Number') return partAt(Number(index.text));
  if (index.kind !== 'Slice' || index.upper?.kind !== 'Number') return undefined;
  return !index.lower || (index.lower.kind === 'Number' && index.lower.text === '0')
    ? version.slice(0, Number(index.upper.text))
    : undefined;
}
