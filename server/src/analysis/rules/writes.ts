// The writing side: a key that nothing reads, beside readers or parameters that want one slip from it.

import { nodeSpanning } from '../../binder/find';
import { constructorOf } from '../../checker/classes/constructors';
import { infer } from '../../checker/expressions/infer';
import { isCaught } from '../../checker/rules/check-expressions';
import { quoteKey } from '../../checker/rules/wording';
import { nearestKeys } from '../../checker/spelling';
import { entriesOfValue } from '../../dictflow/entries';
import type { FlowNode } from '../../dictflow/frames';
import { valuesAt } from '../../dictflow/origins';
import { expressionAt } from '../../dictflow/typed';
import { usesOfValue } from '../../dictflow/uses';
import { nameOfCallee } from '../../dictflow/uses-in-calls';
import { type Container, type Opaque, type ValueUse, holdsItems, isDictValue } from '../../dictflow/values';
import { type AskedKey, askedKeys, wantedTypes } from '../../dictflow/wanted';
import type { Slot } from '../../facts/model';
import type { CodeUnit } from '../../facts/units';
import type { Node } from '../../syntax/nodes';
import { keysOf, shapesOf } from '../../types/shapes';
import { expandedParameters, takesKeyword } from '../../types/signatures';
import { nodeOfText } from '../flow-layouts';
import { Inquiry } from '../inquiry';
import { locationOfText } from '../locations';
import { isOfDeclaredShape } from '../renaming/key-trace';
import { placesOf } from '../sites/identity';
import type { PlainDictFinding } from './finding';
import { slipBetween } from './slips';
import { isSwap } from './spelling-evidence';
import { type SuspectKey, typoFinding } from './typos';
import type { WorkspaceSpelling } from './workspace-spelling';

/** A larger display is a table of data, whose keys no code is expected to read one by one. */
const MAX_RECORD_KEYS = 200;
const BUDGET_FOR_WRITES = 600;
const MIN_LENGTH_BESIDE = 6;

/** `keys` are written to what the slot `dict` holds. */
export function writtenKeyFindings(
  unit: CodeUnit,
  dict: Slot,
  keys: readonly Slot[],
  spelling: WorkspaceSpelling,
): PlainDictFinding[] {
  const written = keys.flatMap((slot) => {
    const fact = unit.fact(slot);
    return fact.kind === 'text' ? { slot, name: fact.value } : [];
  });
  if (written.length === 0 || written.length > MAX_RECORD_KEYS) return [];
  const mayBeUnpacked = written.every(({ name }) => /^[a-zA-Z_]\w*$/.test(name)) && unit.file.text.includes('**');
  if (!mayBeUnpacked && !written.some(({ name }) => spelling.isUnique(name))) return [];
  const inquiry = new Inquiry(unit.file.program, 'brief');
  const { solver } = inquiry;
  const cell = valuesAt(solver.nodeAt(unit, dict));
  cell.each((value) => {
    if (!holdsItems(value)) return;
    askedKeys(value);
    entriesOfValue(value);
    wantedTypes(value);
  });
  inquiry.run(BUDGET_FOR_WRITES);
  const dicts = [...cell.items].filter(holdsItems);
  const asked = dicts.flatMap((one) => [...askedKeys(one).items]).filter(({ at }) => !at.isInModel);
  return written.flatMap(({ slot, name }) => {
    const text = solver.nodeAt(unit, slot);
    if (asked.some((one) => one.name === name && one.at !== text)) return [];
    const suspect = { text, name, span: text.span };
    const finding =
      keywordFinding(suspect, dicts, inquiry) ??
      (spelling.isUnique(name)
        ? typoOfWrite(
            suspect,
            dicts,
            asked,
            written.map((one) => one.name),
            spelling,
          )
        : undefined);
    return finding && !isOfDeclaredShape(text) ? finding : [];
  });
}

function typoOfWrite(
  suspect: SuspectKey,
  dicts: readonly (Container | Opaque)[],
  asked: readonly AskedKey[],
  beside: readonly string[],
  spelling: WorkspaceSpelling,
): PlainDictFinding | undefined {
  const { name, text } = suspect;
  // A display need not have what its dict is given later.
  // Nor is a short key that is added beside another, as `spent` beside `sent`, likely a slip.
  const given =
    name.length < MIN_LENGTH_BESIDE ||
    text.frame.unit.usersOf(text.slot).some((user) => text.frame.unit.fact(user).kind === 'make')
      ? dicts.flatMap((dict) => [...entriesOfValue(dict).items].map(({ key }) => key))
      : [];
  const isSwapOf = (other: string): boolean => name.length < MIN_LENGTH_BESIDE && isSwap(name, other);
  const isNear = (other: string): boolean =>
    !beside.includes(other) &&
    (!given.includes(other) || isSwapOf(other)) &&
    (slipBetween(name, other) ?? 'form') !== 'form';
  // If the reader's key is spelt only once too, it is the reader that is told.
  const reader = asked.find(
    (one) => one.method && one.method.access !== 'write' && isNear(one.name) && !spelling.isUnique(one.name),
  );
  const listed = dicts
    .flatMap((dict) => [...entriesOfValue(dict).items])
    .find(({ text: key }) => key?.declared && isNear(key.value));
  const wanted = dicts
    .flatMap((dict) => [...wantedTypes(dict).items])
    .flatMap(shapesOf)
    .flatMap((shape) => [...keysOf(shape).values()]);
  if (wanted.some((key) => key.name === name)) return undefined;
  const declared = listed?.text?.declared?.key ?? wanted.find((key) => isNear(key.name));
  const [place] = reader ? [locationOfText(reader.at)] : declared ? placesOf(text.file, declared) : [];
  const meant = reader?.name ?? declared?.name;
  if (!place || meant === undefined) return undefined;
  return typoFinding(
    suspect,
    nodeOfText(text),
    { name: meant, place, says: reader ? 'is read here' : 'is declared here' },
    'Nothing is known to read the key',
  );
}

