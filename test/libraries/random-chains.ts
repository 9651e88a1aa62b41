// Random chains of operations on a DataFrame `df`. Many steps fail in the library, and such a step is left out.
import { Random } from '../support/random';

export const FILES = {
  'sales.csv': 'region,amount,price,units\n1,2,3,4\n1,5,6,7\n2,8,9,10\n',
  'stock.tsv': '# counted\nregion\tprice\t\tprice\n1\t2\t3\t4\n2\t5\t6\t7\n',
  'rows.json': '[{"region": 1, "amount": 2}, {"region": 2, "price": 3}]',
};

const NAMES = [
  'region',
  'amount',
  'price',
  'units',
  'region',
  'amount',
  'price',
  'total',
  'prices',
  'index',
  'value',
  'price_x',
  'amount_right',
];

const COMMON = {
  name: NAMES,
  col: ['"$name"'],
  cols: ['[$col]', '[$col, $col]', '[$col, $col, $col]', 'KEYS', 'KEYS + [$col]'],
  keys: ['$col', '$col', '[$col]', '[$col, $col]', 'KEY'],
  flag: ['True', 'False'],
  data: ['{"region": [1, 2], "price": [3, 4], $col: [5, 6]}', '[{"region": 1, $col: 2}, {"region": 2, $col: 3}]'],
};

// prettier-ignore
const PANDAS = {
  ...COMMON,
  start: [
    'pd.read_csv("sales.csv")', 'pd.read_csv("sales.csv", usecols=$cols)', 'pd.read_csv("sales.csv", index_col=0)', 'pd.read_csv("sales.csv", index_col=$keys)',
    'pd.read_csv("sales.csv", names=$cols, header=0)', 'pd.read_table("stock.tsv", comment="#")', 'pd.read_csv("stock.tsv", sep="\\t", skiprows=1)',
    'pd.read_csv("stock.tsv", sep="\\t", header=1)', 'pd.read_json("rows.json")', 'pd.DataFrame($data)', 'pd.DataFrame($data)', 'pd.DataFrame($data, columns=$cols)',
    'pd.read_parquet("indexed.parquet")', 'pd.read_parquet("plain.parquet")', 'pd.DataFrame([[1, 2, 3]], columns=$cols)',
  ],
  other: ['$start', 'df', 'df[$cols]', 'df.set_index($keys)'],
  how: ['"left"', '"inner"', '"outer"', '"right"'],
  group: ['df.groupby($keys)', 'df.groupby($keys, as_index=$flag)'],
  reduce: ['sum()', 'mean()', 'count()', 'first()', 'max()'],
  reset: ['', '.reset_index()'],
  edit: [
    'rename(columns={$col: $col}', 'rename(columns={$col: $col, $col: $col}', 'rename({$col: $col}, axis=1', 'rename({$col: $col}', 'drop(columns=$keys', 'drop($keys, axis=1',
    'drop(columns=$cols, errors="ignore"', 'set_index($keys', 'set_index($keys, drop=$flag', 'set_index($keys, append=True', 'reset_index(drop=$flag', 'sort_values($keys',
    'sort_values($keys, ignore_index=True', 'dropna(subset=$cols', 'dropna(axis=1', 'drop_duplicates(subset=$keys', 'rename(columns=str.upper', 'eval("total = 1"',
  ],
  change: [
    'df.$edit, inplace=True)', 'df[$col] = 1', 'df.loc[:, $col] = 1', 'df[$cols] = 0', 'del df[$col]', 'df.pop($col)', 'df.insert(0, $col, 1)', 'df.columns = $cols',
    'df.index.name = $col', 'add_total(df)', 'df.columns = df.columns.str.replace("e", "o")',
  ],
  step: [
    'df = df.$edit)', 'df = df.$edit)', 'df = df.$edit)', '$change', '$change', '$change', 'if len(df) > 1: $change', 'for _ in range(2): $change', 'same = df; same[$col] = 2', 'copy = df.copy(); copy[$col] = 2',
    'df = df[$cols]', 'df = df.loc[:, $cols]', 'df = df[df[$col] > 0]', 'df = df.loc[df[$col] > 0, $cols]', 'df = df[:2]', 'df = df.iloc[:, :2]', 'df = df.assign($name=1)',
    'df = df.assign(total=1, $name=lambda d: d[$col])', 'df = df.filter($cols)', 'df = df.reindex(columns=$cols)', 'df = df.add_suffix("_x")', 'df = df.pipe(add_total)', 'df = df.reset_index()',
    'df = df.head().fillna(0).astype(float)', 'df = df.describe()$reset', 'df = df.T', 'df = df.melt(id_vars=$keys)', 'df = df.melt($keys, var_name=$col, value_name=$col)',
    'df = df.merge($other)', 'df = df.merge($other, on=$keys, how=$how)', 'df = pd.merge(df, $other, on=$keys, suffixes=("", "_right"))', 'df = df.merge($other, left_on=$col, right_on=$col)',
    'df = df.merge($other, left_index=True, right_index=True)', 'df = df.merge($other, left_on=$col, right_index=True, how=$how)', 'df = df.merge($other, how="cross", indicator=True)',
    'df = df.join($other, rsuffix="_right")', 'df = df.join($other, on=$col, lsuffix="_x", how=$how)', 'df = pd.concat([df, $other])$reset', 'df = pd.concat([df, $other], axis=1)',
    'df = pd.concat([df, $other], ignore_index=True, join="inner")', 'df = $group.$reduce$reset', 'df = $group[$cols].$reduce$reset', 'df = $group[$col].$reduce.reset_index()',
    'df = $group.size().reset_index(name=$col)', 'df = $group.agg($name=($col, "sum"))$reset', 'df = $group.agg({$col: "sum"})$reset', 'df = $group[$col].agg(["sum", "max"])$reset',
    'df = $group.head(1)', 'df = df[$col].value_counts().reset_index()', 'df = df[$col].to_frame()$reset', 'df = pd.DataFrame(df.to_dict("records"))',
    'for _, row in df.iterrows(): row[$col]', 'df.apply(lambda row: row[$col], axis=1)', 'df.loc[0, $col]', 'df.iloc[0][$col]',
  ],
};

