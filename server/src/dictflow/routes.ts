/** Which argument of a call goes to which parameter. Both directions of the flow read it. */

import type { CallArgumentFact } from '../facts/model';
import { textAt } from './frames';
import type { Invocation, ItemKey } from './values';

export type Route = { readonly argument: CallArgumentFact; readonly parameter: number } & (
  | { readonly kind: 'whole' }
  /** The parameter gets one item of an unpacked argument. */
  | { readonly kind: 'item'; readonly key: ItemKey }
  /** The argument becomes one item of `*args` or `**kwargs`. */
  | { readonly kind: 'packed'; readonly key: ItemKey }
  /** The items of an unpacked argument go on into `*args` or `**kwargs`. */
  | { readonly kind: 'forwarded'; readonly moved: (key: ItemKey) => ItemKey | false }
);

/** A function that passes itself one more argument each time must stop counting. */
const MAX_POSITION = 16;

export function routesOf(invocation: Invocation): readonly Route[] {
  return invocation.call.frame.solver.once(invocation, 'routes', () => matchRoutes(invocation));
}

function matchRoutes({ closure, call, receiver, args }: Invocation): Route[] {
  const parameters = closure.unit.data.functions[closure.index]?.parameters ?? [];
  const count = parameters.filter(({ form }) => form === 'positional-only' || form === 'standard').length;
  const [packed, keywords] = (['args', 'kwargs'] as const).map((wanted) =>
    parameters.findIndex(({ form }) => form === wanted),
  ) as [number, number];
  const keywordOf = ({ keyword }: CallArgumentFact): string | undefined =>
    keyword === undefined ? undefined : textAt(call.at(keyword)).value;
  const indexOf = (name: ItemKey): number =>
    parameters.findIndex((one) => one.name === name && (one.form === 'standard' || one.form === 'keyword-only'));
  const byKeyword = new Set(args.map((argument) => indexOf(keywordOf(argument))));
  const routes: Route[] = [];
  let position = receiver ? 1 : 0;
  // After a `*`, an argument may be at this position or at any later one.
  let isExact = true;

  for (const argument of args.filter(({ keyword, stars }) => keyword === undefined && stars !== 2)) {
    const isStar = argument.stars === 1;
    const last = isExact && !isStar ? Math.min(position + 1, count) : count;
    for (let parameter = position; parameter < last; parameter++) {
      if (byKeyword.has(parameter)) continue;
      routes.push(
        isStar
          ? { kind: 'item', argument, parameter, key: isExact ? parameter - position : undefined }
          : { kind: 'whole', argument, parameter },
      );
    }
    const shift = isExact ? position - count : undefined;
    if (packed >= 0 && isStar)
      routes.push({ kind: 'forwarded', argument, parameter: packed, moved: (key) => shifted(key, shift) });
    else if (packed >= 0 && (shift ?? 0) >= 0) routes.push({ kind: 'packed', argument, parameter: packed, key: shift });
    if (isStar) isExact = false;
    else position++;
  }
  for (const argument of args) {
    const name = keywordOf(argument);
    if (name !== undefined && indexOf(name) >= 0) routes.push({ kind: 'whole', argument, parameter: indexOf(name) });
    else if (name !== undefined && keywords >= 0)
      routes.push({ kind: 'packed', argument, parameter: keywords, key: name });
    if (argument.stars !== 2) continue;
    for (const [parameter, { name: key, form }] of parameters.entries()) {
      const isOpen = (form === 'standard' && parameter >= position) || form === 'keyword-only';
      if (isOpen && !byKeyword.has(parameter)) routes.push({ kind: 'item', argument, parameter, key });
    }
    if (keywords >= 0)
      routes.push({ kind: 'forwarded', argument, parameter: keywords, moved: (key) => indexOf(key) < 0 && key });
  }
  return routes;
}

function shifted(key: ItemKey, shift: number | undefined): ItemKey | false {
  if (typeof key !== 'number' || shift === undefined || key + shift > MAX_POSITION) return undefined;
  return key + shift >= 0 && key + shift;
}
