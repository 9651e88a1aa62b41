// `npm run test:generate-real`: types from real inputs must import in Python and satisfy Pyright, and so must each
// sample, written as a literal of its type. It needs npm, PyPI and Python 3.11 or later.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dump } from 'js-yaml';
import { BIN, ROOT } from '../../../scripts/paths';
import { assignments } from '../literal';
import {
  CACHE,
  fetchInputs,
  GITHUB_API,
  GITHUB_API_INLINED,
  installPythonPackage,
  META_SCHEMAS,
  VENV_BIN,
  webhookPayloads,
  WEBHOOKS,
} from './inputs';

const OUTPUT = join(CACHE, 'output');
const PYTHON = join(VENV_BIN, 'python');
const VERSION = ['--python-version', '3.11'];

/** `get_type_hints` evaluates the quoted names too. */
const IMPORT_ALL = `
import importlib, sys, typing_extensions as typing
classes = 0
for name in sys.argv[1:]:
    for value in vars(importlib.import_module(name)).values():
        if typing.is_typeddict(value):
            typing.get_type_hints(value)
            classes += 1
print(f"Python imported {len(sys.argv) - 1} modules with {classes} TypedDicts")
`;

function run(command: string, ...args: string[]): void {
  execFileSync(command, args, { cwd: OUTPUT, stdio: 'inherit' });
}

function generate(module: string, ...args: string[]): void {
  run(process.execPath, BIN, 'generate', ...VERSION, '--output', `${module}.py`, ...args);
}

function generateWithSamples(module: string, input: string): void {
  generate(module, '--name', 'Sample', input);
  appendFileSync(join(OUTPUT, `${module}.py`), assignments('Sample', readFileSync(input, 'utf8')));
}

function scratch(name: string, text: string): string {
  writeFileSync(join(OUTPUT, name), text);
  return join(OUTPUT, name);
}

fetchInputs();
installPythonPackage('typing_extensions==4.16.0');
rmSync(OUTPUT, { recursive: true, force: true });
mkdirSync(OUTPUT);

generate('github', GITHUB_API);
generate('github_closed', '--extra-items', GITHUB_API);
generate('github_inlined', GITHUB_API_INLINED);
generate('github', '--check', scratch('github.yaml', dump(JSON.parse(readFileSync(GITHUB_API, 'utf8')))));
console.log("GitHub's description gives the same bytes as YAML and as JSON");

// A meta-schema is an instance of itself. Draft 4's uses keys that it does not declare, which no TypedDict allows.
for (const [draft, path] of Object.entries(META_SCHEMAS)) {
  if (draft === 'draft_04') generate(draft, path);
  else generateWithSamples(draft, path);
}

const events = webhookPayloads();
const payloads = events.flatMap(({ lines }) => lines);
for (const { name, lines } of events) generateWithSamples(`on_${name}`, scratch(`${name}.jsonl`, lines.join('\n')));
generateWithSamples('all_events', scratch('all.jsonl', payloads.join('\n')));
generate('webhook_index', WEBHOOKS);
console.log(`Generated types for ${payloads.length} payloads of ${events.length} webhook events`);

const files = readdirSync(OUTPUT).filter((name) => name.endsWith('.py'));
run(PYTHON, '-B', '-c', IMPORT_ALL, ...files.map((name) => name.replace(/\.py$/, '')));
run(join(ROOT, 'node_modules/.bin/pyright'), '--pythonpath', PYTHON, '--pythonversion', '3.11', ...files);
