/**
 * OpenAPI requires a `readOnly` key only in replies, and a `writeOnly` key only in requests. A shape that goes one way
 * requires the keys of that way. One that goes both ways requires neither kind, so that it takes either document, and
 * gets an exact variant (`PetResponse`, `PetRequest`) for each way that requires more.
 */
import { rename, type Draft, type Naming } from '../drafts';
import { mapTypes, referencesOf, type Definition, type Field } from '../model';

/** Spelt as the suffix of a name. */
export type Direction = 'Request' | 'Response';

const BOTH: readonly Direction[] = ['Request', 'Response'];

export interface Use {
  readonly standIn: string;
  readonly directions: readonly Direction[];
}

/** Changes the drafts, and gives the stand-ins of the variants that it added for declared types. */
export function applyDirections(drafts: Map<string, Draft>, uses: readonly Use[]): string[] {
  const reached = { Request: reachedBy('Request', uses, drafts), Response: reachedBy('Response', uses, drafts) };
  const waysOf = (standIn: string): Direction[] => BOTH.filter((way) => reached[way].has(standIn));
  const shared = [...drafts.values()].filter(({ definition }) => waysOf(definition.name).length === BOTH.length);
  const varying = { Request: needingVariant('Request', shared), Response: needingVariant('Response', shared) };
  const variantOf = (standIn: string, way: Direction): string =>
    varying[way].has(standIn) ? `${standIn} ${way}` : standIn;

  const going = (definition: Definition, ways: readonly Direction[]): Definition => {
    const only = ways.length === 1 ? ways.find((way) => varying[way].size > 0) : undefined;
    const linked = only ? mapTypes(definition, (type) => rename(type, (name) => variantOf(name, only))) : definition;
    if (linked.kind === 'alias') return linked;
    // The mark has done its work, and would keep equal shapes from merging.
    const fields = linked.fields.map((field) => ({
      ...field,
      required: field.required && ways.every((way) => isSent(field, way)),
      writeOnly: undefined,
    }));
    return { ...linked, fields };
  };

  const added: string[] = [];
  for (const [standIn, { definition, naming }] of [...drafts]) {
    drafts.set(standIn, { definition: going(definition, waysOf(standIn)), naming });
    for (const way of BOTH.filter((each) => varying[each].has(standIn))) {
      const name = variantOf(standIn, way);
      drafts.set(name, { definition: { ...going(definition, [way]), name }, naming: variantNaming(naming, way) });
      if (naming.isDeclared) added.push(name);
    }
  }
  return added;
}

/** A variant is never `isDeclared`, so that it cannot take the name of a component. */
function variantNaming({ name, owner, needsOwner }: Naming, way: Direction): Naming {
  return { name: name + way, owner, needsOwner };
}

function isSent({ readOnly, writeOnly }: Field, way: Direction): boolean {
  return !(way === 'Request' ? readOnly : writeOnly);
}

/** What a definition holds when it goes one way. */
function referencesSent(definition: Definition, way: Direction): string[] {
  if (definition.kind === 'alias') return referencesOf(definition);
  return referencesOf({ ...definition, fields: definition.fields.filter((field) => isSent(field, way)) });
}

function reachedBy(way: Direction, uses: readonly Use[], drafts: ReadonlyMap<string, Draft>): Set<string> {
  const reached = new Set(uses.filter(({ directions }) => directions.includes(way)).map(({ standIn }) => standIn));
  for (const standIn of reached) {
    const definition = drafts.get(standIn)?.definition;
    for (const name of definition ? referencesSent(definition, way) : []) reached.add(name);
  }
  return reached;
}

/** Those of the shared definitions that require a key only when they go this way, or that hold one which does. */
function needingVariant(way: Direction, shared: readonly Draft[]): Set<string> {
  const isOneWay = (field: Field): boolean =>
    field.required && isSent(field, way) && !BOTH.every((each) => isSent(field, each));
  const needing = new Set<string>();
  const holders = new Map<string, string[]>();
  for (const { definition } of shared) {
    if (definition.kind === 'shape' && definition.fields.some(isOneWay)) needing.add(definition.name);
    for (const name of referencesSent(definition, way)) {
      if (holders.get(name)?.push(definition.name) === undefined) holders.set(name, [definition.name]);
    }
  }
  for (const standIn of needing) for (const holder of holders.get(standIn) ?? []) needing.add(holder);
  return needing;
}
