import { SourceFile } from '../../server/src/binder/source-file';
import { complete } from '../../server/src/features/completion';
import { definition } from '../../server/src/features/definition';
import { highlights } from '../../server/src/features/highlights';
import { hover } from '../../server/src/features/hover';
import { quickFixes } from '../../server/src/features/quick-fixes';
import { refactorings } from '../../server/src/features/refactorings';
import { references } from '../../server/src/features/references';
import { prepareRename, rename } from '../../server/src/features/rename';
import { keyTokens } from '../../server/src/features/semantic-tokens';
import { signatureHelp } from '../../server/src/features/signature-help';
import { workspaceSymbols } from '../../server/src/features/symbols';
import { finish } from '../../server/src/workspace/steps';
import type { Workspace } from '../../server/src/workspace/workspace';
import type { Random } from '../support/random';

const POSITIONS = 8;
/** Spans under these names count in a label or an inserted text, and not in a file. */
const NOT_IN_A_FILE = new Set(['parameters', 'placeholders', 'file']);

/** Throws if any span in an answer lies outside the file that it names, or else outside `text`. */
export function checkSpans(answer: unknown, text: string): void {
  if (typeof answer !== 'object' || answer === null || answer instanceof SourceFile) return;
  const { file, start, end } = answer as { file?: { text: string }; start?: unknown; end?: unknown };
  const own = file?.text ?? text;
  if (typeof start === 'number' && typeof end === 'number' && !(start >= 0 && start <= end && end <= own.length)) {
    throw new Error(`The span ${start}-${end} is outside a text of ${own.length} characters.`);
  }
  for (const [name, part] of Object.entries(answer)) if (!NOT_IN_A_FILE.has(name)) checkSpans(part, own);
}

/** Asks for every feature, at places that are mostly just after a quote or a bracket. */
export function askEverything(workspace: Workspace, path: string, random: Random): void {
  const reports = workspace.diagnostics(path);
  const file = workspace.file(path);
  const { text } = file;
  const likely = [...text.matchAll(/["'[{(]/g)].map(({ index }) => index + 1);
  checkSpans([reports, finish(keyTokens(workspace, file)), finish(workspaceSymbols(workspace, 'a'))], text);
  if (reports.length > 0) checkSpans(quickFixes(workspace, file, [random.pick(reports)]), text);
  for (let count = 0; count < POSITIONS; count++) {
    const at = likely.length > 0 && count % 3 > 0 ? random.pick(likely) : random.below(text.length + 1);
    const features = [hover, complete, signatureHelp, definition, highlights, prepareRename];
    for (const feature of features) checkSpans(feature(workspace, file, at), text);
    checkSpans(refactorings(workspace, file, { start: at, end: at }), text);
    checkSpans(finish(references(workspace, file, at, true)), text);
    checkSpans(finish(rename(workspace, file, at, random.pick(['other', 'a "b"']))), text);
  }
}
