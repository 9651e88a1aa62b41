/** What a library passes to a function that it is given, and wants back from it, where a source knows. */

import type { Signature } from '../types/model';
import { wantedBySources } from './outside';
import { usesOfValue } from './uses';
import type { Closure } from './values';
import type { Cell } from './worklist';

export function wantedSignatures(closure: Closure): Cell<Signature> {
  const { solver } = closure.origin.frame;
  return solver.once(closure, 'wanted signatures', () =>
    solver.cell<Signature>(({ add }) =>
      usesOfValue(closure).each((use) => {
        const { at: call } = use;
        if (use.kind !== 'escape' || use.isNested || !use.argument || call.fact.kind !== 'call') return;
        const position = call.fact.args.indexOf(use.argument);
        call.targets?.each((target) => {
          const wanted = target.kind === 'library' ? wantedBySources(call, target.callee, position) : undefined;
          if (wanted?.kind === 'function') wanted.signatures.forEach(add);
        });
      }),
    ),
  );
}
