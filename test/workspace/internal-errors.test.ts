import { expect, test, vi } from 'vitest';
import type * as Checker from '../../server/src/checker/check-file';
import { Workspace } from '../../server/src/workspace/workspace';
import { MemoryHost, pathOf, ROOT } from '../support/memory-host';

vi.mock('../../server/src/checker/check-file', async (original) => {
  const real = await original<typeof Checker>();
  const faulty: Partial<typeof Checker> = {
    checkOutline(file, scope) {
      if (file.moduleName === 'cursed') throw new Error('a planted fault');
      return real.checkOutline(file, scope);
    },
    checkBody(file, fn, scope) {
      if (fn.name.id === 'cursed') throw new Error('a planted fault');
      return real.checkBody(file, fn, scope);
    },
  };
  return { ...real, ...faulty };
});

const TEXT = `from typing import TypedDict
class A(TypedDict):
    k: int
def cursed(a: A) -> None:
    a["x"]
def sound(a: A) -> None:
    a["y"]
`;

test('an exception in the checker costs only its function or its file', () => {
  const logged: string[] = [];
  const host = new MemoryHost({ 'cursed.py': TEXT, 'main.py': TEXT });
  const workspace = new Workspace(host, { folders: [ROOT], onInternalError: (_, path) => logged.push(path) });
  expect(workspace.diagnostics(pathOf('cursed.py'))).toMatchObject([
    { code: 'internal-error', message: 'dictshape failed on this file and left it unchecked: a planted fault.' },
  ]);
  expect(workspace.diagnostics(pathOf('main.py'))).toMatchObject([
    { code: 'internal-error', start: TEXT.indexOf('cursed') },
    { code: 'unknown-key', start: TEXT.indexOf('"y"') },
  ]);
  expect(logged).toEqual([pathOf('cursed.py'), pathOf('main.py')]);
});
