/** Turns a settled summary into drafts. */
import { type Draft, type Naming } from '../drafts';
import { Kind } from '../../schema/kinds';
import { scalarTypes } from '../value-types';
import { ANY, dictOf, listOf, literalOf, named, unionOf, type Field, type TypeExpr } from '../model';
import { elementName, FALLBACK_NAME, pascalCase, wordsOf } from '../names';
import type { Objects, Slot, Variant } from './summary';

/** `AddOrMulExpr` is still readable. */
const MAX_TAGS_IN_NAME = 2;

interface DraftContext {
  readonly standIn: string;
  /** One for each way to get here. The first is the shortest. */
  readonly namings: [Naming, ...Naming[]];
}

export function draftSamples(root: Slot, name: string): { drafts: Map<string, Draft>; root: string } {
  return new SampleDrafter().draft(root, name);
}

class SampleDrafter {
  private readonly drafts = new Map<string, Draft>();
  private readonly places = new Map<Objects, DraftContext>();
  private readonly openMaps = new Set<Objects>();

  draft(root: Slot, name: string): { drafts: Map<string, Draft>; root: string } {
    const naming = { name, isDeclared: true };
    let standIn = 'root';
    if (root.kinds === Kind.object && root.objects) {
      standIn = this.placeOf(root.objects, naming).standIn;
    } else {
      const type = this.typeOf(root, { name, owner: standIn }, { name: `${name}Object` });
      this.drafts.set(standIn, { definition: { kind: 'alias', name: standIn, type }, naming });
    }
    // Drafting a place adds the places inside it, which this loop then reaches.
    for (const [objects, place] of this.places) this.draftPlace(objects, place);
    for (const place of this.places.values()) {
      const draft = this.drafts.get(place.standIn);
      if (draft) this.drafts.set(place.standIn, { ...draft, naming: sharedNaming(place.namings) });
    }
    return { drafts: this.drafts, root: standIn };
  }

  private typeOf(slot: Slot, naming: Naming, objectNaming = naming): TypeExpr {
    const members = scalarTypes(slot.kinds);
    if (slot.objects) members.unshift(this.typeOfObjects(slot.objects, objectNaming));
    if (slot.items) members.push(listOf(this.typeOf(slot.items, elementNaming(naming, 'Item'))));
    // An empty list, or nothing but null, shows nothing of what else may come.
    if ((slot.kinds & ~Kind.null) === 0) members.push(ANY);
    return unionOf(members);
  }

  private typeOfObjects(objects: Objects, naming: Naming): TypeExpr {
    if (!objects.mapValues && objects.children().length === 0) return dictOf(ANY);
    // A map is written in place, unless it holds itself.
    if (!objects.mapValues || this.places.has(objects) || this.openMaps.has(objects)) {
      return named(this.placeOf(objects, naming).standIn);
    }
    this.openMaps.add(objects);
    const type = this.typeOfMap(objects.keyKinds, objects.mapValues, naming);
    this.openMaps.delete(objects);
    return type;
  }

  private typeOfMap(keyKinds: number, values: Slot, naming: Naming): TypeExpr {
    const key = keyKinds & ~Kind.string ? unionOf(scalarTypes(keyKinds)) : undefined;
    return dictOf(this.typeOf(values, elementNaming(naming, 'Value')), key);
  }

  private placeOf(objects: Objects, naming: Naming): DraftContext {
    let place = this.places.get(objects);
    if (place) place.namings.push(naming);
    else this.places.set(objects, (place = { standIn: `#${this.places.size}`, namings: [naming] }));
    return place;
  }

  private draftPlace(objects: Objects, { standIn, namings }: DraftContext): void {
    const naming = sharedNaming(namings);
    const alias = (type: TypeExpr): void => {
      this.drafts.set(standIn, { definition: { kind: 'alias', name: standIn, type }, naming });
    };
    const [tagKey] = objects.tagKeys;
    const variants = [...objects.variants.values()];
    if (objects.mapValues) alias(this.typeOfMap(objects.keyKinds, objects.mapValues, naming));
    else if (objects.children().length === 0) alias(dictOf(ANY));
    else if (tagKey === undefined) for (const variant of variants) this.draftShape(standIn, variant, naming);
    else {
      const members = variants.map((variant, index) =>
        this.draftShape(`${standIn}.${index}`, variant, variantNaming(variant, naming, standIn), tagKey),
      );
      alias(unionOf(members));
    }
  }

  private draftShape(standIn: string, variant: Variant, naming: Naming, tagKey?: string): TypeExpr {
    const fields = [...variant.fields].map(([key, slot]): Field => {
      const type =
        key === tagKey
          ? literalOf(tagValuesOf(variant))
          : this.typeOf(slot, { name: pascalCase(key) || 'Value', owner: standIn });
      return { key, type, required: slot.count === variant.count };
    });
    this.drafts.set(standIn, { definition: { kind: 'shape', name: standIn, fields }, naming });
    return named(standIn);
  }
}

function elementNaming({ name, owner }: Naming, suffix: string): Naming {
  const element = elementName(name, suffix);
  // These say nothing alone, so they go by the owner's name too: `OrderItem`.
  return { name: element, owner, needsOwner: /^(?:Item|Value|Entry|Element)$/.test(element) };
}

/** The variant `click` of `Event` is `ClickEvent`. */
function variantNaming(variant: Variant, union: Naming, owner: string): Naming {
  const tag = tagValuesOf(variant).slice(0, MAX_TAGS_IN_NAME).map(pascalCase).join('Or');
  const isPlain = union.name.startsWith(FALLBACK_NAME) || (tag.endsWith(union.name) && tag !== union.name);
  return isPlain ? { name: tag, owner } : { name: tag + union.name, owner: union.owner };
}

function tagValuesOf(variant: Variant): string[] {
  return [...new Set([...variant.tagValues, ...variant.moreTagValues])];
}

/** `BillingAddress` and `ShippingAddress` share `Address`. With no ending in common, the first name stands. */
function sharedNaming([first, ...others]: DraftContext['namings']): Naming {
  if (first.isDeclared) return first;
  const words = wordsOf(first.name);
  const ending = words
    .map((_, index) => words.slice(index).join(''))
    .find((candidate) => others.every(({ name }) => name.endsWith(candidate)));
  // `CreatedBy` and `MergedBy` share an ending that names nothing.
  return ending !== undefined && !/^(?:By|To|At|Of|In|On|For|From|Item|Value|\d+)$/.test(ending)
    ? { ...first, name: ending }
    : first;
}
