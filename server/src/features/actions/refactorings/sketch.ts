/** What the code shows of the values at one place, before it has a name; and the definitions that say it. */
import { ANY, type Field, type Shape, type TypeExpr, named, unionOf } from '../../../generate/model';
import { elementName, pascalCase } from '../../../generate/names';
import { fitsClassForm } from '../../../generate/python/writer';
import type { Type } from '../../../types/model';
import { claimName } from '../naming';
import type { Annotatable } from '../source/annotations';
import { Place } from '../source/place';
import { applyBuiltin, builtinExpr, quotedIfForward, typeExprOf } from '../source/types';

export class Slot {
  readonly sketch = new Sketch();
  /** How many of the dicts were built with the key. */
  givenCount = 0;
  /** It is read with nothing to say that it may be absent. */
  isNeeded = false;
  /** It is tested for, or written before it is read. */
  isGuarded = false;
  isRemoved = false;
}

export class Sketch {
  /** The values that are neither dicts with known keys nor lists. */
  readonly types: Type[] = [];
  /** What the code that reads the value takes it for. It counts only where nothing else is known. */
  guess: Type | undefined;
  keys: Map<string, Slot> | undefined;
  dictCount = 0;
  /** The values under computed keys. A dict that has any is a table, and no TypedDict. */
  computed: Sketch | undefined;
  staysDict = false;
  items: Sketch | undefined;
  /** False if it is only iterated or indexed, as a string may be too. */
  isSurelyList = false;
  /** The variables that hold its dicts or its lists on their way here, and so need the new types too. */
  readonly holders: { readonly node: Annotatable; readonly holds: 'dict' | 'list' }[] = [];

  slot(key: string): Slot {
    const slot = (this.keys ??= new Map<string, Slot>()).get(key) ?? new Slot();
    this.keys.set(key, slot);
    return slot;
  }

  get isRecord(): boolean {
    return this.keys !== undefined && this.keys.size > 0 && !this.computed && !this.staysDict;
  }

  /** Whether it is a dict that can be a TypedDict, or a list of them. */
  get holdsRecord(): boolean {
    return this.isRecord || (this.items?.holdsRecord ?? false);
  }

  get allHolders(): Annotatable[] {
    const inner = [...[...(this.keys?.values() ?? [])].map(({ sketch }) => sketch), this.items, this.computed];
    return [
      ...(this.holdsRecord ? this.holders.map(({ node }) => node) : []),
      ...inner.flatMap((one) => one?.allHolders ?? []),
    ];
  }
}

/** Turns sketches into definitions, each after those that it uses. Dicts with the same keys share one. */
export class SketchWriter {
  readonly definitions: Shape[] = [];
  readonly annotations = new Map<Annotatable, TypeExpr>();
  private readonly namesByFields = new Map<string, string>();
  private readonly evaluated: Place;

  /** `place` is where the definitions will stand, and `claimAt` the innermost place that will name them. */
  constructor(
    private readonly place: Place,
    private readonly claimAt: Place,
  ) {
    this.evaluated = new Place(place.patch, place.scope, place.offset, 'expression');
  }

  /** `hint` is a word for the value, and `owner` the name of the class that holds it. */
  typeOf(sketch: Sketch, place: Place, hint: string, owner = ''): TypeExpr {
    const { items, keys, guess } = sketch;
    const dict = keys && this.dictOf(sketch, place, hint, owner);
    const isList = items && (sketch.isSurelyList || items.holdsRecord);
    const list = isList
      ? applyBuiltin(place, 'list', [this.typeOf(items, place, elementName(pascalCase(hint)), owner)])
      : undefined;
    for (const { node, holds } of sketch.holders) {
      const type = holds === 'dict' ? dict : list;
      if (type && (holds === 'dict' ? sketch.isRecord : items?.holdsRecord)) this.annotations.set(node, type);
    }
    const containers = [dict, list].filter((one) => one !== undefined);
    // An unknown value among dicts is taken for one more of them.
    const known = sketch.types.filter(({ kind }) => kind !== 'unknown');
    const isVague = containers.length === 0 && known.length < sketch.types.length;
    const types = containers.length + known.length === 0 && guess ? [guess] : isVague ? sketch.types : known;
    const members = [...containers, ...types.map((type) => typeExprOf(place, type))];
    return members.length > 0 ? unionOf(members) : ANY;
  }

  private dictOf(sketch: Sketch, place: Place, hint: string, owner: string): TypeExpr {
    const slots = [...(sketch.keys ?? [])];
    if (!sketch.isRecord) {
      const inner = [
        ...slots.map(([, slot]) => slot.sketch),
        ...(sketch.computed?.types.length || sketch.computed?.keys ? [sketch.computed] : []),
      ];
      const values = inner.map((one) => this.typeOf(one, place, elementName(pascalCase(hint), 'Value'), owner));
      return applyBuiltin(place, 'dict', [builtinExpr(place, 'str'), values.length > 0 ? unionOf(values) : ANY]);
    }
    const stem = pascalCase(hint);
    const name = claimName(this.claimAt, stem, owner ? owner + stem : `${stem}Dict`);
    const isFunctional = !fitsClassForm(slots.map(([key]) => ({ key, type: ANY, required: true })));
    const at = isFunctional ? this.evaluated : this.place;
    const fields = slots.map(([key, slot]): Field => ({
      key,
      type: quotedIfForward(at, () => this.typeOf(slot.sketch, at, key, name)),
      required:
        !slot.isRemoved &&
        (slot.isNeeded || (slot.givenCount > 0 && slot.givenCount === sketch.dictCount && !slot.isGuarded)),
    }));
    const signature = JSON.stringify(fields);
    const twin = this.namesByFields.get(signature);
    if (twin !== undefined) {
      this.place.patch.newNames.delete(name);
      return named(twin);
    }
    this.namesByFields.set(signature, name);
    this.definitions.push({ kind: 'shape', name, fields });
    return named(name);
  }
}
