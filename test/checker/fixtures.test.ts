import { describe, expect, test } from 'vitest';
import type { Workspace } from '../../server/src/workspace/workspace';
import { type Scope, SCOPES } from '../../shared/settings';
import { pathOf, workspaceOf } from '../support/memory-host';
import { type Case, casesOf, MAIN_FILE, topics } from './cases';
import { differences } from './marks';

const PYTHON_VERSION = [3, 14] as const;

/** Loading typeshed costs more than checking a case, so cases of one file take turns in a workspace. */
const sharedWorkspaces = new Map<string, Workspace>();

function workspaceFor({ files, settings }: Case, scope: Scope): Workspace {
  const overrides = { pythonVersion: PYTHON_VERSION, ...settings, scope };
  if (Object.keys(files).length > 1) return workspaceOf(files, overrides);
  const key = JSON.stringify(overrides);
  const workspace = sharedWorkspaces.get(key) ?? workspaceOf({}, overrides);
  sharedWorkspaces.set(key, workspace);
  workspace.setDocument(pathOf(MAIN_FILE), files[MAIN_FILE] ?? '');
  return workspace;
}

function differencesIn(each: Case, scope: Scope): string[] {
  const workspace = workspaceFor(each, scope);
  return Object.entries(each.files)
    .filter(([name]) => /\.pyi?$/.test(name))
    .flatMap(([name, text]) =>
      differences(text, workspace.diagnostics(pathOf(name)), scope).map((line) => `[${scope}] ${name}: ${line}`),
    );
}

describe.each(topics())('%s', (topic) => {
  for (const each of casesOf(topic)) {
    test(each.title, () => {
      const scopes = each.settings.scope ? [each.settings.scope] : SCOPES;
      expect(scopes.flatMap((scope) => differencesIn(each, scope))).toEqual([]);
    });
  }
});
