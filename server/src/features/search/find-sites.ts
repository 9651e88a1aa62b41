// All the sites that spell one name, whatever their shapes.
import { innerScope } from '../../binder/binder';
import { fileOf } from '../../binder/scope';
import { type KeySite, helpWith } from '../../checker';
import { headOf, typeNameOf } from '../../checker/annotations/type-names';
import { enter } from '../../checker/session';
import { sharedValueOf } from '../../checker/shapes/declarations';
import { sitesInComments } from '../../checker/sites/at-cursor';
import { mayBeConstantKey, sitesOf } from '../../checker/sites/resolve';
import type { ClassDef, Node } from '../../syntax/nodes';
import { lastNameOf } from '../../syntax/walk';
import { isDeclared } from '../describe/key-text';
import type { Work } from '../results';
import { isInAnnotation } from '../annotations';
import { keysBehind } from './identity';
import { type Piece, forEachNodeIn, isUnannotated, pieceAt } from './pieces';
import { survive } from './survive';
import type { Term, TextSearch } from './text-search';

/**
 * A rename needs every site of the name. References need only those of one key, which saves much on a name such as
 * `type`: of its many declarations, only those in subclasses are read.
 */
export type Purpose = 'rename' | 'references';

/** Where more files than this spell a TypedDict's key, following it through `Any` and `dict` would take seconds. */
const MAX_FILES_WITH_INFERENCE = 50;

/** `visit` must be done with a site when it returns, and may get one twice. */
export function* findSites(
  search: TextSearch,
  start: KeySite,
  purpose: Purpose,
  visit: (site: KeySite) => void,
): Work<void> {
  const { name } = start;
  const mayHurry = start.shapes.every(isDeclared);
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
  visit(start);

  const visitPiece = (piece: Piece): void => {
    const { file, node: statement } = piece;
    aliasesIn(statement, name, names).forEach(follow);
    if (visited.has(piece)) return;
    visited.add(piece);
    const isHurried = mayHurry && search.matchedFiles.size > MAX_FILES_WITH_INFERENCE && !isUnannotated(piece);
    const visitNode = (node: Node): void => {
      if (maySpell(node, name)) for (const site of sitesOf(node)) if (site.name === name) visit(site);
    };
    enter(file, isHurried ? 'check' : 'help');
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
    helpWith(file);
    for (const site of sitesInComments(file)) if (site.name === name) visit(site);
  }
}

/** Any character but a plain letter may be written as an escape, so only the longest run of those is looked for. */
function termFor(name: string, purpose: Purpose): Term {
  const runs = name.match(/\w+/g) ?? [];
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
