/**
 * Plans a rename. The checker finds the sites of TypedDicts and the shapes that must keep agreeing. The flow analysis
 * finds the rest. Each can bring the other more to look at, so they take turns until neither does.
 */

import { analyse } from '../../analysis/checked';
import { type Location, type Refusal, placeName } from '../../analysis/locations';
import { type Piece, pieceAt } from '../../analysis/pieces';
import { carriersIn, usesCarrier } from '../../analysis/renaming/carriers';
import { Holding } from '../../analysis/renaming/holding';
import { KeySearch } from '../../analysis/renaming/key-search';
import { LinkFinder } from '../../analysis/renaming/links';
import { type Anchor, RenamePlan } from '../../analysis/renaming/plan';
import type { PlacedEdit } from '../../analysis/renaming/spelling';
import type { KeyId } from '../../analysis/sites/identity';
import type { KeySite } from '../../analysis/sites/key-site';
import { fileOf } from '../../binder/scope';
import { isDeclared } from '../../types/shapes';
import type { Workspace } from '../../workspace/workspace';
import { groupBy } from '../group-by';
import type { DoubtfulEdit, RenameResult, Work } from '../results';
import { findSites } from '../search/find-sites';
import { byPlace, distinct } from '../search/locations';
import { TextSearch } from '../search/text-search';
import { editsInDoctests, editsInSkippedFiles } from './unread-code';

export function* planRename(workspace: Workspace, start: KeySite, newName: string): Work<RenameResult | Refusal> {
  const { name } = start;
  const plan = new RenamePlan(name, newName);
  const flow = new KeySearch(fileOf(start.node), name, { newName });
  const ids = new Set(start.shapes.filter(isDeclared).flatMap((shape) => plan.addShape(shape)));
  const declared = new DeclaredSearch(workspace, plan, flow);
  flow.addSite(start);
  for (let size = -1; size < ids.size;) {
    size = ids.size;
    if (size > 0) yield* declared.extend(start, ids);
    while (flow.advance()) yield { done: 0, total: 1 };
    analyse(fileOf(start.node));
    for (const shape of flow.trace.shapes) for (const id of plan.addShape(shape)) ids.add(id);
  }

  const found = [
    ...plan.outcomesOf(plan.groups.around([...ids])).map((outcome) => ({ outcome, doubt: undefined })),
    ...flow.edits(newName),
  ];
  const outcomes = found.map(({ outcome }) => outcome);
  const refusal = [...outcomes, ...flow.trace.refusals].find((outcome) => 'refused' in outcome);
  if (refusal) return refusal;
  const edits = outcomes.filter((outcome) => 'file' in outcome);
  const foreign = edits.find(({ file }) => file.origin !== 'workspace');
  if (foreign)
    return { refused: `The key is spelt at ${placeName(foreign.file, foreign.start)}, in an installed package.` };

  const doubtful = found.flatMap(({ outcome, doubt }): DoubtfulEdit[] =>
    'file' in outcome && doubt ? [{ ...outcome, reason: doubt }] : [],
  );
  const isConfined =
    ids.size === 0 &&
    !flow.trace.isShared &&
    flow.trace.doubts.length === 0 &&
    new Set(edits.map(({ file }) => file)).size <= 1;
  const notes = flow.isCutShort
    ? ['The dict travels too far to be followed everywhere, so some uses of its key may be missing.']
    : [];
  const paths = isConfined && !flow.isCutShort ? [] : flow.paths;
  for (const [done, path] of paths.entries()) {
    yield { done, total: paths.length };
    for (const edit of flow.undecidedIn(path, newName)) doubtful.push({ ...edit, reason: 'May be the same key' });
    doubtful.push(...editsInDoctests(workspace.file(path), name, newName));
  }
  if (!isConfined) {
    const skipped = yield* editsInSkippedFiles(workspace, name, newName);
    doubtful.push(...skipped.edits);
    notes.push(...skipped.notes);
  }
  return resultOfRename(edits, doubtful, flow, notes);
}

