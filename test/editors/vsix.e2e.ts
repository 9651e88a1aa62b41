import { execFileSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderOf } from '../cli/command';
import { VSIX } from './tools';

it('the .vsix is small, and has an icon, a listing and the notices of what it bundles', () => {
  const folder = folderOf();
  execFileSync('python3', ['-m', 'zipfile', '--extract', VSIX, folder]);
  const read = (name: string) => readFileSync(join(folder, name), 'latin1');
  expect(statSync(VSIX).size).toBeLessThan(5_000_000);
  expect(read('extension.vsixmanifest')).toContain('<Icon>extension/icon.png</Icon>');
  expect(read('extension/icon.png')).toMatch(/^\x89PNG/);
  expect(read('extension/readme.md')).toMatch(/^# dictshape/);
  expect(read('extension/server/typeshed/LICENSE')).toContain('Apache');
  for (const bundled of ['server/typeshed/', 'toml-eslint-parser', 'vscode-languageclient'])
    expect(read('extension/THIRD_PARTY_NOTICES.txt')).toContain(bundled);
});
