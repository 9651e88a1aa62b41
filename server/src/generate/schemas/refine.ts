/** What can be done to a schema's shapes only once all have their fields. */
import type { Draft } from '../drafts';
import {
  isNone,
  literalOf,
  membersOf,
  named,
  namesOf,
  type Definition,
  type Field,
  type LiteralValue,
  type Shape,
  type TypeExpr,
} from '../model';
import { fitsClassForm } from '../python/writer';

/** From this many keys on, if none is required, `total=False` reads better than `NotRequired` on each. */
const MIN_KEYS_FOR_TOTAL_FALSE = 5;

export interface Discrimination {
  readonly type: TypeExpr;
  readonly key: string;
  readonly values: readonly string[];
}

function shapeOf(type: TypeExpr, drafts: ReadonlyMap<string, Draft>): Shape | undefined {
  const members = membersOf(type).filter((member) => !isNone(member));
  const definition = members.length === 1 ? drafts.get(namesOf(members)[0] ?? '')?.definition : undefined;
  return definition?.kind === 'shape' ? definition : undefined;
}

function replace(drafts: Map<string, Draft>, definition: Shape): void {
  const draft = drafts.get(definition.name);
  if (draft) drafts.set(definition.name, { ...draft, definition });
}

/** Makes each discriminator a `Literal`, without which no checker can narrow the union. */
export function narrowTags(drafts: Map<string, Draft>, discriminations: readonly Discrimination[]): void {
  const tags = new Map<Field, { shapeType: TypeExpr; values: LiteralValue[] }>();
  for (const { type, key, values } of discriminations) {
    const field = shapeOf(type, drafts)?.fields.find((each) => each.key === key);
    if (field) tags.set(field, { shapeType: type, values: [...(tags.get(field)?.values ?? []), ...values] });
  }
  for (const [field, { shapeType, values }] of tags) {
    const alias = field.type.kind === 'named' ? drafts.get(field.type.name)?.definition : undefined;
    const allowed = alias?.kind === 'alias' ? alias.type : field.type;
    const fits =
      allowed.kind === 'literal'
        ? values.every((value) => allowed.values.includes(value))
        : allowed.kind === 'any' || (allowed.kind === 'builtin' && allowed.name === 'str');
    const shape = shapeOf(shapeType, drafts);
    if (!fits || !shape) continue;
    const type = literalOf([...new Set(values)]);
    replace(drafts, { ...shape, fields: shape.fields.map((each) => (each === field ? { ...field, type } : each)) });
  }
}

/** Writes `allOf` as inheritance where the base's keys come through unchanged. */
export function useBases(drafts: Map<string, Draft>, possibleBases: ReadonlyMap<string, readonly TypeExpr[]>): void {
  const derived: Shape[] = [];
  for (const [standIn, candidates] of possibleBases) {
    const shape = shapeOf(named(standIn), drafts);
    if (!shape || shape.extraItems || candidates.length === 0) continue;
    const own = new Map(shape.fields.map((field) => [field.key, JSON.stringify(field)]));
    const bases: TypeExpr[] = [];
    for (const base of candidates.flatMap((candidate) => shapeOf(candidate, drafts) ?? [])) {
      // A base has fewer keys, so there can be no cycle; bases share no key, so there can be no clash.
      const isSmaller = base.fields.length > 0 && base.fields.length < shape.fields.length;
      if (!isSmaller || base.extraItems || !base.fields.every((field) => own.get(field.key) === JSON.stringify(field)))
        continue;
      for (const { key } of base.fields) own.delete(key);
      bases.push(named(base.name));
    }
    if (bases.length > 0) derived.push({ ...shape, bases, fields: shape.fields.filter(({ key }) => own.has(key)) });
  }
  for (const shape of derived) replace(drafts, shape);
}

/** Given final names, and bases before what derives from them: settles the form and `total` of each shape. */
export function chooseForms(definitions: readonly Definition[]): Definition[] {
  const allFields = new Map<string, Field[]>();
  const functional = new Set<string>();
  return definitions.map((definition) => {
    if (definition.kind === 'alias') return definition;
    const bases = namesOf(definition.bases ?? []);
    const flat = [...bases.flatMap((base) => allFields.get(base) ?? []), ...definition.fields];
    allFields.set(definition.name, flat);
    // The functional form has no bases, and Pyright cannot take it as one if it mentions the class that derives from it.
    const inherits =
      bases.length > 0 && fitsClassForm(definition.fields) && !bases.some((base) => functional.has(base));
    const shape = inherits ? definition : { ...definition, bases: undefined, fields: flat };
    if (!fitsClassForm(shape.fields)) functional.add(shape.name);
    const isPartial = shape.fields.length >= MIN_KEYS_FOR_TOTAL_FALSE && !shape.fields.some(({ required }) => required);
    return isPartial ? { ...shape, total: false } : shape;
  });
}
