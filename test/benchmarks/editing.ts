// Measures over LSP. A time ends when the right answer has come, and not before.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CompletionItem, CompletionList, Diagnostic, Hover, Location } from 'vscode-languageserver';
import { Editor } from './editor';
import { probeFor, type ProjectName, PROJECTS, setAddedKey } from './projects';
import type { Figure, Figures, Measure } from './results';
import type { Tool } from './tools';

/** An action is repeated this often, unless that takes a slow server longer than `REPEAT_FOR_MS`. */
const REPEATS = 20;
const MIN_REPEATS = 3;
const REPEAT_FOR_MS = 2000;
/** Between actions, so that none is timed while the server still tidies up after the last. */
const PAUSE_MS = 20;

/** Of all keys of openai, this one's name is spelt by the most files. */
export const REFERENCED = { file: 'openai/types/chat/chat_completion_function_tool_param.py', key: 'type' };

class WrongAnswer extends Error {}

/** One server's life, and the figures taken from it. */
class Sitting {
  readonly figures: Figures = {};
  readonly editor: Editor;
  private readonly started = performance.now();

  constructor(
    tool: Tool,
    root: string,
    private readonly capSeconds: number,
  ) {
    this.editor = new Editor(tool, root);
  }

  /** From the start of the process to the end of `act`. Says whether the server is still fit to go on. */
  fromStart(measure: Measure, act: () => Promise<void>): Promise<boolean> {
    return this.record(measure, async () => {
      await this.editor.initialize();
      await act();
      return { values: [performance.now() - this.started], cpuMs: this.editor.usage().cpuMs };
    });
  }

  /** `prepare` is not timed. */
  repeat(measure: Measure, act: (turn: number) => Promise<void>, prepare?: () => Promise<void>): Promise<boolean> {
    return this.record(measure, async () => {
      await prepare?.();
      const values: number[] = [];
      const cpuBefore = this.editor.usage().cpuMs;
      const end = performance.now() + REPEAT_FOR_MS;
      while (values.length < MIN_REPEATS || (values.length < REPEATS && performance.now() < end)) {
        await sleep(PAUSE_MS);
        const before = performance.now();
        await act(values.length);
        values.push(performance.now() - before);
      }
      return { values, cpuMs: (this.editor.usage().cpuMs - cpuBefore) / values.length };
    });
  }

  private async record(measure: Measure, take: () => Promise<Figure>): Promise<boolean> {
    const timer = new AbortController();
    const capped = sleep(this.capSeconds * 1000, undefined, timer).then(() => {
      throw new Error(`no right answers within ${this.capSeconds} s`);
    });
    try {
      this.figures[measure] = await Promise.race([take(), capped, this.editor.lost]);
      return true;
    } catch (error) {
      this.figures[measure] = { values: [], fault: error instanceof Error ? error.message : String(error) };
      return error instanceof WrongAnswer;
    } finally {
      timer.abort();
    }
  }
}

function mention(diagnostics: readonly Diagnostic[], word: string): boolean {
  return diagnostics.some(({ message }) => JSON.stringify(message).includes(word));
}

/** A new letter each turn, so that no earlier answer can pass for the present one. */
function letter(turn: number): string {
  return String.fromCharCode('a'.charCodeAt(0) + turn);
}

