import { fileOf } from '../../binder/scope';
import { fits, isAssignable } from '../../types/assignability';
import { standard } from '../../types/environment';
import {
  type Guard,
  type Signature,
  type SignatureParameter,
  type Type,
  type TypeVariable,
  UNSOLVED,
  instance,
  isObject,
  tuple,
  unknown,
} from '../../types/model';
import { extraItemsOf } from '../../types/shapes';
import { Solver } from '../../types/solver';
import { someType, substitute } from '../../types/substitution';
import { mapUnion, union } from '../../types/unions';
import { alternativesOf, typeOfAnnotation } from '../annotations/evaluate';
import { qualifiersOf } from '../annotations/qualifiers';
import { specialFormOf } from '../annotations/type-names';
import { mappingArguments } from '../expressions/dicts';
import { infer } from '../expressions/infer';
import { iteratedType } from '../expressions/iteration';
import type { Finding, Role } from '../findings';
import { type Matching, matchArguments } from './arguments';
import { acceptedBy } from './overrides';
import type { ArgumentBinding, CallArgument, CallResult, CallSite } from './result';

const LISTING_CLASSES =
  /^(?:builtins\.(?:list|set|frozenset|zip|enumerate|reversed|filter)|typing\.Iterator|itertools\.\w+)$/;

/** The result of a call of one signature. Its type is worked out only if it is asked for. */
export class SignatureCall implements CallResult {
  readonly constructs = undefined;
  readonly findings: Finding[];
  private readonly solver: Solver;
  private forwarded: readonly ArgumentBinding[] = [];

  constructor(
    readonly signature: Signature,
    private readonly site: CallSite,
    private readonly callee: string,
    private readonly matching: Matching = matchArguments(signature, site, callee),
  ) {
    const solver = (this.solver = new Solver(signature.owners));
    this.findings = [...matching.findings];
    const { expected } = site;
    if (expected && solver.mentions(signature.returns())) {
      solver.tentatively(() => fits(signature.returns(), expected, { solver, solvesSource: true }));
    }
    // Callbacks come last, since the other arguments say what they will be passed.
    const callbacks = matching.pairs.filter(([argument, parameter]) => !this.checkUnlessCallback(argument, parameter));
    for (const [argument, parameter] of callbacks) this.check(argument, parameter, true);
    this.checkPacked();
    this.checkForwarded();
  }

  private checkUnlessCallback(argument: CallArgument, parameter: SignatureParameter): boolean {
    if (parameter.isUnpacked) return true;
    const declared = acceptedBy(parameter, argument.value);
    const isCallback =
      argument.value?.kind === 'Lambda' ||
      (this.matching.pairs.length > 1 && someType(declared, ({ kind }) => kind === 'function'));
    if (!isCallback) this.check(argument, parameter, false, declared);
    return !isCallback;
  }

  private check(
    argument: CallArgument,
    parameter: SignatureParameter,
    isCallback: boolean,
    declared = acceptedBy(parameter, argument.value),
  ): void {
    const { solver } = this;
    if (this.signature.owners.length > 0) solveTypeForm(argument, parameter, solver);
    if (declared.kind === 'unknown' || isObject(declared)) return;
    const isGeneric = solver.mentions(declared);
    const expected = isGeneric ? solver.expectation(declared, isCallback) : declared;
    const found = typeOfArgument(argument, expected);
    if (isGeneric ? isAssignable(found, declared, solver) : isAssignable(found, declared)) return;
    if (parameter.converts?.(found, declared)) return;
    const { shape } = parameter;
    const key = argument.name ?? parameter.name;
    const role: Role = shape
      ? { kind: 'key', shape, key, callee: this.callee }
      : { kind: 'argument', parameter, callee: this.callee };
    const value = argument.stars === 0 ? argument.value : undefined;
    // A bound that refuses the argument says more than a variable that was never solved.
    const shown = isGeneric
      ? substitute(declared, (one) => (solver.owns(one) ? (solver.known(one) ?? limitOf(one)) : undefined))
      : declared;
    const isByShape =
      argument.spreadFrom !== undefined ||
      (argument.stars === 2 && argument.value !== undefined && infer(argument.value).kind === 'shape');
    this.findings.push({
      kind: 'mismatch',
      node: value ?? argument.node ?? this.site.node,
      value,
      found,
      expected: shown,
      role,
      isByShape,
    });
  }

  /** `*args: *Ts` takes all that is left as one tuple. */
  private checkPacked(): void {
    const packed = this.matching.pairs.filter(([, { isUnpacked }]) => isUnpacked);
    const variable = packed[0]?.[1].type();
    if (variable?.kind !== 'variable' || !this.solver.owns(variable) || this.solver.known(variable)) return;
    const isFixed = packed.every(([{ stars }]) => stars === 0);
    this.solver.addLower(
      variable,
      isFixed ? tuple(packed.map(([argument]) => typeOfArgument(argument, undefined))) : UNSOLVED,
    );
  }

