import { describe, expect, test } from 'vitest';
import * as sql from '../../server/src/schema/sql/read-sql';
import { MAX_HEAD_BYTES } from '../../server/src/sources/data-files/heads';
import { setSqlReader } from '../../server/src/sources/sql/reader';
import { Project } from '../features/support';
import { MemoryHost, pathOf, workspaceOf } from '../support/memory-host';

setSqlReader(() => sql);

const IMPORTS = 'import pandas as pd\nimport polars as pl\n';
const FILES = { 'towns.csv': 'name,county,people\nUlm,Alb,126000\n' };
const READ = 'df = pd.read_csv("towns.csv")\n';
const MADE = 'df = pd.DataFrame({"name": ["Ulm"], "people": [1]})\n';
const LAZY = 'df = pl.scan_csv("towns.csv")\n';

function project(code: string, files: Record<string, string> = {}) {
  return new Project({ 'main.py': IMPORTS + code, ...FILES, ...files });
}

function offered(code: string, files?: Record<string, string>) {
  return project(code, files).labels().join(' ');
}

function reported(code: string) {
  const { workspace, file } = project(code);
  return workspace.diagnostics(file.path).map(({ code: rule, start, end }) => `${rule} ${file.text.slice(start, end)}`);
}

describe('where columns come from', () => {
  test.each([
    ['pd.DataFrame({"a": [1], "b": [2]})', 'a b'],
    ['pd.DataFrame(dict(a=[1]))', 'a'],
    ['pd.DataFrame([{"a": 1}, {"b": 2}])', 'a b'],
    ['pd.DataFrame(load(), columns=["a", "b"])', 'a b'],
    ['pl.DataFrame(load(), schema={"a": pl.Int8})', 'a'],
    ['pd.read_csv("towns.csv", names=["a", "b", "c"])', 'a b c'],
    ['pd.read_csv("towns.csv", index_col=0)', 'county people'],
    ['pd.read_csv("towns.csv", header=None)', ''],
    ['pd.read_csv("towns.csv", sep=guess())', ''],
    ['pd.read_csv("odd.csv", sep="|", skiprows=1)', 'a Unnamed: 1 a.1'],
    ['pd.read_json("rows.jsonl", lines=True)', 'a b'],
    ['pl.read_json("rows.json")', 'a b'],
    ['pd.read_parquet("towns.csv")', ''],
  ])('%s', (making, columns) => {
    const files = {
      'odd.csv': 'Report\na||a\n',
      'rows.jsonl': '{"a": 1}\n{"b": 2}\n',
      'rows.json': '[{"a": 1, "b": 2}]',
    };
    expect(offered(`df = ${making}\ndf["‸"]`, files)).toBe(columns);
  });

  test('records that a loop gathers', () => {
    expect(offered('rows = []\nfor n in ns:\n    rows.append({"n": n})\npd.DataFrame(rows)["‸"]')).toBe('n');
  });

  test.each([
    'from types import SimpleNamespace as Bunch',
    'class Bunch(dict):\n    def __init__(self, **items):\n        dict.__init__(self, items)\n        self.__dict__ = self',
  ])('a table that is a keyword of %j', (bunch) => {
    const code = `${bunch}\n${READ}other = Bunch(data=pd.DataFrame({"a": [1]}))\nheld = Bunch(data=df)\n`;
    expect(offered(`${code}held.data.groupby("‸")`)).toBe('name county people');
    expect(reported(`${code}other.data["b"] = 1\nother.data["b"]`)).toEqual([]);
  });

  test('a model of pandera', () => {
    const model = `import pandera.pandas as pa\nfrom pandera.typing import DataFrame, Series
class Place(pa.DataFrameModel):\n    name: Series[str]\nclass Town(Place):\n    size: int = pa.Field(alias="Size")\n`;
    expect(offered(`${model}def show(df: DataFrame[Town]):\n    df.groupby("‸")`)).toBe('name Size');
    expect(offered(`${model}Town.validate(load())["‸"]`)).toBe('name Size');
  });

  test.each([
    'df = pd.read_csv(path)  # dictshape: shape towns.csv\ndf.drop(columns="name").groupby("‸")',
    'def show(\n    df: pl.DataFrame,  # dictshape: shape towns.csv\n):\n    df.drop("name").sort("‸")',
    'df = load()  # dictshape: shape towns.csv\ndf.drop(columns="name").groupby("‸")',
    'pd.read_sql("SELECT county, sum(n) AS people FROM towns", db)["‸"]',
  ])('%j', (code) => expect(offered(code)).toBe('county people'));

  test('only the head of a large file is read', () => {
    const rows = 'name,people\n' + 'Ulm,1\n'.repeat(MAX_HEAD_BYTES) + '"';
    const records = `[${'{"a": "}"},'.repeat(MAX_HEAD_BYTES)}{"late": 1}]`;
    expect(offered('pd.read_csv("big.csv")["‸"]', { 'big.csv': rows })).toBe('name people');
    expect(offered('pd.read_json("big.json")["‸"]', { 'big.json': records })).toBe('a');
  });

  test('a file is read in its encoding, and again when it changes', () => {
    const host = new MemoryHost({
      'main.py': `${IMPORTS}pd.read_csv("a.csv", encoding="latin-1")["größe_totl"]`,
      'a.csv': Buffer.from('größe_total\n', 'latin1'),
    });
    const workspace = workspaceOf(host);
    const messages = () => workspace.diagnostics(pathOf('main.py')).map(({ message }) => message);
    expect(messages()).toEqual([expect.stringContaining('Did you mean "größe_total"?')]);
    host.write('a.csv', Buffer.from('größe_totl\n', 'latin1'));
    workspace.filesChanged([pathOf('a.csv')]);
    expect(messages()).toEqual([]);
  });

  test('hover lists the columns with their types, and no value', () => {
    const text = project(`${READ}df["big"] = True\nprint(d‸f)`).hover();
    expect(text).toContain('df: DataFrame\n    "name": str\n    "county": str\n    "people": int\n    "big": bool');
    expect(text).not.toMatch(/Ulm|126000/);
  });
});

