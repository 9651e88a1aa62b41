// Where a value of one type is used as another, which shapes meet.
import { fileOf } from '../../binder/scope';
import { attributeOf } from '../../checker/classes/attributes';
import { isAssignable } from '../../types/assignability';
import { asAncestor, nominalOf, upperBound } from '../../types/classes';
import { type FunctionType, type Instance, type Shape, type Type, membersOf } from '../../types/model';
import { extraItemsOf, isDeclared, keysOf, shapesOf } from '../../types/shapes';

/** A generic type that grows as it recurs is never met twice, so depth ends the walk. */
const MAX_DEPTH = 24;

export class ShapeRelater {
  private readonly seen = new WeakMap<object, WeakSet<object>>();

  constructor(private readonly onMeeting: (given: Shape, wanted: Shape) => void) {}

  relate(given: Type, wanted: Type, depth = 0): void {
    if (given === wanted || depth > MAX_DEPTH || !this.isNew(given, wanted)) return;
    const targets = membersOf(upperBound(wanted));
    for (const member of membersOf(upperBound(given))) {
      const [shape] = shapesOf(member);
      if (shape) for (const target of meantAs(member, shape, targets)) this.relateShapes(shape, target, depth + 1);
      for (const target of targets) this.relateParts(member, target, depth + 1);
    }
  }

  /** For a spread or an update, where the keys of one go into the other whether or not the whole would fit. */
  relateShapes(given: Shape, wanted: Shape, depth = 0): void {
    // The flow analysis follows plain dicts.
    if (!isDeclared(given) || !isDeclared(wanted) || !this.isNew(identityOf(given), identityOf(wanted))) return;
    if (given.definition === wanted.definition) {
      this.relateEach(given.args, wanted.args, depth);
      return;
    }
    const keys = keysOf(given);

    this.onMeeting(given, wanted);
    for (const [name, key] of keys) {
      const type = keysOf(wanted).get(name)?.type() ?? extraItemsOf(wanted)?.type;
      if (type) this.relate(key.type(), type, depth);
    }
  }

  private relateParts(given: Type, wanted: Type, depth: number): void {
    if (given === wanted) return;
    if (given.kind === 'tuple' && wanted.kind === 'tuple') {
      const at = (index: number): number => (wanted.restIndex < 0 ? index : Math.min(index, wanted.restIndex));
      this.relateEach(
        given.elements,
        given.elements.flatMap((_, index) => wanted.elements[at(index)] ?? []),
        depth,
      );
    } else if (given.kind === 'function' && wanted.kind === 'function') this.relateFunctions(given, wanted, depth);
    else if (given.kind === 'class' && wanted.kind === 'class') this.relate(given.instance, wanted.instance, depth);
    else if (wanted.kind === 'instance') this.relateInstance(given, wanted, depth);
  }

  private relateInstance(given: Type, wanted: Instance, depth: number): void {
    const { cls, args } = wanted;
    const isOwnProtocol = cls.isProtocol && fileOf(cls.declaration).origin !== 'typeshed';
    if (args.length === 0 && !isOwnProtocol) return;
    const value = nominalOf(given);
    const ancestor = value && asAncestor(value, cls);
    if (ancestor) {
      this.relateEach(ancestor.args, args, depth);
      return;
    }
    if (!cls.isProtocol || !value || !this.isNew(value.cls, cls)) return;
    for (const { name } of cls.protocolMembers) {
      const own = name === '__call__' && given.kind === 'function' ? given : attributeOf(given, name);
      const required = own && attributeOf(wanted, name);
      if (own && required) this.relate(own, required, depth);
    }
  }

  private relateFunctions(given: FunctionType, wanted: FunctionType, depth: number): void {
    const [own, required] = [given.signatures[0], wanted.signatures[0]];
    if (!own || !required) return;
    for (const [index, { name, form, type }] of required.parameters.entries()) {
      const isNamed = form === 'keyword-only' || form === 'kwargs';
      const counterpart = isNamed
        ? own.parameters.find((each) => (form === 'kwargs' ? each.form === form : each.name === name))
        : own.parameters[index];
      if (counterpart) this.relate(type(), counterpart.type(), depth);
    }
    this.relate(own.returns(), required.returns(), depth);
  }

  private relateEach(given: readonly Type[], wanted: readonly Type[], depth: number): void {
    for (const [index, type] of given.entries()) this.relate(type, wanted[index] ?? type, depth);
  }

  private isNew(given: object, wanted: object): boolean {
    let met = this.seen.get(given);
    if (!met) this.seen.set(given, (met = new WeakSet()));
    return !met.has(wanted) && Boolean(met.add(wanted));
  }
}

/** Distinct from the shape as a type, which `relate` has marked as seen. */
function identityOf(shape: Shape): object {
  return shape.args.length === 0 ? shape.definition : shape.args;
}

/** The members of a union that a shape is given as: itself if it is there, and else those that it fits. */
function meantAs(value: Type, { definition }: Shape, targets: readonly Type[]): Shape[] {
  const shapes = targets.flatMap(shapesOf);
  const same = shapes.filter((shape) => shape.definition === definition);
  if (same.length > 0) return same;
  return targets.filter(({ kind }) => kind !== 'literal').length === 1
    ? shapes
    : shapes.filter((shape) => isAssignable(value, shape));
}
