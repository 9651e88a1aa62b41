/** Names for a family's class, from what the code calls its dicts. */
import type { Annotatable } from '../../analysis/annotating/sketch';
import { classOfMethod, fileOf } from '../../binder/scope';
import { elementName, pascalCase } from '../../generate/names';
import type { FunctionDef, Node } from '../../syntax/nodes';
import { enclosing, lastNameOf } from '../../syntax/walk';
import { resultHint, variableHint } from '../actions/naming';
import { targetOf } from '../actions/source/annotations';
import type { Target } from './families';

/** Names that do not say what a dict is, with the word that each adds to the name of the code around it. */
const VAGUE_NAMES: readonly (readonly [RegExp, string | undefined])[] = [
  [/^(?:\w{0,2}|Ret(?:val)?|Res(?:ult)?s?|Out(?:put)?|Obj|Tmp|Val(?:ue)?|Dct|Dict)$/, 'Result'],
  [/^(?:Data|Info|Item|Entry|Args|Kwargs|Params|Opts|Options|Details|Default|Value)$/, undefined],
];

/** The best first. */
export function namesFor(targets: readonly Target[]): string[] {
  const hints = targets.map((target) => {
    const { node, sketch, records } = target;
    const whole = pascalCase(variableHint(wordFor(node)));
    const stem = sketch.dicts === records ? whole : elementName(whole);
    const vague = VAGUE_NAMES.find(([pattern]) => pattern.test(stem.replace(/(?<=.)Item$/, '')));
    const context = pascalCase(contextOf(node));
    const word = sketch.dicts === records ? (vague?.[1] ?? stem) : vague?.[1] ? 'Item' : stem;
    const qualified = context.endsWith(word) ? context : context + word;
    const isVerb = node.kind === 'FunctionDef' && sketch.dicts === records && isNamedAsAction(node);
    const rank = vague ? 2 : Number(isVerb);
    return { rank, names: vague ? [qualified] : isVerb ? [`${stem}Result`] : [stem, `${stem}Dict`, qualified] };
  });
  return hints.sort((a, b) => a.rank - b.rank).flatMap(({ names }) => names);
}

/** For dicts that only lie under a key of another class. */
export function nestedNames(key: string, owner: string): string[] {
  const stem = pascalCase(variableHint(key));
  return VAGUE_NAMES.some(([pattern]) => pattern.test(stem)) ? [owner + stem] : [stem, owner + stem];
}

/** `check_disk` does not give a `CheckDisk`, as `load_user` gives a `User`. */
function isNamedAsAction(fn: FunctionDef): boolean {
  const isProperty = fn.decorators.some((one) => lastNameOf(one).endsWith('property'));
  return !isProperty && resultHint(fn) === fn.name.id && !fn.name.id.includes('result');
}

function wordFor(node: Annotatable): string {
  if (node.kind === 'FunctionDef') return resultHint(node);
  return node.kind === 'Parameter' ? node.name.id : lastNameOf(targetOf(node));
}

/** The function, the class or the module that a node belongs to. */
function contextOf(node: Node): string {
  const fn: FunctionDef | undefined = node.kind === 'FunctionDef' ? node : enclosing(node, 'FunctionDef');
  const module = fileOf(node).moduleName.replace(/.*\./, '');
  if (!fn) return module;
  const saysLittle = fn === node || /^(?:__\w+__|main|run)$/.test(fn.name.id);
  return saysLittle ? (classOfMethod(fn)?.name.id ?? module) : resultHint(fn);
}
