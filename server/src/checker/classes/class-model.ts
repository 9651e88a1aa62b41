import { innerScope } from '../../binder/binder';
import { type Scope, scopeOf } from '../../binder/scope';
import type { Call, ClassDef, Expression, Name } from '../../syntax/nodes';
import { derivesFrom, inTermsOf, nominalOf, tupleOf } from '../../types/classes';
import { standard } from '../../types/environment';
import {
  type ClassInfo,
  type Instance,
  NO_TYPES,
  type ProtocolMember,
  type TupleType,
  type Type,
  type TypeVariable,
  type Variance,
  instance,
  tuple,
} from '../../types/model';
import { typeOfAnnotation } from '../annotations/evaluate';
import { baseExpressionsOf, headOf, specialFormOf } from '../annotations/type-names';
import { keywordOf, typeParametersOfClass } from '../annotations/variables';
import { qualifiedNameOf } from '../names/definitions';
import { enumMembersOf } from './enums';
import { namedTupleFields } from './fields';
import { type FoundMember, type Member, protocolMembersOf } from './members';
import { inferVariance } from './variance';

/** A class statement, a `NewType` or a `NamedTuple(…)` call. Each part is computed on first use. */
export class ClassModel implements ClassInfo {
  readonly name: string;
  readonly fullName: string;
  readonly ownMembers = new Map<string, Member | undefined>();
  readonly members = new Map<string, FoundMember | undefined>();
  private parameters: readonly TypeVariable[] | undefined;
  private ownInstance: Instance | undefined;
  private ancestry: Ancestry | undefined;
  private selfVariable: TypeVariable | undefined;
  private protocol: boolean | undefined;
  private required: readonly ProtocolMember[] | undefined;
  private cases: { readonly names: readonly string[] | undefined } | undefined;
  private tupleAncestor: { readonly type: TupleType | undefined } | undefined;
  private readonly variances: (Variance | undefined)[] = [];

  constructor(
    name: Name,
    readonly declaration: ClassDef | Call,
  ) {
    const scope = scopeOf(name);
    this.name = name.id;
    this.fullName = `${scope.file.moduleName}${scope.kind === 'module' ? '.' : '..'}${name.id}`;
  }

  get scope(): Scope | undefined {
    return this.declaration.kind === 'ClassDef' ? innerScope(this.declaration) : undefined;
  }

  get isNewType(): boolean {
    return this.declaration.kind === 'Call' && qualifiedNameOf(this.declaration.callee) === 'typing.NewType';
  }

  get typeParameters(): readonly TypeVariable[] {
    return (this.parameters ??= this.declaration.kind === 'ClassDef' ? typeParametersOfClass(this.declaration) : []);
  }

  get instance(): Instance {
    return (this.ownInstance ??= instance(this, this.typeParameters));
  }

  get self(): TypeVariable {
    return (this.selfVariable ??= {
      kind: 'variable',
      owner: this.declaration,
      definition: {
        name: 'Self',
        form: 'self',
        variance: 'covariant',
        bound: () => this.instance,
        constraints: () => NO_TYPES,
        defaultType: () => undefined,
      },
    });
  }

  private get baseExpressions(): readonly Expression[] {
    const { declaration } = this;
    if (declaration.kind === 'ClassDef') return baseExpressionsOf(declaration);
    return this.isNewType ? declaration.args.slice(1, 2).map(({ value }) => value) : [declaration.callee];
  }

  private get resolved(): Ancestry {
    if (!this.ancestry) {
      // A class that derives from itself sees this while its bases are evaluated.
      this.ancestry = { bases: [], mro: [this.instance], hasUnknownBase: true };
      const written = this.baseExpressions.filter(
        (base) => !/^(?:Generic|Protocol)$/.test(specialFormOf(headOf(base)) ?? ''),
      );
      this.ancestry = ancestryOf(this, written.map(typeOfAnnotation));
    }
    return this.ancestry;
  }

  get bases(): readonly Type[] {
    return this.resolved.bases;
  }

  get mro(): readonly Instance[] {
    return this.resolved.mro;
  }

