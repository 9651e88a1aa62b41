// Keyword arguments that are keys.
import type { Argument, Call } from '../../syntax/nodes';
import { type Shape, type Signature, type Type, membersOf, shapeOf } from '../../types/model';
import { shapesOf } from '../../types/shapes';
import { takesKeyword, unpackedKeywordsOf } from '../../types/signatures';
import { specialFormOf } from '../annotations/type-names';
import { callResultOf } from '../calls/call';
import { specialMethodOf } from '../classes/attributes';
import { constructorOf } from '../classes/constructors';
import { infer } from '../expressions/infer';
import { qualifiedNameOf } from '../names/definitions';
import { TYPEDDICT_OPTIONS, functionalShape } from '../shapes/declarations';
import { entriesOfArguments, isDictCall } from '../shapes/entries';
import { buildingOf, builtBy, placeIn } from './displays';
import { type Place, placeOf } from './key-site';

/** The place of a keyword of the call, or of one more. */
export function keywordPlace(call: Call, argument: Argument | undefined, isTyping = false): Place | undefined {
  const { callee, args } = call;
  if (specialFormOf(callee) === 'TypedDict') {
    const isKey = argument?.name !== undefined && !TYPEDDICT_OPTIONS.has(argument.name);
    return isKey ? placeOf('declaration', 'declare', [shapeOf(functionalShape(call))]) : undefined;
  }
  // In `dict(a‸)` the word is not yet a keyword, and so the call not yet a display.
  const isBareWord =
    isTyping && args.length === 1 && args[0] === argument && qualifiedNameOf(callee) === 'builtins.dict';
  if (isBareWord || isDictCall(call)) return placeIn(builtBy(call), 'keyword', argument, isTyping);
  const place = (shapes: readonly Shape[], buildsWhole: boolean): Place | undefined => {
    if (shapes.length === 0) return undefined;
    const keywords = args.filter(({ name, stars }) => name !== undefined || stars === 2);
    return placeIn(buildingOf(entriesOfArguments(keywords), shapes, buildsWhole), 'keyword', argument, isTyping);
  };
  const updated = callee.kind === 'Attribute' && callee.name === 'update' ? shapesOf(infer(callee.value)) : [];
  if (updated.length > 0) return place(updated, false);
  const type = infer(callee);
  const constructs =
    type.kind === 'class' && shapesOf(type.instance).length > 0 ? callResultOf(call).constructs : undefined;
  if (constructs) return place([constructs], true);
  const isPartial = type.kind === 'class' && qualifiedNameOf(callee) === 'functools.partial';
  const signatures = isPartial && args[0] ? unpackingAmong(infer(args[0].value)) : likelySignatures(call, isTyping);
  const isOrdinary = ({ parameters }: Signature): boolean =>
    parameters.some((each) => each.name === argument?.name && takesKeyword(each));
  const unpacked = signatures.filter((each) => !isOrdinary(each)).flatMap((each) => unpackedKeywordsOf(each) ?? []);
  return place(unpacked.flatMap(shapesOf), !isPartial);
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
