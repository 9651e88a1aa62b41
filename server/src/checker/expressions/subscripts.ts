import type { Expression, Subscript } from '../../syntax/nodes';
import { elementTypeOf, tupleOf, upperBound } from '../../types/classes';
import {
  type TupleType,
  NEVER,
  type Type,
  classObject,
  hasGap,
  isNone,
  membersOf,
  tuple,
  unknown,
} from '../../types/model';
import { involvesShape } from '../../types/mismatch';
import { union } from '../../types/unions';
import { typeOfAnnotation } from '../annotations/evaluate';
import { callType } from '../calls/call';
import { operandArgument } from '../calls/result';
import { specialMethodOf } from '../classes/attributes';
import { modelOf } from '../classes/class-model';
import type { Finding } from '../findings';
import { layoutItemType } from '../inferred/displays';
import { shapeItemType } from '../shapes/items';
import { infer } from './infer';
import { literalOf } from './literals';

export interface ItemRead {
  readonly type: Type;
  /** A case of the base that cannot be indexed. */
  readonly unsupported: Type | undefined;
  /** What `__getitem__` has against the index. Shapes are judged in `shapes/items.ts`. */
  readonly findings: readonly Finding[];
}

export function readItem(subscript: Subscript): ItemRead {
  const base = infer(subscript.value);
  const findings: Finding[] = [];
  let unsupported: Type | undefined;
  const types = membersOf(upperBound(base)).map((value): Type => {
    if (value.kind === 'unknown') return value;
    if (value.kind === 'shape') return shapeItemType(value, subscript.index);
    if (value.kind === 'class') return indexClass(value.instance, subscript);
    const items = tupleOf(value);
    const known = items
      ? indexTuple(items, subscript.index)
      : value.kind === 'instance'
        ? layoutItemType(value, subscript.index)
        : undefined;
    if (known) return known;
    const method = specialMethodOf(value, '__getitem__');
    if (!method) {
      unsupported ??= value;
      return isNone(value) && base.kind === 'union' ? NEVER : unknown('error');
    }
    const result = callType(method, { node: subscript, args: [operandArgument(subscript.index)], expected: undefined });
    if (value.kind !== 'instance' || !value.isInferred) findings.push(...result.findings);
    return result.type;
  });
  const isSure = !hasGap(upperBound(base));
  return { type: union(types), unsupported: isSure ? unsupported : undefined, findings: isSure ? findings : [] };
}

function indexClass(made: Type, subscript: Subscript): Type {
  if (made.kind === 'instance' && modelOf(made.cls).isEnum) return made;
  const applied = typeOfAnnotation(subscript);
  const isGeneric =
    applied.kind === 'tuple' || ((applied.kind === 'instance' || applied.kind === 'shape') && applied.args.length > 0);
  return isGeneric ? classObject(applied) : unknown('dynamic');
}

function integerOf(expression: Expression | undefined): number | undefined {
  const type = expression && (literalOf(expression) ?? (expression.kind === 'Name' ? infer(expression) : undefined));
  // A counter starts as a literal too, so only a constant or a `Final` name will do.
  const isFixed =
    type?.kind === 'literal' &&
    (expression?.kind !== 'Name' || !type.isFresh || expression.id === expression.id.toUpperCase());
  return isFixed && typeof type.value === 'number' ? type.value : undefined;
}

function indexTuple(items: TupleType, index: Expression): Type | undefined {
  const { elements, restIndex } = items;
  if (index.kind === 'Slice') {
    const [lower, upper] = [
      index.lower ? integerOf(index.lower) : 0,
      index.upper ? integerOf(index.upper) : elements.length,
    ];
    if (restIndex < 0 && !index.step && lower !== undefined && upper !== undefined)
      return tuple(elements.slice(lower, upper));
    return elements.length === 1
      ? tuple([elementTypeOf(items)], 0)
      : tuple([union([elementTypeOf(items), unknown('mixed')])], 0);
  }
  const position = integerOf(index);
  if (position === undefined)
    return elements.length === 1 ? undefined : union([elementTypeOf(items), unknown('mixed')]);
  const isFixed = restIndex < 0 || (position >= 0 ? position < restIndex : elements.length + position > restIndex);
  return isFixed ? (elements.at(position) ?? unknown('error')) : elementTypeOf(items);
}

/** The type that `base[index] = …` must be given; nothing if any will do. */
export function writtenItemType(subscript: Subscript): Type | undefined {
  const types = membersOf(upperBound(infer(subscript.value))).flatMap((value) => {
    if (value.kind === 'shape') return shapeItemType(value, subscript.index);
    if (value.kind !== 'instance' || (value.isInferred && (value.layout || !involvesShape(value)))) return [];
    const method = specialMethodOf(value, '__setitem__');
    const signatures = method?.kind === 'function' ? method.signatures : [];
    const isSequence =
      signatures.length === 2 &&
      signatures[1]?.parameters[0]?.type().kind === 'instance' &&
      value.cls.mro.some(({ cls }) => cls.name === 'MutableSequence');
    const chosen =
      signatures.length === 1 || isSequence
        ? signatures[isSequence && subscript.index.kind === 'Slice' ? 1 : 0]
        : undefined;
    const wanted = chosen?.parameters[1];
    return wanted?.form === 'standard' || wanted?.form === 'positional-only' ? wanted.type() : [];
  });
  return types.length > 0 ? union(types) : undefined;
}
