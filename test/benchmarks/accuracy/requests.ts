// The measures that ask the language server: completion and definition.
import { spawn } from 'node:child_process';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-jsonrpc/node';
import type { CompletionItem, CompletionList, Location } from 'vscode-languageserver';
import { ENVIRONMENT } from '../tools';
import { type Score, shuffled, type Trial } from './measure';
import { changedText, describe, type Site, textOf } from './sites';

/** What a user sees of a list without typing or scrolling. */
const FIRST_FEW = 10;

/** Sends one request at each site to one server, with only that file open, holding the text that `textAt` gives. */
async function askAt<Answer>(
  { bin, root }: Trial,
  method: string,
  sites: readonly Site[],
  textAt: (site: Site) => string,
): Promise<(Answer | null)[]> {
  const server = spawn(process.execPath, [bin, 'server', '--stdio'], {
    cwd: root,
    env: ENVIRONMENT,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.onRequest(() => null);
  connection.onClose(() => connection.dispose());
  connection.listen();
  try {
    const rootUri = pathToFileURL(root).href;
    await connection.sendRequest('initialize', {
      processId: process.pid,
      rootUri,
      workspaceFolders: [{ uri: rootUri, name: 'project' }],
      // A client that pulls diagnostics, and never does, spares the server all checking.
      capabilities: { textDocument: { diagnostic: { dynamicRegistration: true } } },
    });
    await connection.sendNotification('initialized', {});

    const answers: (Answer | null)[] = [];
    for (const site of sites) {
      const uri = pathToFileURL(join(root, site.file)).href;
      const position = { line: site.line, character: site.column };
      await connection.sendNotification('textDocument/didOpen', {
        textDocument: { uri, languageId: 'python', version: 1, text: textAt(site) },
      });
      const answer = connection.sendRequest<Answer | null>(method, { textDocument: { uri }, position });
      answers.push(
        await answer.catch((error: unknown) => {
          throw new Error(`${method} failed at ${describe(root, site, String(error))}`);
        }),
      );
      await connection.sendNotification('textDocument/didClose', { textDocument: { uri } });
    }
    return answers;
  } finally {
    connection.dispose();
    server.kill();
  }
}

/** In the order that an editor shows. */
function labelsOf(answer: CompletionList | CompletionItem[] | null | undefined): string[] {
  const order = ({ sortText, label }: CompletionItem): string => sortText ?? label;
  return (Array.isArray(answer) ? answer : (answer?.items ?? []))
    .toSorted((a, b) => Number(order(a) > order(b)) - Number(order(a) < order(b)))
    .map(({ label }) => label.replace(/^(["'])(.*)\1$/, '$2'));
}

export async function measureCompletion(trial: Trial): Promise<Score> {
  const { root, random, sampleSize } = trial;
  const reads = shuffled(trial.reads, random).slice(0, sampleSize);
  const blanked = (read: Site): string => changedText(textOf(root, read.file), [{ ...read, word: '' }]);
  const answers = await askAt<CompletionList | CompletionItem[]>(trial, 'textDocument/completion', reads, blanked);

  let offered = 0;
  const misses = reads.flatMap((read, index) => {
    const labels = labelsOf(answers[index]);
    const place = labels.indexOf(read.key) + 1;
    if (place > 0) offered++;
    if (place > 0 && place <= FIRST_FEW) return [];
    return describe(root, read, `"${read.key}" is ${place > 0 ? `number ${place} of` : 'not among'} ${labels.length}`);
  });
  return { total: reads.length, counts: { offered, 'first ten': reads.length - misses.length }, misses };
}

export async function measureDefinition(trial: Trial): Promise<Score> {
  const { root, random, sampleSize } = trial;
  const writers = new Map(trial.onlyWriters.map((writer) => [writer.key, writer]));
  const cases = trial.reads.flatMap((read) => {
    const writer = writers.get(read.key);
    return writer ? { ...read, writer } : [];
  });
  const reads = shuffled(cases, random).slice(0, sampleSize);
  const unchanged = ({ file }: Site): string => textOf(root, file);
  const answers = await askAt<Location | Location[]>(trial, 'textDocument/definition', reads, unchanged);

  const counts = { found: 0, 'only target': 0 };
  const misses = reads.flatMap(({ writer, ...read }, index) => {
    const targets = [answers[index] ?? []].flat().map(({ uri, range }) => ({
      file: relative(root, fileURLToPath(uri)),
      ...range.start,
      end: range.end,
    }));
    const isFound = targets.some(
      ({ file, line, character, end }) =>
        file === writer.file && line === writer.line && character <= writer.column && writer.column < end.character,
    );
    if (isFound) counts.found++;
    if (isFound && targets.length === 1) counts['only target']++;
    if (isFound) return [];
    const got = targets[0] ? `${targets.length}, first ${targets[0].file}:${targets[0].line + 1}` : 'nothing';
    return describe(root, read, `"${read.key}" is written at ${writer.file}:${writer.line + 1}; got ${got}`);
  });
  return { total: reads.length, counts, misses };
}
