// Which database a call speaks to, and whether its rows can be read by name.
import { fileOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import { textOf } from '../../checker/names/definitions';
import { lastNameOf } from '../../syntax/walk';
import { type CallView, callsLeadingTo } from '../source';
import type { SqlDialect } from './columns';

const DICT_ROWS = /\b(?:dict_row|\w*Dict(?:Cursor|Connection)|dictionary\s*=\s*True)\b/;
const OTHER_ROWS = /\b(?:row_factory|cursor_factory|cursorclass)\s*=|\.cursor\(\s*[\w.]*Cursor\b/;
/** The factory is SQLite's `Row`, or a function that is named for making dicts. */
const ASSIGNS_FACTORY = /\.(?:row|cursor)_factory\s*=\s*[\w.]*(?:\bRow\b|[dD]ict)/;
const DRIVERS = /^(?:sqlite3|aiosqlite|psycopg2?|pymysql|MySQLdb|aiomysql|mysql|sqlalchemy|django)\./;
/** Where the connection's making is not seen, this many of the files that choose a kind of row are looked at. */
const MAX_SETUP_FILES = 5;

export interface Driver {
  readonly dialect: SqlDialect;
  /** The row is a sequence that also takes names, so a loop over it gives values and not keys. */
  readonly isRecord: boolean;
}

/** Nothing if the rows are tuples, or nothing says that they are not. */
export function driverOf(view: CallView): Driver | undefined {
  const calls = callsLeadingTo(view).map(({ call }) => call);
  const methods = calls.map(({ callee }) => lastNameOf(callee));
  if (methods.includes('mappings')) return { dialect: 'other', isRecord: false };
  const isAsyncpg = methods[0] === 'fetchrow' || (methods[0] === 'fetch' && view.call.parent?.kind === 'Await');
  if (isAsyncpg || view.name.startsWith('asyncpg')) return { dialect: 'postgresql', isRecord: true };
  for (const call of calls) {
    const written = fileOf(call).text.slice(call.callee.end - lastNameOf(call.callee).length - 1, call.end);
    if (DICT_ROWS.test(written)) return driverFor(view.name + textOf(call), fileOf(call));
    if (OTHER_ROWS.test(written)) return undefined;
  }
  const isSeen = DRIVERS.test(view.name);
  const hasHiddenOptions = calls.some(({ args }) => args.some(({ stars }) => stars === 2));
  const { program } = fileOf(view.call);
  const others = isSeen
    ? []
    : ['row_factory', 'DictCursor', 'RealDictCursor'].flatMap((word) => program.pathsWith(word));
  const files = [...calls.map(fileOf), ...others.slice(0, MAX_SETUP_FILES).map((path) => program.workspaceFile(path))];
  for (const file of /^(?:sqlalchemy|django)\./.test(view.name) ? [] : files) {
    const setting = ASSIGNS_FACTORY.exec(file.text) ?? (isSeen && !hasHiddenOptions ? null : DICT_ROWS.exec(file.text));
    if (setting) return driverFor(view.name + setting[0], file);
  }
  return undefined;
}

function driverFor(clue: string, { text }: SourceFile): Driver {
  const dialect = /psycopg|dict_row|RealDict/.test(clue) ? 'postgresql' : 'other';
  return { dialect, isRecord: /\bRow\b/.test(clue) || (/\bDictCursor/.test(clue) && text.includes('psycopg2')) };
}
