/** Compares two branches: whether one value can match both, and whether the type of one then takes that value. */
import { Kind, kindOf } from '../../schema/kinds';
import { freeKindsOf, pairsOf, type Branch, type BranchReader } from '../../schema/json-schema/branches';
import type { AllOf, Key } from '../../schema/json-schema/containers';
import { NOTHING } from '../../schema/json-schema/schema';
import { identityOf } from '../../schema/json-schema/values';

/** Comparing is recursive. Below this depth, two schemas count as alike. */
const MAX_COMPARED_DEPTH = 32;

export type Question = 'meets' | 'takes objects' | 'takes arrays';

export class Comparison {
  private readonly answers = new Map<Branch, Map<Branch, Partial<Record<Question, boolean>>>>();
  private depth = 0;

  constructor(private readonly reader: BranchReader) {}

  /** A question that comes up again while it is being answered, in a recursive schema, is taken to hold. */
  ask(question: Question, a: Branch, b: Branch): boolean {
    if (a === b || this.depth >= MAX_COMPARED_DEPTH) return true;
    const ofA = this.answers.get(a) ?? new Map<Branch, Partial<Record<Question, boolean>>>();
    const answers = ofA.get(b) ?? {};
    this.answers.set(a, ofA.set(b, answers));
    const known = answers[question];
    if (known !== undefined) return known;
    answers[question] = true;
    this.depth++;
    const answer =
      question === 'meets'
        ? this.meets(a, b)
        : question === 'takes objects'
          ? this.takesObjects(a, b)
          : this.takesValues(a.items, b.items);
    this.depth--;
    return (answers[question] = answer);
  }

  /** Whether some value may match both. In doubt it may. */
  private meets(a: Branch, b: Branch): boolean {
    const kinds = a.kinds & b.kinds;
    const listed = a.values ?? b.values;
    if (!listed) return kinds === Kind.object ? this.objectsMeet(a, b) : kinds !== 0;
    const inB = new Set((b.values ?? listed).map(identityOf));
    return listed.some((value) => inB.has(identityOf(value)) && kindOf(value) & kinds);
  }

  /** They do not if one requires a key for which no value would satisfy both, such as a tag. */
  objectsMeet(a: Branch, b: Branch): boolean {
    const allows = (other: Branch, [name, { required, options }]: [string, Key]): boolean =>
      !required ||
      pairsOf(this.reader.branchesOfOptions(options), this.reader.branchesOfOptions(optionsAt(other, name))).some(
        ([x, y]) => this.ask('meets', x, y),
      );
    return [...a.keys].every((entry) => allows(b, entry)) && [...b.keys].every((entry) => allows(a, entry));
  }

  /** Whether the type of `a` takes every object that matches both. */
  private takesObjects(a: Branch, b: Branch): boolean {
    if (b.keys.size === 0) {
      const ownOptions = a.keys.size > 0 ? [...a.keys.values()].map(({ options }) => options) : [a.extras];
      // A map's type takes its own keys, which a class does not.
      return (
        (a.keys.size === 0 || b.extras.length === 0) &&
        ownOptions.every((options) => this.takesValues(options, b.extras))
      );
    }
    return [...b.keys].every(([name, { options }]) =>
      a.keys.size === 0 || a.keys.has(name) ? this.takesValues(optionsAt(a, name), options) : isClosed(a),
    );
  }

  /** Whether the type of the options `a` takes every value that also matches one of `b`. */
  private takesValues(a: readonly AllOf[], b: readonly AllOf[]): boolean {
    if (a.length === 0 || b.length === 0) return true;
    const own = this.reader.branchesOfOptions(a);
    const others = this.reader.branchesOfOptions(b).filter((branch) => !own.includes(branch));
    const free = own.reduce((kinds, branch) => kinds | freeKindsOf(branch), 0);
    return pairsOf(own, others).every(([x, y]) => {
      const kinds = x.values || y.values ? 0 : x.kinds & y.kinds & ~free;
      if (kinds & Kind.array && !this.ask('takes arrays', x, y)) return false;
      return !(kinds & Kind.object) || this.ask('takes objects', x, y) || !this.objectsMeet(x, y);
    });
  }
}

function optionsAt({ keys, extras }: Branch, name: string): readonly AllOf[] {
  return keys.get(name)?.options ?? extras;
}

function isClosed({ extras }: Branch): boolean {
  return extras.length > 0 && extras.every((schemas) => schemas.some(({ node }) => node === NOTHING));
}
