import { classOfMethod, fileOf } from '../binder/scope';
import type { SourceFile } from '../binder/source-file';
import { keySiteAt } from '../checker';
import { enter } from '../checker/session';
import type { FunctionDef } from '../syntax/nodes';
import type { Workspace } from '../workspace/workspace';
import { placeName } from './describe/key-text';
import { groupBy } from './group-by';
import { carriersIn, usesCarrier } from './renaming/carriers';
import { EscapeFinder } from './renaming/escapes';
import { Holding } from './renaming/holding';
import { LinkFinder } from './renaming/links';
import { RenamePlan, fixedKeyRefusal } from './renaming/plan';
import type { Outcome } from './renaming/spelling';
import type { Refusal, RenameResult, RenameTarget, Work } from './results';
import { findSites } from './search/find-sites';
import { type KeyId, idsAt, keysBehind } from './search/identity';
import { byPlace, distinct } from './search/locations';
import { type Piece, isUnannotated, pieceAt, textIn } from './search/pieces';
import { TextSearch } from './search/text-search';

/** On a constant, as in `d[KEY]`, the user means the name and not the key, so that is left to their other server. */
export function prepareRename(
  _workspace: Workspace,
  file: SourceFile,
  offset: number,
): RenameTarget | Refusal | undefined {
  const site = keySiteAt(file, offset);
  const keys = site && site.spelling !== 'constant' ? keysBehind(site) : [];
  if (!site || keys.length === 0) return undefined;
  return (
    keys.map(fixedKeyRefusal).find(Boolean) ?? { span: { start: site.start, end: site.end }, placeholder: site.name }
  );
}

export function* rename(
  workspace: Workspace,
  file: SourceFile,
  offset: number,
  newName: string,
): Work<RenameResult | Refusal | undefined> {
  const site = keySiteAt(file, offset);
  const keys = site ? keysBehind(site) : [];
  if (!site || keys.length === 0) return undefined;
  const refusal = keys.map(fixedKeyRefusal).find(Boolean);
  if (refusal) return refusal;
  if (newName === site.name) return { certain: [], doubtful: [], notes: [] };
  if (newName === '') return { refused: 'The new name is empty.' };

  const ids = idsAt(site);
  const plan = new RenamePlan(site.name, newName);
  const siteSearch = new TextSearch(workspace);
  yield* findSites(siteSearch, site, 'rename', (each) => plan.addSite(each));
  const links = new LinkFinder(plan);
  for (const each of siteSearch.matchedFiles) links.scanDeriveComments(each);
  const escape = yield* followShapes(new TextSearch(workspace), plan, links, ids);
  const outcomes = plan.outcomesOf(plan.groups.around(ids));
  return editsOf(escape === undefined ? outcomes : [...outcomes, { refused: escape }]);
}

/** Reads the code that the key's shapes can reach, until no more shapes join. Says how a plain dict escapes, if one does. */
function* followShapes(
  search: TextSearch,
  plan: RenamePlan,
  links: LinkFinder,
  ids: readonly KeyId[],
): Work<string | undefined> {
  const isInferred = (group: ReadonlySet<KeyId>): boolean => ![...group].some((id) => plan.declared.has(id));
  let group = plan.groups.around(ids);
  const scanned = new Set<Piece>();
  /** The pieces that are known to have the key, whatever names they use. */
  const certain = new Set<Piece>();
  /** The functions that a plain dict is passed to, whose other callers matter too. */
  const callees = new Set<string>();
  const follow = (piece: Piece | undefined): void => {
    if (piece && !certain.has(piece)) search.addPiece(piece);
    if (piece) certain.add(piece);
  };
  const followCalls = (definition: FunctionDef): void => {
    follow(pieceAt(fileOf(definition), definition.start));
    const owner = definition.name.id === '__init__' ? classOfMethod(definition) : undefined;
    callees.add((owner ?? definition).name.id);
    search.addWord((owner ?? definition).name.id);
  };
  const escapes = isInferred(group)
    ? new EscapeFinder(plan.name, new Holding(plan.name, group), followCalls)
    : undefined;
  for (let size = 0; size < group.size; group = plan.groups.around(ids)) {
    size = group.size;
    const holding = new Holding(plan.name, group);
    certain.clear();
    for (const { file, offset } of plan.anchorsOf(group)) follow(pieceAt(file, offset));
    yield* search.run((piece, mentions) => {
      const watcher = escapes && isInferred(plan.groups.around(ids)) ? escapes : undefined;
      // For a TypedDict, what must still check is what the checker sees, and that needs no search for callers.
      enter(piece.file, watcher || isUnannotated(piece) ? 'help' : 'check');
      const isCaller = [...callees].some((name) => textIn(piece.file, piece).includes(name));
      if (!certain.has(piece) && !isCaller && !usesCarrier(piece, mentions, holding)) return;
      if (!scanned.has(piece)) {
        scanned.add(piece);
        links.scan(piece);
        if (watcher && isInferred(plan.groups.around(ids))) watcher.scan(piece);
        if (watcher?.reason !== undefined) search.stop();
      }
      for (const name of carriersIn(piece, mentions, holding)) search.addWord(name);
    });
  }
  return isInferred(group) ? escapes?.reason : undefined;
}

function editsOf(outcomes: readonly Outcome[]): RenameResult | Refusal {
  const refusal = outcomes.find((outcome) => 'refused' in outcome);
  if (refusal) return refusal;
  const edits = distinct(outcomes.filter((outcome) => 'file' in outcome)).sort(byPlace);
  const foreign = edits.find(({ file }) => file.origin !== 'workspace');
  if (foreign)
    return { refused: `The key is spelt at ${placeName(foreign.file, foreign.start)}, in an installed package.` };
  const certain = [...groupBy(edits, ({ file }) => file.path).values()].map((inFile) => ({
    file: inFile[0].file,
    edits: inFile.map(({ start, end, newText }) => ({ start, end, newText })),
  }));
  return { certain, doubtful: [], notes: [] };
}
