// Which Python versions a project allows, in the syntax of `requires-python` or of Poetry's `python` dependency.
import { NEWEST_PYTHON, OLDEST_PYTHON, type PythonVersion } from '../../../shared/settings';

interface Clause {
  readonly operator: string;
  /** As many of major, minor and patch as were written. */
  readonly parts: readonly number[];
}

const CLAUSE = /([<>]=?|[=!~]=|===|[\^~=])?\s*v?(\d+(?:\.\d+)*)(\.\*)?[\w.+-]*/g;

/** Whether some release of this minor version meets the requirement. One that cannot be read allows all. */
export function allowsPython(requirement: string | undefined, [major, minor]: PythonVersion): boolean {
  if (requirement === undefined) return true;
  return requirement.split(/\|+/).some((alternative) => {
    const clauses = clausesOf(alternative);
    const patches = [0, ...clauses.flatMap(({ parts: [, , patch = 0] }) => [patch, patch + 1])];
    return patches.some((patch) => clauses.every((clause) => meets([major, minor, patch], clause)));
  });
}

/** The supported version nearest to `version` that the requirement allows, or `version` if there is none. */
export function nearestAllowedPython(requirement: string | undefined, version: PythonVersion): PythonVersion {
  const distance = ([, minor]: PythonVersion): number => Math.abs(minor - version[1]);
  const supported: PythonVersion[] = [];
  for (let minor = OLDEST_PYTHON[1]; minor <= NEWEST_PYTHON[1]; minor++) supported.push([3, minor]);
  const allowed = supported.filter((each) => allowsPython(requirement, each));
  return allowed.sort((a, b) => distance(a) - distance(b))[0] ?? version;
}

function clausesOf(text: string): Clause[] {
  return [...text.matchAll(CLAUSE)].map(([, operator = '==', number = '', wildcard]) => ({
    operator: operator === '!=' && wildcard ? '!=*' : operator,
    parts: number.split('.').map(Number),
  }));
}

function meets(release: readonly number[], { operator, parts }: Clause): boolean {
  const order = release.map((part, index) => part - (parts[index] ?? 0)).find((difference) => difference !== 0) ?? 0;
  const sharesFirst = (count: number): boolean => parts.slice(0, count).every((part, index) => part === release[index]);
  switch (operator) {
    case '>=':
      return order >= 0;
    case '>':
      return order > 0;
    case '<=':
      return order <= 0;
    case '<':
      return order < 0;
    case '!=':
      return order !== 0;
    case '!=*':
      return !sharesFirst(parts.length);
    case '~=':
      return order >= 0 && sharesFirst(parts.length - 1);
    case '~':
      return order >= 0 && sharesFirst(2);
    case '^':
      return order >= 0 && sharesFirst(1);
    default:
      return sharesFirst(parts.length);
  }
}
