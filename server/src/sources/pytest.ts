// pytest passes a test the fixture that has the name of its parameter.

import { type Binding, fileOf, lookUp, scopeOf } from '../binder/scope';
import type { FunctionDef } from '../syntax/nodes';
import { lastNameOf } from '../syntax/walk';
import type { ShapeSource } from './source';

export const pytest: ShapeSource = {
  functions: /^test/,
  suppliersOf({ name: { id } }, test) {
    if (!test.name.id.startsWith('test') && !isFixture(test)) return undefined;
    const fixture = fixtureIn(lookUp(scopeOf(test), id), test) ?? sharedFixture(id, test);
    return fixture && [fixture];
  },
};

function isFixture({ decorators }: FunctionDef): boolean {
  return decorators.some(
    (decorator) => lastNameOf(decorator.kind === 'Call' ? decorator.callee : decorator) === 'fixture',
  );
}

function fixtureIn(binding: Binding | undefined, asker: FunctionDef): FunctionDef | undefined {
  const found = binding?.declarations.at(-1)?.parent;
  return found?.kind === 'FunctionDef' && found !== asker && isFixture(found) ? found : undefined;
}

/** From each `conftest.py` above the test, the nearest first. */
function sharedFixture(name: string, test: FunctionDef): FunctionDef | undefined {
  const { program, path } = fileOf(test);
  return program
    .pathsWith(name)
    .filter((other) => other.endsWith('/conftest.py') && path.startsWith(other.slice(0, -'conftest.py'.length)))
    .sort((a, b) => b.length - a.length)
    .map((other) => fixtureIn(program.workspaceFile(other).scope.bindings.get(name), test))
    .find((one) => one !== undefined);
}
