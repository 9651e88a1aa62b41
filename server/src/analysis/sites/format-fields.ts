import { fileOf } from '../../binder/scope';
import { infer } from '../../checker/expressions/infer';
import type { Call, Expression, StringLiteral } from '../../syntax/nodes';
import type { Shape } from '../../types/model';
import { declaredShapesOf, keysOf } from '../../types/shapes';
import { type KeySite, NO_SIBLINGS, type Subject } from './key-site';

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
  const sites: KeySite[] = [];
  /** Gives what the key's value is. */
  const add = (name: string, start: number, { nodes, path, shapes }: Holder): Holder => {
    const spelt = { spelling: 'field', node: template, name, start, end: start + name.length } as const;
    const subject: Subject = { kind: 'value', nodes, path };
    if (nodes.length > 0)
      sites.push({ ...spelt, form: 'format', access: 'read', shapes, siblings: NO_SIBLINGS, subject });
    return {
      nodes,
      path: [...path, name],
      shapes: shapes.flatMap((shape) => keysOf(shape).get(name)?.type() ?? []).flatMap(declaredShapesOf),
    };
  };
  let automatic = 0;
  for (const match of fileOf(template)
    .text.slice(contentStart, contentEnd)
    .matchAll(call ? BRACE_FIELD : PERCENT_FIELD)) {
    const [, head, path = ''] = match;
    if (head === undefined) continue;
    const start = contentStart + match.index + (call ? 1 : 2);
    const given = call && !isMap ? argumentOfField(call, head === '' ? String(automatic++) : head) : undefined;
    let holder = given || /^\d+$/.test(head) ? holderOf(given ? [given] : []) : add(head, start, holderOf(mappings));
    for (const { 1: name = '', index } of path.matchAll(/\[([^\]]*)/g))
      holder = add(name, start + head.length + index + 1, holder);
  }
  return sites;
}

/** What a field's key is looked up in: what lies under a path of keys in some expressions. */
interface Holder {
  readonly nodes: readonly Expression[];
  readonly path: readonly string[];
  readonly shapes: readonly Shape[];
}

function holderOf(nodes: readonly Expression[]): Holder {
  return { nodes, path: [], shapes: nodes.flatMap((node) => declaredShapesOf(infer(node))) };
}

/** Where a template's text names a key: as a field of its own, or in brackets after one. */
export function fieldsNamed(
  template: string,
  name: string,
  isPercent: boolean,
): { readonly at: number; readonly isHead: boolean }[] {
  return [...template.matchAll(isPercent ? PERCENT_FIELD : BRACE_FIELD)].flatMap(({ 1: head, 2: path = '', index }) => {
    const start = index + (isPercent ? 2 : 1);
    const parts = [...path.matchAll(/\[([^\]]*)/g)].filter((part) => part[1] === name);
    const inner = parts.map((part) => ({ at: start + (head?.length ?? 0) + part.index + 1, isHead: false }));
    return head === name ? [{ at: start, isHead: true }, ...inner] : inner;
  });
}

/** Nothing if the call has no such argument. */
function argumentOfField({ args }: Call, field: string): Expression | undefined {
  const positional = args.filter(({ name, stars }) => name === undefined && stars === 0);
  const argument = /^\d+$/.test(field) ? positional[Number(field)] : args.find(({ name }) => name === field);
  return argument?.value;
}
