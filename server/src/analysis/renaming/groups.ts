import type { KeyId } from '../sites/identity';

/** Declarations that turn out to be of one key. */
export class KeyGroups {
  private readonly neighbours = new Map<KeyId, Set<KeyId>>();

  tie(ids: readonly KeyId[]): void {
    const [first] = ids;
    if (first === undefined) return;
    for (const id of ids) {
      this.neighboursOf(first).add(id);
      this.neighboursOf(id).add(first);
    }
  }

  /** These declarations, and all that are tied to them at any remove. */
  around(ids: readonly KeyId[]): Set<KeyId> {
    const group = new Set(ids);
    for (const id of group) for (const other of this.neighbours.get(id) ?? []) group.add(other);
    return group;
  }

  private neighboursOf(id: KeyId): Set<KeyId> {
    let ids = this.neighbours.get(id);
    if (!ids) this.neighbours.set(id, (ids = new Set()));
    return ids;
  }
}
