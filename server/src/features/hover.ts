/**
 * Hover. On a key it shows the key's type and documentation, and on a name the shape of its value. For a key whose dict
 * cannot be traced, it shows a guess and says so. `describe/` writes the text.
 */

import { isInAnnotation } from '../analysis/annotations';
import { annotatedType } from '../analysis/checked';
import { guessedKeyAt, keySiteAt, typeOf } from '../analysis/keys';
import { placeName } from '../analysis/locations';
import { accessAt, keysNamedBy } from '../analysis/sites/identity';
import type { KeySite } from '../analysis/sites/key-site';
import { nodeAt } from '../binder/find';
import type { SourceFile } from '../binder/source-file';
import { definitionOfDeclaration, meaningOf, unquote } from '../analysis';
import type { Attribute, Expression, ImportedName, Name, Node, Span, StringLiteral } from '../syntax/nodes';
import { quoteString } from '../syntax/strings';
import { forEachChild, lastNameOf } from '../syntax/walk';
import { type Shape, type Type, membersOf, shapeOf } from '../types/model';
import { printLiteral, printType, shapeName } from '../types/printing';
import { extraItemsOf, isDeclared } from '../types/shapes';
import { widen } from '../types/unions';
import type { Workspace } from '../workspace/workspace';
import { docOfShape } from './describe/docs';
import { keyBlocks, originOf } from './describe/key-text';
import { definitionsOf, shapesWithin } from './describe/shape-text';
import { tableBlocks } from './describe/table-text';
import { fullType, keyLabel } from './describe/type-text';
import { whyUnknown } from './describe/unknown-text';
import type { Block, Hover } from './results';

/** Where a key's type is shortened, its values are listed below it, up to this many. */
const MAX_LISTED_VALUES = 100;

export function hover(workspace: Workspace, file: SourceFile, offset: number): Hover | undefined {
  const site = keySiteAt(file, offset);
  const onKey = (site?.name ? keyHover(site) : undefined) ?? guessHover(file, offset);
  if (onKey) return onKey;
  const answersAll = workspace.settings(file.path).scope === 'all';
  const node = nodeAt(file, offset);
  switch (node.kind) {
    case 'Name':
    case 'Attribute':
    case 'ImportedName':
      return nameHover(node, offset, answersAll);
    case 'String': {
      const quoted = isInAnnotation(node) ? nameInQuotes(node, offset) : undefined;
      return quoted ? nameHover(quoted, offset, answersAll) : unknownBaseHover(node, answersAll);
    }
    default:
      return undefined;
  }
}

function keyHover(site: KeySite): Hover | undefined {
  const span = { start: site.start, end: site.end };
  // In a plain dict's display the key is its own, whatever other dicts it meets.
  const found = keysNamedBy(site).slice(0, accessAt(site) === 'declaration' ? 1 : undefined);
  if (found.length === 0) {
    const blocks = site.shapes.flatMap((shape) => extraItemBlocks(shape, site.name));
    return blocks.length > 0 ? { span, blocks } : undefined;
  }
  const types = found.map(({ key }) => key.type());
  const nested = definitionsOf(types.flatMap(shapesWithin));
  const blocks = [...keyBlocks(found), ...valueBlocks(types)];
  return { span, blocks: nested.length > 0 ? [...blocks, { kind: 'code', text: nested.join('\n\n') }] : blocks };
}

function guessHover(file: SourceFile, offset: number): Hover | undefined {
  const guess = guessedKeyAt(file, offset);
  const [first] = guess?.writers ?? [];
  if (!guess || !first) return undefined;
  const others = guess.writers.length > 1 ? `, and at ${guess.writers.length - 1} more` : '';
  const place = placeName(first.file, first.start) + others;
  const why =
    guess.evidence === 'same keys'
      ? `A dict with other keys of this one is given it at ${place}`
      : `The workspace writes this key at ${place}`;
  const code = `${keyLabel(guess.name)}: ${fullType(guess.type())}`;
  return {
    span: guess.span,
    blocks: [
      { kind: 'code', text: code },
      { kind: 'text', text: `A guess, as this dict's origin is not known. ${why}.` },
    ],
  };
}

function extraItemBlocks(shape: Shape, name: string): Block[] {
  const extra = extraItemsOf(shape);
  if (!extra || extra.type.kind === 'never') return [];
  return [
    { kind: 'code', text: `${quoteString(name)}: ${fullType(extra.type)}` },
    { kind: 'text', text: `${extra.isReadOnly ? 'Read-only extra' : 'Extra'} item of ${shapeName(shape)}.` },
  ];
}

