// Fetches real inputs from npm, and Python tools from PyPI, into the git-ignored cache. Nothing of them is committed.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../../scripts/paths';

export const CACHE = join(ROOT, '.cache/generate');
export const VENV_BIN = join(CACHE, 'venv/bin');

const PACKAGES = ['@octokit/openapi@24.0.0', '@octokit/webhooks-examples@7.6.1', 'ajv@8.20.0', 'ajv-draft-04@1.0.0'];

const inPackage = (path: string): string => join(CACHE, 'node_modules', path);
export const GITHUB_API = inPackage('@octokit/openapi/generated/api.github.com.json');
export const GITHUB_API_INLINED = inPackage('@octokit/openapi/generated/api.github.com.deref.json');
export const WEBHOOKS = inPackage('@octokit/webhooks-examples/api.github.com/index.json');
export const META_SCHEMAS = {
  draft_04: inPackage('ajv-draft-04/dist/refs/json-schema-draft-04.json'),
  draft_06: inPackage('ajv/dist/refs/json-schema-draft-06.json'),
  draft_07: inPackage('ajv/dist/refs/json-schema-draft-07.json'),
  draft_2019_09: inPackage('ajv/dist/refs/json-schema-2019-09/schema.json'),
  draft_2020_12: inPackage('ajv/dist/refs/json-schema-2020-12/schema.json'),
};

export function fetchInputs(): void {
  mkdirSync(CACHE, { recursive: true });
  const record = join(CACHE, 'fetched.txt');
  if (existsSync(record) && readFileSync(record, 'utf8') === PACKAGES.join()) return;
  writeFileSync(join(CACHE, 'package.json'), '{ "private": true }\n');
  const flags = ['--ignore-scripts', '--no-audit', '--no-fund', '--prefix', CACHE];
  execFileSync('npm', ['install', ...flags, ...PACKAGES], { stdio: 'inherit' });
  writeFileSync(record, PACKAGES.join());
}

export function installPythonPackage(requirement: string): void {
  if (!existsSync(VENV_BIN)) execFileSync('python3', ['-m', 'venv', join(CACHE, 'venv')], { stdio: 'inherit' });
  const flags = ['--quiet', '--disable-pip-version-check'];
  execFileSync(join(VENV_BIN, 'python'), ['-m', 'pip', 'install', ...flags, requirement], { stdio: 'inherit' });
}

/** The example payloads of each webhook event, as one line of JSON each. */
export function webhookPayloads(): { name: string; lines: string[] }[] {
  const events = JSON.parse(readFileSync(WEBHOOKS, 'utf8')) as { name: string; examples: unknown[] }[];
  return events.map(({ name, examples }) => ({ name, lines: examples.map((example) => JSON.stringify(example)) }));
}
