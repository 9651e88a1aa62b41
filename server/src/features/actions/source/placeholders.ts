/** Values for the user to overwrite, each of which has the type that its key wants. */
import { classObject, type Instance, type Shape, type Type, isNone, membersOf, literal } from '../../../types/model';
import { environment } from '../../../types/environment';
import { keysOf } from '../../../types/shapes';
import { type Entry, type Value, flatValue } from './brackets';
import { Patch } from './patch';
import { Place } from './place';
import { MAX_TYPE_DEPTH, annotationFor, literalSource, spellDeclaration } from './types';

/** Shapes that each require several others can hold more keys than anyone would fill in. */
const MAX_NESTED_KEYS = 200;

const EMPTY_VALUES = new Map(
  Object.entries({
    '0': 'builtins.int',
    '0.0': 'builtins.float',
    '0j': 'builtins.complex',
    False: 'builtins.bool',
    None: 'builtins.object typing.Hashable',
    '[]': 'builtins.list typing.Sequence typing.MutableSequence typing.Iterable typing.Collection typing.Container typing.Reversible typing.Sized',
    '{}': 'builtins.dict typing.Mapping typing.MutableMapping',
  }).flatMap(([value, names]) => names.split(' ').map((name) => [name, value] as const)),
);

export class Placeholders {
  private readonly open: Shape[] = [];
  private keyCount = 0;
  /** Whether some value so far is a cast, which fails as soon as it is used. */
  hasCast = false;

  /** `place` is an expression's. */
  constructor(private readonly place: Place) {}

  /** Where no plain value has the type, a cast of `...` has it. */
  valueOf(type: Type): Value {
    const plain = this.plainValueOf(type);
    this.hasCast ||= plain === undefined;
    return plain ?? `${this.place.typing('cast')}(${annotationFor(this.place, type)}, ...)`;
  }

  /** A real value of the type, other than `None`, on one line. It imports nothing if there is none. */
  emptyValueOf(type: Type): string | undefined {
    const { patch, scope, offset, quote } = this.place;
    const trial = new Placeholders(new Place(new Patch(patch.file), scope, offset, 'expression', quote));
    const isReal = trial.valueOf(type) !== 'None' && !trial.hasCast;
    return isReal ? flatValue(this.valueOf(type)) : undefined;
  }

  plainValueOf(type: Type): Value | undefined {
    const { place } = this;
    switch (type.kind) {
      case 'unknown':
        return 'None';
      case 'union': {
        const members = membersOf(type);
        if (members.some(isNone)) return 'None';
        for (const member of members) {
          const value = this.plainValueOf(member);
          if (value !== undefined) return value;
        }
        return undefined;
      }
      case 'literal':
        return this.atRunTime(() => literalSource(place, type));
      case 'instance':
        return this.instanceValue(type);
      case 'shape':
        return this.shapeValue(type);
      case 'tuple': {
        const parts = type.elements
          .filter((_, index) => index !== type.restIndex)
          .map((one) => flatValue(this.valueOf(one)));
        return `(${parts.join(', ')}${parts.length === 1 ? ',' : ''})`;
      }
      case 'class':
        return this.atRunTime(() =>
          type.instance.kind === 'instance' ? spellDeclaration(place, type.instance.cls.declaration) : undefined,
        );
      default:
        return undefined;
    }
  }

  private shapeValue(shape: Shape): Value | undefined {
    const required = [...keysOf(shape).values()].filter(({ isRequired }) => isRequired);
    const isEndless =
      this.open.length > MAX_TYPE_DEPTH || this.open.some(({ definition }) => definition === shape.definition);
    if (isEndless || this.keyCount > MAX_NESTED_KEYS) return undefined;
    this.keyCount += required.length;
    this.open.push(shape);
    const entries = required.map(({ name, type }): Entry => ({
      prefix: `${this.place.string(name)}: `,
      value: this.valueOf(type()),
    }));
    this.open.pop();
    return { entries };
  }

  private instanceValue(type: Instance): Value | undefined {
    const { place } = this;
    const { cls } = type;
    if (isNone(type)) return 'None';
    if (cls.fullName === 'builtins.str') return place.string('');
    if (cls.fullName === 'builtins.bytes') return `b${place.string('')}`;
    if (cls.fullName === 'typing.AbstractSet' || cls.fullName === 'typing.MutableSet')
      return `${place.builtin('set')}()`;
    const empty = EMPTY_VALUES.get(cls.fullName);
    if (empty !== undefined) return empty;
    const member = cls.enumMembers?.[0];
    if (member !== undefined) return this.plainValueOf(literal(cls, member));
    const isContainer =
      /^(?:builtins\.(?:set|frozenset|bytearray)|collections\.\w+|decimal\.Decimal|pathlib\..*Path|datetime\.time(?:delta)?)$/.test(
        cls.fullName,
      );
    const takesNothing = (): boolean =>
      environment()
        .constructorOf(classObject(cls.instance, true))
        .signatures.some(({ parameters }) =>
          parameters.every(({ hasDefault, form }) => hasDefault || form === 'args' || form === 'kwargs'),
        );
    // Any other class may do anything when it is called.
    const name =
      isContainer && takesNothing() ? this.atRunTime(() => spellDeclaration(place, cls.declaration)) : undefined;
    return name && `${name}()`;
  }

  /** Nothing if the source names something that exists only for type checkers. */
  private atRunTime(write: () => string | undefined): string | undefined {
    const { place } = this;
    const before = place.forwardCount;
    const source = write();
    const isReached = place.forwardCount === before;
    place.forwardCount = before;
    return isReached ? source : undefined;
  }
}
