/**
 * Finds all that stands or falls with one key, by following strings and dicts in turn: a string leads to the dicts
 * that it is a key of, and a dict to the strings that are used on it. Whatever cannot be followed is noted as a doubt.
 */

import type { SourceFile } from '../../binder/source-file';
import { enter } from '../../checker/session';
import { likelyShapes } from '../../checker/shapes/choice';
import { entriesOfDisplay } from '../../checker/shapes/entries';
import { eachItem, entriesOfValue } from '../../dictflow/entries';
import { type FlowNode, textAt } from '../../dictflow/frames';
import { valuesAt } from '../../dictflow/origins';
import type { FlowSolver } from '../../dictflow/solver';
import { expressionAt } from '../../dictflow/typed';
import { usesOfValue } from '../../dictflow/uses';
import {
  type Container,
  type Opaque,
  type TextValue,
  type Value,
  type ValueUse,
  holdsItems,
  isDictValue,
} from '../../dictflow/values';
import { wantedTypes } from '../../dictflow/wanted';
import { quoteString } from '../../syntax/strings';
import { involvesShape } from '../../types/mismatch';
import type { Shape } from '../../types/model';
import { declaredShapesOf, shapesOf } from '../../types/shapes';
import { nodeOfText } from '../flow-layouts';
import { keyGroupsOf } from '../key-groups';
import { type Location, type Refusal, locationOfText, placeName } from '../locations';
import { fieldsNamed } from '../sites/format-fields';
import { sitesOf } from '../sites/resolve';
import { ColumnTrace } from '../tables/column-trace';

/** A place where the key may be named or needed, though the flow cannot tell. */
export interface Doubt {
  readonly at: FlowNode;
  /** A short phrase, which an editor shows beside the place. */
  readonly reason: string;
}

/** Dicts inside compared or formatted containers are looked for this deep. */
const MAX_NESTING = 4;

export class KeyTrace {
  /** The strings and keywords that spell the key, each as it is for all callers. */
  readonly texts = new Set<FlowNode>();
  /** Those of them that may serve something else too, with the reason. */
  readonly doubtfulTexts = new Map<FlowNode, string>();
  /** The fields of format strings that name the key. */
  readonly fields: (Location & { readonly file: SourceFile })[] = [];
  readonly doubts: Doubt[] = [];
  /** The TypedDicts and outside shapes whose key it is too. */
  readonly shapes = new Set<Shape>();
  readonly refusals: Refusal[] = [];
  /** Whether a dict outlives the function that makes it. */
  isShared = false;
  readonly columns: ColumnTrace;
  private readonly dicts = new Set<Container | Opaque>();
  private readonly formats = new Set<FlowNode>();

  /** Without `newName` it serves references, and looks for no clash. */
  constructor(
    readonly solver: FlowSolver,
    readonly name: string,
    private readonly newName?: string,
  ) {
    this.columns = new ColumnTrace(this, newName);
  }

  addText(text: TextValue): void {
    if (text.declared) return this.addDict(text.declared.holder);
    if (!text.origin || text.origin.isInModel) return;
    const node = this.solver.nodeAt(text.origin.frame.unit, text.origin.slot);
    if (this.texts.has(node)) return;
    this.texts.add(node);
    usesOfValue(textAt(node)).each((use) => this.followText(use, node));
  }

  /** `node` is absent for the name of a key that a type declares. */
  private followText(use: ValueUse, node: FlowNode | undefined): void {
    const isDirect =
      node !== undefined &&
      use.at.frame.unit === node.frame.unit &&
      node.frame.unit.usersOf(node.slot).includes(use.at.slot);
    const doubt = (reason: string): void => {
      // A string that is written as a key is surely one. What may break is the code that is given it later.
      if (node && (isDirect || !isWrittenAsKey(node)))
        this.doubtfulTexts.set(node, this.doubtfulTexts.get(node) ?? reason);
      else this.doubt(use.at, 'The names of the keys are used here');
    };
    if (use.kind === 'key') {
      const { dict } = use;
      if (dict.kind === 'container' || (dict.type && shapesOf(dict.type).length > 0)) this.addDict(dict);
      else if (dict.why !== 'override' && !(isDirect && isOfDeclaredShape(node)))
        doubt('Also a key of a dict whose origin is not known');
    } else if (use.kind === 'table') this.columns.addCall(use.at);
    else if (use.kind === 'compare') {
      this.eachWithin(use.other, (value) => {
        if (value.kind === 'text' && value.value === this.name && !value.whole) this.addText(value);
        else if (isUnknownText(value)) doubt('Also compared with a value that is not known');
      });
    } else if ((use.kind === 'escape' || use.kind === 'format') && !(isDirect && isOfDeclaredShape(node)))
      doubt('The string also serves something else');
  }

