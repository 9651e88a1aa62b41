import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { DIST } from '../../scripts/paths';

// A new esbuild or library could undo these without a word.
it("the server's bundle loads no costly module of Node at once, and does not copy the library's exports", () => {
  const bundle = readFileSync(join(DIST, 'server.js'), 'utf8');
  expect(bundle.match(/= require\("(node:)?(crypto|child_process)"\)/g)).toBeNull();
  expect(/__toESM = .*mod\?\.__esModule \? mod :/.test(bundle)).toBe(true);
});
