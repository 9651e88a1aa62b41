import { workspace } from 'vscode';
import type { Middleware, StaticFeature } from 'vscode-languageclient/node';

/** VS Code pulls the diagnostics of other open files only after a delay. Pushed ones follow an edit at once. */
export const PUSHED_DIAGNOSTICS: StaticFeature = {
  fillClientCapabilities: (capabilities) => delete capabilities.textDocument?.diagnostic,
  initialize: () => undefined,
  getState: () => ({ kind: 'static' }),
  clear: () => undefined,
};

/**
 * The server publishes for every open document after any change. To set the same diagnostics again would make VS Code
 * redraw them, and drop a list of quick fixes that the user has just asked for.
 */
export function skipRepeats(): Middleware['handleDiagnostics'] {
  const shown = new WeakMap<object, string>();
  return (uri, diagnostics, next) => {
    const key = uri.toString();
    const document = workspace.textDocuments.find((each) => each.uri.toString() === key);
    if (document) {
      const signature = JSON.stringify([document.version, diagnostics]);
      if (shown.get(document) === signature) return;
      shown.set(document, signature);
    }
    next(uri, diagnostics);
  };
}