  /** The members of a union need to agree only once the key is used on it, so `isKeyUsed` is false where it merely appears. */
  addDict(dict: Container | Opaque, isKeyUsed = true): void {
    if (dict.kind === 'opaque') {
      const shapes = (dict.type ? shapesOf(dict.type) : []).filter(({ definition }) => definition.keys.has(this.name));
      for (const shape of isKeyUsed ? shapes : []) this.shapes.add(shape);
      if (shapes.length === 0) return;
    }
    if (this.dicts.has(dict) || (dict.kind === 'container' && dict.form !== 'dict')) return;
    this.dicts.add(dict);
    entriesOfValue(dict).each(({ key, text, from, at }) => {
      if (key === this.name && text) {
        if (text.declared?.holder !== dict) this.addText(text);
        if (text.declared)
          usesOfValue(text).each((use) =>
            use.kind === 'key' && use.dict === dict ? undefined : this.followText(use, undefined),
          );
      } else if (key !== undefined && key === this.newName && text?.origin) {
        this.refusals.push({
          refused: `The dict already has a key ${quoteString(key)}, at ${nameOfPlace(text.origin)}.`,
        });
      } else if (key === undefined && from && from !== dict && from.why !== 'override' && !at) {
        this.doubt(from.origin, 'Its keys also come from here, and are not known');
      }
    });
    wantedTypes(dict).each((type) => {
      const shapes = declaredShapesOf(type).filter(({ definition }) => definition.keys.has(this.name));
      // The checker tells which member of a union a TypedDict is given as.
      if (dict.kind === 'container') for (const shape of likelyAmong(dict, shapes)) this.shapes.add(shape);
    });
    usesOfValue(dict).each((use) => this.followDict(use, dict));
  }

  private followDict(use: ValueUse, dict: Container | Opaque): void {
    const { at } = use;
    switch (use.kind) {
      case 'access':
        if (use.keySlot && use.method.access) valuesAt(use.keySlot).each((key) => this.meetKey(key, at));
        else if (use.key !== undefined && (use.key === this.name || use.key === this.newName))
          this.refusals.push({
            refused: `The key is passed by ** to a call that has the parameter ${use.key}, at ${nameOfPlace(at)}.`,
          });
        return;
      case 'copy':
        if (use.moved?.(this.name) !== false) this.addDict(use.into);
        return;
      case 'compare':
        return this.eachWithin(use.other, (value) => {
          if (holdsItems(value) && (value.kind === 'container' || value.type)) this.addDict(value);
          else if (value.kind === 'opaque' && value.why !== 'override')
            this.doubt(at, 'Compared here with a value that is not known');
        });
      case 'format':
        return this.followFormat(at, true);
      case 'table':
        return this.columns.addCall(at);
      case 'shared':
        this.isShared = true;
        return;
      case 'escape':
        if (use.reach !== 'shows' && !(use.wanted && involvesShape(use.wanted)))
          this.doubt(at, `Goes to ${use.to}, which may read the key`);
        return;
      case 'attribute':
        if (dict.kind === 'opaque') this.doubt(at, 'Used here in a way that is not followed');
        return;
      default:
    }
  }

  private meetKey(key: Value, at: FlowNode): void {
    if (key.kind === 'text' && !key.whole) {
      if (key.value === this.name) this.addText(key);
      else if (key.value === this.newName) this.doubt(at, 'The new name is already used on this dict');
    } else if (key.kind === 'text' || isUnknownText(key)) this.doubt(at, 'Indexed here by a computed key');
  }

