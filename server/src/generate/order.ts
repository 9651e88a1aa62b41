import { membersOf, namesOf, referencesOf, type Definition } from './model';

/** What `roots` need, each definition after those that it mentions, as far as cycles allow. */
export function dependenciesFirst(roots: readonly string[], all: ReadonlyMap<string, Definition>): Definition[] {
  return walk(roots, all, referencesOf);
}

/**
 * The order for a module. In a cycle something must be quoted, but neither a base class nor the whole value of an
 * alias can be, so a definition waits for those.
 */
export function moduleOrder(roots: readonly string[], all: ReadonlyMap<string, Definition>): Definition[] {
  const needsFirst = (definition: Definition): string[] =>
    namesOf(definition.kind === 'alias' ? membersOf(definition.type) : (definition.bases ?? []));
  const preferred = dependenciesFirst(roots, all).map(({ name }) => name);
  return walk(preferred, all, needsFirst);
}

/** Post-order, with a stack of its own: a chain of references may be as long as the input. */
function walk(
  roots: readonly string[],
  all: ReadonlyMap<string, Definition>,
  next: (definition: Definition) => string[],
): Definition[] {
  const ordered: Definition[] = [];
  const seen = new Set<string>();
  const stack: (string | Definition)[] = roots.toReversed();
  for (let top = stack.pop(); top !== undefined; top = stack.pop()) {
    if (typeof top !== 'string') {
      ordered.push(top);
      continue;
    }
    const definition = all.get(top);
    if (!definition || seen.has(top)) continue;
    seen.add(top);
    stack.push(definition);
    for (const name of next(definition).reverse()) stack.push(name);
  }
  return ordered;
}
