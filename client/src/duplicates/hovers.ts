import { commands, Hover, MarkdownString } from 'vscode';
import type { Middleware } from 'vscode-languageclient/node';
import { OtherProviders } from './ask-others';
import { withoutRepeats } from './hover-text';

/** Short, since VS Code would show our hover without waiting for the others. */
const PATIENCE_MS = 2000;

/** VS Code shows every extension's hover, one below the other. Ours keeps what the others do not say. */
export function hoverOnce(): Middleware['provideHover'] {
  const others = new OtherProviders<Hover[]>(PATIENCE_MS);
  return async (document, position, token, next) => {
    const place = `${document.uri.toString()} ${position.line} ${position.character}`;
    if (others.isOwnQuestion(place)) return undefined;
    const ours = await next(document, position, token);
    if (!ours || token.isCancellationRequested) return ours;

    const all = await others.ask(place, () =>
      commands.executeCommand<Hover[]>('vscode.executeHoverProvider', document.uri, position),
    );
    if (!all?.length) return ours;
    const left = withoutRepeats(markdownOf(ours), all.map(markdownOf));
    return left === '' ? undefined : new Hover(new MarkdownString(left), ours.range);
  };
}

function markdownOf({ contents }: Hover): string {
  const parts: readonly (string | { readonly value: string })[] = contents;
  return parts.map((part) => (typeof part === 'string' ? part : part.value)).join('\n\n');
}
