/** `oneOf` and `anyOf`. Types cannot say "exactly one", so both are a union. */
import type { Json } from '../readers/json';
import { ARRAY_KEYWORDS, CHOICE_KEYWORDS, hasAny, type Conjunction } from './conjunction';
import { isBinary, listAt, schemaListAt } from './keywords';
import { REFERENCE_KEYWORDS, type Resolver } from './resolver';
import type { Schema } from './schema';

export interface Choice {
  readonly owner: Schema;
  /** The list as it stands in the document, which is the choice's identity. */
  readonly list: Json[];
  readonly branches: readonly Schema[];
  /** Whether a value may match several branches: it may with `anyOf`, unless a discriminator picks one. */
  readonly mayOverlap: boolean;
}

const TYPE_KEYWORDS = [
  ...REFERENCE_KEYWORDS,
  ...CHOICE_KEYWORDS,
  ...ARRAY_KEYWORDS,
  'allOf',
  'type',
  'enum',
  'const',
  'properties',
  'additionalProperties',
  'patternProperties',
];

/** The choices of a conjunction that bear on its type and are still to be made. */
export function openChoices({ parts, all }: Conjunction, made: readonly Json[][], resolver: Resolver): Choice[] {
  const choices: Choice[] = [];
  for (const owner of parts) {
    for (const keyword of CHOICE_KEYWORDS) {
      const list = listAt(owner, keyword);
      if (!list || made.includes(list)) continue;
      const branches = schemaListAt(owner, keyword);
      // Branches that only say which keys are required would give many copies of one class.
      if (!branches.some((branch) => hasAny(branch, TYPE_KEYWORDS) || isBinary(branch))) continue;
      // Pet is one of Cat and Dog, and Cat is all of Pet and more: for a Cat, the choice is made.
      const chosen = new Set(branches.map((branch) => resolver.follow(branch, '$ref')?.node));
      const mayOverlap = keyword === 'anyOf' && !owner.node.has('discriminator');
      if (!all.some(({ node }) => chosen.has(node))) choices.push({ owner, list, branches, mayOverlap });
    }
  }
  return choices;
}
