import { createHash } from 'node:crypto';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build, type Metafile } from 'esbuild';
import { cachePrefix, STAMP_PREFIX } from '../../server/src/cli/load-bundle';
import { DIST, ROOT } from '../paths';
import { lazyCrypto, withSharedExports } from './cheap-libraries';
import { writeAtomically } from './write-atomically';

/** One bundle a command, so that each reads only its own code. `dictshape` is the launcher that picks one. */
export const ENTRIES: Readonly<Record<string, string>> = {
  dictshape: 'server/src/cli/main.ts',
  annotate: 'server/src/cli/annotate/main.ts',
  check: 'server/src/cli/check/main.ts',
  'check-worker': 'server/src/cli/check/worker.ts',
  explain: 'server/src/cli/explain/main.ts',
  server: 'server/src/cli/server.ts',
  sql: 'server/src/schema/sql/read-sql.ts',
  generate: 'server/src/cli/generate/main.ts',
  'data-parsers': 'server/src/schema/index.ts',
};

/** Enough to tell builds apart. */
const STAMP_LENGTH = 16;

export async function buildBundle(name: string, entry: string): Promise<Metafile> {
  const outfile = join(DIST, `${name}.js`);
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    // ES modules can be shaken, and the UMD builds of some packages cannot be bundled at all.
    mainFields: ['module', 'main'],
    // Code compiled from a cache cannot use `import()`, so that becomes a lazy `require`.
    supported: { 'dynamic-import': false },
    // Names and lines stay, so that a stack trace in a bug report can be read.
    minifySyntax: true,
    plugins: [lazyCrypto],
    legalComments: 'none',
    metafile: true,
    write: false,
    logLevel: 'warning',
  });
  const code = withFoldableConstants(withSharedExports(asAscii(outputFiles.map(({ text }) => text).join(''))));
  if (name === 'dictshape') {
    writeAtomically(outfile, `#!/usr/bin/env node\n${code}`, 0o755);
    return metafile;
  }
  const stamp = createHash('sha256').update(code).digest('hex').slice(0, STAMP_LENGTH);
  if (writeAtomically(outfile, `${STAMP_PREFIX}${stamp}\n${code}`)) removeCodeCaches(name);
  return metafile;
}

/** One character beyond ASCII, in a regular expression or a comment, would double the text that V8 must read. */
function asAscii(code: string): string {
  return code.replace(/[\u0080-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/**
 * esbuild turns each top-level `const` and class into a `var`, which V8 must read anew at each use. It folds a `let`
 * that is never assigned. Code that needs the hoisting of `var` would throw as its bundle loads, and so fail the tests.
 */
function withFoldableConstants(code: string): string {
  return code.replace(/^var /gm, 'let ');
}

function removeCodeCaches(name: string): void {
  for (const file of readdirSync(DIST)) {
    if (file.startsWith(cachePrefix(name))) rmSync(join(DIST, file), { force: true });
  }
}
