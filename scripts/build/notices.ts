import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Metafile } from 'esbuild';

const RULER = '='.repeat(80);

/** The folders of the npm packages that have code in these bundles. Paths in a metafile start from `base`. */
function bundledPackages(metafiles: readonly Metafile[], base: string): string[] {
  const inputs = metafiles.flatMap(({ outputs }) =>
    Object.values(outputs).flatMap((out) => Object.entries(out.inputs)),
  );
  const folders = inputs
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([path]) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  return [...new Set(folders)].sort().map((folder) => resolve(base, folder));
}

function noticeOf(folder: string): string {
  const manifest = readFileSync(join(folder, 'package.json'), 'utf8');
  const { name, version, license } = JSON.parse(manifest) as { name: string; version: string; license?: string };
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice|thirdpartynotices)/i.test(file));
  if (!license && files.length === 0) throw new Error(`${name} is bundled but states no licence`);
  const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').replaceAll('\r\n', '\n').trim());
  return [`${RULER}\n${name} ${version}${license ? ` (${license})` : ''}`, ...texts].join('\n\n');
}

/** The name, version and licence text of each package in these bundles. */
export function packageNotices(metafiles: readonly Metafile[], base: string): string {
  return bundledPackages(metafiles, base).map(noticeOf).join('\n\n') + '\n';
}
