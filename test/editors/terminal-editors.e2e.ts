import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Project, setUpLines, SHOP } from './project';
import { findProgram } from './tools';

const MAIN = 'from shop import load\norder = load(1)\nprint("😀é", order["totl"])\n';

describe.each([
  {
    program: 'nvim',
    language: 'lua',
    args: (init: string) => ['--headless', '-u', init, 'main.py', '-c', `luafile ${join(__dirname, 'neovim.lua')}`],
  },
  {
    program: 'emacs',
    language: 'elisp',
    args: (init: string) => ['--batch', '-f', 'package-initialize', '-l', init, '-l', join(__dirname, 'emacs.el')],
  },
])('$program, set up as the manual says', ({ program, language, args }) => {
  const project = new Project({ 'main.py': MAIN });

  it('shows a typo, fixes it, hovers, renames and completes', () => {
    const init = join(project.scratch, `init.${language}`);
    writeFileSync(init, setUpLines(language));
    const options = { cwd: project.root, env: project.environment(), encoding: 'utf8', timeout: 100_000 } as const;
    const { stdout, stderr } = spawnSync(findProgram(program) ?? program, args(init), options);
    expect(stdout, stderr).toMatch(/^\{/);
    expect(JSON.parse(stdout), stderr).toEqual({
      message: expect.stringContaining('Did you mean "total"?') as unknown,
      underlined: '"totl"',
      fixed: 'print("😀é", order["total"])',
      hover: expect.stringContaining('Amount due, in euros.') as unknown,
      completed: expect.stringMatching(/^order\["ship_to"?\]?$/) as unknown,
    });
    expect(project.read('main.py')).toBe(MAIN.replace('totl', 'amount'));
    expect(project.read('shop.py')).toBe(SHOP.replace('total', 'amount'));
  });
});
