/**
 * Sketches the values of a variable, a parameter or a result, for code that writes annotations. The checker gives the
 * types of plain values, and the flow finds the dicts and the lists. Each question has a solver of its own, so that one
 * which runs out of budget spoils no other.
 */

import { innerScope } from '../../binder/binder';
import { nodeSpanning } from '../../binder/find';
import { UNREACHABLE } from '../../binder/flow';
import type { Program } from '../../binder/program';
import { fileOf } from '../../binder/scope';
import { classModelOf } from '../../checker/annotations/type-names';
import { enter } from '../../checker/session';
import { eachAttribute } from '../../dictflow/attributes';
import { entriesOfValue } from '../../dictflow/entries';
import type { FlowNode } from '../../dictflow/frames';
import { valuesAt } from '../../dictflow/origins';
import { expressionAt } from '../../dictflow/typed';
import type { Container, Value } from '../../dictflow/values';
import type { Attribute, Expression, FunctionDef, Name } from '../../syntax/nodes';
import { lastNameOf } from '../../syntax/walk';
import { none, standard } from '../../types/environment';
import { type Type, isBuiltin, membersOf, unknown } from '../../types/model';
import { widen } from '../../types/unions';
import { checkedTypeOf } from '../checked';
import { type Effort, Inquiry } from '../inquiry';
import { mayBeTypedDict, sketchDicts, sourceOfEntry } from './dicts';
import { addReads } from './reads';
import { type DictSketch, KeySketch, Sketch, type Source, isDictDisplay, isListDisplay } from './sketch';

/** A longer list is data, and this many elements show its shape. */
const MAX_SAMPLED_ELEMENTS = 200;
/** Lists of lists are looked into this deep. */
const MAX_LIST_DEPTH = 3;

export interface SketchOptions {
  readonly effort: Effort;
  /** Past this many questions to the flow, the rest is unknown. */
  readonly maxQuestions: number;
  /** One unknown value makes a whole sketch unknown, so nothing more is searched for. */
  readonly givesUpEarly?: boolean;
}

type Search = (inquiry: Inquiry, add: (value: Value) => void) => void;

export class Sketcher {
  private questions = 0;

  constructor(
    private readonly program: Program,
    private readonly options: SketchOptions,
  ) {}

  ofExpressions(expressions: readonly Expression[]): Sketch {
    return this.ofSources(expressions.map((written) => ({ flow: undefined, written })));
  }

  /** What its callers pass. */
  ofParameter(name: Name): Sketch {
    return this.ofSearch((inquiry, add) => eachValue(inquiry.solver.nodeOf(name), add));
  }

  /** What any code gives an attribute. */
  ofAttribute({ value, name }: Attribute): Sketch {
    return this.ofSearch((inquiry, add) => {
      const base = inquiry.solver.nodeOf(value);
      if (base) eachValue(base, (object) => eachAttribute(base, object, name, add));
    });
  }

  /** What a function returns or, if it is a generator, what it yields. */
  ofResult(fn: FunctionDef): Sketch {
    const { returns = [], yields, endFlow } = innerScope(fn);
    const exits = yields ?? returns;
    const sketch = this.ofExpressions(exits.flatMap(({ value }) => value ?? []));
    const fallsOff = !yields && endFlow !== UNREACHABLE && !fn.returns;
    if (fallsOff || exits.some(({ value }) => !value)) sketch.types.push(none());
    return sketch;
  }

  /** The dicts that these expressions make, taken as one shape. */
  ofDicts(origins: readonly Expression[]): DictSketch | undefined {
    const inquiry = this.ask();
    return inquiry && sketchDicts(inquiry, origins, this.newKey);
  }

  /** Nothing unless all is known of the dict that an expression makes, and a TypedDict can stand for it. */
  ofCompleteDict(origin: Expression): DictSketch | undefined {
    const inquiry = this.ask();
    const dicts = inquiry && mayBeTypedDict(inquiry, origin) ? sketchDicts(inquiry, [origin], this.newKey) : undefined;
    return dicts?.isComplete && !dicts.isTable ? dicts : undefined;
  }

  /** Takes each key that is read of a name for one that exists, which is all there is to know of an unknown value. */
  addReadsOf(sketch: Sketch, name: Name): void {
    const inquiry = this.ask();
    const node = inquiry?.solver.nodeOf(name);
    if (node) addReads(sketch, [node], this.newKey);
  }

  private readonly newKey = (): KeySketch =>
    new KeySketch(({ sources, reads }) => {
      const sketch = this.ofSources(sources);
      addReads(sketch, reads, this.newKey);
      return sketch;
    });

  private ask(): Inquiry | undefined {
    return this.questions++ < this.options.maxQuestions ? new Inquiry(this.program, this.options.effort) : undefined;
  }

  private ofSources(sources: readonly Source[]): Sketch {
    const draft = new Draft();
    for (const source of sources) this.addSource(draft, source, 0);
    return this.finish(draft);
  }

  private ofSearch(search: Search): Sketch {
    const draft = new Draft();
    this.addFound(draft, this.ask(), search, unknown('unannotated'), 0);
    return this.finish(draft);
  }

  private isGivenUp({ types }: Sketch): boolean {
    return this.options.givesUpEarly === true && types.some(({ kind }) => kind === 'unknown');
  }