function valueBlocks(types: readonly Type[]): Block[] {
  const members = types.flatMap((type) => membersOf(widen(type)));
  const values = [...new Set(members.filter((member) => member.kind === 'literal').map(printLiteral))];
  const shown = types.map(fullType).join();
  if (values.every((value) => shown.includes(value))) return [];
  const rest = values.length > MAX_LISTED_VALUES ? ', …' : '.';
  return [{ kind: 'text', text: `Values: ${values.slice(0, MAX_LISTED_VALUES).join(', ')}${rest}` }];
}

function nameHover(node: Name | Attribute | ImportedName, offset: number, answersAll: boolean): Hover | undefined {
  const name = node.kind === 'ImportedName' ? (node.alias ?? node.name) : lastNameOf(node);
  const span: Span = { start: node.kind === 'Attribute' ? node.end - name.length : node.start, end: node.end };
  if (name === '' || offset < span.start) return undefined;
  const target = node.kind === 'ImportedName' ? definitionOfDeclaration(node) : node;
  const type = target.kind === 'module' || target.kind === 'unknown' ? target : typeOf(target);
  const named = target.kind === 'module' || target.kind === 'unknown' ? undefined : typeNamedBy(target, type);
  const shapes = shapesWithin(named ?? type);
  const columns =
    shapes.length === 0 && !named && node.kind !== 'ImportedName' ? tableBlocks(name, node, type) : undefined;
  if (columns) return { span, blocks: columns };
  if (shapes.length === 0 && !answersAll) return undefined;

  const isDefinition = named?.kind === 'shape' && named.definition.name === name;
  const heading = named ? `${name} = ${aliasedText(named)}` : `${name}: ${fullType(type)}`;
  const blocks: Block[] = [
    { kind: 'code', text: [...(isDefinition ? [] : [heading]), ...definitionsOf(shapes)].join('\n\n') },
  ];
  const [only, second] = shapes;
  const doc = only && !second ? docOfShape(only.definition) : undefined;
  if (doc !== undefined && only && isDeclared(only)) blocks.push({ kind: 'docstring', text: doc });
  const inferred = shapes.find((shape) => !isDeclared(shape));
  if (inferred) blocks.push({ kind: 'text', text: `Shape inferred from ${originOf(inferred.definition)}.` });
  if (!named && type.kind === 'unknown' && type.reason !== 'any') {
    blocks.push({ kind: 'text', text: `The type is unknown: ${whyUnknown(type.reason, node)}` });
  }
  return { span, blocks };
}

/** What a TypedDict's name, or an alias that holds one, means in an annotation. */
function typeNamedBy(name: Name | Attribute, value: Type): Type | undefined {
  if (shapesWithin(value).length > 0) return undefined;
  const meaning = meaningOf(name);
  if (meaning.kind === 'shape') return shapeOf(meaning.definition, meaning.definition.typeParameters);
  const aliased = meaning.kind === 'alias' ? annotatedType(name) : value.kind === 'class' ? value.instance : undefined;
  return aliased && shapesWithin(aliased).length > 0 ? aliased : undefined;
}

function aliasedText(type: Type): string {
  return printType(type.kind === 'union' ? { ...type, members: type.members, alias: undefined } : type);
}

function nameInQuotes(quoted: StringLiteral, offset: number): Name | Attribute | undefined {
  let found: Name | Attribute | undefined;
  const visit = (node: Node): void => {
    if (offset < node.start || offset > node.end) return;
    if (node.kind === 'Name' || node.kind === 'Attribute') found = node;
    forEachChild(node, visit);
  };
  const root = unquote(quoted);
  if (root) visit(root);
  return found;
}

/** Unannotated code is everywhere, so by default only a cause that the user would not guess is told. */
function unknownBaseHover(key: StringLiteral, answersAll: boolean): Hover | undefined {
  const base = baseIndexedBy(key);
  const type = base && typeOf(base);
  if (!base || type?.kind !== 'unknown') return undefined;
  if (!answersAll && type.reason !== 'unresolved-import' && type.reason !== 'limit') return undefined;
  const text = `The keys of this value are unknown: ${whyUnknown(type.reason, base)}`;
  return { span: { start: key.contentStart, end: key.contentEnd }, blocks: [{ kind: 'text', text }] };
}

function baseIndexedBy(key: StringLiteral): Expression | undefined {
  const { parent } = key;
  return parent?.kind === 'Subscript' && parent.index === key && !isInAnnotation(parent) ? parent.value : undefined;
}
