/** Brings derived shapes up to date. A class keeps its docstrings, its comments and the keys that are still right. */
import { analyse } from '../../../analysis/checked';
import { scopeOf } from '../../../binder/scope';
import type { SourceFile } from '../../../binder/source-file';
import {
  type DeriveComment,
  deriveCommentsOf,
  derivedKeys,
  type Drift,
  driftOf,
  isProblem,
  sourceOf,
  variablesNamedIn,
} from '../../../analysis';
import { fitsClassForm } from '../../../generate/python/writer';
import type { ClassDef, Node, Span } from '../../../syntax/nodes';
import type { FileEdits } from '../../results';
import { derivedName } from '../naming';
import type { Offer } from '../offer';
import {
  definitionText,
  docstringAfter,
  isFiller,
  isTotal,
  readDeclaration,
  writeDeclaration,
} from '../source/declarations';
import { areAllOptional, derivedModel, newKeyFor } from '../source/derived';
import {
  annotationText,
  appendToClass,
  declarationOf,
  fieldAt,
  insertAfter,
  placeOfKeys,
  setFlags,
} from '../source/keys';
import { Patch, applyEdits, isEditable } from '../source/patch';
import { Place } from '../source/place';
import { endsLine, isDocstring, lineEndAt, lineStartAt, marginAt, startsLine } from '../source/text';
import { spellingFixes } from './typos';

export function deriveFixes(file: SourceFile, { start }: Span): Offer[] {
  return deriveCommentsOf(file).flatMap((comment): Offer[] => {
    const drift = driftOf(comment);
    if (!drift || (isProblem(drift) ? drift.node : drift.name).start !== start) return [];
    if (isProblem(drift)) {
      return 'nearest' in drift && drift.node.kind === 'String'
        ? spellingFixes(drift.node, drift.node.value, drift.nearest)
        : writeUnder(file, comment);
    }
    const patch = new Patch(file);
    const title = `Update ${drift.name.id} from ${drift.source.name}`;
    const updates: Offer[] = update(patch, drift)
      ? [{ name: 'update-derived', title, patches: [patch], isPreferred: true }]
      : [];
    const updated = updates.length > 0 ? applyEdits(patch.finish()) : undefined;
    const differs = ({ patches }: Offer): boolean => patches.some((one) => applyEdits(one.finish()) !== updated);
    return [...updates, ...writeAnew(file, comment, drift).filter(differs)];
  });
}

/** Updates each derived shape whose name starts at one of `starts`, and can be mended. */
export function updateDerivedShapes(file: SourceFile, starts: ReadonlySet<number>): FileEdits {
  analyse(file);
  const patch = new Patch(file);
  for (const drift of isEditable(file) ? deriveCommentsOf(file).map(driftOf) : []) {
    // A trial on a patch of its own keeps the half of a failed update out of the result.
    if (drift && !isProblem(drift) && starts.has(drift.name.start) && update(new Patch(file), drift))
      update(patch, drift);
  }
  return patch.finish();
}

/** In the source's order, and without the bases, docstrings and comments that the class has been given since. */
function writeAnew(file: SourceFile, { statement, formula }: DeriveComment, { name, source, wanted }: Drift): Offer[] {
  if (!statement || isProblem(formula) || !endsLine(file, statement.end)) return [];
  const patch = new Patch(file);
  const place = new Place(patch, scopeOf(statement), statement.start, 'annotation');
  const model = derivedModel(place, name.id, source, wanted, variablesNamedIn([formula.source]));
  const start = statement.kind === 'ClassDef' ? statement.keywordStart : statement.start;
  // Only a class can keep its decorators.
  if (!model || (model.functional && start !== statement.start)) return [];
  writeDeclaration({ place, model, span: { start, end: lineEndAt(file, statement.end) } });
  return [
    { name: 'rewrite-derived', title: `Write ${name.id} anew, dropping what was added by hand`, patches: [patch] },
  ];
}

/** For a comment at the top level that has nothing under it yet. */
function writeUnder(file: SourceFile, { node, statement, formula }: DeriveComment): Offer[] {
  if (statement || isProblem(formula) || node.parent?.kind !== 'Module' || marginAt(file, node.start) !== '') return [];
  const source = sourceOf(formula);
  const keys = source && !isProblem(source) ? derivedKeys(source, formula.steps) : undefined;
  if (!source || isProblem(source) || !keys || isProblem(keys)) return [];
  const patch = new Patch(file);
  const place = new Place(patch, file.scope, node.start, 'annotation');
  const name = derivedName(
    place,
    source.name,
    formula.steps.map(({ operator, keys: named }) => ({ operator, keys: named.map(({ value }) => value) })),
  );
  const model = derivedModel(place, name, source, keys, variablesNamedIn([formula.source]));
  if (!model) return [];
  const { lineEnd } = patch.style;
  const isFollowed = /^(?:\r\n?|\n)[ \t]*\S/.test(file.text.slice(node.end));
  patch.insert(node.end, lineEnd + definitionText(place, [model], '') + (isFollowed ? lineEnd.repeat(2) : ''));
  return [{ name: 'write-derived', title: `Write the TypedDict ${name}`, patches: [patch], isPreferred: true }];
}

