"""Runs chains in the real libraries. For each it prints the statements that worked, and the columns at the end."""

import json
import sys
import warnings

import pandas as pd

warnings.simplefilter("ignore")
sales = pd.read_csv("sales.csv")
sales.to_parquet("plain.parquet")
sales.set_index("region").to_parquet("indexed.parquet")
task = json.load(sys.stdin)
groupby = pd.DataFrame.groupby


def groupby_labels(table, by, **options):
    """A wrong list of labels passes for the rows' groups if it happens to be as long as the table. That counts as failing."""
    if isinstance(by, list) and any(label not in table and label not in table.index.names for label in by):
        raise KeyError(by)
    return groupby(table, by, **options)


pd.DataFrame.groupby = groupby_labels


def run(lines):
    """The table that the lines leave in `df`. A failed step may have changed it, so each try starts anew."""
    scope = {}
    try:
        exec(task["prelude"] + "\n".join(lines), scope)
        # On an empty table, a read of a row would pass because it never runs.
        return scope["df"] if min(scope["df"].shape[1], len(scope["df"])) > 0 else None
    except BaseException:  # A panic in polars is no Exception.
        return None


def follow(chain):
    lines = [start for start in chain["starts"] if run([start]) is not None][:1]
    if not lines:
        return None
    for step in chain["steps"]:
        if run([*lines, step]) is not None:
            lines.append(step)
    scope = {}
    exec(task["prelude"] + "\n".join(lines), scope)
    columns = [name if isinstance(name, str) else repr(name) for name in scope["df"].columns]
    return {"lines": lines, "reads": [read for read in chain["reads"] if works(read, scope)], "columns": columns}


def works(read, scope):
    try:
        exec(read, scope)
        return True
    except Exception:
        return False


json.dump([follow(chain) for chain in task["chains"]], sys.stdout)
