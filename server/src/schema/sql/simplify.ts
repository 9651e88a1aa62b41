// Cuts a statement down to the parts that decide its columns. The dialects differ mostly in the other parts, so one
// grammar can then read them all.
import { type SqlToken, nameOf, splitAtCommas, wordOf } from './tokens';

const IRRELEVANT_CLAUSE = /^(?:where|group|having|window|order|limit|offset|fetch|for|union|intersect|except)$/;
const JOIN = /^(?:join|inner|left|right|full|cross|natural)$/;
const MODIFIER = /^(?:distinct|all|sql_calc_found_rows|sql_no_cache|straight_join)$/;

export interface SimpleSelect {
  /** The WITH clause. */
  readonly before: readonly SqlToken[];
  readonly items: readonly (readonly SqlToken[])[];
  readonly from: readonly SqlToken[];
}

/** A statement with RETURNING counts as a SELECT of that list from its table. */
export function simpleSelectOf(tokens: readonly SqlToken[]): SimpleSelect | undefined {
  const words = tokens.map(wordOf);
  const find = (pattern: RegExp, after: number): number => {
    const at = words.findIndex((word, index) => index > after && pattern.test(word) && !isOperand(tokens, index));
    return at < 0 ? tokens.length : at;
  };
  if (tokens[0]?.kind === 'group') return simpleSelectOf(tokens[0].inner);
  const verb = words[0] === 'with' ? find(/^(?:select|insert|update|delete)$/, 0) : 0;
  const before = tokens.slice(0, verb);
  if (words[verb] === 'select') {
    let first = verb + 1;
    while (MODIFIER.test(words[first] ?? '')) first++;
    if (words[first] === 'on') first += 2;
    const end = find(IRRELEVANT_CLAUSE, verb);
    const from = Math.min(find(/^from$/, verb), end);
    return { before, items: splitAtCommas(tokens.slice(first, from)), from: tokens.slice(from + 1, end) };
  }
  const returning = words.indexOf('returning');
  if (returning < 0 || !/^(?:insert|replace|update|delete)$/.test(words[verb] ?? '')) return undefined;
  const start = words[verb] === 'update' ? verb + (words[verb + 1] === 'or' ? 2 : 0) : find(/^(?:into|from)$/, verb);
  const target = tokens.slice(start + 1, find(/^(?:set|values|default|select|using|where|returning)$/, start));
  return {
    before,
    items: splitAtCommas(tokens.slice(returning + 1)),
    from: target.filter(({ kind }) => kind !== 'group'),
  };
}

/** A keyword that starts no clause here, as in `t.offset`, `AS order`, `WITHIN GROUP` and `IS DISTINCT FROM`. */
function isOperand(tokens: readonly SqlToken[], index: number): boolean {
  const before = tokens[index - 1];
  return before?.text === '.' || /^(?:as|within|distinct)$/.test(wordOf(before));
}

export function textOfSelect({ before, items, from }: SimpleSelect): string {
  const source = from.length > 0 ? `FROM ${textOf(withoutConditions(from))}` : '';
  return `${textOf(before)} SELECT ${items.map(textOfItem).join(', ')} ${source}`;
}

/** What an item with an alias computes says nothing of its name. */
function textOfItem(item: readonly SqlToken[]): string {
  const [as, alias] = item.slice(-2);
  const isPlain = item.every(({ kind, text }) => kind === 'word' || kind === 'quoted' || text === '.');
  const isComputed = wordOf(item[0]) === 'case' || wordOf(item[0]) === 'null' || !isPlain;
  const followsCall =
    as?.kind === 'group' && nameOf(alias) !== undefined && !/^(?:end|isnull|notnull)$/.test(wordOf(alias));
  if (followsCall) return textOfItem(item.toSpliced(-1, 0, { ...as, kind: 'word', text: 'AS' }));
  if (wordOf(as) !== 'as' || !alias) return textOf(item);
  const value = !isComputed
    ? textOf(item.slice(0, -2))
    : item.length === 4 && wordOf(item[0]) === 'count'
      ? 'count(*)'
      : '1';
  return `${value} AS "${alias.kind === 'string' ? alias.text.slice(1, -1) : alias.text}"`;
}

/** Hints on indexes and sampling go with the conditions of joins. */
function withoutConditions(from: readonly SqlToken[]): SqlToken[] {
  let isInCondition = false;
  return from.flatMap((token, index): SqlToken[] => {
    const isCall = from[index + 1]?.kind === 'group' && /^(?:left|right)$/.test(wordOf(token));
    if (token.text === ',' || (JOIN.test(wordOf(token)) && !isCall)) isInCondition = false;
    if (isInCondition) return [];
    isInCondition = /^(?:on|use|force|ignore|indexed|tablesample)$/.test(wordOf(token));
    if (wordOf(token) === 'on') return [{ ...token, text: 'ON true' }];
    return isInCondition || /^(?:natural|only)$/.test(wordOf(token)) ? [] : [token];
  });
}

function textOf(tokens: readonly SqlToken[]): string {
  const parts = tokens.map(({ kind, text, inner }, index) => {
    if (kind === 'group') {
      const select = simpleSelectOf(inner);
      return `(${select ? textOfSelect(select) : textOf(inner)})`;
    }
    const gap = text === '.' || tokens[index - 1]?.text === '.' ? '' : ' ';
    return gap + (kind === 'quoted' ? `"${text}"` : kind === 'string' ? "''" : text);
  });
  return parts.join('');
}
