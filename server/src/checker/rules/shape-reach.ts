/**
 * Whether a top-level statement can meet a TypedDict: whether it names one, or names a statement that can.
 * It goes by the words of the text, so that quoted annotations and type comments count, and errs toward yes.
 */
import { forEachBoundChild } from '../../binder/find';
import { type Binding, fileOf } from '../../binder/scope';
import { SourceFile } from '../../binder/source-file';
import { endOfLine } from '../../syntax/characters';
import type { Import, ImportFrom, Node } from '../../syntax/nodes';
import { holdsBlocks, topLevelStatementOf } from '../../syntax/walk';
import { unitMap } from '../cache';
import { usesOf } from '../inferred/uses';
import { type Referent, importedModule, importedReferent, isBinding, moduleMember, referentOf } from '../names/modules';

/** A top-level statement, or a module that is named as a whole. */
type ReachNode = Node | SourceFile;
const TYPEDDICT = Symbol('TypedDict');
type Lead = ReachNode | typeof TYPEDDICT;

const verdicts = unitMap<ReachNode, boolean>();
const knownLeads = unitMap<ReachNode, readonly Lead[]>();

function fileAt(place: ReachNode): SourceFile {
  return place instanceof SourceFile ? place : fileOf(place);
}

export function mayMeetShape(inside: Node): boolean {
  const verdictOf = (place: ReachNode): boolean | undefined => verdicts(fileAt(place).outline).get(place);
  const start = topLevelStatementOf(inside);
  const known = verdictOf(start);
  if (known !== undefined) return known;

  const reachedFrom = new Map<ReachNode, ReachNode | undefined>([[start, undefined]]);
  for (const place of reachedFrom.keys()) {
    for (const lead of leadsOf(place)) {
      const verdict = lead === TYPEDDICT || verdictOf(lead);
      if (verdict === undefined && lead !== TYPEDDICT && !reachedFrom.has(lead)) reachedFrom.set(lead, place);
      if (!verdict) continue;
      for (let user: ReachNode | undefined = place; user; user = reachedFrom.get(user))
        verdicts(fileAt(user).outline).set(user, true);
      return true;
    }
  }
  for (const place of reachedFrom.keys()) verdicts(fileAt(place).outline).set(place, false);
  return false;
}

/** Lazy, since the first lead to a TypedDict ends the search, and each lead may load a module. */
function* leadsOf(place: ReachNode): Iterable<Lead> {
  const store = knownLeads(fileAt(place).outline);
  const known = store.get(place);
  if (known) return yield* known;
  const leads = new Set<Lead>();
  for (const lead of place instanceof SourceFile ? leadsOfModule(place) : leadsOfStatement(place)) {
    if (!leads.has(lead)) yield lead;
    leads.add(lead);
  }
  store.set(place, [...leads]);
}

function* leadsOfModule(file: SourceFile): Iterable<Lead> {
  const { bindings, starImports = [] } = file.scope;
  for (const binding of bindings.values()) yield* follow(file, binding, []);
  for (const statement of starImports) yield* wholeModule(importedModule(statement));
}

const DOTTED_NAME = /[a-zA-Z_\u0080-\uffff][\w.\u0080-\uffff]*/g;

const HEAD_LENGTH = 400;
const NOT_ASCII = /[\u0080-\uffff]/;

function* leadsOfStatement(statement: Node): Iterable<Lead> {
  const file = fileOf(statement);
  const written = file.text.slice(statement.start, endOfLine(file.text, statement.end));
  if (written.includes('TypedDict')) yield TYPEDDICT;
  const text = NOT_ASCII.test(written) ? written.normalize('NFKC') : written;
  const { scope } = file;
  const mayBeUnbound = scope.starImports !== undefined || file.isPackage;
  for (const dotted of dottedNamesIn(text)) {
    const dot = dotted.indexOf('.');
    const head = dot < 0 ? dotted : dotted.slice(0, dot);
    const referent = mayBeUnbound ? referentOf(scope, head) : scope.bindings.get(head);
    if (referent) yield* follow(file, referent, dot < 0 ? [] : dotted.slice(dot + 1).split('.'));
  }
  if (text.includes('import')) yield* leadsOfImports(file, statement);
}

/** The first few often settle the matter, so the rest of a long class is read only if they do not. */
function* dottedNamesIn(text: string): Iterable<string> {
  const headEnd = text.indexOf('\n', HEAD_LENGTH);
  if (headEnd > 0) yield* new Set(text.slice(0, headEnd).match(DOTTED_NAME));
  yield* new Set(text.slice(Math.max(headEnd, 0)).match(DOTTED_NAME));
}

/** An import inside a function binds no name of the module. */
function* leadsOfImports(file: SourceFile, statement: Node): Iterable<Lead> {
  const { program } = file;
  for (const found of importsIn(file, statement, [])) {
    const module = found.kind === 'ImportFrom' ? program.resolveImport(file, found.level, found.module) : undefined;
    for (const { name } of found.names) {
      if (module) yield* name === '*' ? wholeModule(module) : follow(file, moduleMember(file, module, name), []);
      const parts = found.kind === 'Import' ? name.split('.') : [];
      for (let count = 1; count <= parts.length; count++)
        yield* wholeModule(program.resolveImport(file, 0, parts.slice(0, count).join('.')));
    }
  }
}

function importsIn(file: SourceFile, node: Node, into: (Import | ImportFrom)[]): (Import | ImportFrom)[] {
  if (node.kind === 'Import' || node.kind === 'ImportFrom') into.push(node);
  else if (holdsBlocks(node) && file.text.slice(node.start, node.end).includes('import'))
    forEachBoundChild(node, (child) => importsIn(file, child, into));
  return into;
}

/** Typeshed's TypedDicts are all private, and those give no report by default. */
function wholeModule(module: SourceFile | undefined): Lead[] {
  return module && module.origin !== 'typeshed' ? [module] : [];
}

/** Where `referent.a.b` leads, through imports and modules. `seen` ends a cycle of imports. */
function follow(
  user: SourceFile,
  referent: Referent | undefined,
  attributes: readonly string[],
  seen: Binding[] = [],
): Lead[] {
  if (!referent) return [];
  if (!isBinding(referent)) {
    if (referent.kind !== 'module') return [];
    const [name, ...rest] = attributes;
    if (!name || referent.file.origin === 'typeshed') return wholeModule(referent.file);
    return follow(user, moduleMember(user, referent.file, name), rest);
  }
  if (referent.name === 'TypedDict') return [TYPEDDICT];
  if (referent.scope.file.origin === 'typeshed' || seen.includes(referent)) return [];
  seen.push(referent);
  const leads: Lead[] = [];
  let isVariable = false;
  for (const declaration of referent.declarations) {
    if (declaration.kind === 'ImportedName')
      leads.push(...follow(user, importedReferent(declaration), attributes, seen));
    else {
      leads.push(topLevelStatementOf(declaration));
      isVariable ||= declaration.parent?.kind !== 'FunctionDef' && declaration.parent?.kind !== 'ClassDef';
    }
  }
  // `TABLE["k"] = order` and `assert is_order(TABLE)` have a say in the type of a variable.
  return isVariable ? [...leads, ...usesOf(referent).filter(mayChangeType).map(topLevelStatementOf)] : leads;
}

function mayChangeType(use: Node): boolean {
  const { kind } = topLevelStatementOf(use);
  return kind !== 'FunctionDef' && kind !== 'ClassDef';
}
