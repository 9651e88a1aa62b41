/**
 * Code can pass a shape along without spelling any of its keys: `greet(load_person())`. It cannot do so without
 * naming something whose type holds the shape, so those names tell which code a rename has to read.
 */
import { classOfMethod, lookUp, scopeOf } from '../../binder/scope';
import { typeOfAnnotation } from '../../checker/annotations/evaluate';
import { classModelOf, meaningOf, typeNameOf } from '../../checker/annotations/type-names';
import { findAmong } from '../../checker/classes/members';
import { isTarget, typeInPlace } from '../../checker/expressions/context';
import { enter } from '../../checker/session';
import { CONTAINER_METHODS } from '../../facts/methods';
import type { Attribute, Name, Node } from '../../syntax/nodes';
import { lastNameOf } from '../../syntax/walk';
import { isInAnnotation } from '../annotations';
import { type Piece, forEachNodeIn } from '../pieces';
import type { Holding } from './holding';

const CALLED_UNNAMED = /^__(?:a?iter|a?next|[gs]etitem|call|a?enter)__$/;

function carries(node: Name | Attribute, holding: Holding): boolean {
  const isType = isInAnnotation(node) || (!isLocal(node) && ['alias', 'variable'].includes(meaningOf(node).kind));
  return (isType && holding.holds(typeOfAnnotation(node), true)) || holding.holds(typeInPlace(node), true);
}

/** Whether the piece names a carrier, and not just something else of the same name. */
export function usesCarrier(piece: Piece, mentions: (text: string) => boolean, holding: Holding): boolean {
  let uses = false;
  enter(piece.file);
  forEachNodeIn(piece, (node) => {
    if (node.kind === 'ImportedName') uses ||= mentions(node.name);
    else if (node.kind === 'String')
      uses ||= node.parent?.kind !== 'ExpressionStatement' && isQuotedType(node) && mentions(node.value);
    else if (node.kind === 'Name' || node.kind === 'Attribute') {
      uses ||= mentions(lastNameOf(node)) && isUse(node, holding);
    }
    return !uses;
  });
  return uses;
}

function isQuotedType(node: Node): boolean {
  return isInAnnotation(node) || node.parent?.kind === 'Subscript' || node.parent?.parent?.kind === 'Subscript';
}

/** A target has the type of its value, so its own cannot be asked for. A definition matters if it overrides. */
function isUse(node: Name | Attribute, holding: Holding): boolean {
  const { parent } = node;
  if (!isTarget(node) || (parent?.kind === 'Parameter' && !parent.annotation)) return carries(node, holding);
  if (parent?.kind !== 'FunctionDef') return parent?.kind !== 'Parameter' && !isLocal(node);
  const owner = classOfMethod(parent);
  const cls = owner && classModelOf(owner.name);
  return cls !== undefined && findAmong(cls.mro.slice(1), parent.name.id) !== undefined;
}

/** The names through which other code may get the key from this piece. */
export function carriersIn(piece: Piece, mentions: (text: string) => boolean, holding: Holding): string[] {
  const { node: statement } = piece;
  if (statement.kind === 'ImportFrom' || statement.kind === 'Import') {
    return statement.names.flatMap(({ name, alias }) => (alias !== undefined && mentions(name) ? [alias] : []));
  }
  const { node: owner } = scopeOf(statement);
  // The keys of a TypedDict are reached only through a value of it.
  if (owner.kind === 'ClassDef' && typeNameOf(owner.name).kind === 'shape')
    return carries(owner.name, holding) ? [owner.name.id] : [];
  const names: string[] = [];
  forEachNodeIn(piece, (node) => {
    const isGiven = (node.kind === 'Name' || node.kind === 'Attribute') && (isTarget(node) || isFilled(node));
    if (isGiven && !isLocal(node) && node.parent?.kind !== 'Parameter' && carries(node, holding))
      names.push(lastNameOf(node));
  });
  if (
    statement.kind === 'ClassDef' &&
    statement.args.some(({ value }) => holding.holds(typeOfAnnotation(value), true))
  ) {
    holding.classes.add(statement);
    names.push(statement.name.id);
  }
  const plain = names.filter((name) => !CALLED_UNNAMED.test(name) && name !== '__init__' && name !== '__new__');
  if (owner.kind !== 'ClassDef' || names.length === 0) return plain;
  const isImplicit = classModelOf(owner.name)?.isProtocol === true || names.some((name) => CALLED_UNNAMED.test(name));
  if (isImplicit) holding.classes.add(owner);
  return [...plain, ...(carries(owner.name, holding) ? [owner.name.id] : [])];
}

function isLocal(node: Name | Attribute): boolean {
  const kind = node.kind === 'Name' ? lookUp(scopeOf(node), node.id)?.scope.kind : undefined;
  return kind !== undefined && kind !== 'module' && kind !== 'class';
}

/** `ROWS.append({…})` and `CONFIG["db"] = {…}` put keys into what is named before them. */
function isFilled(node: Node): boolean {
  const { parent } = node;
  if (parent?.kind === 'Subscript') return parent.value === node && (isTarget(parent) || isFilled(parent));
  const method = parent?.kind === 'Attribute' ? CONTAINER_METHODS.get(parent.name) : undefined;
  return method?.stores ?? method?.merges ?? false;
}
