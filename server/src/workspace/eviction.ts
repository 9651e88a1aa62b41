import { closure, dropTypesOfUsers, type ModuleRecord } from './module-record';

/** How much text may stay loaded, in characters. Its trees and types take some ten times as many bytes. */
export const RESIDENT_TEXT_BUDGET = 8_000_000;

/**
 * Unloads the modules used longest ago until `keptLength` characters are left, sparing `hot` ones and all that
 * they use. Returns how many characters are left.
 */
export function evict(modules: Iterable<ModuleRecord>, hot: Iterable<ModuleRecord>, keptLength: number): number {
  const spared = closure(hot, (module) => module.uses.keys());
  const loaded = [...modules].filter((module) => module.loaded && module.loaded.file.origin !== 'typeshed');
  const lengthOf = (module: ModuleRecord): number => module.loaded?.file.text.length ?? 0;
  let length = loaded.reduce((sum, module) => sum + lengthOf(module), 0);

  // A module is as warm as its warmest user, whose cached types lead into it without asking for it again.
  const order = new Set<ModuleRecord>();
  for (const module of loaded.sort((a, b) => b.lastUsed - a.lastUsed)) {
    const unseen = (each: ModuleRecord): ModuleRecord[] => [...each.uses.keys()].filter((used) => !order.has(used));
    if (!order.has(module)) for (const each of [...closure([module], unseen)].reverse()) order.add(each);
  }

  const evicted: ModuleRecord[] = [];
  for (const module of [...order].reverse()) {
    if (length <= keptLength) break;
    if (spared.has(module) || !module.loaded) continue;
    length -= lengthOf(module);
    evicted.push(module);
  }
  dropTypesOfUsers(evicted);
  for (const module of evicted) module.loaded = module.check = undefined;
  return length;
}