  /** A template that names the key ties together all the dicts that it is filled from. */
  private followFormat(call: FlowNode, isGivenDict: boolean): void {
    const { fact } = call;
    if (fact.kind !== 'call' || this.formats.has(call)) return;
    this.formats.add(call);
    const isPercent = fact.method === '__mod__';
    const hasKeyword = fact.args.some(
      ({ keyword }) => keyword !== undefined && textAt(call.at(keyword)).value === this.name,
    );
    const takesMapping = fact.method !== 'format' || fact.args.some(({ stars }) => stars === 2);
    valuesAt(call.at(fact.callee)).each((template) => {
      const origin = template.kind === 'text' ? (template.whole ?? template).origin : undefined;
      if (!origin)
        return isGivenDict && (template.kind !== 'scalar' || template.type === 'str') && !isDictValue(template)
          ? this.doubt(call, 'Formatted here by a template that is not known')
          : undefined;
      const { file, start, end } = locationOfText(origin);
      const named = fieldsNamed(file.text.slice(start, end), this.name, isPercent);
      const fields = named.filter(({ isHead }) => !isHead || (takesMapping && !hasKeyword));
      if (!isGivenDict && fields.length < named.length)
        this.doubt(call, 'The same template is filled here in another way');
      if (fields.length === 0) return;
      for (const { at } of fields) this.fields.push({ file, start: start + at, end: start + at + this.name.length });
      usesOfValue(textAt(this.solver.nodeAt(origin.frame.unit, origin.slot))).each((use) => {
        if (use.kind === 'format' && !use.isNested) this.followFormat(use.at, false);
      });
      for (const { value, stars } of fact.args.filter(
        (argument) => fact.method !== 'format' || argument.stars === 2 || fields.some(({ isHead }) => !isHead),
      )) {
        this.eachWithin(
          call.at(value),
          (given) => {
            if (isDictValue(given) || (given.kind === 'opaque' && given.type)) this.addDict(given);
            else if (given.kind === 'opaque' && given.why !== 'override' && (stars === 2 || !isGivenDict))
              this.doubt(call, 'The template is also filled from a dict whose origin is not known');
          },
          fields.every(({ isHead }) => isHead) ? MAX_NESTING - 1 : 0,
        );
      }
    });
  }

  /** The values of a slot, and all that the containers among them hold. */
  private eachWithin(slot: FlowNode, visit: (value: Value) => void, startDepth = 0): void {
    const seen = new Set<Value>();
    const descend =
      (depth: number) =>
      (value: Value): void => {
        if (seen.size === seen.add(value).size) return;
        visit(value);
        const isOpen =
          value.kind === 'container' ||
          (value.kind === 'opaque' &&
            value.type &&
            involvesShape(value.type) &&
            declaredShapesOf(value.type).length === 0);
        if (isOpen && holdsItems(value) && depth < MAX_NESTING) eachItem(value, undefined, descend(depth + 1));
      };
    valuesAt(slot).each(descend(startDepth));
  }

  doubt(at: FlowNode, reason: string): void {
    this.doubts.push({ at: at.inUserCode, reason });
  }
}

export function isUnknownText(value: Value): boolean {
  if (value.kind === 'scalar') return value.type === 'str' || value.type === 'other';
  return value.kind === 'opaque' && value.why !== 'override' && !value.type;
}

/** Whether a string stands where only a key can: in a display, in brackets, as a keyword or as the argument of `get`. */
function isWrittenAsKey({ frame: { unit }, slot }: FlowNode): boolean {
  return (
    keyGroupsOf(unit).ofText.has(slot) ||
    (unit.fact(slot).kind === 'text' &&
      unit.usersOf(slot).some((user) => {
        const fact = unit.fact(user);
        return fact.kind === 'call' && fact.args.some(({ keyword }) => keyword === slot);
      }))
  );
}

/** The checker may know a TypedDict where the flow does not, as after a type guard. */
export function isOfDeclaredShape(text: FlowNode | undefined): boolean {
  if (!text) return false;
  const node = nodeOfText(text);
  enter(text.file);
  return sitesOf(node).some(({ shapes }) => shapes.length > 0);
}

export function nameOfPlace(node: FlowNode): string {
  const { file, span } = node.inUserCode;
  return placeName(file, span.start);
}

/** The members of a union that a dict is meant as. */
export function likelyAmong({ origin }: Container, shapes: readonly Shape[]): readonly Shape[] {
  const made = shapes.length > 1 && !origin.isInModel ? expressionAt(origin) : undefined;
  return made?.kind === 'Dict' ? likelyShapes(entriesOfDisplay(made), shapes) : shapes;
}
