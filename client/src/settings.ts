import { homedir } from 'node:os';
import { type Uri, workspace } from 'vscode';
import { SELECTED_PYTHON, SETTINGS_SECTION } from '../../shared/commands';
import { SETTINGS } from '../../shared/settings';
import type { Interpreters } from './interpreters';

const PATH_SETTINGS = new Set(['python', 'extraPaths', 'baseline']);

/** Only what the user has set: a default that we sent would override `pyproject.toml`. */
export function settingsFor(folder: Uri | undefined, interpreters: Interpreters): Record<string, unknown> {
  const configuration = workspace.getConfiguration(SETTINGS_SECTION, folder);
  const settings: Record<string, unknown> = { [SELECTED_PYTHON]: interpreters.selectedFor(folder) };
  for (const name of Object.keys(SETTINGS)) {
    const { globalValue, workspaceValue, workspaceFolderValue } = configuration.inspect(name) ?? {};
    if ((workspaceFolderValue ?? workspaceValue ?? globalValue) === undefined) continue;
    const value = configuration.get(name);
    settings[name] = PATH_SETTINGS.has(name) ? withVariables(value, folder) : value;
  }
  return settings;
}

/** VS Code leaves it to each extension to fill in the variables that users write in paths. */
function withVariables(value: unknown, folder: Uri | undefined): unknown {
  if (Array.isArray(value)) return value.map((each) => withVariables(each, folder));
  if (typeof value !== 'string') return value;
  const root = (folder ?? workspace.workspaceFolders?.[0]?.uri)?.fsPath ?? '.';
  return value.replace(/^~(?=[\\/]|$)|\$\{userHome\}/g, homedir).replaceAll('${workspaceFolder}', () => root);
}
