// Spreads changes from module to module by name, so that a file keeps the diagnostics that they cannot reach.
import { type Change, changeByNames, TOTAL_CHANGE } from './changes';
import { attempt } from './disk';
import { dropTypesOfUsers, type ModuleRecord } from './module-record';
import { EVERY_NAME } from './outline';

export function invalidate(changes: ReadonlyMap<ModuleRecord, Change>): void {
  // Types are cheap to infer again, and dropping them all keeps identities and positions right.
  dropTypesOfUsers(changes.keys());

  const changed = new Map<ModuleRecord, Set<string> | 'all'>();
  /** For each module, the changed names that it takes from others and that are still to be followed. */
  const incoming = new Map<ModuleRecord, Set<string>>();

  function apply(module: ModuleRecord, { names, keptBodies, innerEdit }: Change): void {
    module.check?.keepOnly(keptBodies, innerEdit);
    const before = changed.get(module) ?? new Set<string>();
    if (before === 'all') return;
    const fresh = names === 'all' ? names : [...names].filter((name) => !before.has(name));
    if (fresh === 'all') module.forgetUses();
    else for (const name of fresh) before.add(name);
    changed.set(module, fresh === 'all' ? fresh : before);

    for (const user of module.users) {
      const used = user.uses.get(module) ?? new Set<string>();
      const reaching = fresh === 'all' ? used : fresh.filter((name) => used.has(name) || used.has(EVERY_NAME));
      for (const name of reaching) incoming.set(user, (incoming.get(user) ?? new Set<string>()).add(name));
    }
  }

  for (const [module, change] of changes) apply(module, change);
  // A Map's iterator also visits what is added on the way.
  for (const [module, names] of incoming) {
    incoming.delete(module);
    const file = module.loaded?.file;
    if (changed.get(module) !== 'all') apply(module, file ? orTotal(() => changeByNames(file, names)) : TOTAL_CHANGE);
  }
}

/** If we fail to work out a change, the next check will meet the same fault and report it. */
export function orTotal(findChange: () => Change): Change {
  const change = attempt(findChange);
  return change instanceof Error ? TOTAL_CHANGE : change;
}
