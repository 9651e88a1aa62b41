// The edit that writes a new name at one site, or the reason why that site cannot spell it.
import { fileOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import { textOf } from '../../checker/names/definitions';
import { TYPEDDICT_OPTIONS } from '../../checker/shapes/declarations';
import { endOfString, isIdentifier } from '../../syntax/characters';
import type { Node, Span, StringLiteral } from '../../syntax/nodes';
import { escapeString, quoteString } from '../../syntax/strings';
import { forEachChild } from '../../syntax/walk';
import { type Edit, type Refusal, placeName } from '../locations';
import { fitsField, fitsRaw, quotesAround, quotingOf } from '../quoting';
import type { KeySite } from '../sites/key-site';

export interface PlacedEdit extends Edit {
  readonly file: SourceFile;
}

export type Outcome = PlacedEdit | Refusal;

export function placeOf(node: Node): string {
  return placeName(fileOf(node), node.start);
}

export function respell(site: KeySite, newName: string): Outcome[] {
  const { node, start, end, constant } = site;
  const plainly = { file: fileOf(node), start, end, newText: newName };
  switch (site.spelling) {
    case 'string':
      return node.kind === 'String' ? [respellString(node, newName)] : [];
    case 'constant':
      if (constant) return [constant, ...literalsAnnotating(constant)].map((each) => respellString(each, newName));
      return [computedKey(node)];
    case 'field':
      return [respellField(plainly, newName)];
    case 'identifier':
      return [identifierRefusal(site, newName) ?? plainly];
    case 'empty':
      return [];
  }
}

export function respellField({ file, start, end }: Span & { readonly file: SourceFile }, newName: string): Outcome {
  if (fitsField(newName)) return { file, start, end, newText: newName };
  return { refused: `${quoteString(newName)} cannot be a field of the format string at ${placeName(file, start)}.` };
}

/** A string, or a keyword argument. */
export function respellText(node: Node, newName: string): Outcome {
  if (node.kind === 'String') return respellString(node, newName);
  const end = node.start + (node.kind === 'Argument' ? (node.name?.length ?? 0) : 0);
  return (
    identifierRefusal({ node, form: 'keyword' }, newName) ?? {
      file: fileOf(node),
      start: node.start,
      end,
      newText: newName,
    }
  );
}

export function computedKey(key: Node): Refusal {
  return {
    refused: `The key is reached through ${textOf(key).split('\n')[0] ?? ''} at ${placeOf(key)}, whose value a rename cannot change.`,
  };
}

function identifierRefusal({ node, form }: Pick<KeySite, 'node' | 'form'>, newName: string): Refusal | undefined {
  const shown = quoteString(newName);
  const syntax = node.kind === 'Argument' ? 'keyword' : 'class syntax';
  if (!isIdentifier(newName))
    return { refused: `${shown} is not an identifier, which the ${syntax} at ${placeOf(node)} needs.` };
  if (form !== 'declaration') return undefined;
  if (node.kind === 'Argument') {
    return TYPEDDICT_OPTIONS.has(newName)
      ? { refused: `${shown} is an option of TypedDict, so it cannot be a keyword at ${placeOf(node)}.` }
      : undefined;
  }
  const isMangled = newName.startsWith('__') && !newName.endsWith('__');
  return isMangled
    ? { refused: `Python would change ${shown} in the class at ${placeOf(node)}, as it starts with two underscores.` }
    : undefined;
}

/** `KEY: Literal["a"] = "a"` spells the key twice. */
function literalsAnnotating({ parent, value }: StringLiteral): StringLiteral[] {
  const found: StringLiteral[] = [];
  const visit = (node: Node): void => {
    if (node.kind === 'String' && node.value === value && node.parent?.kind === 'Subscript') found.push(node);
    forEachChild(node, visit);
  };
  if (parent?.kind === 'AnnotatedAssign') visit(parent.annotation);
  return found;
}

/** It keeps the quotes and the prefix wherever they can hold the new name. */
export function respellString(node: StringLiteral, newName: string): Outcome {
  const file = fileOf(node);
  const { quote, isRaw } = quotingOf(node);
  const isSingle = !node.isClosed || endOfString(file.text, node.contentStart - quote.length, node.end) === node.end;
  const edit =
    isSingle && (!isRaw || fitsRaw(newName, quote))
      ? {
          file,
          start: node.contentStart,
          end: node.contentEnd,
          newText: isRaw ? newName : escapeString(newName, quote),
        }
      : { file, start: node.start, end: node.end, newText: quoteString(newName, quote) };
  const [major, minor] = file.program.target.pythonVersion;
  const around = major > 3 || minor >= 12 ? [] : quotesAround(node);
  if (!around.some((outer) => edit.newText.includes(outer) || edit.newText.includes('\\'))) return edit;
  return { refused: `Before Python 3.12, the f-string at ${placeOf(node)} cannot hold ${quoteString(newName)}.` };
}
