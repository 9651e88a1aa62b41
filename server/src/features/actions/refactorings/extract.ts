/** Makes TypedDicts from what the code builds or reads, and annotates with them. */
import { annotatableOf, isAssignment, statementsGiving, takesOnlyDicts } from '../../../analysis/annotating/holders';
import { type Annotatable, Sketch, isDictDisplay } from '../../../analysis/annotating/sketch';
import { Sketcher } from '../../../analysis/annotating/sketcher';
import { annotatedType, checkedTypeOf, wantedTypeOf } from '../../../analysis/checked';
import type { Effort } from '../../../analysis/inquiry';
import { innerScope } from '../../../binder/binder';
import { classOfMethod, fileOf, scopeOf } from '../../../binder/scope';
import { annotationOfParameter, annotationOfReturn, specialFormOf } from '../../../analysis';
import type { TypeExpr } from '../../../generate/model';
import { elementName, pascalCase } from '../../../generate/names';
import type { Expression, FunctionDef, Name, Node, Parameter } from '../../../syntax/nodes';
import { enclosing, lastNameOf } from '../../../syntax/walk';
import { none } from '../../../types/environment';
import { involvesShape } from '../../../types/mismatch';
import { isNone, membersOf } from '../../../types/model';
import { resultHint, variableHint } from '../naming';
import type { Offer } from '../offer';
import { annotate, annotationOf, canAnnotate, isLoose, targetOf } from '../source/annotations';
import { placeBefore } from '../source/definitions';
import { Patch } from '../source/patch';
import type { Place } from '../source/place';
import { insertClasses, placeOfAnnotation } from '../source/sketches';
import { apply, flatText, quotedIfForward } from '../source/types';
import { NewClasses, sketchesIn, variablesOf } from './new-classes';

/** At a glance only the offer and its title count, so the types of most keys may stay unknown. */
const MAX_QUESTIONS: Readonly<Record<Effort, number>> = { glance: 12, brief: 50, full: 300 };

function sketcherFor(node: Node, effort: Effort): Sketcher {
  return new Sketcher(fileOf(node).program, { effort, maxQuestions: MAX_QUESTIONS[effort] });
}

interface Extraction {
  readonly name: Offer['name'];
  readonly sketch: Sketch;
  /** Where it is from, for the title. */
  readonly from: string;
  readonly hint: string;
  /** The definitions go before its top-level statement. */
  readonly node: Annotatable | Expression;
  readonly annotated: Annotatable | undefined;
  /** The generic of `typing` that the annotation puts around the type. */
  readonly wrapper?: string | undefined;
}

function offerFor({ name, sketch, from, hint, node, annotated, wrapper }: Extraction): Offer[] {
  if (!sketch.dicts && !sketch.items) return [];
  const patch = new Patch(fileOf(node));
  const variables = sketchesIn(sketch).flatMap((one) => variablesOf(one, node));
  const first = variables.reduce((earliest: Node, one) => (one.start < earliest.start ? one : earliest), node);
  const place = placeBefore(patch, first);
  const use = placeOfAnnotation(patch, annotated ?? node);
  const writer = new NewClasses(place, use, node, new Set([...variables, ...(annotated ? [annotated] : [])]));
  const wrapped = (at: Place, type: TypeExpr): TypeExpr =>
    wrapper === undefined ? type : apply(at, at.typing(wrapper), [type]);
  const type = quotedIfForward(use, () =>
    wrapped(use, writer.typeOf(sketch, { place: use, hint: variableHint(hint), owner: '', depth: 0 })),
  );
  if (writer.definitions.length === 0) return [];
  insertClasses(place, writer.definitions);
  if (annotated) writer.annotations.set(annotated, type);
  for (const [holder, held] of writer.annotations) annotate(patch, holder, flatText(use, held));
  return [
    {
      name,
      title: `Make the TypedDict ${writer.definitions.at(-1)?.name ?? ''} from ${from}`,
      subject: hint,
      patches: [patch],
    },
  ];
}

/** The display at the cursor, or the outermost one that holds it through displays and lists. */
export function displayAround(node: Node): Expression | undefined {
  const { parent } = node;
  const isTarget = (parent?.kind === 'Assign' || parent?.kind === 'AnnotatedAssign') && parent.value !== node;
  let found: Expression | undefined;
  for (let above: Node | undefined = isTarget ? parent.value : node; above; above = above.parent) {
    if (above.kind === 'Dict' || above.kind === 'List' || above.kind === 'Comprehension') found = above;
    else if (above.kind === 'Call' && isDictDisplay(above)) found = above;
    else if (found && above.kind !== 'DictItem' && above.kind !== 'Argument' && above.kind !== 'Conditional') break;
  }
  return found;
}

