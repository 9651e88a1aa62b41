/** Makes TypedDicts from what the code builds or reads, and annotates with them. */
import { annotatedType, wantedTypeOf } from '../../../analysis/checked';
import { typeOf } from '../../../analysis/keys';
import { innerScope } from '../../../binder/binder';
import { forEachBoundChild } from '../../../binder/find';
import { UNREACHABLE } from '../../../binder/flow';
import { classOfMethod, fileOf, scopeOf } from '../../../binder/scope';
import { annotationOfParameter, annotationOfReturn } from '../../../checker/annotations/type-comments';
import { specialFormOf } from '../../../checker/annotations/type-names';
import type { TypeExpr } from '../../../generate/model';
import { elementName, pascalCase } from '../../../generate/names';
import type {
  AnnotatedAssign,
  Assign,
  Attribute,
  Expression,
  FunctionDef,
  Node,
  Parameter,
} from '../../../syntax/nodes';
import { enclosing, lastNameOf } from '../../../syntax/walk';
import { none } from '../../../types/environment';
import { involvesShape } from '../../../types/mismatch';
import { isNone, membersOf } from '../../../types/model';
import { someType } from '../../../types/substitution';
import { resultHint } from '../naming';
import type { Offer } from '../offer';
import { type Annotatable, annotate, annotationOf, canAnnotate, isLoose } from '../source/annotations';
import { definitionText } from '../source/declarations';
import { insertDefinitions, placeBefore } from '../source/definitions';
import { Patch } from '../source/patch';
import { type Place, placeAt } from '../source/place';
import { apply, flatText, quotedIfForward } from '../source/types';
import { bindingOf, readsOf } from '../source/uses';
import { Gatherer, knownEntries } from './gather';
import { Sketch, SketchWriter } from './sketch';

interface Extraction {
  readonly name: Offer['name'];
  readonly sketch: Sketch;
  /** Where it is from, for the title. */
  readonly from: string;
  readonly hint: string;
  /** The definitions go before its top-level statement. */
  readonly node: Node;
  readonly annotated: Annotatable | undefined;
  /** The generic of `typing` that the annotation puts around the type. */
  readonly wrapper?: string | undefined;
}

function offerFor({ name, sketch, from, hint, node, annotated, wrapper }: Extraction): Offer[] {
  if (!sketch.holdsRecord) return [];
  const patch = new Patch(fileOf(node));
  const first = sketch.allHolders.reduce((earliest: Node, one) => (one.start < earliest.start ? one : earliest), node);
  const place = placeBefore(patch, first);
  const use = placeAt(patch, annotated ?? node, 'annotation');
  const writer = new SketchWriter(place, use);
  const wrapped = (at: Place, type: TypeExpr): TypeExpr =>
    wrapper === undefined ? type : apply(at, at.typing(wrapper), [type]);
  const type = quotedIfForward(use, () => wrapped(use, writer.typeOf(sketch, use, hint)));
  insertDefinitions(place, definitionText(place, writer.definitions, ''));
  if (annotated) writer.annotations.set(annotated, type);
  for (const [holder, held] of writer.annotations) annotate(patch, holder, flatText(use, held));
  return [
    { name, title: `Make the TypedDict ${writer.definitions.at(-1)?.name ?? ''} from ${from}`, patches: [patch] },
  ];
}

/** The display at the cursor, or the outermost one that holds it through displays and lists. */
export function displayAround(node: Node): Expression | undefined {
  const { parent } = node;
  const isTarget = (parent?.kind === 'Assign' || parent?.kind === 'AnnotatedAssign') && parent.value !== node;
  let found: Expression | undefined;
  for (let above: Node | undefined = isTarget ? parent.value : node; above; above = above.parent) {
    if (above.kind === 'Dict' || above.kind === 'List' || above.kind === 'Comprehension') found = above;
    else if (above.kind === 'Call' && above.callee.kind === 'Name' && above.callee.id === 'dict') found = above;
    else if (found && above.kind !== 'DictItem' && above.kind !== 'Argument' && above.kind !== 'Conditional') break;
  }
  return found;
}

export function displayOffers(display: Expression): Offer[] {
  const call = enclosing(display, 'Call', 'Subscript');
  if (call && specialFormOf(call.kind === 'Call' ? call.callee : call.value) === 'TypedDict') return [];
  const expected = wantedTypeOf(display);
  if (
    (expected && involvesShape(expected)) ||
    (display.kind !== 'List' && display.kind !== 'Comprehension' && !knownEntries(display))
  )
    return [];
  const { parent } = display;
  const { node: owner } = scopeOf(display);
  const ofResult =
    (parent?.kind === 'Return' || parent?.kind === 'Yield') && owner.kind === 'FunctionDef' ? resultOffers(owner) : [];
  if (ofResult.length > 0) return ofResult;

  const sketch = new Sketch();
  const gatherer = new Gatherer(scopeOf(display), false);
  const target = canAnnotate(parent) ? targetOf(parent) : undefined;
  const annotated = target && gatherTarget(gatherer, sketch, target);
  if (!annotated) {
    gatherer.addValue(sketch, display);
    gatherer.addDestination(sketch, display);
  }
  const keyword = parent?.kind === 'Argument' ? parent.name : undefined;
  const hint = lastNameOf(target) || (keyword ?? 'Item');
  const node = annotated && annotated.start < display.start ? annotated : display;
  const offers = offerFor({
    name: 'extract-display',
    sketch,
    hint,
    node,
    annotated,
    from: sketch.isRecord ? 'this dict' : 'these dicts',
  });
  // A variable that is returned as a `dict` can change only together with the result.
  const isReturned = scopeOf(display).returns?.some(({ value }) => value?.kind === 'Name' && value.id === hint);
  return offers.length === 0 && isReturned && owner.kind === 'FunctionDef' ? resultOffers(owner) : offers;
}

