import { writtenSitesOf } from '../analysis/keys';
import { forEachNodeIn, piecesOf, textIn } from '../analysis/pieces';
import type { SourceFile } from '../binder/source-file';
import type { Node } from '../syntax/nodes';
import type { Workspace } from '../workspace/workspace';
import type { KeySymbol, Work } from './results';
import { survive } from './search/survive';

/** Nobody scrolls further: they type more of the name. */
const MAX_SYMBOLS = 500;

/** The declared keys that have the query's letters in order, best first. `Order.tot` names the shape too. */
export function* workspaceSymbols(workspace: Workspace, query: string): Work<KeySymbol[]> {
  const wanted = query.trim().toLowerCase();
  const mayMatch = wordPattern(wanted);
  const files: SourceFile[] = [];
  for (const file of workspace.filesContaining('')) {
    if (/TypedDict|\bclass\s+\w+\s*[([]/.test(file.text) && mayMatch.test(file.text)) files.push(file);
    yield { done: 0, total: files.length + 1 };
  }
  const ranked: { readonly symbol: KeySymbol; readonly rank: number }[] = [];
  for (const [done, file] of files.entries()) {
    if (wanted === '' && ranked.length >= MAX_SYMBOLS) break;
    yield { done, total: files.length };
    survive(workspace, file, () => {
      for (const symbol of declaredKeysIn(file, mayMatch)) {
        const rank = rankOf(symbol, wanted);
        if (rank >= 0) ranked.push({ symbol, rank });
      }
    });
  }
  return ranked
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MAX_SYMBOLS)
    .map(({ symbol }) => symbol);
}

/** Matches a text in which one word has, in order, the letters of the query's last word. */
function wordPattern(query: string): RegExp {
  const letters = /[a-z\d]*$/.exec(query.replaceAll('_', ''))?.[0] ?? '';
  return new RegExp(letters.replace(/(?!^)./g, '[^\\s.$&]*$&'), 'i');
}

function declaredKeysIn(file: SourceFile, mayMatch: RegExp): KeySymbol[] {
  const symbols: KeySymbol[] = [];
  for (const piece of piecesOf(file)) {
    const text = textIn(file, piece);
    const isFunction = piece.node.kind === 'FunctionDef';
    if ((isFunction && !/TypedDict|\bclass\b/.test(text)) || !mayMatch.test(text)) continue;
    forEachNodeIn(piece, (node) => {
      for (const { form, name, start, end, shapes } of mayDeclare(node) ? writtenSitesOf(node) : []) {
        const container = shapes[0]?.definition.name ?? '';
        if (form === 'declaration') symbols.push({ name, container, location: { file, start, end } });
      }
    });
  }
  return symbols;
}

function mayDeclare(node: Node): boolean {
  const { parent } = node;
  if (parent?.kind === 'AnnotatedAssign') return parent.target === node;
  const owner =
    node.kind === 'Argument'
      ? parent
      : parent?.kind === 'DictItem' && parent.key === node
        ? parent.parent?.parent
        : undefined;
  const call = owner?.kind === 'Argument' ? owner.parent : owner;
  return (
    call?.kind === 'Subscript' ||
    (call?.kind === 'Call' && call.args[0]?.value.kind === 'String' && call.parent?.kind !== 'ExpressionStatement')
  );
}

/** Negative if it does not match. */
function rankOf({ name, container }: KeySymbol, query: string): number {
  const key = name.toLowerCase();
  const full = query.includes('.') ? `${container.toLowerCase()}.${key}` : key;
  return [
    key === query || full === query,
    key.startsWith(query),
    full.includes(query),
    hasInOrder(full, query),
  ].indexOf(true);
}

function hasInOrder(text: string, letters: string): boolean {
  let at = -1;
  for (const letter of letters) if ((at = text.indexOf(letter, at + 1)) < 0) return false;
  return true;
}