describe('where columns are named', () => {
  test.each([
    'df[["‸"]]',
    'df.loc[df.people > 1, "‸"]',
    'df.sort_values(by=["‸"])',
    'df.dropna(subset="‸")',
    'df.rename(columns={"‸"})',
    'df.drop("‸", axis=1)',
    'df.groupby("name").agg(most=("‸", "max"))',
    'other.merge(df, right_on="‸")',
    'pd.merge(df, other, left_on="‸")',
    'df.apply(lambda row: row["‸"], axis=1)',
    'df.assign(x=lambda d: d["‸"])',
    '[row["‸"] for row in df.to_dict("records")]',
    'for _, part in df.groupby("name"): part["‸"]',
    'df.pipe(lambda d: d["‸"])',
    'df.plot.bar(x="‸")',
    'scatterplot(data=df, x="‸")',
    '"‸" in df.columns',
    'pl.from_pandas(df).select((pl.col("name") + pl.col("‸")).alias("x"))',
  ])('%s', (code) => {
    expect(offered(READ + code)).toMatch(/^name county people/);
  });

  test.each([
    'df.loc["‸"]',
    'df.drop("‸")',
    'df["name"]["‸"]',
    'df.fillna("‸")',
    'df.apply(lambda column: column["‸"])',
  ])('not in %s', (code) => expect(offered(READ + code)).not.toContain('county'));
});

describe('changes in place count from where they are made', () => {
  test.each([
    ['df.rename(columns={"name": "town"}, inplace=True)\ndf["‸"]', 'town people'],
    ['df["‸"]\ndf.rename(columns={"name": "town"}, inplace=True)', 'name people'],
    ['if flag: del df["name"]\ndf["‸"]', 'people name'],
    ['copy = df.copy()\ndf["x"] = 1\ncopy["‸"]', 'name people'],
    ['def add(d): d["x"] = 1\nadd(df)\ndf["‸"]', 'name people x'],
    ['df.columns = df.columns.str.upper()\ndf["‸"]', 'NAME PEOPLE'],
  ])('%j', (code, columns) => expect(offered(MADE + code)).toBe(columns));
});

describe('reports', () => {
  test.each([
    [`${READ}df["poeple"]`, 'probable-typo "poeple"'],
    [`${READ}df.groupby("County")`, 'probable-typo "County"'],
    [`${READ}df.drop(columns="name")["name"]`, 'absent-key "name"'],
    [`${MADE}df.sort_values("area")`, 'absent-key "area"'],
    [`${MADE}df["area"]\ndf["area"] = 1`, 'absent-key "area"'],
    [`${LAZY}df.select("name").filter(pl.col("people") > 1)`, 'absent-key "people"'],
  ])('%j', (code, report) => expect(reported(code)).toEqual([report]));

  test.each([
    `${READ}df["area"]`,
    `${MADE}enrich(df)\ndf["area"]`,
    `${MADE}df[name] = 1\ndf["area"]`,
    `${MADE}df.assign(**more)["area"]`,
    `${MADE}if "area" in df.columns: df["area"]`,
    `${MADE}try: df["area"]\nexcept KeyError: pass`,
    `${MADE}df.get("area")`,
    `${MADE}df.drop(columns="area", errors="ignore")`,
    `${MADE}df[which]["Ulm"]`,
    `${MADE}df.groupby(["a", "b"])`,
    `${MADE}df.set_index(["name", "people"]).loc["Ulm", "x"]`,
    `${MADE}df.set_index("name").sort_values("name")`,
    `${MADE}for n in ns:\n    if n: df["area"]\n    df["area"] = n`,
    `${MADE}def use(): df["area"]\ndef fill(): df["area"] = 1`,
    `${MADE}for n in ns: df = df.merge(load(n))\ndf["area"]`,
    `${MADE}(df if flag else load())["area"]`,
    `${MADE}wanted = ["name"]\nwanted.append("people")\ndf[wanted]["people"]`,
    `${MADE}gone = ["name", "people"]\ngone.remove("name")\ndf.drop(columns=gone)["name"]`,
    `${MADE}gone = ["name", "people"]\ngone.pop()\ndf.drop(columns=gone)["people"]`,
    `${MADE}gone = ["name", "people"]\ndf.drop(columns=gone[:1])["people"]`,
    `${MADE}df.columns.values[0] = "area"\ndf["area"]`,
    `dfs = [pd.DataFrame({"a": [1]}) for _ in ns]\none = dfs[0]\ndel one["a"]\ndfs[1]["a"]`,
    `${LAZY}df.select("name").with_columns(extra).select("area")`,
    `${LAZY}df.select("name").select(pl.col("^n.*$"), pl.lit("area"))`,
  ])('none on %j', (code) => expect(reported(code)).toEqual([]));

  test('in a notebook, a later cell may give the column', () => {
    const sources = [IMPORTS + MADE, 'df["area"], df["poeple"]', 'df["area"] = 1'];
    const cells = sources.map((source) => ({ cell_type: 'code', source }));
    const workspace = workspaceOf({ 'a.ipynb': JSON.stringify({ cells, metadata: {}, nbformat: 4 }) });
    expect(workspace.diagnostics(pathOf('a.ipynb')).map(({ message }) => message)).toEqual([
      'This DataFrame has no column "poeple". Did you mean "people"?',
    ]);
  });
});

