/**
 * Works out the type variables of a generic call. Matching each argument against its parameter gives lower and upper
 * bounds, from which a type is chosen. It has nothing to do with the solver of the flow analysis.
 */

import { isAssignable } from './assignability';
import { isSameType } from './equality';
import { mergeLayouts } from './layouts';
import { type Type, type TypeVariable, UNSOLVED, membersOf, stringValue } from './model';
import { type Mapping, someType, substitute } from './substitution';
import { union, widen } from './unions';

interface Bounds {
  /** The variable is at least this, from the arguments. */
  readonly lower: Type | undefined;
  /** The variable is at most this, from callbacks, invariant places and the expected type. */
  readonly upper: Type | undefined;
}

const UNBOUNDED: Bounds = { lower: undefined, upper: undefined };

/** Finds the type variables of one call. */
export class Solver {
  private bounds = new Map<TypeVariable, Bounds>();

  constructor(private readonly owners: readonly object[]) {}

  owns({ owner, definition }: TypeVariable): boolean {
    return owner !== undefined && definition.form !== 'self' && this.owners.includes(owner);
  }

  mentions(type: Type): boolean {
    return this.owners.length > 0 && someType(type, (part) => part.kind === 'variable' && this.owns(part));
  }

  get isEmpty(): boolean {
    return this.bounds.size === 0;
  }

  /** Runs `attempt`, and forgets what it learned if it fails. */
  tentatively(attempt: () => boolean): boolean {
    const saved = new Map(this.bounds);
    if (attempt()) return true;
    this.bounds = saved;
    return false;
  }

  addLower(variable: TypeVariable, given: Type): boolean {
    const { lower, upper } = this.bounds.get(variable) ?? UNBOUNDED;
    const { definition } = variable;
    if (definition.form === 'parameters') {
      if (!lower) this.bounds.set(variable, { lower: given, upper });
      return true;
    }
    if (given === UNSOLVED) return true;
    const type = this.withinDeclaration(variable, given);
    if (!type || (upper && !isAssignable(type, upper))) return false;
    const isConstrained = definition.constraints().length > 0;
    if (isConstrained && lower && lower.kind !== 'unknown')
      return isAssignable(type, lower) || isAssignable(lower, type);
    this.bounds.set(variable, { lower: lower ? joinBounds(lower, type) : type, upper });
    return true;
  }

  addUpper(variable: TypeVariable, type: Type): boolean {
    const { lower, upper } = this.bounds.get(variable) ?? UNBOUNDED;
    if (variable.definition.form === 'parameters') return this.addLower(variable, type);
    if (type === UNSOLVED) return true;
    if (lower && !isAssignable(lower, type)) return false;
    if (upper && upper.kind !== 'unknown' && isAssignable(upper, type)) return true;
    if (upper && !isAssignable(type, upper)) {
      // Neither holds the other, so only what they share is left.
      const shared = membersOf(type).filter((member) => isAssignable(member, upper));
      if (shared.length > 0) this.bounds.set(variable, { lower, upper: union(shared) });
      return true;
    }
    this.bounds.set(variable, { lower, upper: type });
    return true;
  }

  private withinDeclaration({ definition }: TypeVariable, type: Type): Type | undefined {
    if (type.kind === 'unknown') return type;
    const constraints = definition.constraints();
    if (constraints.length === 0) {
      const bound = definition.bound();
      return !bound || isAssignable(type, bound) ? type : undefined;
    }
    if (type.kind === 'variable' && type.definition.constraints().length > 0) return type;
    const fitting = constraints.filter((constraint) => isAssignable(type, constraint));
    return fitting.find((one) => fitting.every((other) => isAssignable(one, other))) ?? fitting[0];
  }

  /** What is known so far of a variable; nothing if it is not ours or nothing is known. */
  readonly known: Mapping = (variable) => {
    const { lower, upper } = this.bounds.get(variable) ?? UNBOUNDED;
    if (!lower) return upper;

    const wide = widen(lower);
    if (wide === lower) return lower;
    const bound = variable.definition.bound();
    return (!upper || isAssignable(wide, upper)) && (!bound || isAssignable(wide, bound)) ? wide : lower;
  };

  /** The strings that a variable was given as literals, if it was given nothing else and nothing bounds it. */
  readonly literalStrings: Mapping = (variable) => {
    const { lower, upper } = this.bounds.get(variable) ?? UNBOUNDED;
    return lower && !upper && membersOf(lower).every((one) => stringValue(one) !== undefined) ? lower : undefined;
  };

  readonly solution: Mapping = (variable) => {
    if (!this.owns(variable)) return undefined;
    const fallback = this.bounds.has(variable) ? undefined : variable.definition.defaultType();
    return this.known(variable) ?? (fallback ? substitute(fallback, () => UNSOLVED) : UNSOLVED);
  };

  /** The type to expect of an argument: a display is built as the widest type that the call allows. */
  expectation(type: Type, isCallback: boolean): Type {
    return substitute(type, (variable) => {
      if (!this.owns(variable)) return undefined;
      const { lower, upper } = this.bounds.get(variable) ?? UNBOUNDED;
      if (isCallback) return this.known(variable) ?? UNSOLVED;
      const context = upper ?? lower ?? variable.definition.bound();
      return context && (upper || someType(context, ({ kind }) => kind === 'shape')) ? context : UNSOLVED;
    });
  }
}

function joinBounds(a: Type, b: Type): Type {
  if (isSameType(a, b)) return a.kind === 'literal' ? union([a, b]) : mergeLayouts(a, b);
  if (a.kind === 'unknown' || b.kind === 'unknown') return union([a, b]);
  if (isAssignable(b, a)) return a;
  return isAssignable(a, b) ? b : union([a, b]);
}
