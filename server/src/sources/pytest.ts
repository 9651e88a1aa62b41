// pytest passes a test the cases of `parametrize`, or else the fixture that has the name of its parameter.

import { type Binding, fileOf, lookUp, scopeOf } from '../binder/scope';
import { keywordOf } from '../checker/annotations/variables';
import type { Call, Expression, FunctionDef } from '../syntax/nodes';
import { lastNameOf } from '../syntax/walk';
import { plainValueOf } from './plain-values';
import type { ShapeSource } from './source';

export const pytest: ShapeSource = {
  functions: /^test/,
  suppliersOf({ name: { id } }, test) {
    if (!test.name.id.startsWith('test') && !isFixture(test)) return undefined;
    const cases = casesOf(id, test);
    if (cases.length > 0) return cases;
    const fixture = fixtureIn(lookUp(scopeOf(test), id), test) ?? sharedFixture(id, test);
    return fixture && [fixture];
  },
};

/** What the marks on a test, or on its class, list for one parameter. */
function casesOf(name: string, test: FunctionDef): Expression[] {
  const marks = [...test.decorators, ...(test.parent?.kind === 'ClassDef' ? test.parent.decorators : [])];
  return marks.flatMap((written) => {
    const mark = plainValueOf(written);
    // An indirect case goes to a fixture, whose result the test gets.
    if (mark.kind !== 'Call' || lastNameOf(mark.callee) !== 'parametrize' || keywordOf(mark, 'indirect')) return [];
    const [header, table] = [argumentOf(mark, 0, 'argnames'), argumentOf(mark, 1, 'argvalues')];
    const listed = header?.kind === 'String' ? header.value.match(/\w+/g) : undefined;
    const names = listed ?? elementsOf(header).map((one) => (one.kind === 'String' ? one.value : ''));
    const position = names.indexOf(name);
    return (position < 0 ? [] : elementsOf(table)).flatMap((one) => {
      const row = plainValueOf(one);
      if (row.kind === 'Call' && lastNameOf(row.callee) === 'param') return row.args[position]?.value ?? [];
      return listed?.length === 1 ? one : (elementsOf(row)[position] ?? []);
    });
  });
}

function argumentOf(call: Call, position: number, keyword: string): Expression | undefined {
  const written = keywordOf(call, keyword) ?? call.args[position]?.value;
  return written && plainValueOf(written);
}

function elementsOf(list: Expression | undefined): readonly Expression[] {
  if (list?.kind === 'Comprehension' && list.element.kind !== 'DictItem') return [list.element];
  return list && 'elements' in list ? list.elements.filter(({ kind }) => kind !== 'Starred') : [];
}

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
