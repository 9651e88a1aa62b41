/**
 * The flow's part of a rename or of a search for references. It is given the places that are known to name the key,
 * and finds the rest. Its work comes in slices, so that the caller can pause between them.
 */

import { nodeAt } from '../../binder/find';
import { fileOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import { enter } from '../../checker/session';
import { eachItem } from '../../dictflow/entries';
import { type FlowNode, textAt } from '../../dictflow/frames';
import { type SlotRef, isOwnFile } from '../../dictflow/links';
import { valuesAt } from '../../dictflow/origins';
import { FlowSolver } from '../../dictflow/solver';
import { usesOfValue } from '../../dictflow/uses';
import { type Value, holdsItems } from '../../dictflow/values';
import { CONTAINER_METHODS } from '../../facts/methods';
import type { Node } from '../../syntax/nodes';
import { declaredShapesOf } from '../../types/shapes';
import { nodeOfText } from '../flow-layouts';
import { EFFORTS } from '../inquiry';
import { pathsSpelling, textsIn } from '../key-groups';
import { type KeyAccess, type Location, locationOfText } from '../locations';
import { type Piece, pieceAt } from '../pieces';
import type { KeySite } from '../sites/key-site';
import { sitesOf } from '../sites/resolve';
import { textNodeOf } from '../sites/with-flow';
import { isColumnSite } from '../tables/column-sites';
import type { Holding } from './holding';
import { KeyTrace, isOfDeclaredShape } from './key-trace';
import { seedFromLibraries, seedTrace } from './seeds';
import { type Outcome, type PlacedEdit, respellField, respellText } from './spelling';

/** Steps for the search as a whole, and for each place that it has found or been given. */
const BASE_BUDGET = 150_000;
const BUDGET_PER_PLACE = 400;
/** About ten milliseconds. */
const SLICE = 10_000;

export interface KeyUse extends Location {
  readonly access: KeyAccess;
}

export class KeySearch {
  readonly trace: KeyTrace;
  private readonly solver: FlowSolver;
  private placeCount = 0;
  /** Whether the budget ran out, so that any place with the same spelling may have been missed. */
  isCutShort = false;

  constructor(
    file: SourceFile,
    readonly name: string,
    private readonly options: { newName?: string; isLocal?: boolean } = {},
  ) {
    this.solver = new FlowSolver(file.program, options);
    this.trace = new KeyTrace(this.solver, name, options.newName);
  }

  /** A site, or the constant that it is spelt by. */
  addSite(site: KeySite): void {
    const { node, subject, constant, spelling } = site;
    if (isColumnSite(site) && this.trace.columns.addSite(node) && !constant) return;
    const text = spelling === 'field' ? undefined : this.textAtNode(constant ?? node);
    this.placeCount++;
    if (text) this.trace.addText(textAt(text));
    if (spelling !== 'field' || subject?.kind !== 'value' || fileOf(node).program !== this.solver.program) return;
    const follow =
      (path: readonly string[]) =>
      (value: Value): void => {
        const [key, ...rest] = path;
        if (!holdsItems(value)) return;
        if (key === undefined) this.trace.addDict(value);
        else eachItem(value, key, follow(rest));
      };
    for (const holder of subject.nodes.flatMap((one) => this.solver.nodeOf(one) ?? []))
      valuesAt(holder).each(follow(subject.path ?? []));
  }

  /** The same, by its place, for a site that was found before a pause. */
  addTextAt(path: string, offset: number): void {
    const file = this.solver.program.workspaceFile(path);
    const text = isOwnFile(file) ? this.textAtNode(nodeAt(file, offset)) : undefined;
    this.placeCount++;
    if (text) this.trace.addText(textAt(text));
  }

  /** The values of some TypedDicts, wherever they enter a piece of code. */
  addValuesIn(piece: Piece, holding: Holding): void {
    this.placeCount++;
    const file = this.solver.program.workspaceFile(piece.file.path);
    seedTrace(this.trace, (file === piece.file ? undefined : pieceAt(file, piece.start)) ?? piece, holding);
  }

  /** The same wherever a library hands them on. */
  addValuesFromLibraries(holding: Holding): void {
    this.placeCount += seedFromLibraries(this.trace, holding);
  }

  private textAtNode(node: Node): FlowNode | undefined {
    const text =
      fileOf(node).program === this.solver.program && isOwnFile(fileOf(node))
        ? textNodeOf(this.solver, node)
        : undefined;
    if (text?.fact.kind !== 'text' || text.fact.value !== this.name) return undefined;
    enter(text.file);
    // The dict or the keywords that `TypedDict` is given are no value to follow.
    return sitesOf(node).some(({ form }) => form === 'declaration') ? undefined : text;
  }

  /** Works for one slice, and says whether there is more to do. */
  advance(): boolean {
    const { work } = this.solver;
    const budget = this.options.isLocal
      ? SLICE
      : BASE_BUDGET + (this.placeCount + this.trace.texts.size) * BUDGET_PER_PLACE;
    const before = work.stepsTaken;
    if (before < budget) this.solver.run(SLICE);
    const isBusy = work.stepsTaken - before >= SLICE;
    this.isCutShort ||= before >= budget || work.isCutShort;
    return isBusy || this.trace.columns.advance();
  }

  get uses(): KeyUse[] {
    const ofText = (text: FlowNode): KeyUse => {
      const { unit } = text.frame;
      const users = unit.usersOf(text.slot).map((user) => unit.fact(user));
      const isBuilt = users.some((fact) => fact.kind === 'make' && fact.container === 'dict');
      const access = users.map((fact) =>
        fact.kind === 'call' ? CONTAINER_METHODS.get(fact.method ?? '')?.access : undefined,
      )[0];
      const isWritten = access === 'write' || access === 'remove' || (text.fact.kind === 'text' && text.fact.isKeyword);
      return { ...locationOfText(text), access: isBuilt ? 'declaration' : isWritten ? 'write' : 'read' };
    };
    return [
      ...[...this.trace.texts].map(ofText),
      ...this.trace.fields.map((field): KeyUse => ({ ...field, access: 'read' })),
    ];
  }

  /** The edits that write the new name at each place that was found, with the reason for any that needs confirmation. */
  edits(newName: string): { readonly outcome: Outcome; readonly doubt: string | undefined }[] {
    const { texts, doubtfulTexts, fields } = this.trace;
    const ofFields = fields.map((field) => ({ outcome: respellField(field, newName), doubt: undefined }));
    return [
      ...[...texts].map((text) => ({
        outcome: respellText(nodeOfText(text), newName),
        doubt: doubtfulTexts.get(text),
      })),
      ...ofFields,
    ];
  }

  /** The files that may spell the key. */
  get paths(): readonly string[] {
    return pathsSpelling(this.solver.program, this.name);
  }

  /**
   * The edits of the strings in one file that are spelt as the key, and of which the flow cannot tell whether they are
   * it. Unless the dict goes out of sight, only reflection can bring it to such a place.
   */
  undecidedIn(path: string, newName: string): PlacedEdit[] {
    const { solver, trace } = this;
    const isOpen = this.isCutShort || trace.doubts.length > 0 || trace.doubtfulTexts.size > 0;
    const file = solver.program.workspaceFile(path);
    if (!isOwnFile(file) || !(isOpen || trace.isShared)) return [];
    const others = textsIn(file, this.name).filter(({ unit, slot }) => !trace.texts.has(solver.nodeAt(unit, slot)));
    return others.flatMap((ref) => {
      const node = isUndecided(ref, isOpen, this.isCutShort)
        ? nodeOfText(solver.nodeAt(ref.unit, ref.slot))
        : undefined;
      const outcome = node && respellText(node, newName);
      return outcome && 'file' in outcome ? outcome : [];
    });
  }
}

function isUndecided({ unit, slot }: SlotRef, isOpen: boolean, isCutShort: boolean): boolean {
  const solver = new FlowSolver(unit.file.program);
  const text = solver.nodeAt(unit, slot);
  const isKeyword = text.fact.kind === 'text' && text.fact.isKeyword;
  const uses = usesOfValue(textAt(text));
  const isSettled = solver.run(EFFORTS.glance.budget);
  const isUnseen = (value: Value): boolean =>
    value.kind === 'opaque' &&
    value.why !== 'override' &&
    !(value.type && declaredShapesOf(value.type).length > 0) &&
    (isOpen || value.why === 'reflection');
  const isKey = [...uses.items].some(({ kind }) => kind === 'key');
  if (isOpen && (!isSettled || isCutShort) && (isKey || !isKeyword)) return !isOfDeclaredShape(text);
  return [...uses.items].some((use) =>
    use.kind === 'key'
      ? isUnseen(use.dict) && !isOfDeclaredShape(text)
      : isOpen && !isKey && !isKeyword && (use.kind === 'escape' || use.kind === 'compare' || use.kind === 'table'),
  );
}