async function edit(sitting: Sitting, tool: Tool, name: ProjectName, root: string): Promise<boolean> {
  const { editor } = sitting;
  const { shape, ...project } = PROJECTS[name];
  const inPackage = (file: string): string => `${name}/${file}`;
  const [edited, shapeFile, others] = [inPackage(project.edited), inPackage(shape.file), project.others.map(inPackage)];
  const read = (file: string): string => readFileSync(join(root, file), 'utf8');
  // Whichever of these keys the shape has at the moment, the other is reported.
  const writes = ['probed["added_a"] = 1', 'probed["added_b"] = 1'];
  const body = [
    'probed["typo_0"] = 1',
    'print(probed, "note_0")',
    'count: int = "one"',
    'print(probed[""])',
    ...writes,
  ];
  const text = `${read(edited)}\n\n${probeFor(name, body)}`;

  const reportOn = (file: string, anchor: string): ((diagnostic: Diagnostic) => boolean) => {
    const { line } = editor.positionAfter(file, anchor);
    return ({ range }) => range.start.line === line;
  };
  const start = async (): Promise<void> => {
    await editor.open(edited, text);
    const isGeneral = reportOn(edited, 'count: int');
    await editor.diagnostics(
      edited,
      (all) => mention(all, 'typo_0') && (tool.scope === 'shapes' || all.some(isGeneral)),
    );
  };
  const type = async (turn: number): Promise<void> => {
    await editor.overtype(edited, 'probed["typo_', letter(turn));
    await editor.diagnostics(edited, (all) => mention(all, `typo_${letter(turn)}`));
  };
  const afterKeystroke = async <Answer>(turn: string, method: string, anchor: string): Promise<Answer | null> => {
    await editor.overtype(edited, '"note_', turn);
    return editor.ask<Answer>(method, edited, anchor);
  };
  const complete = async (turn: number): Promise<void> => {
    type Answer = CompletionList | CompletionItem[];
    const answer = await afterKeystroke<Answer>(letter(turn), 'textDocument/completion', 'print(probed["');
    const items = (Array.isArray(answer) ? answer : answer?.items) ?? [];
    if (!items.some(({ label }) => label.includes(shape.key))) throw new WrongAnswer(`"${shape.key}" was not offered`);
  };
  const hover = async (turn: number): Promise<void> => {
    const answer = await afterKeystroke<Hover>(letter(turn).toUpperCase(), 'textDocument/hover', 'print(prob');
    if (!new RegExp(`${shape.name}|Probed`).test(JSON.stringify(answer)))
      throw new WrongAnswer('the shape was not named');
  };
  const allLack = async (absent: string, present: string): Promise<void> => {
    const waits = [edited, ...others].map((file) => {
      const [onAbsent, onPresent] = [reportOn(file, absent), reportOn(file, present)];
      return editor.diagnostics(file, (all) => all.some(onAbsent) && !all.some(onPresent));
    });
    await Promise.all(waits);
  };
  const openMore = async (): Promise<void> => {
    await editor.open(shapeFile, read(shapeFile));
    for (const file of others) await editor.open(file, `${read(file)}\n\n${probeFor(name, writes)}`);
    await allLack('added_b', 'added_a');
  };
  const renameKey = async (turn: number): Promise<void> => {
    const [before, after] = [letter(turn % 2), letter(1 - (turn % 2))];
    await editor.overtype(shapeFile, '    added_', after);
    // Pyrefly shows an edit to other files only once it is saved.
    setAddedKey(root, name, `added_${after}`);
    await editor.saved(shapeFile);
    await allLack(`added_${before}`, `added_${after}`);
  };

  return (
    (await sitting.fromStart('start', start)) &&
    (await sitting.repeat('keystroke', type)) &&
    (await sitting.repeat('completion', complete)) &&
    (await sitting.repeat('hover', hover)) &&
    (await sitting.repeat('shapeEdit', renameKey, openMore))
  );
}

export async function measureEditing(
  tool: Tool,
  root: string,
  name: ProjectName,
  capSeconds: number,
): Promise<Figures> {
  setAddedKey(root, name, 'added_a');
  const sitting = new Sitting(tool, root, capSeconds);
  const isComplete = await edit(sitting, tool, name, root);
  const { peakMegabytes } = sitting.editor.usage();
  if (peakMegabytes > 0) sitting.figures.editorMemory = { values: [peakMegabytes], isLowerBound: !isComplete };
  await sitting.editor.close();
  setAddedKey(root, name, undefined);
  return sitting.figures;
}

export async function measureReferences(tool: Tool, root: string, capSeconds: number): Promise<Figures> {
  const { file, key } = REFERENCED;
  const text = readFileSync(join(root, file), 'utf8');
  const sitting = new Sitting(tool, root, capSeconds);
  const { editor } = sitting;
  await sitting.fromStart('references', async () => {
    await editor.open(file, text);
    const context = { includeDeclaration: true };
    const found = await editor.ask<Location[]>('textDocument/references', file, `\n    ${key}`, { context });
    const isDeclaration = (found ?? []).map(({ uri }) => uri === editor.uri(file));
    if (!isDeclaration.includes(true) || !isDeclaration.includes(false))
      throw new WrongAnswer('the declaration and a use in another file were not both found');
  });
  await editor.close();
  return sitting.figures;
}
