// Installs dictshape outside the checkout in each way that the manual names, and uses it: npm run check:packages
// Arguments choose among the ways. The git URL and the hook take the last commit. It needs the npm registry and PyPI.
import { rmSync } from 'node:fs';
import { tryNpm } from './packages/npm';
import { tryHook, tryPipFromGit, tryUvx, tryWheel } from './packages/python';
import { scratch } from './packages/scratch';

/** npm comes first, since the others take Node off PATH. */
const WAYS = { npm: tryNpm, wheel: tryWheel, 'pip-git': tryPipFromGit, uvx: tryUvx, hook: tryHook };

async function main(chosen: readonly string[]): Promise<void> {
  const unknown = chosen.find((name) => !Object.hasOwn(WAYS, name));
  if (unknown !== undefined) throw new Error(`"${unknown}" is none of ${Object.keys(WAYS).join(', ')}.`);
  for (const [name, attempt] of Object.entries(WAYS)) {
    if (chosen.length > 0 && !chosen.includes(name)) continue;
    await attempt();
    console.log(`${name}: installs and finds a typo`);
  }
}

void main(process.argv.slice(2)).finally(() => rmSync(scratch, { recursive: true, force: true }));
