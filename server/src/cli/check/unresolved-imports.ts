// The summary's note on imports that did not resolve. The checker follows only the imports that it needs, which depends
// on the scope and on what its thread has seen, so they are all looked up here, file by file.
import type { Target } from '../../binder/program';
import { staticTruth } from '../../binder/static-conditions';
import type { Import, ImportFrom, Statement } from '../../syntax/nodes';
import { attempt } from '../../workspace/disk';
import { isWithin, normalizePath } from '../../workspace/paths';
import type { Workspace } from '../../workspace/workspace';
import { counted } from '../terminal';
import type { FileResult } from './file-checker';
import { relativePath } from './finding';

/** Enough to show whether one package is missing or the whole environment. */
const MAX_NAMED_MODULES = 5;

/** The modules that a file needs and that are not found, each once. A missing package stands for its modules. */
export function unresolvedImportsOf(workspace: Workspace, path: string): string[] {
  if (workspace.settings(path).rules['unresolved-import'] === 'off') return [];
  const file = workspace.file(path);
  const missingPart = (level: number, name: string): string[] => {
    if (name === '' || file.program.resolveImport(file, level, name)) return [];
    const top = name.replace(/\..*/, '');
    return [level === 0 && !file.program.resolveImport(file, 0, top) ? top : '.'.repeat(level) + name];
  };
  const missing = attempt(() =>
    neededImports(file.tree.body, file.program.target).flatMap((statement) =>
      statement.kind === 'Import'
        ? statement.names.flatMap(({ name }) => missingPart(0, name))
        : missingPart(statement.level, statement.module),
    ),
  );
  // A file that cannot even be parsed has its `internal-error`.
  return missing instanceof Error ? [] : [...new Set(missing)];
}

/** An import in a function, under `try` or under a test that may fail is expected to be absent at times. */
function neededImports(body: readonly Statement[], target: Target): (Import | ImportFrom)[] {
  return body.flatMap((statement) => {
    if (statement.kind === 'Import' || statement.kind === 'ImportFrom') return [statement];
    if (statement.kind !== 'If') return [];
    const taken = statement.branches.find(({ test }) => staticTruth(test, target) !== false);
    if (!taken) return neededImports(statement.orElse, target);
    return staticTruth(taken.test, target) ? neededImports(taken.body, target) : [];
  });
}

/** Lines for the summary, or none if every import resolved. */
export function unresolvedImportsNote(workspace: Workspace, results: readonly FileResult[]): string[] {
  const affected = results.filter(({ unresolvedImports }) => unresolvedImports.length > 0);
  if (affected.length === 0) return [];
  const importers = new Map<string, number>();
  for (const name of affected.flatMap(({ unresolvedImports }) => unresolvedImports)) {
    importers.set(name, (importers.get(name) ?? 0) + 1);
  }
  const names = [...importers].sort(([a, one], [b, other]) => other - one || (a < b ? -1 : 1)).map(([name]) => name);
  const rest = names.length > MAX_NAMED_MODULES ? ` and ${names.length - MAX_NAMED_MODULES} more` : '';
  const prefixes = new Set(affected.flatMap(({ path }) => workspace.environment(path)?.prefix ?? []));
  const shown = [...prefixes].map((each) => (isWithin(each, normalizePath(process.cwd())) ? relativePath(each) : each));
  const advice =
    shown.length > 0
      ? `Install them in ${shown.join(' and ')}, or name another environment with --python.`
      : 'No Python environment was found: name one with --python.';
  return [
    `Unresolved imports in ${counted(affected.length, 'file')}: ${names.slice(0, MAX_NAMED_MODULES).join(', ')}${rest}.`,
    `What comes from them is not checked. ${advice}`,
  ];
}
