import { expect, test } from 'vitest';
import { compareKeys } from './compare-keys';

const SCHEMA = `CREATE TABLE bees (id INTEGER PRIMARY KEY AUTOINCREMENT, "Wing span" REAL, hive REFERENCES hives (code), old, CHECK (id > 0));
CREATE TABLE hives (code TEXT PRIMARY KEY, key, [row] INT) WITHOUT ROWID;
ALTER TABLE bees ADD COLUMN age INT DEFAULT 1;
ALTER TABLE bees RENAME COLUMN old TO role;
INSERT INTO hives VALUES ('a;b', 1, 2); INSERT INTO bees (hive) VALUES ('a;b');`;

const QUERIES = [
  'SELECT * FROM bees',
  'SELECT h.*, b.age FROM bees AS b LEFT OUTER JOIN hives h ON h.code = b.hive',
  'SELECT * FROM bees NATURAL JOIN hives',
  'SELECT count(*), max(age) + 1, min(age) least, CAST(age AS TEXT), key FROM bees, hives GROUP BY hive HAVING 1',
  "SELECT CASE WHEN age > 1 THEN 'old' ELSE 'young' END AS stage, role || 'x' AS label, NULL AS nothing_yet FROM bees",
  'SELECT row_number() OVER (ORDER BY id) AS place, (SELECT count(*) FROM hives) hives FROM bees LIMIT 0, 5',
  'WITH RECURSIVE up(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < 3) SELECT * FROM up',
  'SELECT * FROM (SELECT id AS number, `age` FROM bees) UNION SELECT 1, 2',
  'INSERT INTO bees (age) VALUES (2) RETURNING id, age * 2 AS twice',
  'UPDATE OR IGNORE hives SET key = 3 RETURNING *',
  'DELETE FROM bees WHERE age = 2 RETURNING "Wing span"',
];

test('SQLite', () => {
  const program = `import sqlite3
db = sqlite3.connect(":memory:")
db.row_factory = sqlite3.Row
db.executescript(open("schema.sql").read())
${QUERIES.map((query) => `show(db.execute(${JSON.stringify(query)}).fetchall()[0])`).join('\n')}
cursor = db.cursor()
cursor.execute("SELECT code FROM hives")
for row in cursor:
    show(row)
`;
  expect(compareKeys(program, { 'schema.sql': SCHEMA })).toEqual([]);
});

test('SQLAlchemy', () => {
  const program = `from sqlalchemy import create_engine, text
with create_engine("sqlite://").connect() as db:
    db.execute(text("CREATE TABLE jars (id INT, grams INT)"))
    show(db.execute(text("INSERT INTO jars VALUES (:id, 2) RETURNING *"), {"id": 1}).mappings().one())
    for row in db.execute(text("SELECT sum(grams) AS total FROM jars")).mappings():
        show(row)
`;
  expect(compareKeys(program)).toEqual([]);
});

test('configparser and python-dotenv', () => {
  const program = `import configparser
from dotenv import dotenv_values
ini = configparser.ConfigParser()
ini.read(["a.ini", "b.ini"])
show(ini)
show(ini["Mail"])
show(ini["web app"])
show(dotenv_values(".env"))
`;
  const files = {
    'a.ini': '; x = 1\r\n[DEFAULT]\r\nTime Zone: utc\r\n[Mail]\r\nTo = a\r\n\r\n  cc = b\r\nurl = a:b=c\r\n',
    'b.ini': '[web app]\n  port=1\n  Empty =\n[Mail]\nlate = 1\n',
    '.env': '# A=1\nexport ONE=1\n  two.b = "a\\"\nB=2"\nTHREE=\'x\' # C=3\nFOUR=\n',
  };
  expect(compareKeys(program, files)).toEqual([]);
});
