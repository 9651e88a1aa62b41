import type { StaticFeature } from 'vscode-languageclient/node';

/** VS Code pulls the diagnostics of other open files only after a delay. Pushed ones follow an edit at once. */
export const PUSHED_DIAGNOSTICS: StaticFeature = {
  fillClientCapabilities: (capabilities) => delete capabilities.textDocument?.diagnostic,
  initialize: () => undefined,
  getState: () => ({ kind: 'static' }),
  clear: () => undefined,
};