/** The checker's side: every site of the name, and the code through which the TypedDicts of a group are passed. */
class DeclaredSearch {
  private readonly links: LinkFinder;
  private readonly scanned = new Set<Piece>();
  private readonly traced = new Set<Anchor>();
  private hasSites = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly plan: RenamePlan,
    private readonly flow: KeySearch,
  ) {
    this.links = new LinkFinder(plan);
  }

  /** Reads the code that the shapes can reach, until no more shapes join, and adds those to `ids`. */
  *extend(start: KeySite, ids: Set<KeyId>): Work<void> {
    const { plan, flow, links } = this;
    if (!this.hasSites) {
      const search = new TextSearch(this.workspace);
      yield* findSites(search, start, 'rename', (site) => plan.addSite(site));
      for (const file of search.matchedFiles) links.scanDeriveComments(file);
      this.hasSites = true;
    }
    for (let size = -1; size < ids.size;) {
      for (const id of plan.groups.around([...ids])) ids.add(id);
      size = ids.size;
      const search = new TextSearch(this.workspace);
      const holding = new Holding(plan.name, ids);
      const anchors = plan.anchorsOf(ids);
      const certain = new Set(anchors.map(({ file, offset }) => pieceAt(file, offset)));
      for (const piece of certain) search.addPiece(piece);
      const seeded = new Set<Piece>();
      yield* search.run((piece, mentions) => {
        if (!certain.has(piece) && !usesCarrier(piece, mentions, holding)) return;
        if (this.scanned.size < this.scanned.add(piece).size) links.scan(piece);
        if (seeded.size < seeded.add(piece).size) flow.addValuesIn(piece, holding);
        analyse(piece.file);
        for (const name of carriersIn(piece, mentions, holding)) search.addWord(name);
      });
      flow.addValuesFromLibraries(holding);
      for (const anchor of anchors)
        if (this.traced.size < this.traced.add(anchor).size) flow.addTextAt(anchor.file.path, anchor.offset);
      for (const id of plan.groups.around([...ids])) ids.add(id);
    }
  }
}

function resultOfRename(
  edits: readonly PlacedEdit[],
  unsure: readonly DoubtfulEdit[],
  { trace }: KeySearch,
  notes: readonly string[],
): RenameResult {
  const placeOfEdit = ({ file, start }: Location): string => `${start} ${file.path}`;
  const found = new Set(edits.map(placeOfEdit));
  const doubtful = unsure.filter((edit) => edit.reason !== 'May be the same key' || !found.has(placeOfEdit(edit)));
  const unconfirmed = new Set(doubtful.map(placeOfEdit));
  const sure = distinct(edits)
    .filter((edit) => !unconfirmed.has(placeOfEdit(edit)))
    .sort(byPlace);
  const certain = [...groupBy(sure, ({ file }) => file.path).values()].map((inFile) => ({
    file: inFile[0].file,
    edits: inFile.map(({ start, end, newText }) => ({ start, end, newText })),
  }));
  // A place that has nothing to edit is shown by an edit that changes nothing, so that the user can look at it.
  const marks = trace.doubts.map(({ at: { file, span }, reason }): DoubtfulEdit => {
    const newText = /^(?:[\w.]+|[^])/u.exec(file.text.slice(span.start, span.end))?.[0] ?? '';
    return { file, start: span.start, end: span.start + newText.length, newText, reason };
  });
  const isShown = (mark: DoubtfulEdit): boolean =>
    !found.has(placeOfEdit(mark)) && 'origin' in mark.file && mark.file.origin === 'workspace';
  const hidden = marks
    .filter((mark) => !isShown(mark))
    .map(({ reason, file, start }) => `${reason}: ${placeName(file, start)}.`);
  return {
    certain,
    doubtful: distinct([...doubtful, ...marks.filter(isShown)]).sort(byPlace),
    notes: [...new Set([...notes, ...hidden])],
  };
}
