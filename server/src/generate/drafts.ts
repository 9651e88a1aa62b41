/** Samples and schemas give drafts: definitions under stand-in names. Here they are merged, named and ordered. */
import { ANY, dictOf, listOf, mapTypes, named, unionOf, type Definition, type TypeExpr } from './model';
import { legalName, numbered } from './names';
import { dependenciesFirst, moduleOrder } from './order';
import { isIdentifier, isReservedName } from './python/identifiers';

/** Python 3.8's parser gives up on deeply nested brackets, and no reader follows them. Deeper, a type is `Any`. */
export const MAX_TYPE_NESTING = 12;

/** Names must not grow with depth: past this length, only the outermost owner goes before a name. */
const MAX_QUALIFIED_LENGTH = 80;

/** What to call a definition. */
export interface Naming {
  /** In Pascal case. */
  readonly name: string;
  /** The stand-in of what holds it. That one's name goes in front if this name is taken or `needsOwner`. */
  readonly owner?: string;
  readonly needsOwner?: boolean;
  /** Used if the name is taken, rather than the owner's name and this one. */
  readonly fallback?: string;
  /** The user or the schema chose the name: it comes first, and the definition is never merged into another. */
  readonly isDeclared?: boolean;
}

export interface Draft {
  readonly definition: Definition;
  readonly naming: Naming;
}

/** The final definitions that `roots` need. Drafts are keyed by their stand-in names. */
export function finishDrafts(
  drafts: ReadonlyMap<string, Draft>,
  roots: readonly string[],
  taken: Iterable<string> = [],
): { definitions: Definition[]; nameOf: (standIn: string) => string } {
  const { kept, twins } = mergeTwins(drafts, roots);
  const ownerOf = ({ naming: { owner = '' } }: Draft): Draft | undefined => kept.get(twins.get(owner) ?? owner);
  const rankOf = ({ definition, naming }: Draft): number =>
    !naming.isDeclared ? 2 : definition.name === roots[0] ? 0 : 1;
  const ranked = [...kept.values()].sort((a, b) => rankOf(a) - rankOf(b));
  const names = chooseNames(ranked, ownerOf, new Set(taken));
  const nameOf = (standIn: string): string => names.get(twins.get(standIn) ?? standIn) ?? standIn;
  const all = new Map<string, Definition>();
  for (const { definition } of ranked) {
    const name = nameOf(definition.name);
    all.set(name, { ...mapTypes(definition, (type) => rename(type, nameOf)), name });
  }
  return { definitions: moduleOrder(roots.map(nameOf), all), nameOf };
}

export function rename(type: TypeExpr, nameOf: (name: string) => string, depth = 0): TypeExpr {
  if (type.kind === 'named') return named(nameOf(type.name));
  if (type.kind === 'union') return unionOf(type.members.map((member) => rename(member, nameOf, depth)));
  if (type.kind !== 'list' && type.kind !== 'dict') return type;
  if (depth >= MAX_TYPE_NESTING) return ANY;
  return type.kind === 'list'
    ? listOf(rename(type.item, nameOf, depth + 1))
    : dictOf(rename(type.value, nameOf, depth + 1), type.key);
}

/** Finds the drafts that say the same as another of the same name, as a schema that repeats itself gives. */
function mergeTwins(
  drafts: ReadonlyMap<string, Draft>,
  roots: readonly string[],
): { kept: Map<string, Draft>; twins: Map<string, string> } {
  const definitions = new Map([...drafts].map(([standIn, { definition }]) => [standIn, definition]));
  const twins = new Map<string, string>();
  const kept = new Map<string, Draft>();
  const bySignature = new Map<string, string>();
  for (const definition of dependenciesFirst(roots, definitions)) {
    const naming = drafts.get(definition.name)?.naming ?? { name: '' };
    const merged = mapTypes(definition, (type) => rename(type, (name) => twins.get(name) ?? name));
    const signature = JSON.stringify({ ...merged, name: naming.name, doc: undefined });
    const twin = kept.get(bySignature.get(signature) ?? '');
    if (twin && !(naming.isDeclared && twin.naming.isDeclared)) {
      twins.set(definition.name, twin.definition.name);
      if (!twin.naming.isDeclared) kept.set(twin.definition.name, absorb(twin, { definition, naming }));
    } else {
      bySignature.set(signature, definition.name);
      kept.set(definition.name, { definition, naming });
    }
  }
  return { kept, twins };
}

/** What several owners share belongs to none of them, and neither does what one of them says about it. */
function absorb(kept: Draft, { definition: { doc }, naming }: Draft): Draft {
  if (naming.isDeclared) return { definition: { ...kept.definition, doc }, naming };
  const definition = { ...kept.definition, doc: doc === kept.definition.doc ? doc : undefined };
  return { definition, naming: { ...kept.naming, needsOwner: false } };
}

function chooseNames(
  kept: readonly Draft[],
  ownerOf: (draft: Draft) => Draft | undefined,
  taken: Set<string>,
): Map<string, string> {
  const demand = new Map<string, number>();
  for (const { naming } of kept) if (!naming.needsOwner) demand.set(naming.name, (demand.get(naming.name) ?? 0) + 1);
  const names = new Map<string, string>();
  const outermostNames = new Map<string, string>();
  const lastNumbers = new Map<string, number>();

  const choose = (draft: Draft): void => {
    const { name, isDeclared, needsOwner, fallback } = draft.naming;
    const owner = ownerOf(draft)?.definition.name ?? '';
    const outermost = outermostNames.get(owner);
    const isFree = demand.get(name) === 1 && isIdentifier(name) && !isReservedName(name) && !taken.has(name);
    let wanted = isDeclared || (isFree && !needsOwner) ? name : (fallback ?? qualify(names.get(owner) ?? '', name));
    if (wanted.length > MAX_QUALIFIED_LENGTH) wanted = qualify(outermost ?? '', name);

    const stem = legalName(wanted, draft.definition.kind === 'shape' ? 'Dict' : 'Type');
    let chosen = stem;
    while (taken.has(chosen)) {
      const number = (lastNumbers.get(stem) ?? 1) + 1;
      lastNumbers.set(stem, number);
      chosen = numbered(stem, number);
    }
    taken.add(chosen);
    names.set(draft.definition.name, chosen);
    outermostNames.set(draft.definition.name, outermost ?? chosen);
  };

  for (const draft of kept) {
    const unnamed = new Set<Draft>();
    for (
      let next: Draft | undefined = draft;
      next && !names.has(next.definition.name) && !unnamed.has(next);
      next = ownerOf(next)
    ) {
      unnamed.add(next);
    }
    [...unnamed].reverse().forEach(choose);
  }
  return names;
}

/** `Order` and `OrderLine` give `OrderLine`, not `OrderOrderLine`. */
function qualify(owner: string, name: string): string {
  return name.startsWith(owner) && /[A-Z]/.test(name.charAt(owner.length)) ? name : owner + name;
}
