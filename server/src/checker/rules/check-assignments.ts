import { innerScope } from '../../binder/binder';
import { referenceKey } from '../../binder/references';
import { lookUp, scopeOf } from '../../binder/scope';
import type { AugmentedAssign, Expression, FunctionDef, Name, Return } from '../../syntax/nodes';
import { enclosing, lastNameOf } from '../../syntax/walk';
import { isAssignable } from '../../types/assignability';
import { upperBound } from '../../types/classes';
import { none } from '../../types/environment';
import { type Type, hasGap } from '../../types/model';
import { printBriefly } from '../../types/printing';
import { declaredShapesOf, dictValueType, itemOf } from '../../types/shapes';
import { union } from '../../types/unions';
import { typeOfAnnotation } from '../annotations/evaluate';
import { hasQualifier } from '../annotations/qualifiers';
import { modelOf } from '../classes/class-model';
import { findMember } from '../classes/members';
import { infer } from '../expressions/infer';
import { augmentedOperation } from '../expressions/operators';
import { type Finding, NO_FINDINGS, type Role, plain } from '../findings';
import { isSurelyAlive } from '../flow/reachability';
import { declaredReturnInBody } from '../functions/returns';
import { annotationOfDeclaration, declaredTypeOfTarget, declaringOf } from '../names/declared';
import { valueGivenTo } from '../names/targets';
import { keysNamedBy } from '../shapes/entries';
import { isKeyRead } from '../shapes/key-reads';
import { concernsShape, operationFindings } from './check-expressions';
import { checkValue } from './refine';

interface Demand {
  readonly expected: Type;
  readonly role: Role;
}

/** What a target demands of its value. A key of a union of shapes demands what each of them does. */
function demandsOf(target: Expression): Demand[] {
  const base = target.kind === 'Subscript' || target.kind === 'Attribute' ? upperBound(infer(target.value)) : undefined;
  if (base && hasGap(base) && target.parent?.kind !== 'AnnotatedAssign') return [];
  const shapes = base && target.kind === 'Subscript' ? declaredShapesOf(base) : [];
  if (target.kind === 'Subscript' && shapes.length > 0) {
    const names = keysNamedBy(target.index);
    return shapes.flatMap((shape) =>
      (names ?? ['']).flatMap((key) => {
        const item = names && itemOf(shape, key);
        const expected = names ? (item?.isReadOnly ? undefined : item?.type()) : dictValueType(shape);
        return expected ? { expected, role: { kind: 'key', shape, key } as const } : [];
      }),
    );
  }
  const expected = declaredTypeOfTarget(target);
  return expected && expected.kind !== 'unknown' ? [{ expected, role: { kind: 'assignment', target } }] : [];
}

/** `value` is absent where the target is given a part of something, as in a loop or by unpacking. */
export function assignmentFindings(target: Expression, value: Expression | undefined): readonly Finding[] {
  if (target.kind === 'Starred') return assignmentFindings(target.value, undefined);
  if (target.kind === 'Tuple' || target.kind === 'List') {
    const isSpelt = ({ elements }: typeof target): boolean => !elements.some(({ kind }) => kind === 'Starred');
    const parts =
      (value?.kind === 'Tuple' || value?.kind === 'List') &&
      value.elements.length === target.elements.length &&
      isSpelt(value) &&
      isSpelt(target)
        ? value.elements
        : [];
    return target.elements.flatMap((element, index) => assignmentFindings(element, parts[index]));
  }
  for (const { expected, role } of demandsOf(target)) {
    const twin = role.kind === 'key' && value ? typeUnderSameKey(target, value, role.key) : undefined;
    if (twin && isAssignable(twin, expected)) continue;
    const findings = value
      ? checkValue(value, expected, role)
      : partFindings(target, valueGivenTo(target, expected), expected, role);
    if (findings.length > 0) return findings;
  }
  return NO_FINDINGS;
}

/** In `a[k] = b[k]`, whichever key `k` is, it is the same on both sides. */
function typeUnderSameKey(target: Expression, value: Expression, key: string): Type | undefined {
  if (
    target.kind !== 'Subscript' ||
    value.kind !== 'Subscript' ||
    target.index.kind !== 'Name' ||
    referenceKey(value.index) !== target.index.id
  )
    return undefined;
  const types = declaredShapesOf(infer(value.value)).flatMap((shape) => itemOf(shape, key)?.type() ?? []);
  return types.length > 0 ? union(types) : undefined;
}

