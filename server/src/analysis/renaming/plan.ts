import { fileOf, scopeOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import { typeNameOf } from '../../checker/annotations/type-names';
import type { Node } from '../../syntax/nodes';
import { quoteString } from '../../syntax/strings';
import type { Key, Shape } from '../../types/model';
import { shapeName } from '../../types/printing';
import { isDeclared } from '../../types/shapes';
import { type Refusal, fileName } from '../locations';
import { type KeyId, idOf, idsAt, idsOfKey, keyWithInherited, keysBehind } from '../sites/identity';
import type { KeySite } from '../sites/key-site';
import { KeyGroups } from './groups';
import { type Outcome, placeOf, respell } from './spelling';

/** A place that spells or declares the name, and so has code around it that the rename must look at. */
export interface Anchor {
  readonly file: SourceFile;
  readonly offset: number;
}

interface Entry {
  readonly ids: readonly KeyId[];
  readonly outcomes: readonly Outcome[];
  readonly anchor?: Anchor;
}

/**
 * What would follow from renaming each key of one name, and which of those keys stand or fall together.
 * It holds plain data only, so it outlives the function bodies that it was learnt from.
 */
export class RenamePlan {
  readonly groups = new KeyGroups();

  private readonly entries: Entry[] = [];
  private readonly noted = new Set<KeyId>();
  private readonly siteIds = new Set<KeyId>();
  private readonly unreached = new Map<KeyId, Refusal>();
  private readonly twins = new Map<string, KeyId>();

  constructor(
    readonly name: string,
    readonly newName: string,
  ) {}

  addSite(site: KeySite): void {
    if (site.shapes.length === 0) return this.addField(site);
    // Two shapes whose key is the same constant can only be renamed together.
    const ids = [...idsAt(site), ...(site.constant ? [idOf(site.constant)] : [])];
    this.groups.tie(ids);
    this.siteIds.add(idOf(site.node));
    if (site.constant) this.siteIds.add(idOf(site.constant));
    const outcomes = respell(site, this.newName);
    if (site.siblings.has(this.newName))
      outcomes.push({ refused: `${quoteString(this.newName)} is already a key at ${placeOf(site.node)}.` });
    this.entries.push({ ids, outcomes, anchor: { file: fileOf(site.node), offset: site.start } });
    for (const key of keysBehind(site)) this.addKey(key);
    for (const shape of site.shapes) this.addShape(shape);
  }

  /** A key of a plain display counts only if a TypedDict turns out to be declared with that display. */
  private addField(site: KeySite): void {
    if (site.form !== 'display') return;
    const id = idOf(site.node);
    this.siteIds.add(id);
    this.entries.push({ ids: [id], outcomes: respell(site, this.newName) });
  }

  /** The declarations of the shape's key, if it has the key. */
  addShape(shape: Shape): KeyId[] {
    const keys = keyWithInherited(shape.definition, this.name);
    const ids = keys.flatMap(idsOfKey);
    for (const key of keys) this.addKey(key);
    if (isDeclared(shape)) this.groups.tie(ids);
    if (shape.definition.keys.has(this.newName)) {
      const owner = isDeclared(shape) ? shapeName(shape) : `The dict at ${placeOf(shape.definition.declaration)}`;
      this.refuse(ids, `${owner} already has a key ${quoteString(this.newName)}.`);
    }
    return ids;
  }

  tie(a: Shape, b: Shape): void {
    const [ofA, ofB] = [this.addShape(a), this.addShape(b)];
    if (ofA.length > 0 && ofB.length > 0) this.groups.tie([...ofA, ...ofB]);
    else if (b.definition.keys.has(this.newName)) {
      this.refuse(
        ofA,
        `${shapeName(a)} is used as ${shapeName(b)}, which already has a key ${quoteString(this.newName)}.`,
      );
    }
  }

  refuse(ids: readonly KeyId[], refused: string): void {
    if (ids.length > 0) this.entries.push({ ids, outcomes: [{ refused }] });
  }

  anchorsOf(group: ReadonlySet<KeyId>): Anchor[] {
    return this.entriesOf(group).flatMap(({ anchor }) => anchor ?? []);
  }

  outcomesOf(group: ReadonlySet<KeyId>): Outcome[] {
    const outcomes = this.entriesOf(group).flatMap((entry) => entry.outcomes);
    const unreached = [...group].flatMap((id) => (this.siteIds.has(id) ? [] : (this.unreached.get(id) ?? [])));
    return [...outcomes, ...unreached];
  }

  private entriesOf(group: ReadonlySet<KeyId>): Entry[] {
    return this.entries.filter(({ ids }) => ids.some((id) => group.has(id)));
  }

  private addKey(key: Key): void {
    const ids = idsOfKey(key);
    if (ids.every((id) => this.noted.has(id))) return;
    const refusal = fixedKeyRefusal(key);
    if (refusal) this.entries.unshift({ ids, outcomes: [refusal] });
    for (const node of key.declarations) if (!this.noted.has(idOf(node))) this.addDeclaration(key, node);
    for (const id of ids) this.noted.add(id);
  }

  private addDeclaration({ owner }: Key, node: Node): void {
    const id = idOf(node);
    const file = fileOf(node);
    if (file.origin === 'workspace')
      this.entries.push({ ids: [id], outcomes: [], anchor: { file, offset: node.start } });
    if (owner.inferredFrom !== undefined) return;

    this.unreached.set(id, outsideRefusal(node));
    // A stub and its module, or the two branches of a version test, declare one shape twice.
    if (scopeOf(owner.declaration).kind !== 'module' || owner.name === '') return;
    const fullName = `${owner.name} ${fileOf(owner.declaration).path.replace(/i$/, '')}`;
    this.groups.tie([id, this.twins.get(fullName) ?? id]);
    this.twins.set(fullName, id);
  }
}

function outsideRefusal(declaration: Node): Refusal {
  return { refused: `The key is declared at ${placeOf(declaration)}, which is excluded or outside the workspace.` };
}

/** A copy of a TypedDict has keys that are declared in a class too, and those can be renamed. */
function isFieldOfPlainClass(node: Node): boolean {
  const home = scopeOf(node).node;
  const isField = node.parent?.kind === 'AnnotatedAssign' && node.parent.target === node;
  return isField && home.kind === 'ClassDef' && typeNameOf(home.name).kind !== 'shape';
}

/** Why a key can never be renamed, whatever the new name and whoever uses it. */
export function fixedKeyRefusal({ name, declarations, dataLocation, owner }: Key): Refusal | undefined {
  const shown = quoteString(name);
  if (dataLocation?.path.match(/\.(?:py|ipynb)$/))
    return {
      refused: `${shown} is named for a library or a database in ${fileName(dataLocation.path)}, where it may have other uses.`,
    };
  if (dataLocation)
    return {
      refused: `${shown} comes from the data file ${fileName(dataLocation.path)}, which other programs may read.`,
    };
  for (const node of declarations) {
    const { origin, moduleName } = fileOf(node);
    const [home = moduleName] = moduleName.split('.');
    if (origin === 'package') return { refused: `${shown} is declared in the installed package ${home}.` };
    if (origin === 'typeshed') return { refused: `${shown} is declared in the standard library's ${home}.` };
    if (owner.inferredFrom !== undefined && isFieldOfPlainClass(node)) {
      return { refused: `${shown} is a field of the class at ${placeOf(node)}. Rename the field instead.` };
    }
  }
  return undefined;
}
