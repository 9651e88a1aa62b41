// Packs the extension and the built server into dictshape-VERSION.vsix at the project's root.
import { cpSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';
import { version } from '../../package.json';
import { packageNotices } from '../../scripts/build/notices';
import { DIST, ROOT } from '../../scripts/paths';
import manifest from '../package.json';

const CLIENT = join(ROOT, 'client');
const STAGE = join(CLIENT, 'dist');
const NOTICES = 'THIRD_PARTY_NOTICES.txt';
/** An extension that runs beside another Python server has to be a small download. */
const MAX_BYTES = 5_000_000;

async function main(): Promise<void> {
  rmSync(STAGE, { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: CLIENT,
    entryPoints: ['src/extension.ts'],
    outfile: join(STAGE, 'extension.js'),
    bundle: true,
    platform: 'node',
    target: 'node20',
    external: ['vscode'],
    minify: true,
    legalComments: 'none',
    metafile: true,
  });

  // A code cache fits only the V8 that made it, and the other bundles serve the command line.
  const isShipped = (path: string): boolean =>
    !/\.code-cache\.|\.tmp$|^(check|generate)[\w-]*\.js$/.test(basename(path));
  cpSync(DIST, join(STAGE, 'server'), { recursive: true, filter: isShipped });
  const serverNotices = readFileSync(join(DIST, NOTICES), 'utf8').replaceAll('typeshed/', 'server/typeshed/');
  writeFileSync(join(STAGE, NOTICES), `${serverNotices}\n${packageNotices([metafile], CLIENT)}`);
  rmSync(join(STAGE, 'server', NOTICES));

  const { scripts, devDependencies, ...shipped } = manifest;
  writeFileSync(join(STAGE, 'package.json'), JSON.stringify({ ...shipped, version }, undefined, 2));
  writeFileSync(join(STAGE, '.vscodeignore'), '.vscodeignore\n');
  for (const name of ['README.md', 'icon.png']) cpSync(join(CLIENT, name), join(STAGE, name));

  const packagePath = join(ROOT, `dictshape-${version}.vsix`);
  await createVSIX({ cwd: STAGE, packagePath, dependencies: false, allowMissingRepository: true, skipLicense: true });
  const { size } = statSync(packagePath);
  if (size > MAX_BYTES) throw new Error(`${packagePath} takes ${size} bytes, and the limit is ${MAX_BYTES}.`);
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
