// All the sites that spell one name, each with the TypedDicts that the checker knows there, which may be none.
import { isInAnnotation } from '../../analysis/annotations';
import { analyse } from '../../analysis/checked';
import { writtenSitesOf } from '../../analysis/keys';
import { type Piece, forEachNodeIn, pieceAt } from '../../analysis/pieces';
import { sitesInComments } from '../../analysis/sites/at-cursor';
import { keysBehind } from '../../analysis/sites/identity';
import type { KeySite } from '../../analysis/sites/key-site';
import { mayBeConstantKey } from '../../analysis/sites/resolve';
import { innerScope } from '../../binder/binder';
import { fileOf } from '../../binder/scope';
import { headOf, sharedValueOf, typeNameOf } from '../../analysis';
import type { ClassDef, Node } from '../../syntax/nodes';
import { lastNameOf } from '../../syntax/walk';
import type { Work } from '../results';
import { survive } from './survive';
import type { Term, TextSearch } from './text-search';

/**
 * A rename needs every site of the name. References need only those of one key, which saves much on a name such as
 * `type`: of its many declarations, only those in subclasses are read.
 */
export type Purpose = 'rename' | 'references';

/** `visit` must be done with a site when it returns, and may get one twice. */
export function* findSites(
  search: TextSearch,
  start: KeySite,
  purpose: Purpose,
  visit: (site: KeySite) => void,
): Work<void> {
  const { name } = start;
  const visited = new Set<Piece>();
  /** Constants that hold the key's text, and shapes that have the key. */
  const names = new Set<string>();
  const follow = (word: string): void => {
    names.add(word);
    search.addWord(word);
  };
  search.add(termFor(name, purpose));
  if (purpose === 'references') for (const { owner } of keysBehind(start)) follow(owner.name);
  search.addPiece(pieceAt(fileOf(start.node), start.start));

  const visitPiece = (piece: Piece): void => {
    const { file, node: statement } = piece;
    aliasesIn(statement, name, names).forEach(follow);
    if (visited.has(piece)) return;
    visited.add(piece);

    const visitNode = (node: Node): void => {
      if (maySpell(node, name)) for (const site of writtenSitesOf(node)) if (site.name === name) visit(site);
    };
    analyse(file);
    if (purpose === 'references' && statement.kind === 'ClassDef' && inherits(statement, name)) {
      follow(statement.name.id);
      innerScope(statement).bindings.get(name)?.declarations.forEach(visitNode);
    }
    forEachNodeIn(piece, visitNode);
  };
  yield* search.run(
    purpose === 'rename' ? visitPiece : (piece) => survive(search.workspace, piece.file, () => visitPiece(piece)),
  );
  for (const file of search.matchedFiles) {
    analyse(file);
    for (const site of sitesInComments(file)) if (site.name === name) visit(site);
  }
}

/** Any character but a plain letter may be written as an escape, so only the longest run of those is looked for. */
function termFor(name: string, purpose: Purpose): Term {
  // The letter of an escape such as `\n` would join the next run into another word.
  const runs = /[\\\p{Cc}]/u.test(name) ? [] : (name.match(/\w+/g) ?? []);
  const needle = runs.reduce((longest, run) => (run.length > longest.length ? run : longest), '');
  if (needle !== name || name === '') return { needle, pattern: needle };
  const asIdentifier = `\\b${name}\\s*${purpose === 'rename' ? '[:=]' : '='}`;
  // The value of a keyword, as in `Field(discriminator="type")`, is never a key.
  const asString = `${name}["'](?<=["']${name}.)(?<![(,]\\s*\\w+=.${name}.)`;
  return { needle, pattern: `${asString}|\\{${name}\\b|%\\(${name}\\)|\\[${name}\\]|${asIdentifier}` };
}

function inherits({ name: shapeName }: ClassDef, name: string): boolean {
  const meaning = typeNameOf(shapeName);
  return meaning.kind === 'shape' && meaning.definition.bases.some(({ definition }) => definition.keys.has(name));
}

/** The names that a statement outside functions gives to the key's text, or to what a known name stands for. */
function aliasesIn(statement: Node, name: string, known: ReadonlySet<string>): string[] {
  if (statement.kind === 'ImportFrom') {
    return statement.names.flatMap((each) => (known.has(each.name) ? (each.alias ?? []) : []));
  }
  if ((statement.kind !== 'Assign' && statement.kind !== 'AnnotatedAssign') || !statement.value) return [];
  const value = headOf(statement.value);
  if (value.kind === 'String' ? value.value !== name : !lastNameOf(value) || !known.has(lastNameOf(value))) return [];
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
    case 'Attribute': {
      if (node.parent?.kind === 'AnnotatedAssign') return lastNameOf(node) === name;
      // The `Item` of `list[Item]` is a class, and resolving it would load its module.
      const value = !isInAnnotation(node) && mayBeConstantKey(node) ? sharedValueOf(node) : node;
      return value.kind === 'String' && value.value === name;
    }
    default:
      return false;
  }
}
