// Completion and signature help, in the protocol's terms.
import type {
  CompletionItem,
  CompletionList,
  CompletionParams,
  SignatureHelp as LspSignatureHelp,
} from 'vscode-languageserver';
import type { Completion, SignatureHelp } from '../features/results';
import type { ClientSupport } from './capabilities';
import { toDocumentation } from './markup';
import type { View } from './places';

const ITEM_KIND = { key: 5, keyword: 5, fill: 15 } as const;
const SNIPPET_FORMAT = 2;
const KEEP_INDENTATION = 1;
const INVOKED = 1;

/** An editor that does not say why it asks may have been set off by a character. */
export function isAskedFor({ context }: CompletionParams): boolean {
  return context?.triggerKind === INVOKED;
}

/** Null when there is nothing to offer, which leaves the list to the user's other server. */
export function toLspCompletions(
  client: ClientSupport,
  view: View,
  text: string,
  completions: readonly Completion[],
): CompletionList | null {
  if (completions.length === 0) return null;
  const digits = String(completions.length).length;
  const items = completions.map(({ label, kind, detail, blocks, span, insert, filterText }, index): CompletionItem => {
    const plain = insert.map((part) => (typeof part === 'string' ? part : part.placeholder)).join('');
    const isSnippet = client.snippets && insert.some((part) => typeof part !== 'string');
    const replacesQuote = span.end > span.start && /["']/.test(text.charAt(span.start)) && /^["']/.test(plain);
    return {
      label,
      kind: kind === 'value' ? client.valueItemKind : ITEM_KIND[kind],
      detail,
      ...(client.labelDetails && detail !== undefined && { labelDetails: { description: detail } }),
      documentation: toDocumentation(blocks, client.completionFormat),
      // The leading zeros put keys above the names that another server offers at the same place.
      sortText: `00${String(index).padStart(digits, '0')}`,
      filterText: filterText ?? (replacesQuote ? plain : undefined),
      textEdit: { range: view.rangeOf(span), newText: isSnippet ? toSnippet(insert) : plain },
      ...(isSnippet && { insertTextFormat: SNIPPET_FORMAT }),
      ...(plain.includes('\n') && { insertTextMode: KEEP_INDENTATION }),
    };
  });
  return { isIncomplete: false, items };
}

function toSnippet(parts: Completion['insert']): string {
  const escape = (text: string): string => text.replace(/[\\$}]/g, '\\$&');
  let stops = 0;
  return parts
    .map((part) => (typeof part === 'string' ? escape(part) : `\${${++stops}:${escape(part.placeholder)}}`))
    .join('');
}

export function toLspSignatureHelp(client: ClientSupport, help: SignatureHelp): LspSignatureHelp {
  const signatures = help.signatures.map(({ label, blocks, parameters, activeParameter }) => ({
    label,
    documentation: toDocumentation(blocks, client.signatureFormat),
    parameters: parameters.map(({ span: { start, end }, blocks }) => ({
      label: client.parameterOffsets ? ([start, end] satisfies [number, number]) : label.slice(start, end),
      documentation: toDocumentation(blocks, client.signatureFormat),
    })),
    // To leave it out would mark the first parameter. Editors mark none for an index past the last.
    activeParameter: activeParameter ?? parameters.length,
  }));
  const { activeSignature } = help;
  return { signatures, activeSignature, activeParameter: signatures[activeSignature]?.activeParameter };
}
