// A workspace may be untrusted, so its interpreter is read and never run.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LspClient } from '../support/lsp-client';
import { dictshape, ORDER } from './command';

const PYTHON = 'tools/bin/python';
const MAIN = 'from shop import order\norder["totl"]\n';

test.skipIf(process.platform === 'win32')('neither the server nor check runs the interpreter', async () => {
  const client = await LspClient.start({
    files: {
      'pyproject.toml': `[tool.dictshape]\npython = "${PYTHON}"\n`,
      [PYTHON]: '#!/bin/sh\n: > "$0.ran"\n',
      'tools/pyvenv.cfg': 'version = 3.12.0\n',
      'tools/lib/python3.12/site-packages/shop.py': ORDER,
      'main.py': MAIN,
    },
  });
  const python = join(client.root, PYTHON);
  chmodSync(python, 0o755);

  client.open('main.py', MAIN);
  expect(await client.codes('main.py')).toEqual(['unknown-key']);
  expect(dictshape(client.root, ['check']).stdout).toContain('error[unknown-key]');
  expect(existsSync(`${python}.ran`)).toBe(false);

  execFileSync(python);
  expect(existsSync(`${python}.ran`), 'a run leaves its mark').toBe(true);
});