  get hasUnknownBase(): boolean {
    return this.resolved.hasUnknownBase;
  }

  get isProtocol(): boolean {
    return (this.protocol ??= this.baseExpressions.some((base) => specialFormOf(headOf(base)) === 'Protocol'));
  }

  get isFinal(): boolean {
    return (
      this.declaration.kind === 'ClassDef' &&
      this.declaration.decorators.some((one) => qualifiedNameOf(one) === 'typing.final')
    );
  }

  get isEnum(): boolean {
    return derivesFrom(this, 'enum.Enum');
  }

  get isNamedTuple(): boolean {
    return this.bases.some(
      (base) => base.kind === 'instance' && /^typing(?:_extensions)?\.NamedTuple$/.test(base.cls.fullName),
    );
  }

  get tupleBase(): TupleType | undefined {
    if (!this.tupleAncestor) {
      this.tupleAncestor = { type: undefined };
      const fields = this.isNamedTuple ? namedTupleFields(this) : undefined;
      const type = fields
        ? tuple(fields.map((field) => field.type()))
        : this.bases.map(tupleOf).find((base) => base !== undefined);
      this.tupleAncestor = { type };
    }
    return this.tupleAncestor.type;
  }

  get enumMembers(): readonly string[] | undefined {
    return (this.cases ??= { names: this.isEnum && !derivesFrom(this, 'enum.Flag') ? enumMembersOf(this) : undefined })
      .names;
  }

  get protocolMembers(): readonly ProtocolMember[] {
    return (this.required ??= protocolMembersOf(this));
  }

  /** Absent for a class whose metaclass is plain `type`. */
  get metaclass(): Type | undefined {
    for (const { cls } of this.mro) {
      const written = cls.declaration.kind === 'ClassDef' ? keywordOf(cls.declaration, 'metaclass') : undefined;
      if (written) return typeOfAnnotation(written);
    }
    return undefined;
  }

  varianceAt(index: number): Variance {
    const variable = this.typeParameters[index];
    const known = variable?.definition.variance ?? this.variances[index];
    if (known || !variable) return known ?? 'invariant';
    this.variances[index] = 'covariant';
    return (this.variances[index] = inferVariance(this, variable));
  }
}

/** Every class that the checker meets is one that it made. */
export function modelOf(cls: ClassInfo): ClassModel {
  if (cls instanceof ClassModel) return cls;
  throw new Error(`The class ${cls.fullName} was not made by the checker.`);
}

interface Ancestry {
  readonly bases: readonly Type[];
  readonly mro: readonly Instance[];
  readonly hasUnknownBase: boolean;
}

function ancestryOf(cls: ClassModel, bases: readonly Type[]): Ancestry {
  const isClassLike = ({ kind }: Type): boolean => kind === 'instance' || kind === 'tuple' || kind === 'class';
  const known = bases
    .filter(isClassLike)
    .flatMap((base) => nominalOf(base) ?? [])
    .filter((base) => !base.cls.mro.some((entry) => entry.cls === cls));
  const hasUnknownBase = known.length < bases.length || known.some((base) => base.cls.hasUnknownBase);
  if (known.length === 0 && cls.fullName !== 'builtins.object') known.push(standard('object'));
  const chains = known.map((base) => base.cls.mro.map((entry) => inTermsOf(base, entry)));
  return { bases, mro: [cls.instance, ...linearize(chains)], hasUnknownBase };
}

/** Python's C3 order. Where there is none, the first base wins. */
function linearize(chains: Instance[][]): Instance[] {
  if (chains.length === 1) return chains[0] ?? [];
  const order: Instance[] = [];
  for (let left = chains; left.length > 0;) {
    const heads = left.flatMap((chain) => chain.slice(0, 1));
    const next =
      heads.find((head) => left.every((chain) => chain.findIndex(({ cls }) => cls === head.cls) <= 0)) ?? heads[0];
    if (!next) break;
    order.push(next);
    left = left.map((chain) => chain.filter(({ cls }) => cls !== next.cls)).filter((chain) => chain.length > 0);
  }
  return order;
}
