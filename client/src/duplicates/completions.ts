// No extension can take an item out of another's list, so a key that both have is left to the other.
import {
  commands,
  type CompletionItem,
  CompletionItemKind,
  CompletionList,
  type Position,
  Range,
  type TextDocument,
} from 'vscode';
import type { Middleware } from 'vscode-languageclient/node';
import { OtherProviders } from './ask-others';
import { isQuoted, twinLabel } from './same-item';

/** VS Code lists the document's words when no provider answers, as ours does not to its own question. */
const NOT_FROM_A_SERVER = new Set([CompletionItemKind.Text, CompletionItemKind.Snippet]);

/** Long, since VS Code shows no list before its slowest provider has answered anyway. */
const PATIENCE_MS = 10_000;

export function keysOnce(): Middleware['provideCompletionItem'] {
  const others = new OtherProviders<CompletionList>(PATIENCE_MS);
  return async (document, position, context, token, next) => {
    const place = `${document.uri.toString()} ${position.line} ${position.character}`;
    if (others.isOwnQuestion(place)) return undefined;
    const result = await next(document, position, context, token);
    const ours = Array.isArray(result) ? result : (result?.items ?? []);
    if (ours.length === 0 || token.isCancellationRequested) return result;

    const quotes = new Map(ours.map((item) => [item, quoteBefore(document, item)]));
    const all = await others.ask(place, () => askAll(document, position, context.triggerCharacter));
    const served = all?.items.filter(({ kind }) => kind === undefined || !NOT_FROM_A_SERVER.has(kind)) ?? [];
    const theirs = new Map(served.map((item) => [labelOf(item), item]));
    const labels = new Set(theirs.keys());
    const twins: CompletionItem[] = [];
    const kept = ours.filter((item) => {
      const label = twinLabel({ label: labelOf(item), text: textOf(item) }, quotes.get(item) !== undefined, labels);
      const twin = label === undefined ? undefined : theirs.get(label);
      if (twin) twins.push(twin);
      return !twin;
    });

    // What is left, such as the item that fills in all keys, must not come before the keys themselves.
    const lastTwin =
      twins
        .map((twin) => twin.sortText ?? labelOf(twin))
        .sort()
        .at(-1) ?? '';
    const replacesQuote = twins.every((twin) => isQuoted(labelOf(twin)));
    for (const item of kept) {
      item.sortText = lastTwin + (item.sortText ?? '');
      const quote = quotes.get(item);
      if (replacesQuote && quote !== undefined) includeQuote(item, quote);
    }
    return new CompletionList(kept, !Array.isArray(result) && result?.isIncomplete);
  };
}

function askAll(document: TextDocument, position: Position, trigger: string | undefined): Thenable<CompletionList> {
  return commands.executeCommand('vscode.executeCompletionItemProvider', document.uri, position, trigger);
}

function quoteBefore(document: TextDocument, { range }: CompletionItem): string | undefined {
  if (!(range instanceof Range) || range.start.character === 0) return undefined;
  const before = document.getText(new Range(range.start.translate(0, -1), range.start));
  return before === '"' || before === "'" ? before : undefined;
}

/**
 * VS Code ranks items by how well they match the text that they replace. Pyright's replace the opening quote too, and
 * would always rank above ours. So ours do the same.
 */
function includeQuote(item: CompletionItem, quote: string): void {
  const { range, insertText } = item;
  if (!(range instanceof Range) || typeof insertText !== 'string') return;
  item.range = range.with({ start: range.start.translate(0, -1) });
  item.insertText = quote + insertText;
  item.filterText = quote + (item.filterText ?? labelOf(item));
}

function labelOf({ label }: CompletionItem): string {
  return typeof label === 'string' ? label : label.label;
}

function textOf(item: CompletionItem): string {
  const { insertText = labelOf(item) } = item;
  return typeof insertText === 'string' ? insertText : insertText.value;
}