function targetOf(statement: Assign | AnnotatedAssign): Expression | undefined {
  return statement.kind === 'Assign' ? statement.targets[0] : statement.target;
}

/** Gathers all that a variable or an attribute of `self` is given, and gives the statement to annotate. */
function gatherTarget(gatherer: Gatherer, sketch: Sketch, target: Expression): Annotatable | undefined {
  const binding = target.kind === 'Name' ? bindingOf(target) : undefined;
  const mentions = target.kind === 'Attribute' ? mentionsOfAttribute(target) : [];
  const statements =
    binding?.declarations.map(({ parent }) => parent) ??
    mentions.flatMap((one) => {
      const { parent } = one;
      return (parent?.kind === 'Assign' || parent?.kind === 'AnnotatedAssign') && parent.value !== one ? [parent] : [];
    });
  const values = statements.flatMap((one) =>
    (one?.kind === 'Assign' || one?.kind === 'AnnotatedAssign') && one.value ? [one.value] : [],
  );
  const annotated = statements.find((one) => one?.kind === 'AnnotatedAssign') ?? statements[0];
  if (!canAnnotate(annotated) || statements.some((one) => !/^(?:(?:Annotated)?Assign|Delete)$/.test(one?.kind ?? '')))
    return undefined;
  if (binding) gatherer.addVariable(sketch, binding, values);
  else {
    for (const value of values) gatherer.addValue(sketch, value);
    for (const mention of mentions) gatherer.addUse(sketch, mention);
  }
  return annotated;
}

function mentionsOfAttribute(attribute: Attribute): Attribute[] {
  const { value: self, name } = attribute;
  const mentions: Attribute[] = [];
  const visit = (node: Node): void => {
    if (
      node.kind === 'Attribute' &&
      node.name === name &&
      node.value.kind === 'Name' &&
      self.kind === 'Name' &&
      node.value.id === self.id
    )
      mentions.push(node);
    forEachBoundChild(node, visit);
  };
  visit(enclosing(attribute, 'ClassDef') ?? scopeOf(attribute).node);
  return mentions;
}

export function resultOffers(fn: FunctionDef): Offer[] {
  const written = annotationOfReturn(fn);
  if (written && (written !== annotationOf(fn) || !isLoose(written))) return [];
  const scope = innerScope(fn);
  const { returns = [], yields } = scope;
  if (
    yields &&
    (written ||
      returns.some(({ value }) => value) ||
      yields.some((one) => one.kind === 'YieldFrom' || one.parent?.kind !== 'ExpressionStatement'))
  )
    return [];
  const sketch = new Sketch();
  const gatherer = new Gatherer(scope, false);
  gatherer.replacesResult = true;
  for (const { value } of yields ?? returns) {
    if (value) gatherer.addValue(sketch, value);
    else sketch.types.push(none());
  }
  if (!yields && scope.endFlow !== UNREACHABLE && !written) sketch.types.push(none());
  if (!yields && sketch.holdsRecord) for (const result of resultsOf(fn)) gatherer.addUse(sketch, result);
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

/** The calls of a function in its own file. */
function resultsOf(fn: FunctionDef): Expression[] {
  const binding = classOfMethod(fn) ? undefined : bindingOf(fn.name);
  return (binding ? readsOf(binding) : []).flatMap((name): Expression[] => {
    const call = name.parent;
    if (call?.kind !== 'Call' || call.callee !== name) return [];
    return !fn.isAsync ? [call] : call.parent?.kind === 'Await' ? [call.parent] : [];
  });
}

export function parameterOffers(parameter: Parameter): Offer[] {
  const { parent: fn, name, form, defaultValue } = parameter;
  const written = annotationOfParameter(parameter);
  if (
    fn?.kind !== 'FunctionDef' ||
    form === 'args' ||
    (written && (written !== parameter.annotation || !isLoose(written)))
  )
    return [];
  const scope = innerScope(fn);
  const binding = scope.bindings.get(name.id);
  const isSelf = classOfMethod(fn) && fn.parameters[0] === parameter && /^(?:self|cls)$/.test(name.id);
  if (!binding || isSelf) return [];
  const ofReads = new Sketch();
  new Gatherer(scope, true).addVariable(ofReads, binding, []);
  if (!ofReads.holdsRecord) return [];

  // What callers pass gives the types, and the keys that the function lets through unread.
  const sketch = new Sketch();
  const gatherer = new Gatherer(scope, true);
  const [firstRead] = readsOf(binding);
  const passed = firstRead && form !== 'kwargs' ? membersOf(typeOf(firstRead)) : [];
  if (passed.some((type) => type.kind === 'shape')) return [];
  for (const type of passed)
    if (someType(type, (part) => part.kind === 'instance' && part.layout !== undefined))
      gatherer.addType(sketch, type, true);
  const mayBeNone =
    (defaultValue?.kind === 'Constant' && defaultValue.value === 'None') ||
    (written && membersOf(annotatedType(written)).some(isNone));
  if (mayBeNone && form !== 'kwargs') sketch.types.push(none());
  else if (defaultValue && knownEntries(defaultValue)) gatherer.addValue(sketch, defaultValue);
  gatherer.addVariable(sketch, binding, []);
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
    node: fn,
    annotated: parameter,
    wrapper: form === 'kwargs' ? 'Unpack' : undefined,
  });
}
