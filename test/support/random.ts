/** A seeded source of choices, so that a failure can be run again. */
export class Random {
  constructor(private state: number) {}

  /** From 0 up to, but without, `limit`: a linear congruential generator, mixed so that near seeds differ. */
  below(limit: number): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor(((Math.imul(this.state ^ (this.state >>> 15), 0x2c1b3c6d) >>> 0) / 2 ** 32) * limit);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)] as Item;
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const left = [...items];
    return items.flatMap(() => left.splice(this.below(left.length), 1));
  }

  /** Replaces each `$name` by one of its `words`, which may be templates too. */
  expand(template: string, words: Readonly<Record<string, readonly string[]>>): string {
    return template.replace(/\$([a-z]+)/g, (_, name: string) => this.expand(this.pick(words[name] ?? []), words));
  }
}
