import type { Call, Expression } from '../../syntax/nodes';
import { none } from '../../types/environment';
import { layout } from '../../types/layouts';
import { type Instance, type Type, instance, isBuiltin, membersOf, stringValue, unknown } from '../../types/model';
import { mapUnion, union, widen } from '../../types/unions';
import { infer } from '../expressions/infer';
import { iteratedType } from '../expressions/iteration';
import { qualifiedNameOf } from '../names/definitions';
import { sharedValueOf } from '../shapes/declarations';
import { entriesOfArguments, literalKeys } from '../shapes/entries';
import { layoutItemType, layoutOfEntries } from './displays';

/** Adds what typeshed cannot say of a call: the keys of the dict that it gives, or the type of the key that it reads. */
export function withKnownKeys(call: Call, type: Type): Type {
  const { callee, args } = call;
  const name = callee.kind === 'Attribute' ? callee.name : callee.kind === 'Name' ? callee.id : '';
  if (callee.kind === 'Attribute' && (name === 'get' || name === 'pop' || name === 'setdefault' || name === 'copy')) {
    const receiver = infer(callee.value);
    const hasLayout = membersOf(receiver).some((one) => one.kind === 'instance' && one.layout);
    return hasLayout
      ? mapUnion(receiver, (one) =>
          one.kind === 'instance' && one.layout ? (methodOfLayout(call, name, one) ?? type) : type,
        )
      : type;
  }
  if (type.kind !== 'instance' || type.layout) return type;
  const source = args[0]?.value;
  if (name === 'fromkeys' && source)
    return withKeysFrom(type, call, source, () => (args[1] ? infer(args[1].value) : none()));
  if (name === 'OrderedDict' && qualifiedNameOf(callee) === 'collections.OrderedDict') {
    return instance(type.cls, type.args, true, layoutOfEntries(call, entriesOfArguments(args)));
  }
  const [keys, values] =
    source?.kind === 'Call' && isBuiltin(type, 'dict') && qualifiedNameOf(source.callee) === 'builtins.zip'
      ? source.args
      : [];
  return keys && values ? withKeysFrom(type, call, keys.value, (index) => elementAt(values.value, index)) : type;
}

function methodOfLayout({ args: [key, fallback] }: Call, name: string, dict: Instance): Type | undefined {
  if (name === 'copy') return dict;
  const stored = key && layoutItemType(dict, key.value);
  if (!stored || !fallback) return stored;
  return union([stored, widen(infer(fallback.value)), unknown('mixed')]);
}

function elementAt(values: Expression, index: number): Type {
  const type = infer(values);
  const written =
    'elements' in values && !values.elements.some(({ kind }) => kind === 'Starred')
      ? values.elements[index]
      : undefined;
  if (written) return infer(written);
  return (
    (type.kind === 'tuple' && type.restIndex < 0 ? type.elements[index] : iteratedType(type, false)) ?? unknown('mixed')
  );
}

function withKeysFrom(dict: Instance, call: Call, keys: Expression, valueAt: (index: number) => Type): Type {
  const names = literalKeys(iteratedType(infer(keys), false) ?? unknown('error'));
  if (!names) return dict;
  const listed = sharedValueOf(keys);
  const written = 'elements' in listed ? listed.elements : [];
  const shape = layout(call, 'a list of keys', (builder) => {
    for (const [index, name] of names.entries()) {
      const declarations = written.filter((element) => stringValue(infer(element)) === name);
      builder.set({ name, type: () => valueAt(index), isRequired: true, declarations });
    }
  });
  return instance(dict.cls, dict.args, true, shape);
}
