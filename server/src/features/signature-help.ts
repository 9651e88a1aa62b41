import { analyse, resolvedCall } from '../analysis/checked';
import { nodeBeingTyped } from '../analysis/sites/at-cursor';
import { keywordPlace, unpackingSignatures } from '../analysis/sites/keywords';
import type { SourceFile } from '../binder/source-file';
import { isIdentifier } from '../syntax/characters';
import type { Call, Node } from '../syntax/nodes';
import { lastNameOf } from '../syntax/walk';
import type { Shape, SignatureParameter, Type } from '../types/model';
import { printParameter, printType } from '../types/printing';
import { isDeclared, keysOf } from '../types/shapes';
import { expandedParameters, isPositional } from '../types/signatures';
import type { Workspace } from '../workspace/workspace';
import { docOfKey, docOfShape } from './describe/docs';
import type { Block, Signature, SignatureHelp } from './results';

/** A longer list would cover the code that is being typed. The parameter at the cursor is always listed. */
const MAX_PARAMETERS = 40;

/** Answers only for calls whose keywords are keys: the user's other server knows the rest. */
export function signatureHelp(_workspace: Workspace, file: SourceFile, offset: number): SignatureHelp | undefined {
  analyse(file);
  const call = callAround(file, offset);
  if (!call) return undefined;
  const name = lastNameOf(call.callee);
  const { signature: chosen, constructs } = resolvedCall(call);
  const overloads = constructs ? [] : unpackingSignatures(call);
  if (overloads.length > 0) {
    const signatures = overloads.map((each) => describe(name, expandedParameters(each), each.returns(), call, offset));
    const activeSignature = overloads.findIndex(({ declaration }) => declaration === chosen?.declaration);
    return { signatures, activeSignature: Math.max(0, activeSignature) };
  }
  const place = keywordPlace(
    call,
    call.args.find(({ start, end }) => start <= offset && offset <= end),
  );
  const signatures = (place?.shapes ?? []).filter(isDeclared).map((shape) => {
    const parameters = parametersFor(shape, place?.buildsWhole === true);
    const returns = place?.buildsWhole ? shape : undefined;
    return { ...describe(name, parameters, returns, call, offset), blocks: docBlocks(docOfShape(shape.definition)) };
  });
  return signatures.length > 0 && place?.form === 'keyword' ? { signatures, activeSignature: 0 } : undefined;
}

function callAround(file: SourceFile, offset: number): Call | undefined {
  for (let node: Node | undefined = nodeBeingTyped(file, offset); node; node = node.parent) {
    if (node.kind !== 'Call' || offset <= node.open) continue;
    const isClosed = file.text[node.end - 1] === ')' && (node.args.at(-1)?.value.end ?? 0) < node.end;
    if (offset < node.end || !isClosed) return node;
  }
  return undefined;
}

function parametersFor(shape: Shape, buildsWhole: boolean): SignatureParameter[] {
  return [...keysOf(shape).values()].map(({ name, type, isRequired }) => ({
    name,
    type,
    shape,
    form: 'keyword-only',
    hasDefault: !isRequired || !buildsWhole,
  }));
}

function describe(
  name: string,
  all: readonly SignatureParameter[],
  returns: Type | undefined,
  call: Call,
  offset: number,
): Signature {
  const writable = all.filter((each) => each.form !== 'keyword-only' || isIdentifier(each.name));
  const active = activeAmong(writable, call, offset);
  const listed = writable.filter((each, index) => index < MAX_PARAMETERS || each === active);
  let label = `${name}(`;
  const parameters = listed.map((parameter, index) => {
    const previous = listed[index - 1];
    if (previous) label += ', ';
    if (parameter.form === 'keyword-only' && (!previous || isPositional(previous))) label += '*, ';
    const start = label.length;
    label += printParameter(parameter);
    const key = parameter.shape?.definition.keys.get(parameter.name);
    return { span: { start, end: label.length }, blocks: docBlocks(key && docOfKey(key)) };
  });
  label += `${listed.length < writable.length ? ', …' : ''})`;
  if (returns && returns.kind !== 'unknown') label += ` -> ${printType(returns)}`;
  return { label, parameters, activeParameter: active && listed.indexOf(active) };
}

function activeAmong(
  parameters: readonly SignatureParameter[],
  { args }: Call,
  offset: number,
): SignatureParameter | undefined {
  const current = args.find(({ start, end, value }) => start <= offset && offset <= Math.max(end, value.end));
  if (current?.name !== undefined) {
    return parameters.find(({ name }) => name === current.name) ?? parameters.find(({ form }) => form === 'kwargs');
  }
  if (current && current.stars > 0) return undefined;
  const before = args.filter((each) => each !== current && each.end <= offset);
  const positional = before.filter(({ name, stars }) => name === undefined && stars === 0).length;
  const next = parameters[positional];
  if (positional === before.length && next && isPositional(next)) return next;
  const typed = current?.value.kind === 'Name' ? current.value.id : '';
  const open = parameters.filter(
    (each, index) =>
      (index >= positional || !isPositional(each)) &&
      !args.some(({ name }) => name === each.name) &&
      each.name.startsWith(typed),
  );
  return open.find(({ hasDefault, form }) => !hasDefault && form !== 'kwargs' && form !== 'args') ?? open[0];
}

function docBlocks(doc: string | undefined): Block[] {
  return doc === undefined ? [] : [{ kind: 'docstring', text: doc }];
}
