import { nodeAt } from '../../binder/find';
import type { SourceFile } from '../../binder/source-file';
import type { Call, Dict, List, MappingPattern, Node, SetDisplay, Tuple } from '../../syntax/nodes';
import { deriveLinksOf } from '../derive-links';
import { displayPlace } from './displays';
import type { KeyPlace, KeySite } from './key-site';
import { keywordPlace } from './keywords';
import { argumentPlace, keyPlace, patternPlace, sitesOf } from './resolve';

/** Like `nodeAt`, but the value that a key still lacks does not hide the key's end. */
function writtenNodeAt(file: SourceFile, offset: number): Node {
  const node = nodeAt(file, offset);
  const item = node.kind === 'Missing' ? (node.parent?.kind === 'ValuePattern' ? node.parent : node).parent : undefined;
  const key = item?.kind === 'DictItem' || item?.kind === 'MappingEntry' ? item.key : undefined;
  return key?.end === offset ? key : node;
}

/** The key that is written at an offset. Its quotes count as part of it. */
export function siteAt(file: SourceFile, offset: number, isTyping = false): KeySite | undefined {
  const node = writtenNodeAt(file, offset);
  const holdsOffset = (site: KeySite): boolean => {
    const { start, end } = site.spelling === 'string' ? site.node : site;
    return start <= offset && offset <= end;
  };
  return sitesOf(node, isTyping).find(holdsOffset) ?? sitesInComments(file).find(holdsOffset);
}

/** The keys that `# dictshape: derive` comments name. */
export function sitesInComments(file: SourceFile): KeySite[] {
  return deriveLinksOf(file).flatMap(({ sites }) => sites);
}

/** Like `nodeAt`, but a bracket or an operator that ends the code before the cursor still awaits what follows. */
export function nodeBeingTyped(file: SourceFile, offset: number): Node {
  const node = writtenNodeAt(file, offset);
  let before = offset;
  while (/\s/.test(file.text.charAt(before - 1))) before--;
  const awaitsMore = /(?:[[({,:=]|case)$/.test(file.text.slice(Math.max(0, before - 'case'.length), before));
  if (before === offset || node.start >= before || !awaitsMore) return node;
  const open = nodeAt(file, before);
  return open.kind === 'Missing' || (open.end === before && isBracketed(open)) ? open : node;
}

type Bracketed = Call | Dict | List | MappingPattern | SetDisplay | Tuple;

function isBracketed(node: Node): node is Bracketed {
  return node.kind === 'Call' || node.kind === 'Dict' || node.kind === 'MappingPattern' || 'elements' in node;
}

/** The site that is being typed at an offset, which may still be empty or a bare word. */
export function siteBeingTyped(file: SourceFile, offset: number): KeySite | undefined {
  const node = nodeBeingTyped(file, offset);
  const empty = (place: KeyPlace | undefined, start = offset, end = offset): KeySite | undefined =>
    place && { ...place, spelling: 'empty', node, name: file.text.slice(start, end), start, end };
  switch (node.kind) {
    case 'Name':
    case 'Missing': {
      const { parent } = node;
      const isBare = parent?.kind === 'Argument' && parent.name === undefined && parent.stars === 0;
      const place =
        keyPlace(node, true) ??
        (isBare && parent.parent?.kind === 'Call' ? keywordPlace(parent.parent, parent, true) : undefined);
      return node.kind === 'Name' ? empty(place, node.start, node.end) : empty(place);
    }
    case 'Dict':
    case 'Set':
      return startsItem(file, node, offset) ? empty(displayPlace(node, undefined, true)) : undefined;
    case 'MappingPattern':
      return startsItem(file, node, offset) ? empty(patternPlace(node, undefined, true)) : undefined;
    case 'Call':
      return startsItem(file, node, offset) ? empty(emptyArgumentPlace(node, offset)) : undefined;
    default: {
      const site = siteAt(file, offset, true);
      return site && site.spelling !== 'constant' && site.start <= offset && offset <= site.end ? site : undefined;
    }
  }
}

function emptyArgumentPlace(call: Call, offset: number): KeyPlace | undefined {
  return (
    argumentPlace(call, call.args.filter(({ end }) => end <= offset).length) ?? keywordPlace(call, undefined, true)
  );
}

/** Whether only blanks and whole comments lie between the offset and the comma or bracket before it. */
export function startsItem({ text }: SourceFile, list: Bracketed, offset: number): boolean {
  const items: readonly Node[] =
    'items' in list ? list.items : 'elements' in list ? list.elements : 'entries' in list ? list.entries : list.args;
  const previous = items.findLast(({ end }) => end <= offset);
  const from = previous?.end ?? (list.kind === 'Call' ? list.open : list.start);
  const between = text.slice(from, offset).replace(/#[^\r\n]*[\r\n]/g, '');
  return (previous ? /^[\s)]*,\s*$/ : /^[({[]\s*$/).test(between);
}
