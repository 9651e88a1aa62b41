import { join } from 'node:path';
import { version } from '../../package.json';
import { ROOT } from '../paths';
import { assertContents, assertWorks, GIT_URL, newProject, run, scratch } from './scratch';

export async function tryNpm(): Promise<void> {
  run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch);
  await tryInstall('tarball', true, join(scratch, `dictshape-${version}.tgz`));
  await tryInstall('git', false, GIT_URL);
  await tryInstall('git-global', true, '--install-links', GIT_URL);
}

async function tryInstall(name: string, isGlobal: boolean, ...specification: string[]): Promise<void> {
  const project = newProject(name);
  run(project, 'npm', 'install', `--global=${isGlobal}`, '--prefix', project, ...specification);
  assertContents(join(project, isGlobal ? 'lib' : '', 'node_modules/dictshape'));
  await assertWorks(project, join(project, isGlobal ? 'bin' : 'node_modules/.bin', 'dictshape'));
}
