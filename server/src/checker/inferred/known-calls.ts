import type { Call, Expression } from '../../syntax/nodes';
import { lastNameOf } from '../../syntax/walk';
import { none } from '../../types/environment';
import { type Instance, type Type, instance, isBuiltin, membersOf, unknown } from '../../types/model';
import { mapUnion, union, widen } from '../../types/unions';
import { infer } from '../expressions/infer';
import { iteratedType } from '../expressions/iteration';
import { qualifiedNameOf } from '../names/definitions';
import { entriesOfArguments, writtenEntries } from '../shapes/entries';
import { layoutItemType, layoutOfEntries } from './displays';
import { withKeysFrom } from './listed-keys';

const KEYED_METHODS = new Set(['get', 'pop', 'setdefault', 'copy']);

/** Adds what typeshed cannot say of a call: the keys of the dict that it gives, or the type of the key that it reads. */
export function withKnownKeys(call: Call, type: Type): Type {
  const { callee } = call;
  const name = lastNameOf(callee);
  if (callee.kind === 'Attribute' && KEYED_METHODS.has(name)) {
    const receiver = infer(callee.value);
    if (!membersOf(receiver).some(hasLayout)) return type;
    return mapUnion(receiver, (one) => (hasLayout(one) ? methodOfLayout(call, name, one) : undefined) ?? type);
  }
  const built = type.kind === 'instance' && !type.layout ? builtDict(call, name, type) : undefined;
  return built ?? type;
}

function hasLayout(type: Type): type is Instance {
  return type.kind === 'instance' && type.layout !== undefined;
}

function methodOfLayout({ args: [key, fallback] }: Call, name: string, dict: Instance): Type | undefined {
  if (name === 'copy') return dict;
  const stored = key && layoutItemType(dict, key.value);
  if (!stored || !fallback) return stored;
  return union([stored, widen(infer(fallback.value)), unknown('mixed')]);
}

/** `dict.fromkeys(…)`, `OrderedDict(…)` and `dict(zip(…))`. */
function builtDict(call: Call, name: string, dict: Instance): Type | undefined {
  const [source, second] = call.args.map(({ value }) => value);
  if (name === 'fromkeys' && source) return withKeysFrom(dict, call, source, () => (second ? infer(second) : none()));
  const isSpelt = call.args.every(({ name: keyword, value }) => keyword !== undefined || writtenEntries(value));
  if (name === 'OrderedDict' && isSpelt && qualifiedNameOf(call.callee) === 'collections.OrderedDict')
    return instance(dict.cls, dict.args, true, layoutOfEntries(call, entriesOfArguments(call.args)));
  const isZip = name === 'dict' && source?.kind === 'Call' && qualifiedNameOf(source.callee) === 'builtins.zip';
  const [keys, values] = isZip && isBuiltin(dict, 'dict') ? source.args : [];
  return keys && values && withKeysFrom(dict, call, keys.value, (index) => elementAt(values.value, index));
}

function elementAt(values: Expression, index: number): Type {
  const isSpelt = 'elements' in values && !values.elements.some(({ kind }) => kind === 'Starred');
  const written = isSpelt ? values.elements[index] : undefined;
  if (written) return infer(written);
  const type = infer(values);
  const element = type.kind === 'tuple' && type.restIndex < 0 ? type.elements[index] : iteratedType(type, false);
  return element ?? unknown('mixed');
}
