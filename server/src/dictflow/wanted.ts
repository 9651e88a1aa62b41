/** Forward to the code that takes a dict in: the types that are expected of it, and the keys that are asked of it. */

import { expectedTypeOf } from '../checker/expressions/context';
import { enter } from '../checker/session';
import type { ContainerMethod } from '../facts/methods';
import type { CallArgumentFact } from '../facts/model';
import { involvesShape } from '../types/mismatch';
import type { Type } from '../types/model';
import { someType } from '../types/substitution';
import { filterUnion } from '../types/unions';
import { eachKeyAt } from './entries';
import type { FlowNode } from './frames';
import { wantedBySources } from './outside';
import { expressionAt, itemTypeOf } from './typed';
import { usesOfValue } from './uses';
import { type Container, type Opaque, isDictValue } from './values';
import type { Cell } from './worklist';

/** A type that is expected of a container around a container around a dict is followed this far in. */
const MAX_WANTED_DEPTH = 4;

/** The types that annotations and libraries expect of a value, wherever it goes. */
export function wantedTypes(value: Container | Opaque, depth = 0): Cell<Type> {
  const { solver } = value.origin.frame;
  return solver.once(value, `wanted ${depth}`, () =>
    solver.cell<Type>(({ add }) =>
      usesOfValue(value).each((use) => {
        if (use.isNested) return;
        const type =
          use.kind === 'declared'
            ? use.type
            : use.kind === 'escape'
              ? (use.wanted ?? expectedByLibrary(use.at, use.argument))
              : undefined;
        if (type && wantsKeys(type)) add(type);
        if (use.kind !== 'stored' || depth >= MAX_WANTED_DEPTH) return;
        wantedTypes(use.container, depth + 1).each((outer) => {
          enter(value.origin.file);
          add(itemTypeOf(filterUnion(outer, wantsKeys), use.key));
        });
      }),
    ),
  );
}

function wantsKeys(type: Type): boolean {
  return involvesShape(type) || someType(type, (part) => part.kind === 'instance' && part.layout !== undefined);
}

function expectedByLibrary(call: FlowNode, argument: CallArgumentFact | undefined): Type | undefined {
  const position = argument && call.fact.kind === 'call' ? call.fact.args.indexOf(argument) : -1;
  for (const target of position < 0 ? [] : (call.targets?.items ?? [])) {
    const wanted = target.kind === 'library' ? wantedBySources(call, target.callee, position) : undefined;
    if (wanted) return wanted;
  }
  const isTyped = [...(call.targets?.items ?? [])].some((target) => target.kind === 'library' && target.callee?.type);
  const node = argument && isTyped && !call.isInModel && call.fact.kind === 'call' ? expressionAt(call) : undefined;
  const written =
    node?.kind === 'Call' && call.fact.kind === 'call' && argument
      ? node.args[call.fact.args.indexOf(argument)]
      : undefined;
  return written && expectedTypeOf(written.value);
}

/** A key that the code asks of a dict. */
export interface AskedKey {
  readonly name: string;
  /** The string that spells it, or the parameter that it is unpacked into. */
  readonly at: FlowNode;
  readonly method: ContainerMethod | undefined;
}

/** The keys that are read, tested or written on a dict or on its copies, and the parameters that it is unpacked into. */
export function askedKeys(dict: Container | Opaque): Cell<AskedKey> {
  const { solver } = dict.origin.frame;
  return solver.once(dict, 'asked', () =>
    solver.cell<AskedKey>(({ add }) =>
      usesOfValue(dict).each((use) => {
        if (use.kind === 'copy' && isDictValue(use.into)) askedKeys(use.into).each(add);
        if (use.kind !== 'access') return;
        const { method, keySlot, key, target } = use;
        if (typeof key === 'string' && target) add({ name: key, at: target, method: undefined });
        else if (keySlot && method.access)
          eachKeyAt(keySlot, 'read', (name, text) => {
            if (typeof name === 'string' && text?.origin) add({ name, at: text.origin, method });
          });
      }),
    ),
  );
}
