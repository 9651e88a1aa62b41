import type { PythonVersion } from '../../../../shared/settings';

export interface Import {
  readonly module: 'typing' | 'typing_extensions';
  readonly name: string;
}

/** The minor version of Python 3 that brought each name to `typing`, if later than 3.8. */
const IN_TYPING_SINCE: Readonly<Record<string, number>> = {
  TypeAlias: 10,
  NotRequired: 11,
  Required: 11,
  ReadOnly: 13,
};

export function importFor(name: string, [, minor]: PythonVersion): Import {
  return { module: minor >= (IN_TYPING_SINCE[name] ?? 0) ? 'typing' : 'typing_extensions', name };
}

/** One `from … import …` statement a module, in the order that isort gives. */
export function importStatements(imports: readonly Import[]): string[] {
  return ['typing', 'typing_extensions'].flatMap((module) => {
    const names = new Set(imports.filter((entry) => entry.module === module).map((entry) => entry.name));
    return names.size > 0 ? [`from ${module} import ${[...names].sort().join(', ')}`] : [];
  });
}