function partFindings(
  node: Expression,
  found: Type,
  expected: Type,
  role: Role,
  isByShape = false,
): readonly Finding[] {
  return isAssignable(found, expected)
    ? NO_FINDINGS
    : [{ kind: 'mismatch', node, value: undefined, found, expected, role, isByShape }];
}

export function augmentedFindings(statement: AugmentedAssign, checksAll: boolean): readonly Finding[] {
  const { target, operator, value } = statement;
  if (
    !checksAll &&
    !concernsShape(target) &&
    !concernsShape(value) &&
    !(operator === '+' && (value.kind === 'List' || value.kind === 'Comprehension'))
  )
    return NO_FINDINGS;
  const current = infer(target);
  const isExtended =
    operator === '+' &&
    current.kind === 'instance' &&
    !current.isInferred &&
    current.cls.fullName === 'builtins.list' &&
    (value.kind === 'List' || value.kind === 'Comprehension');
  if (isExtended) return checkValue(value, current, demandsOf(target)[0]?.role ?? { kind: 'assignment', target });
  const operation = augmentedOperation(statement);
  const findings = operationFindings(statement, `${operator}=`, [target, value], operation);
  if (findings.length > 0 || operation.findings) return findings;
  return demandsOf(target)
    .flatMap(({ expected, role }) => partFindings(value, operation.type, expected, role, isKeyRead(value)))
    .slice(0, 1);
}

export function finalFindings(target: Expression): readonly Finding[] {
  let isFinal = false;
  if (target.kind === 'Name') {
    const binding = lookUp(scopeOf(target), target.id);
    const declaration = binding && declaringOf(binding, target.start);
    const isGiven =
      declaration?.parent?.kind === 'AnnotatedAssign' &&
      declaration.parent.value !== undefined &&
      declaration !== target;
    isFinal =
      isGiven &&
      hasQualifier(annotationOfDeclaration(declaration), 'Final') &&
      target.parent?.parent?.kind !== 'Handler' &&
      !isInOtherBranch(declaration.parent?.parent?.kind);
  } else if (
    target.kind === 'Attribute' &&
    target.parent?.kind !== 'AnnotatedAssign' &&
    !/^__(?:post_)?init__$|^__new__$/.test(enclosing(target, 'FunctionDef')?.name.id ?? '')
  ) {
    const owner = upperBound(infer(target.value));
    const made = owner.kind === 'class' ? upperBound(owner.instance) : owner;
    isFinal =
      made.kind === 'instance' && hasQualifier(findMember(modelOf(made.cls), target.name)?.member.annotation, 'Final');
  }
  const name = lastNameOf(target);
  return isFinal
    ? [plain('final-reassigned', target, false, `"${name}" is Final, so it cannot be assigned again.`)]
    : NO_FINDINGS;
}

/** A `Final` that one branch declares, another may declare too. */
function isInOtherBranch(block: string | undefined): boolean {
  return block === 'Branch' || block === 'If' || block === 'Try';
}

export function bareReturnFindings(node: Return): readonly Finding[] {
  const owner = scopeOf(node).node;
  const expected = owner.kind === 'FunctionDef' ? declaredReturnInBody(owner) : undefined;
  if (!expected || isAssignable(none(), expected)) return NO_FINDINGS;
  return [{ kind: 'mismatch', node, value: undefined, found: none(), expected, role: { kind: 'return' } }];
}

/** Much code leaves `| None` implied, which is worth a word only where the body will then read keys of it. */
export function noneDefaultFindings(target: Name, annotation: Expression, value: Expression): readonly Finding[] {
  const expected =
    annotation.kind === 'Binary' || annotation.kind === 'Subscript' ? undefined : typeOfAnnotation(annotation);
  return expected?.kind === 'shape' ? checkValue(value, expected, { kind: 'assignment', target }) : NO_FINDINGS;
}

/** A function that promises a TypedDict, returns one on some paths, and runs off its end on another. */
export function openEndFindings(definition: FunctionDef): readonly Finding[] {
  const { returns, endFlow, yields } = innerScope(definition);
  if (!definition.returns || !returns || yields || endFlow.kind === 'unreachable') return NO_FINDINGS;
  const expected = typeOfAnnotation(definition.returns);
  if (isAssignable(none(), expected) || expected.kind === 'never' || !isSurelyAlive(endFlow)) return NO_FINDINGS;
  const message = (): string =>
    `"${definition.name.id}" may end without a return, which gives None and not ${printBriefly(expected)}.`;
  return [plain('wrong-return', definition.returns, declaredShapesOf(expected).length > 0, message)];
}