describe('rename', () => {
  test.each([
    'df = pd.DataFrame({"⟦a⟧": [1], "b": ["a"]})\ndf[df["b"] == "a"].sort_values(["⟦‸a⟧"]).rename(columns={"⟦a⟧": "c"})',
    `${READ}df["⟦‸a⟧"] = 1\nfor _, row in df[["⟦a⟧"]].iterrows(): print(row["⟦a⟧"])`,
    `${READ}df.assign(⟦‸a⟧=1).groupby("name").agg(b=("⟦a⟧", "sum"))`,
    `${READ}df.rename(columns={"name": "⟦a⟧"})["⟦‸a⟧"]`,
    `${MADE}df.columns = ["⟦‸a⟧", "b"]\ndf["⟦a⟧"]`,
    `${LAZY}df.select(pl.col("name").alias("⟦‸a⟧")).filter(pl.col("⟦a⟧") > 1)`,
    'x = pd.DataFrame({"⟦‸a⟧": [1]})\ny = pd.DataFrame([{"⟦a⟧": 1}])\nx.merge(y, on="⟦a⟧")\npd.DataFrame({"a": [1]})["a"]',
    `${MADE}df["⟦‸a⟧"] = 1\ndraw(df[df["⟦a⟧"] > 1]["⟦a⟧"] * 2, df["⟦a⟧"].str.len())`,
    'def get(x): return x["⟦a⟧"]\nget({"⟦a⟧": 1})\nget(pd.DataFrame({"⟦‸a⟧": [1]}))',
    'names = ["⟦a⟧"]\ndf = pd.DataFrame({"⟦‸a⟧": [1]})\ndf[names]',
  ])('%j', (code) => {
    const made = project(code);
    expect(made.rename('z')).toEqual(made.expectedWith('z'));
    expect(made.doubts('z')).toBe('');
  });

  test.each([
    [`${READ}df["na‸me"]`, 'comes from the data file towns.csv'],
    [`${MADE}df.merge(pd.read_csv("towns.csv"), on="na‸me")`, 'comes from the data file towns.csv'],
    [`${MADE}df.merge(df, on="name")\ndf["peo‸ple"]`, '"people_x" is made from'],
    [`${MADE}df["z"] = df["peo‸ple"]`, 'already has a column "z"'],
    [`${MADE}df["peo‸ple"]\ndf.people`, 'read here as an attribute'],
    [`${MADE}df["peo‸ple"]\ndf.query("people > 1")`, 'may name the column'],
    [`${MADE}df["peo‸ple"]\ndf.to_csv("out.csv")`, 'not followed'],
    [`${MADE}df["peo‸ple"]\ndraw(df, y="people")`, 'Goes to draw'],
    [`${MADE}df["peo‸ple"]\ndf.groupby(pd.Grouper(key="people"))`, 'may name the column'],
    [`${MADE}df.groupby("na‸me")["people"].sum().unstack()`, 'not followed'],
    [`${MADE}df["peo‸ple"]\nsums = df.apply(sum)`, 'not followed'],
    [`${LAZY}big = pl.col("n") > 1\ndf.select(‸n=1).filter(big)`, 'computed column'],
    [`${LAZY}df.select(‸n=1).filter(pl.col.n > 1)`, 'may name the column'],
  ])('asks or refuses in %j', (code, reason) => expect(project(code).doubts('z')).toContain(reason));
});
