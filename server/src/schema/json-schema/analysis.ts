/** Works out what decides the type of a list of schemas, so that lists which mean the same get the same type. */
import type { Json, JsonObject } from '../readers/json';
import { ALL_KINDS, Kind } from '../kinds';
import { openChoices, type Choice } from './choices';
import { ARRAY_KEYWORDS, conjunctionOf, hasAny, OBJECT_KEYWORDS, type Conjunction } from './conjunction';
import type { AllOf } from './containers';
import { isBinary } from './keywords';
import type { Resolver, Target } from './resolver';
import { fail } from './schema';

/** Combining schemas can take exponential time. GitHub's API description takes a small part of this. */
export const MAX_STEPS = 2_000_000;

const SHAPING_KEYWORDS = [...OBJECT_KEYWORDS, ...ARRAY_KEYWORDS, 'enum', 'const'];
const ONLY_FOR_OBJECTS = OBJECT_KEYWORDS.filter((keyword) => keyword !== 'then' && keyword !== 'else');

export interface Analysis {
  readonly schemas: AllOf;
  /** The choices made on the way here. */
  readonly made: readonly Json[][];
  readonly conjunction: Conjunction;
  /** The choices still to be made. */
  readonly choices: readonly Choice[];
  /** The conjunction's kinds or, with no `type` anywhere, those that its other keywords are for. */
  readonly impliedKinds: number;
  /** Equal for analyses that have the same type, null apart. */
  readonly signature: string;
}

export class Analyser {
  private readonly targetSignatures = new Map<JsonObject, string>();
  private readonly ids = new Map<object, number>();
  private steps = 0;

  constructor(
    private readonly resolver: Resolver,
    private readonly maxSteps = MAX_STEPS,
  ) {}

  analyse(schemas: AllOf, made: readonly Json[][] = []): Analysis {
    const conjunction = conjunctionOf(schemas, this.resolver);
    this.steps += conjunction.all.length;
    if (this.steps > this.maxSteps && schemas[0]) {
      const limit = this.maxSteps.toLocaleString('en');
      fail(schemas[0], [], `The schemas combine in too many ways: ${limit} steps were not enough.`);
    }
    const choices = openChoices(conjunction, made, this.resolver);
    const shaping = conjunction.parts.filter((part) => hasAny(part, SHAPING_KEYWORDS)).map(({ node }) => node);
    const impliedKinds = impliedKindsOf(conjunction);
    const signature = `${impliedKinds & ~Kind.null}:${this.idsOf([...shaping, ...choices.map(({ list }) => list)])}`;
    return { schemas, made, conjunction, choices, impliedKinds, signature };
  }

  /** The outermost declared schema to which the rest adds nothing, if there is one. */
  sameTarget({ conjunction, signature }: Analysis): Target | undefined {
    return conjunction.targets.find((target) => target.isDeclared && this.signatureOf(target) === signature);
  }

  /** A text that stands for a set of objects. */
  idsOf(objects: readonly object[]): string {
    for (const object of objects) if (!this.ids.has(object)) this.ids.set(object, this.ids.size);
    const ids = objects.map((object) => this.ids.get(object));
    return ids.sort().join();
  }

  private signatureOf(target: Target): string {
    const signature = this.targetSignatures.get(target.node) ?? this.analyse([target]).signature;
    this.targetSignatures.set(target.node, signature);
    return signature;
  }
}

/** Strictly, `properties` without `type` allows a number too. Nobody means that. */
function impliedKindsOf({ kinds, parts, all }: Conjunction): number {
  if (kinds !== ALL_KINDS) return kinds & Kind.string && all.some(isBinary) ? kinds | Kind.bytes : kinds;
  const isObject = parts.some((part) => hasAny(part, ONLY_FOR_OBJECTS));
  const isArray = parts.some((part) => hasAny(part, ARRAY_KEYWORDS));
  return (isObject ? Kind.object : 0) | (isArray ? Kind.array : 0) || ALL_KINDS;
}
