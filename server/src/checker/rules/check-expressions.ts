import { classOfMethod, fileOf, flowOf, scopeOf } from '../../binder/scope';
import type { Attribute, Call, Expression, Name, Node, Subscript, WithItem } from '../../syntax/nodes';
import { accessOf, enclosing } from '../../syntax/walk';
import { upperBound } from '../../types/classes';
import { type Type, hasGap, isBuiltin, isNone, membersOf, unknown } from '../../types/model';
import { printBriefly } from '../../types/printing';
import { keysOf } from '../../types/shapes';
import { widen } from '../../types/unions';
import { typeOfAnnotation } from '../annotations/evaluate';
import { specialFormOf } from '../annotations/type-names';
import { keywordOf } from '../annotations/variables';
import { callResultOf, callType } from '../calls/call';
import { operandArgument, typedArgument } from '../calls/result';
import { attributeOf, specialMethodOf } from '../classes/attributes';
import { infer, isSuperCall } from '../expressions/infer';
import { iteratedType } from '../expressions/iteration';
import type { Operation } from '../expressions/operators';
import { readItem } from '../expressions/subscripts';
import { type Finding, NO_FINDINGS, plain } from '../findings';
import { classesNamedBy } from '../flow/classes';
import { implicitName } from '../names/bindings';
import { qualifiedNameOf, textOf } from '../names/definitions';
import { hasHiddenNames, referentOf } from '../names/modules';
import { isDictCall } from '../shapes/entries';
import { accessFindings, optionalKeyFinding } from '../shapes/items';
import { isKeyRead, isShape } from '../shapes/key-reads';
import { annotationFindings } from './check-annotations';
import { annotationHint, refine } from './refine';
import { quoteKey } from './wording';

export function callFindings(call: Call): readonly Finding[] {
  if (isDictCall(call)) return NO_FINDINGS;
  const result = callResultOf(call);
  if (result.findings.length > 0) {
    const { callee } = call;
    const isOfShape =
      isKeyRead(callee) ||
      (callee.kind === 'Attribute' && (isKeyRead(callee.value) || infer(callee.value).kind === 'shape'));
    return result.findings
      .flatMap(refine)
      .map((one) => (isOfShape && one.kind === 'plain' ? { ...one, isByShape: true } : one));
  }
  if (result.signature || result.constructs) {
    const hasPlainDict =
      result.signature?.owners.length !== 0 &&
      call.args.some(({ value }) => value.kind === 'Name' && isPlainDict(infer(value)));
    return hasPlainDict
      ? result.bindings.flatMap(({ argument: { value, stars }, expected }) =>
          value && stars === 0 ? annotationHint(value, expected) : [],
        )
      : NO_FINDINGS;
  }
  const name = call.args.length > 1 ? qualifiedNameOf(call.callee) : undefined;
  const [, second] = call.args;
  if (second && (name === 'builtins.isinstance' || name === 'builtins.issubclass'))
    return classTestFindings(second.value);
  if (second && name === 'typing.NewType' && typeOfAnnotation(second.value).kind === 'shape') {
    return [
      plain(
        'invalid-typeddict-use',
        second.value,
        true,
        'NewType needs a class that can be derived from, which a TypedDict is not.',
      ),
    ];
  }
  const bound = name === 'typing.TypeVar' ? keywordOf(call, 'bound') : undefined;
  return bound ? annotationFindings(bound, 'type') : NO_FINDINGS;
}

function isShapeClass(type: Type): boolean {
  return type.kind === 'class' && type.instance.kind === 'shape';
}

function isPlainDict(type: Type): boolean {
  return type.kind === 'instance' && type.layout !== undefined;
}

/** The second argument of `isinstance`, or the class of a pattern. */
export function classTestFindings(classes: Expression): readonly Finding[] {
  const name =
    specialFormOf(classes) === 'TypedDict'
      ? 'TypedDict'
      : classesNamedBy(classes).flatMap((one) => (one.kind === 'shape' ? one.definition.name : []))[0];
  if (name === undefined) return NO_FINDINGS;
  return [
    plain(
      'invalid-typeddict-use',
      classes,
      true,
      `${name} cannot be tested for at run time, where it is a plain dict. Test for dict, or for a key.`,
    ),
  ];
}