export function displayOffers(display: Expression, effort: Effort): Offer[] {
  const call = enclosing(display, 'Call', 'Subscript');
  if (call && specialFormOf(call.kind === 'Call' ? call.callee : call.value) === 'TypedDict') return [];
  const expected = wantedTypeOf(display);
  if (expected && involvesShape(expected)) return [];
  const { parent } = display;
  const { node: owner } = scopeOf(display);
  const ofResult =
    (parent?.kind === 'Return' || parent?.kind === 'Yield') && owner.kind === 'FunctionDef'
      ? resultOffers(owner, effort)
      : [];
  if (ofResult.length > 0) return ofResult;

  const target = canAnnotate(parent) ? targetOf(parent) : undefined;
  const statements = target ? statementsGiving(target).filter((one) => one?.kind !== 'Delete') : [];
  const first = target && statements.every(isAssignment) ? annotatableOf(target) : undefined;
  const annotated = canAnnotate(first) ? first : undefined;
  if (!annotated && expected && takesOnlyDicts(expected)) return [];
  const values = annotated ? statements.filter(isAssignment).flatMap(({ value }) => value ?? []) : [display];
  const sketch = sketcherFor(display, effort).ofExpressions(values);
  const keyword = parent?.kind === 'Argument' ? parent.name : undefined;
  const hint = lastNameOf(target) || (keyword ?? 'Item');
  const node = annotated && annotated.start < display.start ? annotated : display;
  const offers = offerFor({
    name: 'extract-display',
    sketch,
    hint,
    node,
    annotated,
    from: sketch.dicts && !sketch.dicts.isTable ? 'this dict' : 'these dicts',
  });
  // A variable that is returned as a `dict` can change only together with the result.
  const isReturned = scopeOf(display).returns?.some(({ value }) => value?.kind === 'Name' && value.id === hint);
  return offers.length === 0 && isReturned && owner.kind === 'FunctionDef' ? resultOffers(owner, effort) : offers;
}

/** For a variable whose value the code does not show, such as that of `json.loads`. */
export function variableOffers(name: Name, effort: Effort): Offer[] {
  const [annotated, second] = statementsGiving(name);
  if (second || !canAnnotate(annotated) || !annotated.value) return [];
  const target = targetOf(annotated);
  if (target?.kind !== 'Name' || checkedTypeOf(annotated.value).kind !== 'unknown') return [];
  const sketcher = sketcherFor(name, effort);
  const sketch = sketchOfReads(sketcher, target, () =>
    sketcher.ofExpressions(annotated.value ? [annotated.value] : []),
  );
  const from = `the keys that are read of ${name.id}`;
  return sketch ? offerFor({ name: 'extract-variable', sketch, hint: name.id, from, node: annotated, annotated }) : [];
}

/** Nothing if no key is read. What the name is `given` adds the types, and the keys that go unread. */
function sketchOfReads(sketcher: Sketcher, name: Name, given: () => Sketch): Sketch | undefined {
  const ofReads = new Sketch();
  sketcher.addReadsOf(ofReads, name);
  if (!ofReads.dicts && !ofReads.items?.dicts) return undefined;
  const sketch = given();
  if (sketch.types.some(involvesShape)) return undefined;
  sketch.types.splice(0, Infinity, ...sketch.types.flatMap(membersOf).filter(isNone));
  sketcher.addReadsOf(sketch, name);
  return sketch;
}

export function resultOffers(fn: FunctionDef, effort: Effort): Offer[] {
  const written = annotationOfReturn(fn);
  if (written && (written !== annotationOf(fn) || !isLoose(written))) return [];
  const { returns = [], yields } = innerScope(fn);
  if (
    yields &&
    (written ||
      returns.some(({ value }) => value) ||
      yields.some((one) => one.kind === 'YieldFrom' || one.parent?.kind !== 'ExpressionStatement'))
  )
    return [];
  const sketch = sketcherFor(fn, effort).ofResult(fn);
  const wrapper = yields && (fn.isAsync ? 'AsyncIterator' : 'Iterator');
  const hint = yields ? elementName(pascalCase(resultHint(fn))) : resultHint(fn);
  return offerFor({
    name: 'extract-result',
    sketch,
    hint,
    node: fn,
    annotated: fn,
    wrapper,
    from: `what ${fn.name.id} ${yields ? 'yields' : 'returns'}`,
  });
}

export function parameterOffers(parameter: Parameter, effort: Effort): Offer[] {
  const { parent: fn, name, form, defaultValue } = parameter;
  const written = annotationOfParameter(parameter);
  if (
    fn?.kind !== 'FunctionDef' ||
    form === 'args' ||
    (written && (written !== parameter.annotation || !isLoose(written)))
  )
    return [];
  const isSelf = classOfMethod(fn) && fn.parameters[0] === parameter && /^(?:self|cls)$/.test(name.id);
  if (isSelf) return [];
  const sketcher = sketcherFor(fn, effort);
  const sketch = sketchOfReads(sketcher, name, () => (form === 'kwargs' ? new Sketch() : sketcher.ofParameter(name)));
  if (!sketch) return [];
  const mayBeNone =
    (defaultValue?.kind === 'Constant' && defaultValue.value === 'None') ||
    (written && membersOf(annotatedType(written)).some(isNone));
  if (mayBeNone && form !== 'kwargs') sketch.types.push(none());
  const isOptions = form === 'kwargs' && /^kw(?:arg)?s?$/.test(name.id);
  const hint = isOptions
    ? `${fn.name.id === '__init__' ? (classOfMethod(fn)?.name.id ?? '') : fn.name.id} Options`
    : name.id;
  const from = `the keys that ${fn.name.id} reads of ${name.id}`;
  return offerFor({
    name: 'extract-parameter',
    sketch,
    hint,
    from,
    node: parameter,
    annotated: parameter,
    wrapper: form === 'kwargs' ? 'Unpack' : undefined,
  });
}
