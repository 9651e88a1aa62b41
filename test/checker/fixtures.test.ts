import { describe, expect, test } from 'vitest';
import type { Workspace } from '../../server/src/workspace/workspace';
import { type Scope, SCOPES } from '../../shared/settings';
import { pathOf, workspaceOf } from '../support/memory-host';
import { type Case, casesOf, MAIN_FILE, topics } from './cases';
import { differences } from './marks';

const PYTHON_VERSION = [3, 14] as const;

/** The default scope is tried twice: as the editor uses it, and after a survey, as `check` does. */
type Pass = Scope | 'surveyed';
const PASSES: readonly Pass[] = [...SCOPES, 'surveyed'];
const scopeOf = (pass: Pass): Scope => (pass === 'surveyed' ? 'shapes' : pass);

/** Loading typeshed costs more than checking a case, so cases of one file take turns in a workspace. */
const sharedWorkspaces = new Map<string, Workspace>();

function workspaceFor({ files, settings }: Case, pass: Pass): Workspace {
  const overrides = { pythonVersion: PYTHON_VERSION, ...settings, scope: scopeOf(pass) };
  if (Object.keys(files).length > 1) return workspaceOf(files, overrides);
  const key = JSON.stringify([pass, overrides]);
  const workspace = sharedWorkspaces.get(key) ?? workspaceOf({}, overrides);
  sharedWorkspaces.set(key, workspace);
  workspace.setDocument(pathOf(MAIN_FILE), files[MAIN_FILE] ?? '');
  return workspace;
}

function differencesIn(each: Case, pass: Pass): string[] {
  const scope = scopeOf(pass);
  const workspace = workspaceFor(each, pass);
  return Object.entries(each.files)
    .filter(([name]) => /\.pyi?$/.test(name))
    .flatMap(([name, text]) => {
      if (pass === 'surveyed') workspace.survey(pathOf(name));
      return differences(text, workspace.diagnostics(pathOf(name)), scope).map((line) => `[${pass}] ${name}: ${line}`);
    });
}

describe.each(topics())('%s', (topic) => {
  for (const each of casesOf(topic)) {
    test(each.title, () => {
      const passes = PASSES.filter((pass) => [undefined, scopeOf(pass)].includes(each.settings.scope));
      expect(passes.flatMap((pass) => differencesIn(each, pass))).toEqual([]);
    });
  }
});
