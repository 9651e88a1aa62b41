import { describe, expect, test } from 'vitest';
import { complete } from '../../server/src/features/completion';
import * as sql from '../../server/src/schema/sql/read-sql';
import { MAX_SQL_DEPTH } from '../../server/src/schema/sql/tokens';
import { setSqlReader } from '../../server/src/sources/sql/reader';
import { MAX_SCHEMA_LENGTH } from '../../server/src/sources/sql/tables';
import { definitions, keys, names, project, reports } from '../inferred/support';
import { MemoryHost, pathOf, workspaceOf } from '../support/memory-host';

setSqlReader(() => sql);

const SQLITE = 'import sqlite3\ndb = sqlite3.connect("")\ndb.row_factory = sqlite3.Row\n';
const PSYCOPG = 'import psycopg\nfrom psycopg.rows import dict_row\ndb = psycopg.connect("", row_factory=dict_row)\n';
const SCHEMA = {
  'db/001.sql': `-- It's the first.
CREATE TABLE IF NOT EXISTS public.pets (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, nick text NOT NULL, old real, mood feeling,
  CONSTRAINT one UNIQUE (nick));
CREATE TABLE \`vets\` (\`id\` int NOT NULL, key varchar(9), KEY by_id (id)) ENGINE=InnoDB;`,
  'db/002.sql': 'ALTER TABLE pets ADD COLUMN tags text[], DROP COLUMN mood; ALTER TABLE pets RENAME old TO age;',
  'db/002.down.sql': 'ALTER TABLE pets DROP COLUMN tags;',
};

const firstRow = (query: string, setup = SQLITE) => `${setup}db.execute(${JSON.stringify(query)}).fetchone()["‸"]`;

describe('the columns of a query', () => {
  test.each([
    ['SELECT DISTINCT p.nick, max(age) top, count(*) FROM pets p WHERE id IN (?, :b) LIMIT ?, ?', 'nick top count(*)'],
    ['select `a b`, "c", [d], IF(x, 1, 2) AS \'e\' from t -- , f', 'a b c d e'],
    ['SELECT v.*, nick FROM pets LEFT JOIN vets v ON v.id = pets.id AND left(a, 1) = %(x)s', 'id key nick'],
    ['WITH young AS (SELECT nick FROM pets WHERE age < 2), n(k) AS (SELECT 1) SELECT * FROM young, n', 'nick k'],
    ['SELECT * FROM (SELECT age years FROM pets ORDER BY 1) AS inside UNION SELECT 2', 'years'],
    ['INSERT OR REPLACE INTO vets (key) VALUES (?) ON CONFLICT DO NOTHING RETURNING *', 'id key'],
    ['UPDATE pets SET age = $1 RETURNING id, age + 1 AS next', 'id next'],
    ['DELETE FROM pets WHERE id = %s RETURNING nick;', 'nick'],
    ["SELECT GROUP_CONCAT(b SEPARATOR ',') bs, `order` FROM t USE INDEX (i)", 'bs order'],
    ['SELECT a, * FROM unheard_of', 'a'],
    ['SELECT FROM WHERE', ''],
    ['SELECT (a, b FROM t', ''],
    ['UPDATE pets SET age = 1', ''],
  ])('%s', (query, expected) => expect(names(firstRow(query), SCHEMA).join(' ')).toBe(expected));

  test('PostgreSQL folds names, and calls an item after its function', () => {
    const query = 'SELECT Nick, "Age", count(*), id::text, 1 + 1 FROM pets FOR UPDATE SKIP LOCKED';
    expect(names(firstRow(query, PSYCOPG))).toEqual(['nick', 'Age', 'count', 'id']);
  });

  test('a star has the columns and types that the migrations leave', () => {
    expect(keys(firstRow('SELECT * FROM pets'), SCHEMA)).toEqual([
      'id: int',
      'nick: str',
      'tags: Unknown',
      'age: float | None',
    ]);
    expect(keys(firstRow('SELECT nick FROM vets LEFT JOIN pets USING (id)'), SCHEMA)).toEqual(['nick: str | None']);
  });

  test('definition leads to the name in the query or in CREATE TABLE', () => {
    const create = 'def setup(db):\n    db.execute("create table toys (\\n" \'id, ⟦size⟧ int)\')\n';
    for (const { found, expected } of [
      definitions(`${SQLITE}db.execute("SELECT * FROM toys").fetchone()["si‸ze"]`, { 'setup.py': create }),
      definitions(`${SQLITE}db.execute("SELECT\\n max(size) AS ⟦size⟧ FROM toys").fetchone()["si‸ze"]`),
    ])
      expect(found).toEqual(expected);
  });

  test.each([
    'COLUMNS = "a, b"\nquery = f"SELECT {COLUMNS}, {input()} FROM {input()} {input()}"',
    'query = "SELECT a, " + "b FROM t"\nquery += " WHERE c"',
    'query = textwrap.dedent("""\\\n  SELECT a, b FROM {}""").format(input())',
  ])('a query is put together: %s', (code) => {
    expect(names(`${SQLITE}${code}\ndb.execute(query).fetchall()[0]["‸"]`)).toEqual(['a', 'b']);
  });
});

