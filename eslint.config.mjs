import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** A layer imports only the layers before it, and `shared`. */
const LAYERS = [
  'syntax',
  'binder',
  'types',
  'schema',
  'facts',
  'checker',
  'sources',
  'dictflow',
  'analysis',
  'generate',
  'workspace',
  'features',
  'node',
  'lsp',
  'cli',
];
const BEHIND_ANALYSIS = ['facts', 'checker', 'sources', 'dictflow'];
/** The core does no I/O and knows no protocol: the file system reaches it through `Host`. */
const CORE = LAYERS.slice(0, LAYERS.indexOf('node'));

const NODE_MODULES_WITH_EFFECTS =
  'child_process cluster dgram dns fs http http2 https inspector module net os process readline tls tty v8 vm worker_threads';
const NO_IO = {
  regex: `^(node:)?(${NODE_MODULES_WITH_EFFECTS.replaceAll(' ', '|')})(/|$)`,
  message: 'The core does no I/O. Go through Host.',
};
const NO_PROTOCOL = {
  regex: '^vscode($|-language|-jsonrpc)',
  message: 'Only lsp/ and the client know the protocol.',
};

/** Forbids static imports and `import()` alike. */
function forbidImports(patterns) {
  return {
    'no-restricted-imports': ['error', { patterns }],
    'no-restricted-syntax': [
      'error',
      ...patterns.map(({ regex, message }) => ({
        selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\u002F')}/]`,
        message,
      })),
    ],
  };
}

function noFolders(folders, message) {
  return { regex: `^(\\.\\./)+(src/)?(${folders.join('|')})(/|$)`, message };
}

function layerConfig(layer, index) {
  const later = [...LAYERS.slice(index + 1), 'client', 'scripts', 'test'];
  const patterns = [noFolders(later, `${layer}/ may import only ${[...LAYERS.slice(0, index), 'shared'].join(', ')}.`)];
  if (layer === 'features') patterns.push(noFolders(BEHIND_ANALYSIS, 'Features ask analysis/.'));
  if (layer !== 'lsp') patterns.push(NO_PROTOCOL);
  const isCore = CORE.includes(layer);
  if (isCore) patterns.push(NO_IO);
  return {
    files: [`server/src/${layer}/**`],
    rules: {
      ...forbidImports(patterns),
      'no-restricted-globals': isCore ? ['error', 'process', 'console', 'fetch', 'require'] : 'off',
    },
  };
}

export default defineConfig(
  globalIgnores(['**/dist/', '**/.cache/']),
  js.configs.recommended,
  {
    files: ['**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/no-unnecessary-condition': [
        'error',
        { allowConstantLoopConditions: 'only-allowed-literals' },
      ],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  {
    files: ['{server,shared,client,scripts}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['**/*.{js,mjs,cjs}'],
    languageOptions: { globals: { console: 'readonly', process: 'readonly', require: 'readonly' } },
  },
  LAYERS.map(layerConfig),
  {
    files: ['shared/**'],
    rules: forbidImports([noFolders(['server', 'client'], 'shared/ stands alone.'), NO_IO, NO_PROTOCOL]),
  },
  {
    files: ['client/src/**'],
    rules: forbidImports([noFolders(['server'], 'The client shares with the server only what is in shared/.')]),
  },
);
