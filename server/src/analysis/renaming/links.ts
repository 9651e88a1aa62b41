// What a piece of code means for a rename beyond its sites: shapes that must keep agreeing, and uses that would break.
import { scopeOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import { typeNameOf } from '../../checker/annotations/type-names';
import { callResultOf } from '../../checker/calls/call';
import { attributeOf } from '../../checker/classes/attributes';
import { expectedTypeOf, typeInPlace } from '../../checker/expressions/context';
import { qualifiedNameOf } from '../../checker/names/definitions';
import { enter } from '../../checker/session';
import type { Argument, Call, Expression, Name, Node, Parameter } from '../../syntax/nodes';
import { type Shape, type ShapeDefinition, membersOf, shapeOf, stringValue } from '../../types/model';
import { shapeName } from '../../types/printing';
import { declaredShapesOf, shapesOf } from '../../types/shapes';
import { takesKeyword } from '../../types/signatures';
import { isInAnnotation } from '../annotations';
import { deriveLinksOf } from '../derive-links';
import { type Piece, forEachNodeIn } from '../pieces';
import { displayPlace } from '../sites/displays';
import { keywordPlace } from '../sites/keywords';
import { keyPlace, mayBeConstantKey, sitesOf } from '../sites/resolve';
import { listingLoopOf } from '../sites/variables';
import type { RenamePlan } from './plan';
import { ShapeRelater } from './relate';
import { computedKey, placeOf } from './spelling';

/** Displays are left out: their keys are sites, and their parts are visited in turn. */
function isValue(node: Node): node is Expression {
  return ['Name', 'Attribute', 'Subscript', 'Call', 'Await', 'Binary', 'Lambda', 'Walrus'].includes(node.kind);
}

export class LinkFinder {
  private readonly relater: ShapeRelater;

  constructor(private readonly plan: RenamePlan) {
    this.relater = new ShapeRelater((given, wanted) => plan.tie(given, wanted));
  }

  scan(piece: Piece): void {
    enter(piece.file);
    forEachNodeIn(piece, (node) => {
      if (isInAnnotation(node)) return false;
      this.visit(node);
      return true;
    });
  }

  scanDeriveComments(file: SourceFile): void {
    enter(file);
    for (const { derived, source } of deriveLinksOf(file)) {
      if (!derived) continue;
      if (source.shape) this.plan.tie(derived, source.shape);
      else if (source.keys.some(({ name }) => name === this.plan.name)) {
        this.plan.refuse(
          this.plan.addShape(derived),
          `${shapeName(derived)} is derived from the fields of ${source.name}. Rename the field instead.`,
        );
      }
    }
  }

  private visit(node: Node): void {
    if (node.kind === 'ClassDef' || node.kind === 'FunctionDef') this.visitDefinition(node.name);
    else if (node.kind === 'AnnotatedAssign' && node.target.kind === 'Name') this.visitDefinition(node.target);
    else if (node.kind === 'Parameter' && node.form === 'kwargs') this.visitKeywords(node);
    else if (node.kind === 'Call') this.visitCall(node);
    else if (node.kind === 'DictItem' && !node.key && node.parent?.kind === 'Dict') {
      this.pour(node.value, displayPlace(node.parent, undefined, false)?.shapes ?? []);
    } else if (node.kind === 'Binary' && node.operator === '|') this.pour(node.right, shapesOf(typeInPlace(node.left)));
    else if (node.kind === 'AugmentedAssign' && node.operator === '|')
      this.pour(node.value, shapesOf(typeInPlace(node.target)));
    else if (node.kind === 'Compare' && node.rights[0] && /^[!=]=$/.test(node.operators[0] ?? '')) {
      this.relater.relate(typeInPlace(node.rights[0]), typeInPlace(node.left));
    }
    if (!isValue(node) || isOperand(node)) return;
    const wanted = expectedTypeOf(node);
    if (wanted && wanted.kind !== 'unknown') this.relater.relate(typeInPlace(node), wanted);
    this.visitComputedKey(node);
  }

  /** A subclass may take the new name already, and what it declares again must stay compatible. */
  private visitDefinition(name: Name): void {
    const own = name.parent?.kind === 'ClassDef' ? typeNameOf(name) : undefined;
    if (own?.kind === 'shape') {
      this.visitShape(own.definition);
      return;
    }
    const { node: owner } = scopeOf(name.parent ?? name);
    const meaning =
      owner.kind === 'ClassDef' && !/^__(?:init|new)__$/.test(name.id) ? typeNameOf(owner.name) : undefined;
    if (meaning?.kind !== 'class') return;
    for (const base of meaning.cls.mro.slice(1)) {
      const inherited = attributeOf(base, name.id);
      const type = inherited && attributeOf(meaning.cls.instance, name.id);
      if (inherited && type) this.relater.relate(type, inherited);
    }
  }

  private visitShape(definition: ShapeDefinition): void {
    const shape = shapeOf(definition, definition.typeParameters);
    this.plan.addShape(shape);
    for (const base of definition.bases) this.relater.relateShapes(shape, base);
  }

  /** The keys of `**kwargs: Unpack[…]` share their names with the function's other parameters. */
  private visitKeywords({ parent, name }: Parameter): void {
    const { newName } = this.plan;
    const others = parent?.kind === 'FunctionDef' ? parent.parameters : [];
    const taken = others.find(
      ({ name: { id }, form }) => id === newName && (form === 'standard' || form === 'keyword-only'),
    );
    if (!taken) return;
    for (const shape of declaredShapesOf(typeInPlace(name))) {
      this.plan.refuse(
        this.plan.addShape(shape),
        `The function at ${placeOf(taken)} takes the key as a keyword, and already has the parameter ${newName}.`,
      );
    }
  }

  private visitCall(call: Call): void {
    const { callee, args } = call;
    if (args.length === 0) return;
    // A type variable's bound is lost in the expected type, which has the variable solved.
    const { bindings, constructs } = callResultOf(call);
    for (const { argument, parameter } of bindings) {
      const given =
        argument.type ?? (argument.value && isValue(argument.value) ? typeInPlace(argument.value) : undefined);
      if (given && argument.stars === 0) this.relater.relate(given, parameter.type());
    }
    const [first, second] = args;
    if (first && second && isCast(callee)) this.relater.relate(typeInPlace(second.value), typeInPlace(call));
    const isCopy =
      constructs !== undefined ||
      (callee.kind === 'Attribute' ? callee.name === 'update' : callee.kind === 'Name' && callee.id === 'dict');
    for (const argument of args) {
      const isPoured = argument.stars === 2 || (isCopy && argument.name === undefined);
      if (isPoured) this.pour(argument.value, keywordPlace(call, undefined)?.shapes ?? []);
      if (argument.stars === 2) this.visitSpread(call, argument);
    }
  }

  /** In `f(**point)` a key is also the name of a parameter. */
  private visitSpread(call: Call, { value }: Argument): void {
    const { name, newName } = this.plan;
    const { signature, constructs } = callResultOf(call);
    const parameter = constructs
      ? undefined
      : signature?.parameters.find((each) => takesKeyword(each) && !each.shape && [name, newName].includes(each.name));
    const clashes = call.args.some((argument) => argument.name === newName);
    if (!parameter && !clashes) return;
    const reason = `The key is passed by ** to a call that has ${parameter ? 'the parameter' : 'the keyword'} ${parameter?.name ?? newName}, at ${placeOf(value)}.`;
    for (const shape of declaredShapesOf(typeInPlace(value))) this.plan.refuse(this.plan.addShape(shape), reason);
  }

  private pour(source: Expression, targets: readonly Shape[]): void {
    if (targets.length === 0) return;
    for (const shape of shapesOf(typeInPlace(source)))
      for (const target of targets) this.relater.relateShapes(shape, target);
  }

  /** `d[k]`, where `k` is a `Literal` of several keys. */
  private visitComputedKey(key: Expression): void {
    const place = mayBeConstantKey(key) ? keyPlace(key, false) : undefined;
    if (!place || sitesOf(key)[0]?.constant || listingLoopOf(key)) return;
    // A string that is written in the code is traced to its key. One that a `Literal` type allows is not.
    if (
      !membersOf(typeInPlace(key)).some(
        (one) => one.kind === 'literal' && !one.isFresh && stringValue(one) === this.plan.name,
      )
    )
      return;
    for (const shape of place.shapes) this.plan.refuse(this.plan.addShape(shape), computedKey(key).refused);
  }
}

/** Nothing is expected of what is called, indexed or has an attribute read. */
function isOperand(node: Expression): boolean {
  const { parent } = node;
  if (parent?.kind === 'Call') return parent.callee === node;
  if (parent?.kind === 'Attribute' || parent?.kind === 'Subscript') return parent.value === node;
  return (
    parent?.kind === 'ExpressionStatement' ||
    (node.kind === 'Name' && parent !== undefined && 'name' in parent && parent.name === node)
  );
}

function isCast(callee: Expression): boolean {
  return qualifiedNameOf(callee) === 'typing.cast';
}
