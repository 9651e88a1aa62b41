/**
 * Code can pass a shape along without spelling any of its keys: `greet(load_person())`. It cannot do so without
 * naming something that carries the shape, so those names tell which code a rename has to read.
 */
import { innerScope } from '../../binder/binder';
import { lookUp, scopeOf } from '../../binder/scope';
import { annotatedType, typeOf } from '../../checker';
import { classModelOf, typeNameOf } from '../../checker/annotations/type-names';
import type { Expression, FunctionDef, Node } from '../../syntax/nodes';
import { shapesWithin } from '../describe/shape-text';
import { type Piece, forEachNodeIn, textIn } from '../search/pieces';

/** The names through which other code may get a shape that this piece has. `mentions` tests for known carriers. */
export function carriersIn(piece: Piece, mentions: (text: string) => boolean): string[] {
  const { node, file } = piece;
  if (node.kind === 'ImportFrom' || node.kind === 'Import') {
    return node.names.flatMap(({ name, alias }) => (alias !== undefined && mentions(name) ? [alias] : []));
  }
  const owner = classAround(node);
  if (node.kind !== 'FunctionDef') {
    // The keys of a TypedDict are reached only through a value of it.
    const isShape = owner && typeNameOf(owner.name).kind === 'shape';
    return [...(isShape ? [] : namesBoundIn(piece)), ...(owner ? [owner.name.id] : [])];
  }
  const carries = mentions(textIn(file, { start: node.start, end: node.bodyStart }));
  const names = namesBoundIn(piece);
  if (!carries && !returnsUndeclaredShape(node)) return names;
  // A special method is called without its name, and a protocol asks for all its methods at once.
  const isImplicit = owner && (/^__.*__$/.test(node.name.id) || classModelOf(owner.name)?.isProtocol);
  return [...names, ...(isImplicit ? [owner.name.id] : []), ...(/^__.*__$/.test(node.name.id) ? [] : [node.name.id])];
}

function classAround(node: Node): Extract<Node, { kind: 'ClassDef' }> | undefined {
  const { node: owner } = scopeOf(node);
  return owner.kind === 'ClassDef' ? owner : undefined;
}

/** Names of the module or of a class, and attributes that are given a shape. */
function namesBoundIn(piece: Piece): string[] {
  const names: string[] = [];
  const isFunction = piece.node.kind === 'FunctionDef';
  forEachNodeIn(piece, (node) => {
    const { parent } = node;
    if (node.kind === 'ScopeDirective' && node.keyword === 'global') names.push(...node.names.map(({ id }) => id));
    if (node.kind === 'Name' && !isFunction && scopeOf(node).bindings.get(node.id)?.declarations.includes(node))
      names.push(node.id);
    // `ROWS.append({…})` and `CONFIG["db"] = {…}` put a shape into what is named before them.
    const filled = node.kind === 'Name' || node.kind === 'Attribute' ? node : undefined;
    if (!filled || !parent) return;
    const isAssigned =
      (parent.kind === 'Assign' && parent.value !== node) ||
      (parent.kind === 'AnnotatedAssign' && parent.target === node);
    if (filled.kind === 'Attribute' && isAssigned && shapesWithin(typeOf(filled)).length > 0) names.push(filled.name);
    if (isFilled(filled)) names.push(filled.kind === 'Name' ? (isLocal(filled) ? '' : filled.id) : filled.name);
  });
  return names;
}

function isLocal(name: Extract<Node, { kind: 'Name' }>): boolean {
  return (lookUp(scopeOf(name), name.id)?.scope.kind ?? 'module') !== 'module';
}

export const FILLING_METHODS: ReadonlySet<string> = new Set(['append', 'extend', 'insert', 'update', 'setdefault']);

function isFilled({ parent }: Node): boolean {
  const around = parent?.parent;
  const givesDict = (value: Expression): boolean => shapesWithin(typeOf(value)).length > 0;
  if (parent?.kind === 'Subscript')
    return (
      around?.kind === 'Assign' &&
      around.value !== parent &&
      (parent.index.kind === 'String' || givesDict(around.value))
    );
  return (
    parent?.kind === 'Attribute' &&
    FILLING_METHODS.has(parent.name) &&
    around?.kind === 'Call' &&
    around.args.some(({ value, name }) => name !== undefined || givesDict(value))
  );
}

/** A function whose annotation names its shape is a carrier by its header, if that is the shape in question. */
function returnsUndeclaredShape(definition: FunctionDef): boolean {
  if (definition.returns && shapesWithin(annotatedType(definition.returns)).length > 0) return false;
  const { returns = [], yields = [] } = innerScope(definition);
  return [...returns, ...yields].some(({ value }) => value && shapesWithin(typeOf(value)).length > 0);
}
