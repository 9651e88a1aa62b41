// Keyword arguments that are keys.
import { specialFormOf } from '../../checker/annotations/type-names';
import { callResultOf } from '../../checker/calls/call';
import { specialMethodOf } from '../../checker/classes/attributes';
import { constructorOf } from '../../checker/classes/constructors';
import { infer } from '../../checker/expressions/infer';
import { qualifiedNameOf } from '../../checker/names/definitions';
import { TYPEDDICT_OPTIONS, functionalShape } from '../../checker/shapes/declarations';
import { entriesOfArguments, isDictCall } from '../../checker/shapes/entries';
import type { Argument, Call } from '../../syntax/nodes';
import { type Shape, type Signature, type Type, membersOf, shapeOf } from '../../types/model';
import { declaredShapesOf, shapesOf } from '../../types/shapes';
import { takesKeyword, unpackedKeywordsOf } from '../../types/signatures';
import { buildingOf, builtBy, placeIn } from './displays';
import { type KeyPlace, type Subject, placeOn, placeWith } from './key-site';

/** The place of a keyword of the call, or of one more. */
export function keywordPlace(call: Call, argument: Argument | undefined, isTyping = false): KeyPlace | undefined {
  const { callee, args } = call;
  if (specialFormOf(callee) === 'TypedDict') {
    const isKey = argument?.name !== undefined && !TYPEDDICT_OPTIONS.has(argument.name);
    return isKey ? placeWith('declaration', 'declare', [shapeOf(functionalShape(call))]) : undefined;
  }
  // In `dict(a‸)` the word is not yet a keyword, and so the call not yet a display.
  const isBareWord =
    isTyping && args.length === 1 && args[0] === argument && qualifiedNameOf(callee) === 'builtins.dict';
  if (isBareWord || isDictCall(call)) return placeIn(builtBy(call), 'keyword', argument, isTyping);
  const place = (shapes: readonly Shape[], buildsWhole: boolean, subject?: Subject): KeyPlace | undefined => {
    if (shapes.length === 0 && !subject) return undefined;
    const keywords = args.filter(({ name, stars }) => name !== undefined || stars === 2);
    return placeIn(
      buildingOf(entriesOfArguments(keywords), shapes, buildsWhole, subject),
      'keyword',
      argument,
      isTyping,
    );
  };
  const updated =
    callee.kind === 'Attribute' && callee.name === 'update' ? placeOn('keyword', 'write', callee.value) : undefined;
  if (updated && (updated.shapes.length > 0 || updated.subject)) return place(updated.shapes, false, updated.subject);
  const type = infer(callee);
  const constructs =
    type.kind === 'class' && shapesOf(type.instance).length > 0 ? callResultOf(call).constructs : undefined;
  if (constructs) return place([constructs], true);
  const isPartial = type.kind === 'class' && qualifiedNameOf(callee) === 'functools.partial';
  const signatures = isPartial && args[0] ? unpackingAmong(infer(args[0].value)) : likelySignatures(call, isTyping);
  const isOrdinary = ({ parameters }: Signature): boolean =>
    parameters.some((each) => each.name === argument?.name && takesKeyword(each));
  const unpacked = signatures.filter((each) => !isOrdinary(each)).flatMap((each) => unpackedKeywordsOf(each) ?? []);
  // A keyword that no parameter takes may become a key of `**kwargs`.
  const mayBePacked =
    !isTyping && argument?.name !== undefined && unpacked.length === 0 && mayPack(type, argument.name);
  return place(unpacked.flatMap(declaredShapesOf), !isPartial, mayBePacked ? { kind: 'string' } : undefined);
}

function mayPack(callee: Type, keyword: string): boolean {
  const called = callee.kind === 'class' ? constructorOf(callee) : callee;
  if (called.kind !== 'function') return called.kind === 'unknown';
  return called.signatures.some(
    ({ parameters }) => parameters.at(-1)?.form === 'kwargs' && !parameters.some(({ name }) => name === keyword),
  );
}

/** The overloads of what is called that have `**kwargs: Unpack[…]`. */
export function unpackingSignatures({ callee }: Call): Signature[] {
  return unpackingAmong(infer(callee));
}

function unpackingAmong(callee: Type): Signature[] {
  return membersOf(callee)
    .flatMap((member) => {
      const called =
        member.kind === 'class'
          ? constructorOf(member)
          : member.kind === 'instance'
            ? specialMethodOf(member, '__call__')
            : member;
      return called?.kind === 'function' ? called.signatures : [];
    })
    .filter((signature) => unpackedKeywordsOf(signature) !== undefined);
}

/** A finished call that fits has chosen its overload. One that is being typed may still become any. */
function likelySignatures(call: Call, isTyping: boolean): Signature[] {
  const all = unpackingSignatures(call);
  if (all.length === 0) return all;
  const { signature, findings } = callResultOf(call);
  const isSettled = all.length === 1 ? signature && unpackedKeywordsOf(signature) : !isTyping && findings.length === 0;
  return signature && isSettled && infer(call.callee).kind !== 'union' ? [signature] : all;
}
