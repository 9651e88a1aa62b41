/** Works out each type of a schema once, and gives an alias to one that holds itself or is large. */
import type { JsonObject } from '../../schema/readers/json';
import type { Draft, Naming } from '../drafts';
import { ANY, named, partsOf, type TypeExpr } from '../model';

/** A type with more parts gets an alias, so that one used in many places cannot blow up the output. */
const MAX_INLINE_PARTS = 32;

/** A type that is being worked out. If it turns out to hold itself, it is given an alias. */
interface Unfinished {
  readonly kind: 'unfinished';
  readonly standIn: string;
  readonly containerDepth: number;
  isRecursive: boolean;
}

export class TypeTable {
  private readonly types = new Map<string | JsonObject, TypeExpr | Unfinished>();
  private standIns = 0;
  private containerDepth = 0;

  constructor(private readonly drafts: Map<string, Draft>) {}

  inlineOrAlias(key: string, naming: Naming, build: () => TypeExpr): TypeExpr {
    return this.once(key, (alias) => {
      const built = build();
      const needsAlias = alias.isRecursive || partsOf(built).length > MAX_INLINE_PARTS;
      return needsAlias ? this.addAlias(alias.standIn, built, naming) : built;
    });
  }

  once(key: string | JsonObject, work: (alias: Unfinished) => TypeExpr): TypeExpr {
    const known = this.types.get(key);
    if (known?.kind === 'unfinished') {
      // A union that has itself as a member says nothing.
      if (known.containerDepth === this.containerDepth) return ANY;
      known.isRecursive = true;
      return named(known.standIn);
    }
    if (known) return known;
    const alias: Unfinished = {
      kind: 'unfinished',
      standIn: `#${this.standIns++}`,
      containerDepth: this.containerDepth,
      isRecursive: false,
    };
    this.types.set(key, alias);
    const type = work(alias);
    this.types.set(key, type);
    return type;
  }

  addAlias(standIn: string, type: TypeExpr, naming: Naming, doc?: string): TypeExpr {
    this.drafts.set(standIn, { definition: { kind: 'alias', name: standIn, type, doc }, naming });
    return named(standIn);
  }

  /** Runs the work on the items of a list or the values of a dict, where a type may hold itself. */
  insideContainer(work: () => TypeExpr): TypeExpr {
    this.containerDepth++;
    const type = work();
    this.containerDepth--;
    return type;
  }
}
