/** Which module declares a class, and how the others get it without a change in what Python imports, or when. */
import type { SourceFile } from '../../binder/source-file';
import { importWrittenAs } from '../actions/source/imports';
import { mayImport, moduleNameFor } from '../actions/source/modules';
import { isDocstring } from '../actions/source/text';

const TEST_MODULE = /(?:^|\.)(?:tests?(?:\.|_|$)|conftest$|__main__$)|_tests?$/;

/** Of the files that name a class, the one that imports the fewest of the others. Nothing if none can serve them all. */
export function homeAmong(files: readonly SourceFile[]): SourceFile | undefined {
  const costOf = (home: SourceFile): number =>
    files.filter((other) => other !== home && mayImport(home, other)).length +
    (TEST_MODULE.test(home.moduleName) ? files.length : 0);
  return files
    .filter((home) => files.every((other) => other === home || moduleNameFor(home, other) !== undefined))
    .map((home) => ({ home, cost: costOf(home) }))
    .sort((a, b) => a.cost - b.cost)[0]?.home;
}

/**
 * Whether a file starts by importing from `home` a name that is bound after `offset`. What stands at that offset is then
 * sure to be there too, and can join the same statement.
 */
export function alreadyImportsPast(file: SourceFile, module: string, home: SourceFile, offset: number): boolean {
  for (const statement of file.tree.body) {
    if (statement.kind === 'Import' || isDocstring(statement)) continue;
    if (statement.kind !== 'ImportFrom') return false;
    if (!statement.names.some((name) => importWrittenAs(name).module === module)) continue;
    const isPast = (name: string): boolean =>
      home.scope.bindings.get(name)?.declarations.every(({ start }) => start >= offset) ?? false;
    return statement.names.some(({ name }) => isPast(name)) && !mayImport(home, file);
  }
  return false;
}
