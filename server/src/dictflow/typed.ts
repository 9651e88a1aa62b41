/** Where the flow ends at an annotation or at a library, the checker's types say what lies beyond. */

import { nodeSpanning } from '../binder/find';
import { fileOf } from '../binder/scope';
import { typeOfAnnotation } from '../checker/annotations/evaluate';
import { qualifiersOf } from '../checker/annotations/qualifiers';
import { classModelOf } from '../checker/annotations/type-names';
import { attributeOf } from '../checker/classes/attributes';
import { findAmong } from '../checker/classes/members';
import { mappingArguments } from '../checker/expressions/dicts';
import { iteratedType } from '../checker/expressions/iteration';
import { enter } from '../checker/session';
import type { Expression } from '../syntax/nodes';
import { isExpression } from '../syntax/walk';
import { tupleOf, upperBound } from '../types/classes';
import { standard } from '../types/environment';
import { involvesShape, isMapping } from '../types/mismatch';
import { NEVER, type Type, isBuiltin, isNone, membersOf, tuple, unknown } from '../types/model';
import { itemOf, keysOf, shapesOf } from '../types/shapes';
import { filterUnion, mapUnion, union } from '../types/unions';
import { type FlowNode, opaqueAt } from './frames';
import { type WorkspaceClass, isOwnFile } from './links';
import { shapeOfLibraryValue } from './outside';
import type { FlowSolver } from './solver';
import { isReflection } from './standard-library';
import { type ItemKey, type Opaque, type Value, scalarValue } from './values';

/** Items of items of an unknown value are told apart this deep, which also ends a recursive type. */
const MAX_OPAQUE_DEPTH = 10;

export function expressionAt({ file, span }: FlowNode): Expression | undefined {
  const node = nodeSpanning(file, span);
  enter(file);
  return isExpression(node) ? node : undefined;
}

export function annotatedAt(node: FlowNode): Type {
  return node.once('annotation', () => {
    const annotation = expressionAt(node);
    const { inner, qualifiers = [] } = annotation ? qualifiersOf(annotation) : {};
    if (!inner) return unknown('unannotated');
    const type = typeOfAnnotation(inner);
    const parameter = annotation?.parent?.kind === 'Parameter' ? annotation.parent : undefined;
    if (parameter?.form === 'args') return tuple([type], 0);
    return parameter?.form === 'kwargs' && qualifiers.length === 0 ? standard('dict', standard('str'), type) : type;
  });
}

/** Whether a type says all that there is to know of its values, so that their origins need not be followed. */
export function speaksForItself(type: Type): boolean {
  const cases = membersOf(type).filter((one) => !isNone(one));
  const isOwnClass = (one: Type): boolean =>
    one.kind === 'instance' && !one.cls.isProtocol && one.args.length === 0 && isOwnFile(fileOf(one.cls.declaration));
  const isDeclared = (one: Type): boolean =>
    one.kind !== 'function' && one.kind !== 'class' && one.kind !== 'variable' && involvesShape(one);
  return cases.length > 0 && cases.every((one) => isOwnClass(one) || isDeclared(one));
}

/** The values that a type stands for. `opaque` makes the one for its cases that are no scalar and no class of the workspace. */
export function valuesOfType(solver: FlowSolver, type: Type, opaque: (rest: Type | undefined) => Opaque): Value[] {
  const values: Value[] = [];
  const rest = filterUnion(upperBound(type), (member) => {
    const declaration = member.kind === 'instance' ? member.cls.declaration : undefined;
    const isOwn =
      declaration?.kind === 'ClassDef' &&
      isOwnFile(fileOf(declaration)) &&
      member.kind === 'instance' &&
      !member.cls.isProtocol;
    const cls = isOwn ? solver.links.classNamedAt(fileOf(declaration), declaration.name.start) : undefined;
    const scalar = isNone(member)
      ? 'None'
      : (['str', 'int', 'float', 'bool'] as const).find((name) => isBuiltin(member, name));
    const value = cls?.openInstance ?? (scalar && scalarValue(scalar));
    if (value) values.push(value);
    return !value;
  });
  if (rest.kind !== 'never') values.push(opaque(rest.kind === 'unknown' ? undefined : rest));
  return values;
}

/** An item or an attribute of a value whose making is not seen. */
export function partsOfOpaque(parent: Opaque, step: 'item' | 'attribute', key: ItemKey): readonly Value[] {
  const { origin, why, depth } = parent;
  const { solver } = origin.frame;
  if (depth >= MAX_OPAQUE_DEPTH) return [opaqueAt(origin, 'unknown')];
  return solver.once(parent, `${step} ${typeof key} ${String(key)}`, () => {
    const name = parent.name && (step === 'item' ? `${parent.name}[]` : `${parent.name}.${String(key)}`);
    const make = (type: Type | undefined): Opaque => {
      const reason = isReflection(name) ? 'reflection' : why;
      return {
        kind: 'opaque',
        why: reason,
        origin,
        name,
        type,
        parent: { value: parent, step, key },
        depth: depth + 1,
      };
    };
    enter(origin.file);
    const known =
      parent.type && (step === 'item' ? itemTypeOf(parent.type, key) : attributeOf(parent.type, String(key)));
    const type =
      (step === 'attribute' && name !== undefined ? shapeOfLibraryValue(name, origin.inUserCode.file) : undefined) ??
      known;
    return type ? valuesOfType(solver, type, make) : [make(undefined)];
  });
}

/** The type of what lies under a key, or under any. */
export function itemTypeOf(container: Type, key: ItemKey): Type {
  return mapUnion(upperBound(container), (type) => {
    if (isNone(type)) return NEVER;
    const [shape] = shapesOf(type);
    const own = shape && typeof key === 'string' ? itemOf(shape, key)?.type() : undefined;
    if (own && own.kind !== 'unknown') return own;
    if (type.kind === 'shape')
      return key === undefined ? union([...keysOf(type).values()].map((one) => one.type())) : unknown('dynamic');
    const items = tupleOf(type);
    const element = items?.restIndex === -1 && typeof key === 'number' ? items.elements[key] : undefined;
    return (
      element ??
      (isMappingType(type) ? mappingArguments(type)[1] : (iteratedType(type, false) ?? iteratedType(type, true))) ??
      unknown('dynamic')
    );
  });
}

export function isMappingType(type: Type): boolean {
  return membersOf(type).some((one) => one.kind === 'shape' || (one.kind === 'instance' && isMapping(one)));
}

/** Whether a library's base class has a member of this name, and so may read, write or call it. */
export function isKnownToLibrary(cls: WorkspaceClass, name: string): boolean {
  if (cls.activeBases.length === 0) return false;
  const { file } = cls.unit;
  const node = nodeSpanning(file, cls.unit.spanOf(cls.slot));
  enter(file);
  const model = node.kind === 'Name' ? classModelOf(node) : undefined;
  if (!model || model.hasUnknownBase) return !name.startsWith('_');
  return (
    findAmong(
      model.mro.filter((base) => !isOwnFile(fileOf(base.cls.declaration))),
      name,
    ) !== undefined
  );
}
