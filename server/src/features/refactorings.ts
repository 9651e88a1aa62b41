import { analyse } from '../analysis/checked';
import type { Effort } from '../analysis/inquiry';
import { nodeAt } from '../binder/find';
import type { SourceFile } from '../binder/source-file';
import type { Node, Span } from '../syntax/nodes';
import { enclosing } from '../syntax/walk';
import type { Workspace } from '../workspace/workspace';
import { type Offer, actionOf } from './actions/offer';
import { conversionOffers } from './actions/refactorings/convert';
import { deriveOffers, isOnHeader } from './actions/refactorings/derive';
import {
  displayAround,
  displayOffers,
  parameterOffers,
  resultOffers,
  variableOffers,
} from './actions/refactorings/extract';
import { shapeCommentOffers } from './actions/refactorings/shape-comment';
import { isEditable } from './actions/source/patch';
import { bindingOf } from './actions/source/uses';
import type { Action } from './results';

/** Editors ask on every move of the cursor, so the syntax there decides what to look at, and at a `glance` no other file is searched. */
export function refactorings(_workspace: Workspace, file: SourceFile, span: Span, effort: Effort = 'full'): Action[] {
  if (!isEditable(file)) return [];
  analyse(file);
  const leadingSpace = Math.max(0, file.text.slice(span.start, span.end).search(/\S/));
  const selection = { start: span.start + leadingSpace, end: span.end };
  const node = nodeAt(file, selection.start);
  const statement =
    node.kind === 'ClassDef' || node.kind === 'Assign' ? node : enclosing(node, 'ClassDef', 'FunctionDef', 'Assign');
  const mayDeclare =
    statement?.kind === 'ClassDef' || (statement?.kind === 'Assign' && statement.value.kind === 'Call');
  const declaration = mayDeclare && node.kind !== 'FunctionDef' ? statement : undefined;
  return [
    ...extractions(node, selection, effort).map((offer) => actionOf(offer, 'refactor.extract')),
    ...(declaration && isOnHeader(declaration, selection) ? conversionOffers(declaration) : []).map((offer) =>
      actionOf(offer, 'refactor.rewrite'),
    ),
    ...shapeCommentOffers(node).map((offer) => actionOf(offer, 'refactor.rewrite')),
    ...(declaration ? deriveOffers(declaration, selection) : []).map((offer) => actionOf(offer, 'refactor.extract')),
  ];
}

function extractions(node: Node, { start }: Span, effort: Effort): Offer[] {
  const fn = node.kind === 'FunctionDef' ? node : enclosing(node, 'FunctionDef');
  if (fn && start < fn.bodyStart) {
    const parameter = node.kind === 'Parameter' ? node : enclosing(node, 'Parameter');
    if (parameter) return parameterOffers(parameter, effort);
    return start < fn.keywordStart
      ? []
      : [...resultOffers(fn, effort), ...fn.parameters.flatMap((one) => parameterOffers(one, effort))];
  }
  const subject = node.kind === 'String' && node.parent?.kind === 'Subscript' ? node.parent.value : node;
  const declaration = subject.kind === 'Name' ? bindingOf(subject)?.declarations[0]?.parent : undefined;
  const display = displayAround(node);
  const isResult = node.kind === 'Return' || (node.kind === 'Name' && node.parent?.kind === 'Return');
  return [
    ...(declaration?.kind === 'Parameter' ? parameterOffers(declaration, effort) : []),
    ...(subject.kind === 'Name' && declaration?.kind !== 'Parameter' ? variableOffers(subject, effort) : []),
    ...(display ? displayOffers(display, effort) : fn && isResult ? resultOffers(fn, effort) : []),
  ];
}
