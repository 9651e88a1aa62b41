// Keys that are likely because of how a dict was made, though no code is seen to put them in it.
import { fileOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import type { Call, Expression } from '../../syntax/nodes';
import { type Type, membersOf } from '../../types/model';
import { keysOf, shapesOf } from '../../types/shapes';
import { infer } from '../expressions/infer';
import { textOf } from '../names/definitions';
import { declarationOf, plainValueOf } from './plain-values';

/** A key, and a place that names it. */
export interface NamedKey {
  readonly name: string;
  readonly file: SourceFile;
  readonly offset: number;
}

export interface Hint extends NamedKey {
  readonly evidence: 'group' | 'option' | 'ingredient';
}

/** `a.b.c`, where `a` may itself stand for `x.y`. */
const MAX_OWNERS = 4;

export function hintsOf(dict: Expression, type: Type): Hint[] {
  const file = fileOf(dict);
  const value = plainValueOf(dict);
  const callee = value.kind === 'Call' ? textOf(value.callee) : '';
  const isMatch = membersOf(type).some((one) => one.kind === 'instance' && one.cls.fullName === 're.Match');
  if (isMatch || /\.(?:groupdict|match|fullmatch|search)$/.test(callee)) return groupsIn(file);
  if (callee === 'vars' || mayHoldOptions(dict)) return optionsIn(file);
  const maker = makerOf(value);
  return maker ? ingredientsOf(maker) : [];
}

function groupsIn(file: SourceFile): Hint[] {
  return [...file.text.matchAll(/\(\?P<(\w+)>/g)].map(({ 1: name = '', index: offset }) => ({
    name,
    file,
    offset,
    evidence: 'group',
  }));
}

/** As in `main(**vars(arguments))`. */
function mayHoldOptions(dict: Expression): boolean {
  const parameter = dict.kind === 'Name' ? declarationOf(dict)?.parent : undefined;
  return parameter?.kind === 'Parameter' && /^(?:options|opts|arguments|args)$/.test(parameter.name.id);
}

/** By the rule of `argparse`: the `dest`, or else the first long flag, or else the first name. */
function optionsIn(file: SourceFile): Hint[] {
  return [...file.text.matchAll(/\.add_argument\(((?:(?!\.add_argument\()[^]){0,600})/g)].flatMap(
    ({ 1: written = '', index: offset }) => {
      const [, dest] = /\bdest=["'](\w+)/.exec(written) ?? [];
      const [, flag] = /^\s*(?:["']-\w["'],\s*)?["']-*([\w-]+)/.exec(written) ?? [];
      const name = dest ?? flag?.replaceAll('-', '_');
      return name === undefined ? [] : [{ name, file, offset, evidence: 'option' } as const];
    },
  );
}

/** The call that gave the dict, or the object whose attribute it is. */
function makerOf(dict: Expression): Call | undefined {
  let value = dict;
  for (let count = 0; count < MAX_OWNERS && value.kind === 'Attribute'; count++) value = plainValueOf(value.value);
  return value.kind === 'Call' ? value : undefined;
}

/** `merge(DEFAULTS, given)` and `Form(fields={…}).data` mostly have the keys that went in. A request's reply has not. */
function ingredientsOf({ callee, args }: Call): Hint[] {
  if (/(?:^|\.)(?:get|post|put|patch|delete|request|pop)$/.test(textOf(callee))) return [];
  const keys = args.flatMap(({ value }) => shapesOf(infer(value))).flatMap((shape) => [...keysOf(shape).values()]);
  return keys.flatMap(({ name, declarations: [node] }) =>
    node ? [{ name, file: fileOf(node), offset: node.start, evidence: 'ingredient' } as const] : [],
  );
}
