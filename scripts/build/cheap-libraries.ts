// Keeps the protocol library cheap to load. It is CommonJS with hundreds of exports, which esbuild cannot shake.
import type { Plugin } from 'esbuild';

/** The library loads Node's `crypto` at once, but needs it only for the id of a progress bar. */
export const lazyCrypto: Plugin = {
  name: 'lazy-crypto',
  setup(build) {
    build.onResolve({ filter: /^crypto$/ }, ({ importer }) =>
      importer.includes('vscode-jsonrpc') ? { path: 'crypto', namespace: 'lazy' } : undefined,
    );
    build.onLoad({ filter: /^crypto$/, namespace: 'lazy' }, () => ({
      contents: `module.exports = new Proxy({}, { get: (_, name) => require('node:crypto')[name] });`,
    }));
  },
};

/** esbuild copies every export of a CommonJS module for each file that imports it. One compiled from ES needs no copy. */
export function withSharedExports(code: string): string {
  return code.replace('__toESM = (mod, isNodeMode, target) => ', '$&!isNodeMode && mod?.__esModule ? mod : ');
}
