// Keys that are likely because of how a dict was made, though no code is seen to put them in it.

import { entriesOfValue } from '../dictflow/entries';
import type { FlowNode } from '../dictflow/frames';
import type { SlotRef } from '../dictflow/links';
import { valuesAt } from '../dictflow/origins';
import { type Container, type Opaque, isDictValue } from '../dictflow/values';
import type { Slot } from '../facts/model';
import type { FileFacts } from '../facts/units';
import type { KeyGroup } from './key-groups';

export interface Hint {
  readonly name: string;
  readonly evidence: 'group' | 'option' | 'ingredient';
  readonly place: SlotRef;
}

export function hintsFor(values: readonly (Container | Opaque)[], { unit, names }: KeyGroup): Hint[] {
  const unseen = values.filter((value) => value.kind === 'opaque');
  const makers = unseen.map(({ origin }) => origin).filter(({ fact, isInModel }) => fact.kind === 'call' && !isInModel);
  const callees = makers.map(({ fact, frame }) => {
    const named = fact.kind === 'call' ? frame.unit.fact(fact.callee) : undefined;
    return (
      (fact.kind === 'call' ? fact.method : undefined) ?? (named && 'name' in named ? named.name : undefined) ?? ''
    );
  });
  if (callees.some((name) => /^(?:groupdict|match|fullmatch|search)$/.test(name))) return groupsIn(unit.owner);
  const mayBeOptions = unseen.length > 0 && ['options', 'opts', 'arguments', 'args'].some((name) => names.has(name));
  if (callees.includes('vars') || mayBeOptions) return optionsIn(unit.owner);
  return makers
    .filter((_, index) => !/^(?:get|post|put|patch|delete|request|pop)$/.test(callees[index] ?? ''))
    .flatMap(ingredientsOf);
}

function groupsIn(file: FileFacts): Hint[] {
  return file.unitsMentioning('P', 'any').flatMap((unit) =>
    unit.data.facts.flatMap((fact, slot) =>
      [...(fact.kind === 'text' ? fact.value.matchAll(/\(\?P<(\w+)>/g) : [])].map(({ 1: name = '' }): Hint => ({
        name,
        evidence: 'group',
        place: { unit, slot },
      })),
    ),
  );
}

/** By the rule of `argparse`: the `dest`, or else the first long flag, or else the first name. */
function optionsIn(file: FileFacts): Hint[] {
  return file.unitsMentioning('add_argument', 'attribute').flatMap((unit) =>
    unit.named('add_argument').flatMap((slot): Hint[] => {
      const fact = unit.fact(slot);
      const textOfSlot = (text: Slot | undefined): string | undefined => {
        const written = text === undefined ? undefined : unit.fact(text);
        return written?.kind === 'text' ? written.value : undefined;
      };
      const args = fact.kind === 'call' ? fact.args : [];
      const flags = args.filter(({ keyword }) => keyword === undefined).flatMap(({ value }) => textOfSlot(value) ?? []);
      const flag = flags.find((one) => one.startsWith('--')) ?? flags[0];
      const name =
        textOfSlot(args.find(({ keyword }) => textOfSlot(keyword) === 'dest')?.value) ??
        flag?.replace(/^-+/, '').replaceAll('-', '_');
      return name === undefined ? [] : [{ name, evidence: 'option', place: { unit, slot } }];
    }),
  );
}

/** Following the arguments of a call is worth only a few steps. */
const BUDGET_FOR_INGREDIENTS = 200;

/** `merge(DEFAULTS, given)` and `Form(fields={…}).data` mostly have the keys that went in. A request's reply has not. */
function ingredientsOf(call: FlowNode): Hint[] {
  const hints: Hint[] = [];
  for (const { value } of call.fact.kind === 'call' ? call.fact.args : []) {
    valuesAt(call.at(value)).each((given) => {
      if (!isDictValue(given)) return;
      entriesOfValue(given).each(({ text }) => {
        if (text?.origin)
          hints.push({
            name: text.value,
            evidence: 'ingredient',
            place: { unit: text.origin.frame.unit, slot: text.origin.slot },
          });
      });
    });
  }
  call.frame.solver.run(BUDGET_FOR_INGREDIENTS);
  return [...hints];
}
