// Gives an unknown dict the shape of a file that has the keys which the code reads of it.
import { SHAPE_PREFIX, referencesFitting, shapeCommentOn } from '../../../analysis/fitting-files';
import { fileOf } from '../../../binder/scope';
import { linesOf } from '../../../syntax/line-map';
import type { FunctionDef, Name, Node } from '../../../syntax/nodes';
import type { Offer } from '../offer';
import { Patch } from '../source/patch';
import { bindingOf } from '../source/uses';

export function shapeCommentOffers(node: Node): Offer[] {
  const subject = node.kind === 'String' && node.parent?.kind === 'Subscript' ? node.parent.value : node;
  const variable = subject.kind === 'Name' ? declarationBefore(subject) : undefined;
  const holder = variable?.parent;
  const canHold = holder?.kind === 'Assign' || holder?.kind === 'AnnotatedAssign' || holder?.kind === 'Parameter';
  if (!variable || !canHold || shapeCommentOn(holder)) return [];
  return referencesFitting(variable).flatMap((reference): Offer[] => {
    const patch = withComment(holder, `  ${SHAPE_PREFIX}${reference}`);
    const title = `Give ${variable.id} the shape of ${reference}`;
    return patch ? [{ name: 'shape-comment', title, patches: [patch] }] : [];
  });
}

function declarationBefore(name: Name): Name | undefined {
  const declarations = bindingOf(name)?.declarations ?? [];
  const found = declarations.findLast(({ start }) => start <= name.start) ?? declarations[0];
  return found?.kind === 'Name' && fileOf(found) === fileOf(name) ? found : undefined;
}

/** It goes after the line's other comments, since `# type:` must come first. */
function withComment(holder: Node, comment: string): Patch | undefined {
  const file = fileOf(holder);
  const lines = linesOf(file);
  const rest = file.text.slice(holder.end, lines.lineEnd(lines.lineAt(holder.end)));
  if (rest.includes('dictshape:')) return undefined;
  if (/^[\s,;]*(?:#|$)/.test(rest)) return new Patch(file).insert(holder.end + rest.trimEnd().length, comment);
  return holder.parent?.kind === 'FunctionDef' && holder.kind === 'Parameter'
    ? withLineOfItsOwn(holder, holder.parent, comment)
    : undefined;
}

/** On a line that ends the header, the comment would be about the result. */
function withLineOfItsOwn(parameter: Node, fn: FunctionDef, comment: string): Patch | undefined {
  const file = fileOf(fn);
  const { text } = file;
  const start = text.indexOf('(', fn.typeParameters.at(-1)?.end ?? fn.name.end) + 1;
  const end = text.lastIndexOf(')', (fn.returns ? text.lastIndexOf('->', fn.returns.start) : fn.bodyStart) - 1);
  const pieces: string[] = [];
  let at = start;
  for (const one of [...fn.parameters, undefined]) {
    // Between parameters stand only commas and the marks `/` and `*`, unless the header has comments or brackets of its own.
    const gap = text.slice(at, one?.start ?? end);
    if (!/^[\s,/*]*$/.test(gap)) return undefined;
    const marks = gap.split(',').map((mark) => mark.trim());
    const stars = one ? (marks.pop() ?? '') : '';
    pieces.push(...marks.filter(Boolean).map((mark) => `${mark},`));
    if (one) pieces.push(`${stars}${text.slice(one.start, one.end)},${one === parameter ? comment : ''}`);
    at = one?.end ?? end;
  }
  const patch = new Patch(file);
  const lines = linesOf(file);
  const margin = patch.style.lineEnd + (/^\s*/.exec(lines.lineText(lines.lineAt(fn.keywordStart)))?.[0] ?? '');
  return patch.replace({ start, end }, pieces.map((piece) => margin + patch.style.indent + piece).join('') + margin);
}
