import { fileOf } from '../../binder/scope';
import type { Call, StringLiteral } from '../../syntax/nodes';
import type { Shape } from '../../types/model';
import { keysOf, shapesOf } from '../../types/shapes';
import { infer } from '../expressions/infer';
import { type KeySite, NO_SIBLINGS } from './key-site';

/** The first name of a field, and its `[key]` parts, of which the last may still be open. */
const BRACE_FIELD = /\{\{|\{([^{}.[:!\s"'\\]*)((?:\[[^\]{}"'\\]*\]?)*)/g;
const PERCENT_FIELD = /%%|%\(([^()\s"'\\]*)/g;

/** The fields of `"{a}".format(**d)`, `"{a}".format_map(d)`, `"{0[a]}".format(d)` and `"%(a)s" % d`. */
export function formatSites(template: StringLiteral): KeySite[] {
  const { parent, contentStart, contentEnd } = template;
  const method = parent?.kind === 'Attribute' && /^format(?:_map)?$/.test(parent.name) ? parent : undefined;
  const call = method?.parent?.kind === 'Call' && method.parent.callee === method ? method.parent : undefined;
  const operand =
    parent?.kind === 'Binary' && parent.operator === '%' && parent.left === template ? parent.right : undefined;
  if (!call && !operand) return [];
  const isMap = method?.name === 'format_map';
  const mappings = operand
    ? [operand]
    : (call?.args ?? []).filter(({ stars }) => stars === (isMap ? 0 : 2)).map(({ value }) => value);
  const named = mappings.flatMap((mapping) => shapesOf(infer(mapping)));

  const sites: KeySite[] = [];
  /** Gives the shapes of the key's value. */
  const add = (name: string, start: number, shapes: readonly Shape[]): Shape[] => {
    const spelt = { spelling: 'field', node: template, name, start, end: start + name.length } as const;
    if (shapes.length > 0) sites.push({ ...spelt, form: 'format', access: 'read', shapes, siblings: NO_SIBLINGS });
    return shapes.flatMap((shape) => keysOf(shape).get(name)?.type() ?? []).flatMap(shapesOf);
  };
  let automatic = 0;
  for (const match of fileOf(template)
    .text.slice(contentStart, contentEnd)
    .matchAll(call ? BRACE_FIELD : PERCENT_FIELD)) {
    const [, head, path = ''] = match;
    if (head === undefined) continue;
    const start = contentStart + match.index + (call ? 1 : 2);
    const given = call && !isMap ? shapesOfArgument(call, head === '' ? String(automatic++) : head) : undefined;
    let shapes = given ?? (/^\d+$/.test(head) ? [] : add(head, start, named));
    for (const { 1: name = '', index } of path.matchAll(/\[([^\]]*)/g))
      shapes = add(name, start + head.length + index + 1, shapes);
  }
  return sites;
}

/** Nothing if the call has no such argument. */
function shapesOfArgument({ args }: Call, field: string): Shape[] | undefined {
  const positional = args.filter(({ name, stars }) => name === undefined && stars === 0);
  const argument = /^\d+$/.test(field) ? positional[Number(field)] : args.find(({ name }) => name === field);
  return argument && shapesOf(infer(argument.value));
}
