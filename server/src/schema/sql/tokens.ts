// Splits SQL into statements and tokens with their positions, which the parser does not give.
import { SQL_HOLE, type SqlName } from './model';

export interface SqlToken {
  readonly kind: 'word' | 'quoted' | 'string' | 'group' | 'other';
  /** A name has no quotes here, and a driver's placeholder is `SQL_HOLE`. */
  readonly text: string;
  readonly start: number;
  end: number;
  /** What stands between the parentheses of a group. */
  readonly inner: SqlToken[];
}

/** Parentheses that are nested deeper end the reading. */
export const MAX_SQL_DEPTH = 16;

// What is left open runs to the end of the text, so that no part is scanned twice.
const TOKEN = new RegExp(
  [
    /(?<comment>--.*|#\s.*|\/\*[^]*?(?:\*\/|$))/,
    /(?<string>(?:'[^']*(?:'|$))+|\$(?<tag>[a-z_]*)\$[^]*?(?:\$\k<tag>\$|$))/,
    /(?<quoted>"[^"]*(?:"|$)|`[^`]*(?:`|$)|(?<![\w\])])\[[a-z_][\w ]{0,127}\])/,
    /(?<hole>\?\d*|%(?:\(\w+\))?[sdbt]\b|[$@]\w+|:[a-z_]\w*|\{\w*\})/,
    /(?<word>[a-z_\x80-\uffff][\w$\x80-\uffff]*)/,
    /\d[\w.]*|::|[-<>=!|&#@~]{1,3}(?<!-)|\S/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gi',
);

/** A statement whose parentheses do not balance is left out. */
export function statementsOf(text: string): SqlToken[][] {
  const statements: SqlToken[][] = [];
  let statement: SqlToken[] = [];
  let open: SqlToken[] = [];
  for (const { 0: written, index: start, groups = {} } of text.matchAll(TOKEN)) {
    const end = start + written.length;
    const add = (kind: SqlToken['kind'], content = written): SqlToken => {
      const token = { kind, text: content, start, end, inner: [] };
      (open.at(-1)?.inner ?? statement).push(token);
      return token;
    };
    if (groups.comment) continue;
    if (written === ';') {
      if (open.length === 0 && statement.length > 0) statements.push(statement);
      [statement, open] = [[], []];
    } else if (written === '(') {
      if (open.push(add('group')) > MAX_SQL_DEPTH) return statements;
    } else if (written === ')') (open.pop() ?? add('other')).end = end;
    else if (groups.quoted) add('quoted', written.slice(1, -1));
    else if (groups.hole) add('word', SQL_HOLE);
    else add(groups.string ? 'string' : groups.word ? 'word' : 'other');
  }
  return open.length === 0 && statement.length > 0 ? [...statements, statement] : statements;
}

/** In lower case, and empty for any token but a bare word. */
export function wordOf(token: SqlToken | undefined): string {
  return token?.kind === 'word' ? token.text.toLowerCase() : '';
}

export function nameOf(token: SqlToken | undefined): SqlName | undefined {
  if (token?.kind !== 'word' && token?.kind !== 'quoted') return undefined;
  const { text, start, end } = token;
  return token.kind === 'word'
    ? { text, isQuoted: false, start, end }
    : { text, isQuoted: true, start: start + 1, end: end - 1 };
}

export function splitAtCommas(tokens: readonly SqlToken[]): SqlToken[][] {
  const parts: SqlToken[][] = [[]];
  let brackets = 0;
  for (const token of tokens) {
    const mark = token.kind === 'other' ? token.text : '';
    brackets += Number(mark === '[') - Number(mark === ']');
    if (mark === ',' && brackets === 0) parts.push([]);
    else parts.at(-1)?.push(token);
  }
  return parts;
}
