// All the sites that spell one name, whatever their shapes.
import { fileOf } from '../../binder/scope';
import { type KeySite, helpWith, keySitesOf } from '../../checker';
import { sitesInComments } from '../../checker/sites/at-cursor';
import { mayBeConstantKey } from '../../checker/sites/resolve';
import type { Node } from '../../syntax/nodes';
import type { Work } from '../results';
import { type Piece, forEachNodeIn, pieceAt } from './pieces';
import type { Term, TextSearch } from './text-search';

/** `visit` must be done with a site when it returns. The search starts from `start`, which is always visited. */
export function* findSites(search: TextSearch, start: KeySite, visit: (site: KeySite) => void): Work<void> {
  const { name } = start;
  const constants = new Set<string>();
  const visited = new Set<Piece>();
  search.add(termFor(name));
  search.addPiece(pieceAt(fileOf(start.node), start.start));
  yield* search.run((piece) => {
    for (const constant of constantsIn(piece.node, name, constants)) {
      constants.add(constant);
      search.addWord(constant);
    }
    if (visited.has(piece)) return;
    visited.add(piece);
    helpWith(piece.file);
    forEachNodeIn(piece, (node) => {
      if (maySpell(node, name)) for (const site of keySitesOf(node)) if (site.name === name) visit(site);
    });
  });
  for (const file of search.matchedFiles) {
    helpWith(file);
    for (const site of sitesInComments(file)) if (site.name === name) visit(site);
  }
}

/** Any character but a plain letter may be written as an escape, so only the longest run of those is looked for. */
function termFor(name: string): Term {
  const runs = name.match(/[A-Za-z0-9_]+/g) ?? [];
  const needle = runs.reduce((longest, run) => (run.length > longest.length ? run : longest), '');
  if (needle !== name || name === '') return { needle, pattern: needle };
  return { needle, pattern: `["'{[(]${name}\\b|\\b${name}\\s*[:=]` };
}

/** The names that a statement outside functions gives to the key's text, or to a constant that holds it. */
function constantsIn(statement: Node, name: string, known: ReadonlySet<string>): string[] {
  if (statement.kind === 'ImportFrom')
    return statement.names.flatMap((each) => (known.has(each.name) ? (each.alias ?? []) : []));
  if (statement.kind !== 'Assign' && statement.kind !== 'AnnotatedAssign') return [];
  const { value } = statement;
  const alias = value?.kind === 'Name' ? value.id : value?.kind === 'Attribute' ? value.name : '';
  if (value?.kind === 'String' ? value.value !== name : !known.has(alias)) return [];
  const targets = statement.kind === 'Assign' ? statement.targets : [statement.target];
  return targets.flatMap((target) => (target.kind === 'Name' ? [target.id] : []));
}

/** A quick test, which spares most nodes the question of their types. */
function maySpell(node: Node, name: string): boolean {
  switch (node.kind) {
    case 'String':
      return node.value === name || (node.value.includes(name) && /[{%]/.test(node.value));
    case 'Argument':
      return node.name === name;
    case 'Name':
      return node.id === name || mayBeConstantKey(node);
    case 'Attribute':
      return mayBeConstantKey(node);
    default:
      return false;
  }
}
