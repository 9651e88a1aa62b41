import { analyse } from '../analysis/checked';
import { SiteReader } from '../analysis/keys';
import { forEachNodeIn, piecesOf } from '../analysis/pieces';
import { sitesInComments } from '../analysis/sites/at-cursor';
import { accessAt, keysNamedBy } from '../analysis/sites/identity';
import type { KeySite } from '../analysis/sites/key-site';
import type { SourceFile } from '../binder/source-file';
import type { Node } from '../syntax/nodes';
import type { Workspace } from '../workspace/workspace';
import type { KeyToken, Work } from './results';
import { survive } from './search/survive';

/** A key that its shape lacks gets no token, so that a typo stands out. A constant keeps the colour of a name. */
export function* keyTokens(workspace: Workspace, file: SourceFile): Work<KeyToken[]> {
  analyse(file);
  const tokens = sitesInComments(file).flatMap(tokensOf);
  const pieces = piecesOf(file);
  const sites = new SiteReader();
  const visit = (node: Node): void => {
    if (spellsItself(node)) tokens.push(...sites.of(node).flatMap(tokensOf));
  };
  for (const [done, piece] of pieces.entries()) {
    yield { done, total: pieces.length };
    survive(workspace, file, () => forEachNodeIn(piece, visit));
  }
  return tokens;
}

function spellsItself(node: Node): boolean {
  if (node.kind === 'Argument') return node.name !== undefined;
  return node.kind === 'String' || (node.kind === 'Name' && node.parent?.kind === 'AnnotatedAssign');
}

function tokensOf(site: KeySite): KeyToken[] {
  const { start, end } = site;
  const found = start < end && site.spelling !== 'constant' ? keysNamedBy(site) : [];
  return found.length > 0
    ? [{ start, end, access: accessAt(site), isReadOnly: found.every(({ key }) => key.isReadOnly) }]
    : [];
}