  /** In `run(f, *args: P.args, **kwargs: P.kwargs)`, the rest is a call of `f`. */
  private checkForwarded(): void {
    const { rest } = this.signature;
    const target = rest && this.solver.owns(rest) ? this.solver.known(rest) : undefined;
    const [only, second] = target?.kind === 'function' ? target.signatures : [];
    if (!only || second) return;
    const inner = new SignatureCall(
      only,
      { node: this.site.node, args: this.matching.leftOver, expected: undefined },
      this.callee,
    );
    this.findings.push(...inner.findings);
    this.forwarded = inner.bindings;
  }

  get bindings(): readonly ArgumentBinding[] {
    const { solver } = this;
    const own = this.matching.pairs.map(([argument, parameter]) => {
      const declared = acceptedBy(parameter, argument.value);
      const isCallback = someType(declared, ({ kind }) => kind === 'function');
      return {
        argument,
        parameter,
        expected: solver.mentions(declared) ? solver.expectation(declared, isCallback) : declared,
      };
    });
    return [...own, ...this.forwarded];
  }

  get usesContext(): boolean {
    return this.solver.mentions(this.signature.returns());
  }

  private get returned(): Type {
    const { solver, signature } = this;
    const declared = signature.returns();
    if (signature.owners.length === 0) return declared;
    return mapUnion(declared, (member) => {
      if (member.kind !== 'function') return this.withListedStrings(member) ?? substitute(member, solver.solution);
      // What a decorator factory returns is still generic in the variables that its own call did not decide.
      const solved = substitute(member, (one) => (solver.owns(one) ? solver.known(one) : undefined));
      return solved.kind === 'function'
        ? {
            ...solved,
            signatures: solved.signatures.map((one) => ({ ...one, owners: [...one.owners, ...signature.owners] })),
          }
        : solved;
    });
  }

  /** What `zip`, `enumerate`, `sorted` and their like make of a list of strings still holds those very strings. */
  private withListedStrings(result: Type): Type | undefined {
    const {
      solver,
      signature: { declaration },
    } = this;
    if (result.kind !== 'instance' || !declaration || fileOf(declaration).origin !== 'typeshed') return undefined;
    const hasStrings = someType(
      result,
      (part) => part.kind === 'variable' && solver.literalStrings(part) !== undefined,
    );
    if (!hasStrings || !LISTING_CLASSES.test(result.cls.fullName)) return undefined;
    const args = result.args.map((arg) => substitute(arg, (one) => solver.literalStrings(one) ?? solver.solution(one)));
    // A list or a set may still be given other strings.
    return instance(result.cls, args, /^(?:list|set|frozenset)$/.test(result.cls.name));
  }

  get type(): Type {
    const { returned } = this;
    return returned.kind === 'guard' ? standard('bool') : returned;
  }

  get guard(): Guard | undefined {
    const { returned } = this;
    return returned.kind === 'guard' ? returned : undefined;
  }
}

/** For `*xs` and `**kw`, the type of each argument that it brings. */
export function typeOfArgument({ type, value, stars }: CallArgument, expected: Type | undefined): Type {
  if (type || !value) return type ?? unknown('error');
  if (stars === 0) return infer(value, expected);
  if (stars === 1)
    return iteratedType(infer(value, expected && standard('Iterable', expected)), false) ?? unknown('error');
  return mapUnion(infer(value), (source) => {
    // The declared keys of a shape are arguments of their own.
    if (source.kind === 'shape') return extraItemsOf(source)?.type ?? unknown('mixed');
    return source.kind === 'instance' && source.isInferred ? unknown('mixed') : mappingArguments(source)[1];
  });
}

function limitOf(variable: TypeVariable): Type {
  const constraints = variable.definition.constraints();
  return variable.definition.bound() ?? (constraints.length > 0 ? union(constraints) : variable);
}

/** A parameter of `TypeForm[T]` takes any value, and `T` is the type that the argument spells. */
function solveTypeForm({ value }: CallArgument, { declaration }: SignatureParameter, solver: Solver): void {
  const annotation =
    declaration?.kind === 'Parameter' && declaration.annotation && qualifiersOf(declaration.annotation).inner;
  if (!annotation || !value) return;
  for (const form of annotation.kind === 'Binary' ? alternativesOf(annotation) : [annotation]) {
    if (form.kind !== 'Subscript' || specialFormOf(form.value) !== 'TypeForm') continue;
    const spelt = value.kind === 'Constant' || value.kind === 'String' ? unknown('dynamic') : typeOfAnnotation(value);
    solver.tentatively(() => isAssignable(spelt, typeOfAnnotation(form.index), solver));
  }
}
