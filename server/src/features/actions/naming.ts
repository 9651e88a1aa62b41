/** Names for the classes that actions write. */
import { classOfMethod } from '../../binder/scope';
import type { Operator } from '../../analysis';
import { className, pascalCase } from '../../generate/names';
import type { FunctionDef } from '../../syntax/nodes';
import type { Place } from './source/place';

/** Past this many keys, a name that lists them is too long to use. */
const MAX_KEYS_IN_NAME = 2;

const LEADING_VERB = /^_*(?:get|make|build|create|load|read|fetch|parse|compute|find|generate|iter|to|as)_(?=.)/;
const SAYS_NOTHING = /^_*(?:dict|asdict|todict|json|data|serialize|dump)_*$/;

/** The first of the hints that is free, or else the last with a number. From then on it is taken. */
export function claimName(place: Place, ...hints: string[]): string {
  const taken = { has: (name: string) => place.isTaken(name) || place.patch.importers.names.has(name) };
  const name =
    hints.map((hint) => className(hint, new Set())).find((one) => !taken.has(one)) ??
    className(hints.at(-1) ?? '', taken);
  place.patch.newNames.add(name);
  return name;
}

/** `load_user` gives a `user`, and `Order.to_dict` an `Order`. */
export function resultHint(fn: FunctionDef): string {
  const noun = fn.name.id.replace(LEADING_VERB, '');
  const owner = classOfMethod(fn);
  return SAYS_NOTHING.test(noun) && owner ? owner.name.id : noun;
}

/** The word that a variable or an attribute gives its class. A constant's capitals are no part of it. */
export function variableHint(name: string): string {
  return /\p{Ll}/u.test(name) ? name : name.toLowerCase();
}

export interface NamedStep {
  readonly operator: Operator;
  readonly keys: readonly string[];
}

export function derivedName(place: Place, sourceName: string, steps: readonly NamedStep[]): string {
  const name = steps.reduce(
    (inner, { operator, keys }) => {
      const listed = keys.length <= MAX_KEYS_IN_NAME ? keys.map(pascalCase).join('And') : '';
      if (operator === 'Pick') return inner + (listed || 'Subset');
      if (operator === 'Omit') return inner + (listed ? `Without${listed}` : 'Subset');
      return operator === 'Fields' ? `${inner}Dict` : operator + inner;
    },
    sourceName.replace(/.*\./, ''),
  );
  return claimName(place, name);
}