/** False if the difference lies in a base, or the statement cannot be rewritten without loss. */
function update(patch: Patch, drift: Drift): boolean {
  const { shape, wanted, differences } = drift;
  const isInherited = (name: string): boolean => shape.bases.some(({ definition }) => definition.keys.has(name));
  if (differences.some((one) => one.kind !== 'missing' && isInherited(one.found.name))) return false;
  const { declaration } = shape;
  const trial = placeOfKeys(new Patch(patch.file), shape);
  const added = differences.flatMap((one) => (one.kind === 'missing' ? [fieldAt(trial, newKeyFor(one.wanted))] : []));
  const staysClass = declaration.kind === 'ClassDef' && added.every((field) => fitsClassForm([field]));
  if (staysClass && hasKeyPerLine(patch.file, declaration)) return updateClass(patch, drift, declaration);

  const rewrite = readDeclaration(patch, shape, staysClass ? 'class' : 'functional');
  if (!rewrite) return false;
  const fields = wanted.map((key) => ({
    ...rewrite.model.fields.find((old) => old.key === key.name),
    ...fieldAt(rewrite.place, newKeyFor(key)),
  }));
  writeDeclaration({ ...rewrite, model: { ...rewrite.model, fields, total: !areAllOptional(wanted) } });
  return true;
}

function hasKeyPerLine(file: SourceFile, { body = [] }: ClassDef): boolean {
  return (
    body.every(isFiller) ||
    body.every(({ kind, start, end }) => kind !== 'If' && startsLine(file, start) && endsLine(file, end))
  );
}

function updateClass(patch: Patch, { shape, wanted, differences }: Drift, definition: ClassDef): boolean {
  const { file } = patch;
  const body = definition.body ?? [];
  const place = placeOfKeys(patch, shape);
  place.keepsTypeVariables = true;
  const own = shape.own().declarations;
  // While no key says `NotRequired` yet, one `total=False` is neater than one for each.
  const lastArgument = definition.args.at(-1);
  const becomesPartial =
    lastArgument &&
    !shape.option('total') &&
    areAllOptional(wanted) &&
    own.every((one) => shape.keyFrom(one).isRequired);
  if (becomesPartial) patch.insert(lastArgument.end, ', total=False');
  const total = isTotal(shape) && !becomesPartial;

  const removed = new Set<Node>();
  for (const difference of differences) {
    if (difference.kind === 'missing') continue;
    const declaration = declarationOf(difference.found);
    const statement = declaration?.node.parent;
    if (!declaration || !statement) return false;
    if (difference.kind === 'extra')
      for (const gone of [statement, docstringAfter(statement) ?? statement]) removed.add(gone);
    else if (!difference.isSameType)
      patch.replace(declaration.annotation, annotationText(place, fieldAt(place, newKeyFor(difference.wanted)), total));
    else if (!setFlags(patch, shape, declaration, difference.wanted, total)) return false;
  }

  // A new key goes after the one that it follows in the source.
  const additions = new Map<Node | undefined, string[]>();
  let previous: Node | undefined = isDocstring(body[0]) ? body[0] : undefined;
  for (const key of wanted) {
    const statement = own.find(({ name }) => name === key.name)?.node.parent;
    if (statement) previous = docstringAfter(statement) ?? statement;
    if (shape.keys.has(key.name)) continue;
    additions.set(previous, [
      ...(additions.get(previous) ?? []),
      `${key.name}: ${annotationText(place, fieldAt(place, newKeyFor(key)), total)}`,
    ]);
  }
  if (body.every(isFiller)) {
    appendToClass(patch, definition, additions.get(undefined) ?? []);
    return true;
  }
  if (additions.size > 0) for (const filler of body.filter(isFiller)) removed.add(filler);
  else if (body.every((statement) => removed.has(statement))) additions.set(undefined, ['pass']);
  const margin = marginAt(file, body[0]?.start ?? 0);
  for (const [after, lines] of additions)
    insertAfter(patch, after ?? { ...definition, end: definition.bodyStart }, margin, lines);
  for (const statement of removed) patch.replace(linesOfStatement(file, statement), '');
  return true;
}

/** From the end of the code or comment before it to the end of its last line. */
function linesOfStatement(file: SourceFile, { start, end }: Node): Span {
  let from = lineStartAt(file, start);
  while (/\s/.test(file.text.charAt(from - 1))) from--;
  return { start: lineEndAt(file, from), end: lineEndAt(file, end) };
}
