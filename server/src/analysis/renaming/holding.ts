import { fileOf } from '../../binder/scope';
import { constructorOf } from '../../checker/classes/constructors';
import type { Node } from '../../syntax/nodes';
import type { Shape, Type } from '../../types/model';
import { type KeyId, idsOfKey } from '../sites/identity';

/** Types that are made afresh as they are looked into, such as a function that returns itself, end here. */
const MAX_DEPTH = 40;

/** Tells the types in which one key is to be found, at any depth. */
export class Holding {
  /** Classes that give or take the key without a name to show for it: by a special method, or as a protocol. */
  readonly classes = new Set<Node>();
  private readonly without = new WeakSet<object>();

  constructor(
    private readonly name: string,
    private readonly group: ReadonlySet<KeyId>,
  ) {}

  hasKey({ definition }: Shape): boolean {
    const key = definition.keys.get(this.name);
    return key !== undefined && idsOfKey(key).some((id) => this.group.has(id));
  }

  /** A function holds what it returns, and if `orTakes`, what it takes. */
  holds(root: Type, orTakes = false): boolean {
    const seen = new Set<object>();
    const isNew = (part: object): boolean => !this.without.has(part) && seen.size < seen.add(part).size;
    const search = (type: Type, depth: number): boolean => {
      if (depth > MAX_DEPTH) return false;
      const inAny = (parts: readonly Type[]): boolean => parts.some((part) => search(part, depth + 1));
      const inKeys = (shape: Shape): boolean =>
        isNew(shape.definition) &&
        (this.hasKey(shape) || inAny([...shape.definition.keys.values()].map((key) => key.type())));
      switch (type.kind) {
        case 'shape':
          return inKeys(type) || inAny(type.args);
        case 'instance':
          if (type.layout) return inKeys(type.layout);
          return (
            (orTakes && type.cls.mro.some(({ cls }) => this.classes.has(cls.declaration))) ||
            inAny(type.args) ||
            (type.cls.tupleBase !== undefined && isNew(type.cls) && inAny([type.cls.tupleBase]))
          );
        case 'union':
          return inAny(type.recursion?.args ?? []) || (isNew(type.recursion?.source ?? type) && inAny(type.members));
        case 'tuple':
          return inAny(type.elements);
        case 'variable':
          return isNew(type.definition) && inAny([type.definition.bound() ?? type]);
        case 'guard':
          return inAny([type.type]);
        case 'class': {
          const { instance } = type;
          const isOwn = instance.kind === 'instance' && fileOf(instance.cls.declaration).origin === 'workspace';
          return inAny([instance]) || (orTakes && isOwn && depth === 0 && inAny([constructorOf(type)]));
        }
        case 'function':
          return type.signatures.some(({ declaration, parameters, returns }) => {
            if (declaration && seen.has(declaration)) return false;
            if (declaration) seen.add(declaration);
            return inAny([returns(), ...(orTakes ? parameters.map((each) => each.type()) : [])]);
          });
        default:
          return false;
      }
    };
    if (search(root, 0)) return true;
    // Only a shape means the same wherever it is met again.
    if (orTakes) for (const part of seen) if ('keys' in part) this.without.add(part);
    return false;
  }
}
