// The tables that the workspace creates, in `.sql` files and in Python strings.
import { nodeAt } from '../../binder/find';
import type { DataFile } from '../../binder/program';
import type { SourceFile } from '../../binder/source-file';
import type { SqlName, TableColumn } from '../../schema/sql/model';
import type { Key } from '../../types/model';
import { parsedTables } from './reader';
import { type SqlText, sqlTextOf } from './text';

/** Only this many files of each kind are searched for a table. */
const MAX_SCHEMA_FILES = 500;
/** A folder of dumps must not be read whole. Once the SQL files have this many characters, the rest are left out. */
export const MAX_SCHEMA_LENGTH = 2 ** 22;
/** A migration's way back undoes what the others say. */
const DOWN_FILE = /(?:^|[/._-])(?:down|rollback|undo)\.sql$/i;
const DOWN_PART = /^--\s*(?:migrate:down|\+(?:goose|migrate) down)[^]*/im;
const TABLE_STATEMENT = /\b(?:create|alter)\s+(?:\w+\s+){0,2}table\b/gi;

export interface StoredColumn extends TableColumn {
  readonly location: Key['dataLocation'];
}

/** Files count in the order of their paths, as numbered migrations do. A table that is created twice has the columns of both. */
export function columnsOfTable(table: string, reader: SourceFile): StoredColumn[] | undefined {
  const tables = new Map<string, Map<string, StoredColumn>>();
  for (const source of textsMentioning(table, reader)) {
    for (const change of parsedTables(source.text) ?? []) {
      const columns = tables.get(change.table) ?? new Map<string, StoredColumn>();
      const put = (column: TableColumn, name: SqlName): unknown =>
        columns.set(name.text.toLowerCase(), { ...column, name, location: source.locate(name) });
      tables.set(change.kind === 'move' ? change.to : change.table, columns);
      if (change.kind === 'move') tables.delete(change.table);
      else if ('columns' in change) for (const column of change.columns) put(column, column.name);
      else {
        const old = columns.get(change.column);
        columns.delete(change.column);
        if (old && change.kind === 'rename') put(old, change.to);
      }
    }
  }
  const found = tables.get(table);
  return found?.size ? [...found.values()] : undefined;
}

function textsMentioning(table: string, reader: SourceFile): SqlText[] {
  const { program } = reader;
  const mention = new RegExp(table.replace(/\W/g, '.'), 'i');
  const files = sqlFilesOf(reader)
    .filter(({ text }) => mention.test(text))
    .map(({ path, text }): SqlText => ({
      text: text.replace(DOWN_PART, ''),
      locate: ({ start, end }) => ({ path, start, end }),
    }));
  const named = new Set([table, table.toUpperCase(), capitalized(table)].flatMap((word) => program.pathsWith(word)));
  const modules = [...new Set(['TABLE', 'table'].flatMap((word) => program.pathsWith(word)))]
    .filter((path) => named.has(path))
    .sort()
    .slice(0, MAX_SCHEMA_FILES);
  return [...files, ...modules.flatMap((path) => statementsIn(program.workspaceFile(path)))];
}

function sqlFilesOf(reader: SourceFile): DataFile[] {
  const { program } = reader;
  const paths = program.dataPaths(reader, ['.sql']).filter((path) => !DOWN_FILE.test(path));
  const files: DataFile[] = [];
  let length = 0;
  for (const path of paths.slice(0, MAX_SCHEMA_FILES)) {
    const file = program.readDataFile(reader, path);
    length += file?.text.length ?? 0;
    if (length > MAX_SCHEMA_LENGTH) break;
    if (file) files.push(file);
  }
  return files;
}

function capitalized(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

function statementsIn(file: SourceFile): SqlText[] {
  const nodes = new Set([...file.text.matchAll(TABLE_STATEMENT)].map(({ index }) => nodeAt(file, index)));
  return [...nodes].flatMap((node) => (node.kind === 'String' || node.kind === 'FString' ? sqlTextOf(node) : []));
}