export function isCaught(node: Node, exception: string): boolean {
  for (let part = node; part.parent && part.kind !== 'FunctionDef'; part = part.parent) {
    const { parent } = part;
    if (
      parent.kind === 'Try' &&
      (parent.body as readonly Node[]).includes(part) &&
      parent.handlers.some((one) => one.exception && textOf(one.exception).includes(exception))
    )
      return true;
    if (parent.kind === 'With' && parent.items.some(({ manager }) => textOf(manager).includes(exception))) return true;
  }
  return false;
}

export function setsAttributesByName(text: string): boolean {
  return /\bsetattr\(|__dict__|__slots__|__setattr__|__class__ =/.test(text);
}

/** It gains attributes at run time, or declares nothing and is only there to hang attributes on. */
function isOpenClass(text: string): boolean {
  return setsAttributesByName(text) || !/\bdef |=|\w: *\w.*\n/.test(text.slice(text.indexOf(':') + 1) + '\n');
}

/** Without annotations, and in mixins, `self` has attributes that only subclasses or `setattr` give it. */
function mayGainAttributes(value: Type, attribute: Attribute): boolean {
  const owner = value.kind === 'class' ? value.instance : value;
  const bound = upperBound(owner);
  if (isBuiltin(bound, 'type') || (isShapeClass(value) && attribute.name.startsWith('_'))) return true;
  const declaration = bound.kind === 'instance' ? bound.cls.declaration : undefined;
  if (declaration && !fileOf(declaration).isStub && isOpenClass(textOf(declaration))) return true;
  if (owner.kind !== 'variable' || owner.definition.form !== 'self') return false;
  const method = enclosing(attribute, 'FunctionDef');
  return !method?.returns || /mixin/i.test(classOfMethod(method)?.name.id ?? '');
}

export function attributeFindings(attribute: Attribute, checksAll: boolean): readonly Finding[] {
  const { value: base, name } = attribute;
  const isOfShape =
    isKeyRead(base) || (base.kind === 'Attribute' && isShape(base.value)) || isShape(base) || isShapeClass(infer(base));
  if ((!checksAll && !isOfShape) || name === '' || isSuperCall(base)) return NO_FINDINGS;
  const type = infer(base);
  if (hasGap(upperBound(type))) return NO_FINDINGS;
  const isRead = accessOf(attribute) === 'read';
  const lacking = membersOf(type).filter(
    (one) =>
      (isRead || one.kind === 'shape' || isNone(one)) && !attributeOf(one, name) && !mayGainAttributes(one, attribute),
  );
  const culprit = lacking.find(({ kind }) => kind === 'shape') ?? lacking[0];
  const wasAssigned = isRead && lacking.length === membersOf(type).length && infer(attribute).kind !== 'unknown';
  if (!culprit || wasAssigned || isCaught(attribute, 'AttributeError')) return NO_FINDINGS;
  const message = (): string => {
    if (isNone(culprit) && type.kind === 'union') return `This may be None, which has no attribute "${name}".`;
    const advice =
      culprit.kind === 'shape' && keysOf(culprit).has(name) ? ` It is a key: write [${quoteKey(name)}].` : '';
    return `${printBriefly(widen(culprit))} has no attribute "${name}".${advice}`;
  };
  return [
    plain(
      'unknown-attribute',
      attribute,
      isOfShape && (culprit.kind === 'shape' || !isShape(base) || isKeyRead(base)),
      message,
    ),
  ];
}

function cannot(node: Expression, type: Type, whole: Type, verb: string): Finding {
  const subject = (): string =>
    isNone(type) && whole.kind === 'union' ? 'This may be None, which' : printBriefly(widen(type));
  return plain(
    'unsupported-operation',
    node,
    (isShape(node) && !isNone(type)) || isKeyRead(node),
    () => `${subject()} cannot be ${verb}.`,
  );
}

export function subscriptFindings(subscript: Subscript, checksAll: boolean): readonly Finding[] {
  const { value: base, index, parent } = subscript;
  const type = infer(base);
  if (type.kind === 'unknown' || type.kind === 'class') return NO_FINDINGS;
  const access = accessOf(subscript);
  const findings = accessFindings(
    base,
    index,
    access,
    parent?.kind === 'Assign' && access === 'write' ? parent.value : undefined,
  );
  if (findings.length > 0) return findings;
  const reads = access === 'read' || parent?.kind === 'AugmentedAssign';
  const warning = reads ? optionalKeyFinding(subscript) : undefined;
  if (warning) findings.push(warning);
  if (
    (!checksAll &&
      !isKeyRead(base) &&
      !isKeyRead(index) &&
      index.kind !== 'Dict' &&
      (type.kind !== 'union' || !isShape(base))) ||
    hasGap(upperBound(type)) ||
    isCaught(subscript, 'TypeError')
  )
    return findings;
  if (access === 'read') {
    const read = readItem(subscript);
    return [
      ...findings,
      ...(read.unsupported ? [cannot(base, read.unsupported, type, 'indexed')] : read.findings.flatMap(refine)),
    ];
  }
  for (const one of membersOf(upperBound(type))) {
    if (one.kind === 'shape' || (one.kind === 'instance' && one.isInferred)) continue;
    const method = specialMethodOf(one, access === 'write' ? '__setitem__' : '__delitem__');
    if (!method) return [...findings, cannot(base, one, type, 'changed by index')];
    const args = [operandArgument(index), ...(access === 'write' ? [typedArgument(unknown('dynamic'))] : [])];
    findings.push(...callType(method, { node: subscript, args, expected: undefined }).findings);
  }
  return findings;
}

/** Only a name, an attribute or an item is worth evaluating to learn whether it is a shape. */
export function concernsShape(operand: Expression): boolean {
  return isKeyRead(operand) || ((operand.kind === 'Name' || operand.kind === 'Attribute') && isShape(operand));
}

export function operationFindings(
  node: Node,
  operator: string,
  operands: readonly Expression[],
  { unsupported, findings }: Operation,
): readonly Finding[] {
  if (!unsupported || isCaught(node, 'TypeError')) return findings?.flatMap(refine) ?? NO_FINDINGS;
  const isByShape = operands.some(isKeyRead) || unsupported.some((type) => type?.kind === 'shape');
  const listed = (): string => unsupported.flatMap((type) => (type ? printBriefly(widen(type)) : [])).join(' and ');
  return [plain('unsupported-operation', node, isByShape, () => `"${operator}" does not work on ${listed()}.`)];
}

export function iterationFindings(iterable: Expression, isAsync: boolean): readonly Finding[] {
  const type = infer(iterable);
  const unfit = hasGap(upperBound(type)) ? undefined : membersOf(type).find((one) => !iteratedType(one, isAsync));
  return unfit && !isCaught(iterable, 'TypeError') ? [cannot(iterable, unfit, type, 'iterated')] : NO_FINDINGS;
}

export function nameFindings(name: Name): readonly Finding[] {
  const scope = scopeOf(name);
  if (name.id === '' || referentOf(scope, name.id) || implicitName(name.id) || flowOf(name)?.kind === 'unreachable')
    return NO_FINDINGS;
  // Code that the version or the platform rules out may define it, and a test of that may guard this use.
  const isDefinedElsewhere = new RegExp(
    `(?:\\b(?:import|as|def|class)\\s+|,\\s*|^\\s+)${name.id}\\b(?![(.\\[])|\\b(?:def|class) ${name.id}\\b`,
    'm',
  ).test(scope.file.text.slice(0, name.start));
  if (
    hasHiddenNames(scope.file) ||
    isCaught(name, 'NameError') ||
    (isDefinedElsewhere && scope.file.outline.deadStatements.size > 0)
  )
    return NO_FINDINGS;
  return [plain('undefined-name', name, false, `"${name.id}" is not defined.`)];
}

export function managerFindings({ manager, parent }: WithItem): readonly Finding[] {
  const type = infer(manager);
  const method = parent?.kind === 'With' && parent.isAsync ? '__aenter__' : '__enter__';
  const unfit = hasGap(upperBound(type)) ? undefined : membersOf(type).find((one) => !specialMethodOf(one, method));
  return unfit && !isCaught(manager, 'Error') ? [cannot(manager, unfit, type, 'used in "with"')] : NO_FINDINGS;
}
