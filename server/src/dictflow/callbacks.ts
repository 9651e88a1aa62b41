/** What a library passes to a function that it is given, and wants back from it, where a source knows. */

import type { Signature } from '../types/model';
import { wantedBySources } from './outside';
import type { ValueUse } from './values';

/** A library that calls a function in a known way. */
export interface LibraryCaller {
  readonly signature: Signature;
}

/** For the use of a function as an argument. */
export function libraryCallerBy(use: ValueUse): LibraryCaller | undefined {
  const { at: call } = use;
  if (use.kind !== 'escape' || use.isNested || !use.argument || call.fact.kind !== 'call') return undefined;
  const position = call.fact.args.indexOf(use.argument);
  for (const target of call.targets?.items ?? []) {
    const wanted = target.kind === 'library' ? wantedBySources(call, target.callee, position) : undefined;
    const signature = wanted?.kind === 'function' ? wanted.signatures[0] : undefined;
    if (signature) return { signature };
  }
  return undefined;
}