// prettier-ignore
const POLARS = {
  ...COMMON,
  start: [
    'pl.read_csv("sales.csv")', 'pl.read_csv("sales.csv", columns=$cols)', 'pl.scan_csv("sales.csv").collect()', 'pl.read_json("rows.json")', 'pl.DataFrame($data)', 'pl.DataFrame($data)',
    'pl.read_csv("stock.tsv", separator="\\t", comment_prefix="#")', 'pl.read_parquet("indexed.parquet")', 'pl.DataFrame([[1, 2, 3]], schema=$cols, orient="row")',
  ],
  other: ['$start', 'df', 'df.select($cols)'],
  how: ['"left"', '"inner"', '"full"', '"right"', '"semi"', '"anti"'],
  value: [
    '$col', 'pl.col($col)', 'pl.col($col, $col)', 'pl.col($col) * 2', '2 * pl.col($col)', '(pl.col($col) + pl.col($col)).alias($col)', 'pl.col($col).sum()', 'pl.sum($col)', 'pl.len()', 'pl.lit(1)',
    'pl.col($col).alias($col).max()', 'pl.col($col).name.suffix("_x")', 'pl.col($col).alias($col).name.suffix("_x")', 'pl.when(pl.col($col) > 1).then(pl.col($col)).otherwise(0)', 'pl.all()',
    'pl.when(pl.col($col) > 1).then(1).when(pl.col($col) > 2).then($col)', 'pl.exclude($col)', 'pl.col($col).sum().over($col)', 'pl.sum_horizontal($col, $col)', 'pl.col($col) > 1', '-pl.col($col)',
    'pl.col($col).cast(pl.String).str.len_chars()', 'pl.col("^pri.*$")',
  ],
  values: ['$value', '$value', '$value, $value', '[$value, $value]', '$name=$value', '$value, $name=$value'],
  step: [
    'df = df.select($values)', 'df = df.with_columns($values)', 'df = df.with_columns($values)', 'df = df.lazy().with_columns($values).collect()', 'df = df.group_by($keys).agg($values)',
    'df = df.group_by($keys).len()', 'df = df.group_by($keys, maintain_order=True).sum()', 'df = df.group_by($values).first()', 'df = df.drop($keys)', 'df = df.drop($col, $col, strict=False)',
    'df = df.rename({$col: $col})', 'df = df.rename({$col: $col, $col: $col}, strict=False)', 'df = df.filter(pl.col($col) > 0)', 'df = df.sort($keys).unique($keys)', 'df = df[$cols]',
    'df = df.join($other, on=$keys, how=$how)', 'df = df.join($other, left_on=$col, right_on=$col, how=$how)', 'df = df.join($other, on=$keys, how=$how, coalesce=$flag, suffix="_x")',
    'df = df.join($other, how="cross")', 'df = df.with_row_index()', 'df = df.unpivot(index=$keys)', 'df = df.unpivot($cols, index=$col, value_name=$col)',
    'df = pl.concat([df, $other], how="diagonal")', 'df.drop_in_place($col)', 'df.columns = $cols', 'for row in df.iter_rows(named=True): row[$col]', 'df.get_column($col)',
  ],
};

export const PRELUDE = `\
import pandas as pd
import polars as pl
KEY = "region"
KEYS = ["region", "amount"]
def add_total(table):
    table["total"] = 1
    return table
`;

export interface Chain {
  /** Statements to try in turn. The first that works makes `df`. */
  readonly starts: readonly string[];
  readonly steps: readonly string[];
  readonly reads: readonly string[];
}

export function randomChain(library: 'pandas' | 'polars', seed: number): Chain {
  const random = new Random(seed);
  const some = (count: number, template: string) =>
    Array.from({ length: count }, () => random.expand(template, library === 'pandas' ? PANDAS : POLARS));
  const forms = library === 'pandas' ? ['df[@]', 'df.groupby(@)', 'df.loc[:, @]'] : ['df[@]', 'df.select(pl.col(@))'];
  return {
    starts: some(6, 'df = $start'),
    // polars does not look for a column that is renamed to itself.
    steps: some(1 + random.below(9), '$step').filter((step) => !/"(\w+)": "\1"/.test(step)),
    reads: [...new Set(NAMES)].map((name) => random.pick(forms).replace('@', `"${name}"`)),
  };
}
