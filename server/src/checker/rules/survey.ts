import { innerScope } from '../../binder/binder';
import { fileOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import type { Expression, FunctionDef, Node } from '../../syntax/nodes';
import { bodyOf } from '../../syntax/parser';
import { forEachChild } from '../../syntax/walk';
import { unitMap } from '../cache';
import { provablyLacks } from '../inferred/proof';
import { mayMisplaceQualifiers } from './check-annotations';
import { repeatedNameFindings } from './check-placement';

/**
 * Much code imports no TypedDict, however indirectly. The default scope then needs no types at all, only the
 * proof behind `absent-key`. Learning that reads every import, so it pays for a whole project and not for one file.
 */

/** Whether a file and all that it imports are free of TypedDicts. */
const verdicts = unitMap<SourceFile, boolean>();
const skippable = unitMap<SourceFile, boolean>();

/** It errs toward too much: a line of a docstring that reads as an import only costs a look at that module. */
const IMPORT =
  /(?:^|[;:])[ \t]*(?:lazy +)?(?:from[ \t]*(\.*)[ \t]*([\w.]*)[ \t\\\r\n]+import\b[ \t]*(\([^)]*|(?:.*\\\r?\n)*.*)|import[ \t]+((?:.*\\\r?\n)*.*))/gm;

function* importsOf(file: SourceFile): Iterable<SourceFile | undefined> {
  const { program } = file;
  for (const [, dots = '', from, members = '', modules = ''] of file.text.matchAll(IMPORT)) {
    for (const [name] of modules.replace(/#.*|\bas\s+\w+/g, '').matchAll(/[\w.]+/g)) {
      const parts = name.split('.');
      for (let count = 1; count <= parts.length; count++)
        yield program.resolveImport(file, 0, parts.slice(0, count).join('.'));
    }
    const module = from === undefined ? undefined : program.resolveImport(file, dots.length, from);
    yield module;
    if (module?.isPackage)
      for (const [name] of members.matchAll(/\w+/g)) yield program.resolveSubmodule(file, module, name);
  }
}

export function surveyImports(file: SourceFile): void {
  skippable(file.outline).set(
    file,
    !file.text.includes('reveal_type') && !mayMisplaceQualifiers(file.text) && isShapeless(file),
  );
}

function isShapeless(start: SourceFile): boolean {
  const verdictOf = (file: SourceFile): boolean | undefined => verdicts(file.outline).get(file);
  const importers = new Map<SourceFile, SourceFile | undefined>();
  const meetsShape = (file: SourceFile, importer: SourceFile | undefined): boolean => {
    const known = verdictOf(file);
    if (known) return false;
    importers.set(file, importer);
    if (known === undefined && !file.text.includes('TypedDict')) return false;
    for (let user: SourceFile | undefined = file; user; user = importers.get(user))
      verdicts(user.outline).set(user, false);
    return true;
  };
  if (meetsShape(start, undefined)) return false;
  for (const file of importers.keys()) {
    for (const module of importsOf(file)) {
      // Typeshed's TypedDicts are all private, and those give no report by default.
      if (module && module.origin !== 'typeshed' && !importers.has(module) && meetsShape(module, file)) return false;
    }
  }
  for (const file of importers.keys()) verdicts(file.outline).set(file, true);
  return true;
}

/** Whether the default scope is sure, without a single type, to find nothing in a function. */
export function isPlainlyClean(definition: FunctionDef): boolean {
  const file = fileOf(definition);
  if (!skippable(file.outline).get(file)) return false;
  const reads: [base: Expression, key: string][] = [];
  const suspects: Node[] = [];
  let loops = 0;
  const visit = (node: Node): void => {
    switch (node.kind) {
      case 'Name':
      case 'String':
        return;
      case 'Subscript':
        if (node.index.kind === 'String' && node.value.kind !== 'Attribute') reads.push([node.value, node.index.value]);
        break;
      case 'Call':
        if (repeatedNameFindings(node.args).length > 0) suspects.push(node);
        break;
      case 'Break':
      case 'Continue':
        if (loops === 0) suspects.push(node);
        break;
      case 'For':
      case 'While':
        forEachChild(node, (child) => {
          const isInside = Number(!(node.orElse as readonly Node[]).includes(child));
          loops += isInside;
          visit(child);
          loops -= isInside;
        });
        return;
      case 'FunctionDef':
      case 'ClassDef':
        if (node.kind === 'ClassDef' || loops > 0 || repeatedNameFindings(node.parameters).length > 0)
          suspects.push(node);
        break;
      default:
    }
    forEachChild(node, visit);
  };
  bodyOf(definition).forEach(visit);
  if (suspects.length > 0) return false;
  if (reads.length > 0) innerScope(definition);
  else file.noteParsedBody(definition);
  return !reads.some(([base, key]) => provablyLacks(base, key));
}
