// Builds dist/. `npm run build -- check server` builds only the launcher and those bundles.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { DIST, ROOT } from '../paths';
import { buildBundle, ENTRIES } from './bundles';
import { packageNotices } from './notices';
import { copyTypeshed, typeshedCommit } from './typeshed';
import { writeAtomically } from './write-atomically';

async function main(names: readonly string[]): Promise<void> {
  const unknown = names.find((name) => !Object.hasOwn(ENTRIES, name));
  if (unknown !== undefined)
    throw new Error(`No bundle is named "${unknown}". Choose from: ${Object.keys(ENTRIES).join(', ')}.`);
  mkdirSync(DIST, { recursive: true });
  copyTypeshed();

  const entries = Object.entries(ENTRIES).filter(
    ([name]) => !names.length || name === 'dictshape' || names.includes(name),
  );
  const results = await Promise.allSettled(entries.map(([name, entry]) => buildBundle(name, entry)));
  const metafiles = results.map((result) => {
    if (result.status === 'rejected') throw result.reason;
    return result.value;
  });
  if (names.length) return;

  const header =
    'dictshape ships with the following work of others.\n\n' +
    `typeshed/ holds stubs of the typeshed project, unchanged, at commit ${typeshedCommit()}.\n` +
    'Their licence is typeshed/LICENSE.\n\n';
  writeAtomically(join(DIST, 'THIRD_PARTY_NOTICES.txt'), header + packageNotices(metafiles, ROOT));
}

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(error instanceof Error ? error.message.split('\n')[0] : error);
  process.exitCode = 1;
});
