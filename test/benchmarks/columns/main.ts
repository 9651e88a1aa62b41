// How many columns in a project's tests and examples have a definition. docs/dataframes.md has the method.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type { CompletionItem, CompletionList, Position } from 'vscode-languageserver';
import { percent } from '../../../scripts/corpus/results';
import { BIN } from '../../../scripts/paths';
import { Random } from '../../support/random';
import { Editor } from '../editor';

interface Place {
  readonly file: string;
  readonly name: string;
  readonly position: Position;
}

const { values: options, positionals: folders } = parseArgs({
  options: {
    sample: { type: 'string', default: '200' },
    seed: { type: 'string', default: '1' },
    pyrefly: { type: 'string' },
    misses: { type: 'boolean', default: false },
  },
  allowPositionals: true,
});

/** What a server gives at a place: `defined` by the flow, `guessed` by the spelling, and `offered` in completion. */
async function answersAt(editor: Editor, { file, name, position }: Place, isOurs: boolean): Promise<string[]> {
  const ask = <Answer>(method: string) => editor.ask<Answer>(`textDocument/${method}`, file, '', { position });
  const list = await ask<CompletionList | CompletionItem[]>('completion');
  const labels = (list && 'items' in list ? list.items : (list ?? [])).map(({ label }) => label);
  const answers = labels.some((label) => label.replace(/^["']|["']$/g, '') === name) ? ['offered'] : [];
  if (!isOurs || !(await ask<unknown[]>('definition'))?.length) return answers;
  return [...answers, JSON.stringify(await ask('hover')).includes('A guess') ? 'guessed' : 'defined'];
}

async function measure(root: string, places: readonly Place[], server: string[]): Promise<string> {
  const isOurs = server.includes(BIN);
  const editor = new Editor({ title: '', version: '', check: [], server, scope: 'shapes' }, root);
  const counts = new Map<string, number>(
    (isOurs ? ['defined', 'guessed', 'offered'] : ['offered']).map((one) => [one, 0]),
  );
  try {
    await editor.initialize();
    let text: string[] = [];
    for (const [index, place] of places.entries()) {
      const { file, name, position } = place;
      if (file !== places[index - 1]?.file) {
        text = readFileSync(join(root, file), 'utf8').split('\n');
        await editor.open(file, text.join('\n'));
      }
      const answers = await answersAt(editor, place, isOurs);
      for (const answer of answers) counts.set(answer, (counts.get(answer) ?? 0) + 1);
      if (options.misses && isOurs && !answers.includes('defined'))
        console.log(`  ${file}:${position.line + 1} ${name}: ${text[position.line]?.trim() ?? ''}`);
    }
  } finally {
    await editor.close();
  }
  return [...counts].map(([title, count]) => `${title} ${count} (${percent(count, places.length)})`).join(', ');
}

async function main(): Promise<void> {
  if (folders.length === 0)
    throw new Error('Usage: npm run bench:columns -- FOLDER… [--sample N] [--seed N] [--pyrefly FILE] [--misses]');
  for (const root of folders.map((folder) => resolve(folder))) {
    const found = execFileSync('python3', [join(__dirname, 'find_columns.py'), root], { maxBuffer: 2 ** 26 });
    const all = JSON.parse(found.toString()) as Place[];
    const chosen = new Set(new Random(Number(options.seed)).shuffled(all).slice(0, Number(options.sample)));
    const places = all.filter((place) => chosen.has(place));
    const ours = await measure(root, places, [process.execPath, BIN, 'server', '--stdio']);
    const peer = options.pyrefly ? `; Pyrefly ${await measure(root, places, [options.pyrefly, 'lsp'])}` : '';
    console.log(`${basename(root)}: ${places.length} of ${all.length} places: ${ours}${peer}`);
  }
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
});
