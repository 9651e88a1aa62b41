// The arguments of a call on a table, by parameter. A subscript and an assignment to an attribute count as calls.

import { booleanOf } from '../../checker/annotations/variables';
import type { Argument, Expression } from '../../syntax/nodes';
import { accessOf } from '../../syntax/walk';
import type { TableMethod } from './library';

/** Attributes through which a table is indexed or drawn. `df.loc[…]` is the method `loc.__getitem__` of `df`. */
export const ACCESSORS = /^(?:i?loc|at|plot)$/;

const SUBSCRIPT_METHODS = { read: '__getitem__', write: '__setitem__', remove: '__delitem__' } as const;

export function methodCalledBy(node: Expression): { receiver: Expression; name: string } | undefined {
  const on = (base: Expression, name: string): { receiver: Expression; name: string } =>
    base.kind === 'Attribute' && ACCESSORS.test(base.name)
      ? { receiver: base.value, name: `${base.name}.${name}` }
      : { receiver: base, name };
  if (node.kind === 'Call')
    return node.callee.kind === 'Attribute' ? on(node.callee.value, node.callee.name) : undefined;
  if (node.kind === 'Attribute') return { receiver: node.value, name: `${node.name}=` };
  if (node.kind !== 'Subscript') return undefined;
  return on(node.value, SUBSCRIPT_METHODS[node.parent?.kind === 'AugmentedAssign' ? 'read' : accessOf(node)]);
}

export class CallArguments {
  /** The positional arguments that no parameter takes. */
  readonly rest: Expression[] = [];
  /** The keyword arguments that no parameter takes. */
  readonly keywords: Argument[] = [];
  /** It has a `*` or a `**`, which may stand for any argument. */
  readonly isUnpacked: boolean;
  private readonly named = new Map<string, Expression>();
  private readonly parameters = new Map<Expression, string>();

  constructor(node: Expression, { parameters = '', ownKeywords = [] }: TableMethod) {
    const names = parameters.split(' ').flatMap((name) => (name ? [name.split('/')] : []));
    const args = node.kind === 'Call' ? node.args : [];
    this.isUnpacked = args.some(({ stars }) => stars > 0);
    for (const [position, value] of positionalOf(node).entries()) {
      const name = names[position]?.[0];
      if (name === undefined) this.rest.push(value);
      this.set(name ?? '*', value);
    }
    for (const argument of args) {
      const { name, value } = argument;
      if (name === undefined) continue;
      const own = names.find((spellings) => spellings.includes(name))?.[0];
      if (own === undefined && !ownKeywords.includes(name)) this.keywords.push(argument);
      this.set(own ?? name, value);
    }
    if (node.kind !== 'Call' && node.parent?.kind === 'Assign' && node.parent.value !== node)
      this.named.set('value', node.parent.value);
  }

  /** `None` counts as not given. */
  get(name: string): Expression | undefined {
    const value = this.written(name);
    return value?.kind === 'Constant' && value.value === 'None' ? undefined : value;
  }

  written(name: string): Expression | undefined {
    return this.named.get(name);
  }

  has(...names: string[]): boolean {
    return names.some((name) => this.get(name) !== undefined);
  }

  /** Nothing if it is given, but not as `True` or `False`. */
  flag(name: string, fallback: boolean): boolean | undefined {
    return this.has(name) ? booleanOf(this.get(name)) : fallback;
  }

  /** A string or a number that is written in place. Nothing if it is given in another way. */
  word(name: string, fallback: string): string | undefined {
    const value = this.get(name);
    if (!value) return fallback;
    return value.kind === 'String' ? value.value : value.kind === 'Number' ? value.text : undefined;
  }

  get axis(): 'rows' | 'columns' | undefined {
    const word = this.word('axis', '0');
    return word === undefined ? undefined : word === '1' || word === 'columns' ? 'columns' : 'rows';
  }

  parameterOf(value: Expression): string | undefined {
    return this.parameters.get(value);
  }

  private set(name: string, value: Expression): void {
    this.named.set(name, value);
    this.parameters.set(value, name);
  }
}

function positionalOf(node: Expression): readonly Expression[] {
  if (node.kind === 'Subscript') return node.index.kind === 'Tuple' ? node.index.elements : [node.index];
  const args = node.kind === 'Call' ? node.args : [];
  return args.filter(({ name, stars }) => name === undefined && stars === 0).map(({ value }) => value);
}