/** A key of a dict that is unpacked into a function which takes no such keyword. */
function keywordFinding(
  suspect: SuspectKey,
  dicts: readonly (Container | Opaque)[],
  inquiry: Inquiry,
): PlainDictFinding | undefined {
  const { name, text } = suspect;
  const [dict, second] = dicts;
  if (dict?.kind !== 'container' || second) return undefined;
  const copies = new Set([dict]);
  for (const copy of copies)
    for (const use of usesOfValue(copy).items)
      if (use.kind === 'copy' && isDictValue(use.into) && use.moved?.(name) !== false) copies.add(use.into);
  const uses = [...copies].flatMap((copy) => [...usesOfValue(copy).items]).filter(({ isNested }) => !isNested);
  const calls = [...new Set(uses.flatMap((use) => (use.kind === 'unpack' && !use.at.isInModel ? use.at : [])))];
  const takers = calls.flatMap((call) => {
    const taker = keywordsTakenBy(call);
    // What a function gathers in its own `**kwargs` is judged where it is passed on.
    return taker === 'forwards' ? [] : [taker];
  });
  const [first] = takers;
  const mayLoseKeys = (use: ValueUse): boolean =>
    (use.kind === 'access' &&
      (use.method.empties === true || (use.method.access === 'remove' && use.keySlot?.fact.kind !== 'text'))) ||
    (use.kind === 'escape' && use.reach === 'holds');
  if (!first || takers.some((taker) => !taker || taker.names.includes(name)) || uses.some(mayLoseKeys))
    return undefined;
  // Of the dicts in a list, one with several keys that the callee lacks is there for another callee.
  const strays = [...entriesOfValue(dict).items].filter(({ key }) => !first.names.includes(String(key)));
  if (strays.length > 1 && uses.some(({ kind }) => kind === 'stored')) return undefined;
  const node = nodeOfText(text);
  const isTooLate = first.call.frame.unit === text.frame.unit && text.span.start > first.call.span.end;
  if (isTooLate || mayBuildAnotherWay(first.call)) return undefined;
  const free = first.names.filter((other) => ![...entriesOfValue(dict).items].some(({ key }) => key === other));
  const [meant] = nearestKeys(name, free);
  const place = { file: first.call.file, ...first.call.span };
  const subject = `${nameOfCallee(first.call)} has no parameter`;
  if (meant !== undefined)
    return typoFinding(suspect, node, { name: meant, place, says: 'is a parameter of this call' }, subject);
  // Another dict at the same call, or another callee, may be what the code means for this one.
  const isSure = inquiry.isSettled && first.call.frame.unit === text.frame.unit;
  // A key that is written under a test may never meet the call, or be for another version of the callee.
  if (!isSure || isConditional(node) || expectsTypeError(first.call)) return undefined;
  const evidence = { ...place, message: 'The dict is unpacked here.' };
  return {
    code: 'unknown-keyword',
    node,
    ...suspect.span,
    key: name,
    meant: [],
    message: `${subject} ${quoteKey(name)}, so unpacking this dict raises TypeError.`,
    evidence,
  };
}

/** A subclass or a metaclass may take other keywords than the constructor that is seen. */
function mayBuildAnotherWay(call: FlowNode): boolean {
  return [...(call.targets?.items ?? [])].some((target) => {
    const made = target.kind === 'function' && target.invocation.isConstructor ? target.invocation.receiver : undefined;
    return (
      made?.kind === 'instance' &&
      (!nameOfCallee(call).endsWith(made.cls.name) || made.cls.files.some(({ text }) => text.includes('metaclass')))
    );
  });
}

function isConditional({ parent }: Node): boolean {
  return (
    parent !== undefined &&
    parent.kind !== 'FunctionDef' &&
    (parent.kind === 'If' || parent.kind === 'Conditional' || isConditional(parent))
  );
}

function expectsTypeError({ file, span }: FlowNode): boolean {
  return isCaught(nodeSpanning(file, span), 'TypeError');
}

/** The keywords that a call takes. Nothing if it takes any, or if that is not known. */
function keywordsTakenBy(
  call: FlowNode,
): { readonly call: FlowNode; readonly names: readonly string[] } | 'forwards' | undefined {
  const targets = [...(call.targets?.items ?? [])];
  const functions = targets.map((target) =>
    target.kind === 'function'
      ? target.invocation.closure.unit.data.functions[target.invocation.closure.index]
      : undefined,
  );
  if (functions.length > 0 && functions.every((one) => one !== undefined)) {
    const parameters = functions.flatMap((one) => one.parameters);
    if (parameters.some(({ form }) => form === 'kwargs')) return functions.length === 1 ? 'forwards' : undefined;
    return {
      call,
      names: parameters
        .filter(({ form, name }) => form !== 'args' && form !== 'positional-only' && name !== 'self')
        .map(({ name }) => name),
    };
  }
  const node = expressionAt(call);
  const type = node?.kind === 'Call' && functions.every((one) => one === undefined) ? infer(node.callee) : undefined;
  const callee = type?.kind === 'class' && type.isBare && type.instance.kind !== 'shape' ? constructorOf(type) : type;
  if (callee?.kind !== 'function' || callee.signatures.some(({ rest }) => rest)) return undefined;
  const parameters = callee.signatures.flatMap(expandedParameters);
  return parameters.some(({ form }) => form === 'kwargs')
    ? undefined
    : { call, names: parameters.filter(takesKeyword).map(({ name }) => name) };
}
