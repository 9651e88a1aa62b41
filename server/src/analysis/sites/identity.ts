// Which key a site names, as plain strings that outlive the types and nodes that they came from.
import { fileOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import { typeInPlace } from '../../checker/expressions/context';
import { infer } from '../../checker/expressions/infer';
import { dataTextOf } from '../../sources/data-files/heads';
import type { Node } from '../../syntax/nodes';
import type { Key, Shape, ShapeDefinition } from '../../types/model';
import { type ShapeKey, isDeclared } from '../../types/shapes';
import { widen } from '../../types/unions';
import type { KeyAccess, Location } from '../locations';
import { type KeySite, keysAt } from './key-site';

/** The place of one declaration of a key. */
export type KeyId = string;

export function idOf(declaration: Node): KeyId {
  return `${declaration.start}:${fileOf(declaration).path}`;
}

export function idsOfKey({ declarations, dataLocation }: Key): KeyId[] {
  return dataLocation
    ? [`${dataLocation.start}:${dataLocation.path}`, ...declarations.map(idOf)]
    : declarations.map(idOf);
}

/** A shape's key, and those of its bases that it declares again or merges. */
export function keyWithInherited(definition: ShapeDefinition, name: string, seen = new Set<ShapeDefinition>()): Key[] {
  const key = seen.has(definition) ? undefined : definition.keys.get(name);
  seen.add(definition);
  return key ? [key, ...definition.bases.flatMap((base) => keyWithInherited(base.definition, name, seen))] : [];
}

/** Whether the site is what gives a plain dict its key, as `d["new"] = 1` does. */
export function givesKey({ access, shapes }: KeySite): boolean {
  return access === 'write' && !shapes.some(isDeclared);
}

/** Like `keysAt`, with the key that a write adds, which the dict before the write does not have. */
export function keysNamedBy(site: KeySite): ShapeKey[] {
  const found = keysAt(site);
  const [shape] = site.shapes;
  const value = found.length === 0 && givesKey(site) ? valueGivenAt(site.node) : undefined;
  return shape && value ? [{ shape, key: addedKey(site, shape, value) }] : found;
}

function addedKey({ name, node }: KeySite, { definition }: Shape, type: Key['type']): Key {
  return { name, type, isRequired: true, isReadOnly: false, declarations: [node], owner: definition };
}

function valueGivenAt(key: Node): Key['type'] | undefined {
  const { parent } = key;
  if (key.kind === 'Argument') return () => widen(infer(key.value));
  if (parent?.kind === 'DictItem') return () => infer(parent.value);
  const around = parent?.parent;
  if (around?.kind === 'AugmentedAssign') return undefined;
  if (parent?.kind === 'Subscript') return () => typeInPlace(around?.kind === 'Assign' ? around.value : parent);
  const given = around?.kind === 'Call' ? (around.args[1]?.value ?? around) : undefined;
  return given && (() => infer(given));
}

/** The text that spells a key where it is declared, without quotes. */
export function locationOf(declaration: Node): Location {
  const file = fileOf(declaration);
  const { start, end } = declaration;
  if (declaration.kind === 'String') return { file, start: declaration.contentStart, end: declaration.contentEnd };
  return { file, start, end: declaration.kind === 'Argument' ? start + (declaration.name?.length ?? 0) : end };
}

/** Every key that a site stands for, with those that they declare again. */
export function keysBehind(site: KeySite): Key[] {
  const keys = keysNamedBy(site).flatMap(({ shape, key }) => [key, ...keyWithInherited(shape.definition, key.name)]);
  return [...new Set(keys)];
}

/** A write to a plain dict is one more declaration of its key. */
export function idsAt(site: KeySite): KeyId[] {
  const ids = keysBehind(site).flatMap(idsOfKey);
  return [...new Set(givesKey(site) ? [...ids, idOf(site.node)] : ids)];
}

export function accessAt(site: KeySite): KeyAccess {
  if (site.access === 'declare') return 'declaration';
  if (site.access === 'read' || site.access === 'test') return 'read';
  // The keys of a plain dict's display are as near to a declaration as it has.
  return givesKey(site) && site.buildsWhole ? 'declaration' : 'write';
}

export function placesOf(reader: SourceFile, { declarations, dataLocation }: Key): Location[] {
  const inCode = declarations.map(locationOf);
  const file = dataLocation && (dataLocation.file ?? dataTextOf(reader, dataLocation.path));
  return file ? [{ file, start: dataLocation.start, end: dataLocation.end }, ...inCode] : inCode;
}
