// npm runs this after `npm ci`, before `npm pack`, and when it installs from a git URL.
//
// For a git URL, npm runs `npm install` in a temporary clone. If the outer install is global, as pre-commit's is, the
// inner one inherits that by mistake: it installs none of the build's tools, and may link the clone into the global
// folder, where it would be left dangling.
import { execSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';

const HERE = '--global=false --location=project --prefix=.';

function isLinkedTemporaryClone() {
  const { _PACOTE_NO_PREPARE_: isTemporaryClone, npm_config_global_prefix: prefix } = process.env;
  if (!isTemporaryClone || !prefix) return false;
  const installed = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/dictshape');
  return existsSync(installed) && realpathSync(installed) === realpathSync('.');
}

if (isLinkedTemporaryClone()) {
  console.error('To install dictshape globally from a git URL, add --install-links to "npm install --global".');
  process.exit(1);
}
if (!existsSync('node_modules/esbuild'))
  execSync(`npm ci ${HERE} --include=dev --ignore-scripts`, { stdio: 'inherit' });
execSync(`npm run build ${HERE}`, { stdio: 'inherit' });
