import type { Expression } from '../../syntax/nodes';
import { isAssignable } from '../../types/assignability';
import { standardClass } from '../../types/environment';
import { involvesShape } from '../../types/mismatch';
import { type Type, UNSOLVED, instance, membersOf } from '../../types/model';
import { declaredShapesOf } from '../../types/shapes';
import { resolveCall } from '../calls/call';
import { argumentsFor, classOfComprehension, elementType, elementsFor } from '../expressions/collections';
import { infer, liveBranches } from '../expressions/infer';
import { underSignature, wantedSignature } from '../expressions/lambdas';
import { type Finding, NO_FINDINGS, type Role, mismatch } from '../findings';
import { narrowByTruth } from '../flow/values';
import { explainEntries } from '../shapes/choice';
import { type Entry, entryOfItem, writtenEntries } from '../shapes/entries';
import { mergedEntries } from '../shapes/merging';

/** What is wrong with using a value where a type is expected. */
export function checkValue(value: Expression, expected: Type | undefined, role: Role): readonly Finding[] {
  if (!expected || expected.kind === 'unknown') return NO_FINDINGS;
  const found = infer(value, expected);
  if (!isAssignable(found, expected)) return refine(mismatch(value, found, expected, role));
  return annotationHint(value, expected);
}

/** A plain dict whose keys fit is no mistake, but it is one to other checkers. */
export function annotationHint(value: Expression, expected: Type): readonly Finding[] {
  const found = value.kind === 'Name' ? infer(value) : undefined;
  if (found?.kind !== 'instance' || !found.layout || isAssignable(instance(found.cls, found.args, true), expected))
    return NO_FINDINGS;
  const shape = declaredShapesOf(expected).find((one) => isAssignable(found, one));
  return shape ? [{ kind: 'missing-annotation', node: value, shape }] : NO_FINDINGS;
}

/** Moves a mismatch down to the smallest parts of its value that are at fault. */
export function refine(finding: Finding): readonly Finding[] {
  if (finding.kind !== 'mismatch' || !finding.value) return [finding];
  const parts = explain(finding.value, finding.expected, finding.role);
  if (parts.length === 0) return [finding];
  return finding.isByShape
    ? parts.map((part) => (part.kind === 'mismatch' ? { ...part, isByShape: true } : part))
    : parts;
}

/** Of several ways to read a display, the one with the fewest mistakes. */
function fewest(readings: readonly (readonly Finding[])[]): readonly Finding[] {
  return (
    readings.reduce<readonly Finding[] | undefined>(
      (best, next) => (best && best.length <= next.length ? best : next),
      undefined,
    ) ?? NO_FINDINGS
  );
}

function explain(value: Expression, expected: Type, role: Role): readonly Finding[] {
  const part = (inner: Expression, wanted: Type | undefined): readonly Finding[] => {
    if (!wanted || wanted === UNSOLVED) return NO_FINDINGS;
    const found = elementType(inner, wanted);
    if (isAssignable(found, wanted)) return NO_FINDINGS;
    return refine({ ...mismatch(inner, found, wanted, role), value: inner.kind === 'Starred' ? undefined : inner });
  };
  const asDict = (entries: readonly Entry[]): readonly Finding[] =>
    fewest(
      argumentsFor(standardClass('dict'), expected).map(([key, item]) =>
        entries.flatMap((entry) =>
          entry.kind === 'spread'
            ? []
            : [...(entry.node.kind === 'Argument' ? [] : part(entry.node, key)), ...part(entry.value, item)],
        ),
      ),
    );
  const entries =
    value.kind === 'Binary' && value.operator === '|'
      ? mergedEntries(value)
      : value.kind === 'Dict' || value.kind === 'Call'
        ? writtenEntries(value)
        : undefined;
  if (entries) {
    const shapes = membersOf(expected).filter((member) => member.kind === 'shape');
    return shapes.length > 0 ? explainEntries(value, entries, shapes).flatMap(refine) : asDict(entries);
  }
  switch (value.kind) {
    case 'List':
    case 'Set': {
      const cls = standardClass(value.kind === 'List' ? 'list' : 'set');
      return fewest(
        argumentsFor(cls, expected).map(([wanted]) => value.elements.flatMap((element) => part(element, wanted))),
      );
    }
    case 'Tuple':
      return fewest(
        elementsFor(value, expected).map((wanted) =>
          value.elements.flatMap((element, index) => part(element, wanted[index])),
        ),
      );
    case 'Comprehension': {
      const { element } = value;
      if (element.kind === 'DictItem') return asDict([entryOfItem(element)]);
      return fewest(
        argumentsFor(classOfComprehension(value, element), expected).map(([wanted]) => part(element, wanted)),
      );
    }
    case 'Conditional':
      return liveBranches(value).flatMap((branch) => part(branch, expected));
    case 'Logical':
      return value.operands.flatMap((operand) => {
        const isLast = operand === value.operands.at(-1);
        const found = isLast
          ? infer(operand, expected)
          : narrowByTruth(infer(operand, expected), value.operator === 'or');
        return isAssignable(found, expected) ? [] : refine(mismatch(operand, found, expected, role));
      });
    case 'Binary':
      return [value.left, value.right].flatMap((operand) =>
        operand.kind === 'List' || operand.kind === 'Comprehension' ? part(operand, expected) : [],
      );
    case 'Walrus':
      return part(value.value, expected);
    case 'Lambda': {
      const wanted = wantedSignature(expected);
      return wanted
        ? underSignature(value, wanted, () =>
            checkValue(value.body, wanted.returns(), { kind: 'return' }).map((one) =>
              role.kind === 'key' && one.kind === 'mismatch' ? { ...one, isByShape: true } : one,
            ),
          )
        : NO_FINDINGS;
    }
    case 'Call': {
      const isGuided = involvesShape(expected) && resolveCall(value, undefined).usesContext;
      return isGuided ? resolveCall(value, expected).findings.flatMap(refine) : NO_FINDINGS;
    }
    default:
      return NO_FINDINGS;
  }
}
