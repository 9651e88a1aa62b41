"""Prints the places in a folder's tests and examples that read a column by a literal name.

It uses Python's own parser and nothing of dictshape. A subscript counts if its base is named like a table, or is a
variable that the file assigns one to, so a few dicts are among the places.
"""

import ast
import json
import re
import sys
from pathlib import Path

NAMED_LIKE_TABLE = re.compile(r"(^|_)(df|frame|data|dta|table)\d*($|_)")
MAKES_TABLE = re.compile(r"DataFrame\(|read_csv\(|load_dataset\(|load_pandas\(")
METHODS = {"groupby", "sort_values", "set_index", "drop_duplicates"}
KEYWORDS = {"by", "on", "subset", "id_vars", "value_vars"}


def is_table(node, variables):
    name = getattr(node, "id", None) or getattr(node, "attr", "")
    return name in variables or NAMED_LIKE_TABLE.search(name)


def arguments_naming_columns(tree):
    assignments = [node for node in ast.walk(tree) if isinstance(node, ast.Assign)]
    variables = {getattr(one.targets[0], "id", 0) for one in assignments if MAKES_TABLE.search(ast.unparse(one.value))}
    for node in ast.walk(tree):
        if isinstance(node, ast.Subscript) and isinstance(node.ctx, ast.Load):
            if getattr(node.value, "attr", "") == "loc" and isinstance(node.slice, ast.Tuple):
                yield node.slice.elts[-1]
            elif is_table(node.value, variables):
                yield node.slice
        elif isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
            if node.func.attr in METHODS:
                yield from node.args[:1]
            if node.func.attr in METHODS | {"merge", "melt", "dropna"}:
                yield from (one.value for one in node.keywords if one.arg in KEYWORDS)


root = Path(sys.argv[1])
places = []
for path in sorted(root.rglob("*.py")):
    file = path.relative_to(root)
    if not {"tests", "examples"} & set(file.parts):
        continue
    try:
        tree = ast.parse(path.read_bytes())
    except SyntaxError:
        continue
    for argument in arguments_naming_columns(tree):
        for one in argument.elts if isinstance(argument, ast.List) else [argument]:
            if isinstance(one, ast.Constant) and isinstance(one.value, str):
                position = {"line": one.lineno - 1, "character": one.col_offset + 1}
                places.append({"file": file.as_posix(), "name": one.value, "position": position})
json.dump(places, sys.stdout)