  private finish({ sketch, origins, items }: Draft): Sketch {
    if (this.isGivenUp(sketch)) return sketch;
    if (origins.size > 0) sketch.dicts = this.ofDicts([...origins]);
    if (origins.size > 0 && !sketch.dicts) sketch.types.push(unknown('limit'));
    sketch.items = items && this.finish(items);
    sketch.isSurelyList = items !== undefined;
    return sketch;
  }

  private addSource(draft: Draft, source: Source, depth: number): void {
    if (this.isGivenUp(draft.sketch)) return;
    if ('kind' in source) return void draft.sketch.types.push(widen(source));
    const { flow, written } = source;
    if (written) draft.sketch.expressions.push(written);
    if (written?.kind === 'Dict') return void draft.origins.add(written);
    const checked = written ? widen(checkedTypeOf(written)) : unknown('unannotated');
    if (!membersOf(checked).some((one) => one.kind === 'unknown' || isDictOrList(one)))
      return void draft.sketch.types.push(checked);
    const search: Search = ({ solver }, add) =>
      eachValue(written ? solver.nodeOf(written) : flow && solver.nodeAt(flow.frame.unit, flow.slot), add);
    this.addFound(draft, this.ask(), search, checked, depth);
  }

  /** `checked` is the checker's type of the same values, which stands for those that are no plain dict or list. */
  private addFound(draft: Draft, inquiry: Inquiry | undefined, search: Search, checked: Type, depth: number): void {
    const values = new Set<Value>();
    const { givesUpEarly } = this.options;
    const add = (value: Value): void => {
      values.add(value);
      if (givesUpEarly && value.kind === 'opaque' && value.why !== 'override' && !value.type)
        inquiry?.solver.work.stop();
    };
    if (inquiry) search(inquiry, add);
    const isSettled = inquiry?.run() ?? false;
    if (givesUpEarly && !isSettled) values.clear();
    const others: Type[] = isSettled && values.size > 0 ? [] : [unknown('limit')];
    for (const value of values) {
      const origin = value.kind === 'container' ? plainOriginOf(value) : undefined;
      if (value.kind === 'container' && origin && value.form === 'dict') draft.origins.add(origin);
      else if (value.kind === 'container' && origin && inquiry && depth < MAX_LIST_DEPTH)
        this.addItems((draft.items ??= new Draft()), inquiry, value, depth + 1);
      else if (value.kind !== 'opaque' || value.why !== 'override') others.push(typeOfValue(value));
    }
    const members = membersOf(checked);
    const mayBeContainer = others.some((one) => one.kind === 'unknown' || isDictOrList(one));
    draft.sketch.types.push(
      ...members.flatMap((one) => (one.kind === 'unknown' ? others : isDictOrList(one) && !mayBeContainer ? [] : one)),
    );
  }

  private addItems(items: Draft, inquiry: Inquiry, list: Container, depth: number): void {
    const entries = entriesOfValue(list).items;
    if (!inquiry.run() || entries.size > MAX_SAMPLED_ELEMENTS) items.sketch.types.push(unknown('limit'));
    for (const entry of [...entries].slice(0, MAX_SAMPLED_ELEMENTS)) {
      if (this.isGivenUp(items.sketch)) return;
      const { slot, value } = entry;
      const search: Search = (_, add) => (value ? add(value) : eachValue(slot, add));
      if (value ?? slot?.isInModel) this.addFound(items, inquiry, search, unknown('unannotated'), depth);
      else this.addSource(items, sourceOfEntry(entry).value, depth);
    }
  }
}

/** A sketch whose dicts are still being collected. */
class Draft {
  readonly sketch = new Sketch();
  readonly origins = new Set<Expression>();
  items: Draft | undefined;
}

function eachValue(node: FlowNode | undefined, add: (value: Value) => void): void {
  if (node) valuesAt(node).each(add);
}

function isDictOrList(type: Type): boolean {
  return isBuiltin(type, 'dict') || isBuiltin(type, 'list');
}

/** The flow takes sets and generators for lists, and an `OrderedDict` for a dict. An annotation must tell them apart. */
function plainOriginOf({ form, origin }: Container): Expression | undefined {
  const node = expressionAt(origin.inUserCode);
  if (!node || form === 'tuple') return undefined;
  if (form === 'list') {
    const isCall = node.kind === 'Call' && /^(?:list|sorted)$/.test(lastNameOf(node.callee));
    return (origin.isInModel ? isCall : isListDisplay(node)) ? node : undefined;
  }
  return !origin.isInModel && (isDictDisplay(node) || node.kind === 'Comprehension') ? node : undefined;
}

function typeOfValue(value: Value): Type {
  if (value.kind === 'text' && !value.whole) return standard('str');
  if (value.kind === 'scalar' && value.type !== 'other') return value.type === 'None' ? none() : standard(value.type);
  if (value.kind === 'opaque' && value.type) return widen(value.type);
  if (value.kind === 'instance') {
    const { unit, slot } = value.cls;
    const name = nodeSpanning(unit.file, unit.spanOf(slot));
    enter(fileOf(name));
    const model = name.kind === 'Name' ? classModelOf(name) : undefined;
    if (model?.typeParameters.length === 0) return model.instance;
  }
  return unknown('unannotated');
}