describe('drivers', () => {
  test.each([
    `${SQLITE}c = db.cursor()\nc.execute("SELECT z")\nc.execute("SELECT a")\nfor row in c:\n    row["‸"]\nc.execute("SELECT y")`,
    `${SQLITE}def ask(sql):\n    return [dict(row) for row in db.execute(sql)]\nask("SELECT z")\nask("SELECT a")[0]["‸"]`,
    `${SQLITE}def first(other):\n    other.execute("SELECT a").fetchone()["‸"]`,
    `${SQLITE}def use(row: sqlite3.Row):\n    row["‸"]\nuse(db.execute("SELECT a").fetchone())`,
    'import psycopg2.extras as x\nwith x.connect().cursor(cursor_factory=x.RealDictCursor) as c:\n    c.execute("SELECT A")\n    c.fetchmany(2)[0]["‸"]',
    'import pymysql\nc = pymysql.connect(cursorclass=pymysql.cursors.DictCursor).cursor()\nc.execute("SELECT a")\nc.fetchone()["‸"]',
    'async def f(pool):\n    for row in await pool.fetch("SELECT a WHERE b = $1", 1):\n        row["‸"]',
    'import asyncpg\nasync def f():\n    db = await asyncpg.connect()\n    ready = await db.prepare("SELECT a")\n    (await ready.fetchrow(1))["‸"]',
    'import aiosqlite\nasync def f():\n    db = await aiosqlite.connect("")\n    db.row_factory = aiosqlite.Row\n    async with db.execute("SELECT a") as c:\n        async for row in c:\n            row["‸"]',
    'from sqlalchemy import text\ndef f(session):\n    session.execute(text("SELECT a")).mappings().first()["‸"]',
    'from sqlalchemy import text\ndef f(session):\n    result = session.execute(text("SELECT a"))\n    for row in result.mappings().all():\n        row["‸"]',
  ])('%s', (code) => expect(names(code)).toEqual(['a']));

  test('rows that are tuples have no keys', () => {
    expect(names(firstRow('SELECT a', 'import sqlite3\ndb = sqlite3.connect("")\n'))).toEqual([]);
    expect(names(`${PSYCOPG}db.cursor(row_factory=tuple_row).execute("SELECT a").fetchone()["‸"]`)).toEqual([]);
  });

  test('after a branch, a row has the columns of either query', () => {
    const code = `${SQLITE}c = db.cursor()\nc.execute("SELECT 1 a")\nif input():\n    c.execute("SELECT 1 a, 2 b")\nc.fetchone()["‸"]`;
    expect(keys(code)).toEqual(['a: Unknown', 'b?: Unknown']);
  });
});

test('a near miss of a column is a typo, and no other key is reported', () => {
  const code = `${SQLITE}row = db.execute("SELECT nickname FROM pets").fetchone()\nrow["nicknme"], row["NICKNAME"], row["other"]`;
  expect(reports(code)).toEqual([expect.stringMatching(/^5 probable-typo.*"nicknme".*"nickname"/)]);
});

test('a column is not renamed', () => {
  expect(project(firstRow('SELECT a').replace('‸', 'a‸')).rename('b')).toMatch(
    /^"a" is named for a library or a database in main.py/,
  );
});

test('a query or a schema that is huge, deep, cyclic or left open gives nothing', () => {
  const nested = (depth: number) => `SELECT a FROM t WHERE ${'('.repeat(depth)}1${')'.repeat(depth)}`;
  expect(names(firstRow(nested(MAX_SQL_DEPTH)))).toEqual(['a']);
  expect(names(firstRow(nested(MAX_SQL_DEPTH + 1)))).toEqual([]);
  expect(names(firstRow(`SELECT a${', b'.repeat(sql.MAX_QUERY_LENGTH / 3)}`))).toEqual([]);
  expect(names(firstRow('WITH RECURSIVE t AS (SELECT * FROM t) SELECT * FROM t'))).toEqual([]);
  expect(names(`${SQLITE}def q(): return Q\nQ = Q + Q\ndb.execute(Q).fetchone()["‸"]`)).toEqual([]);
  for (const part of ['(', '/*', "''", '$a$ $', '[a', '"', ';'])
    expect(names(firstRow('SELECT * FROM t'), { 'a.sql': `CREATE TABLE t ${part.repeat(200_001)}` })).toEqual([]);
});

test('SQL files past the limit in all are left out', () => {
  const filler = `-- ${'x'.repeat(MAX_SCHEMA_LENGTH / 2)}`;
  const files = { '1.sql': 'CREATE TABLE t (a)', '2.sql': filler, '3.sql': filler, '4.sql': 'ALTER TABLE t ADD b' };
  expect(names(firstRow('SELECT * FROM t'), files)).toEqual(['a']);
});

test('a change to a schema or to the list of schemas is taken in', () => {
  const [before, after] = firstRow('SELECT * FROM t').split('‸');
  const host = new MemoryHost({ 'main.py': `${before}${after}`, '1.sql': 'CREATE TABLE t (a)' });
  const workspace = workspaceOf(host);
  const columnsAfter = (name: string, text: string) => {
    host.write(name, text);
    workspace.filesChanged([pathOf(name)]);
    return complete(workspace, workspace.file(pathOf('main.py')), before?.length ?? 0).map(({ label }) => label);
  };
  expect(columnsAfter('1.sql', 'CREATE TABLE t (a)')).toEqual(['a']);
  expect(columnsAfter('1.sql', 'CREATE TABLE t (b)')).toEqual(['b']);
  expect(columnsAfter('db/2.sql', 'ALTER TABLE t ADD c')).toEqual(['b', 'c']);
});
