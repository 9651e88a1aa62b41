"""Prints as JSON where the Python files below a folder read and write string keys: python3 find_keys.py FOLDER

It uses CPython's parser, so that what is measured does not depend on the product.
"""

import ast
import json
import sys
from collections import Counter
from pathlib import Path

# A string in their brackets is a type or a value, not a key.
GENERICS = set(
    "Annotated Awaitable Callable ClassVar Deferred Dict Final Generator Generic Iterable Iterator List Literal "
    "Optional Sequence Set Tuple Type Union dict list set tuple type".split()
)
TAKE_KEYS_AS_KEYWORDS = {"dict", "OrderedDict", "defaultdict", "update"}


def is_string(node):
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


def last_name(node):
    return getattr(node, "attr", None) or getattr(node, "id", None)


def uses_in(node):
    """Pairs of "reads" or "writers" and a node that may name a key."""
    if isinstance(node, ast.Subscript) and last_name(node.value) not in GENERICS:
        if not isinstance(node.ctx, ast.Del):
            yield "reads" if isinstance(node.ctx, ast.Load) else "writers", node.slice
    elif isinstance(node, ast.Dict):
        yield from (("writers", key) for key in node.keys)
    elif isinstance(node, ast.Call):
        name = last_name(node.func)
        if name in TAKE_KEYS_AS_KEYWORDS:
            yield from (("writers", keyword) for keyword in node.keywords if keyword.arg)
        elif name in ("get", "setdefault") and isinstance(node.func, ast.Attribute) and node.args:
            yield "reads" if name == "get" else "writers", node.args[0]


def nodes_of(tree):
    """All nodes but annotations and the targets of `+=`, which neither only read a key nor give it."""
    pending = [tree]
    while pending:
        node = pending.pop()
        yield node
        skipped = getattr(node, "annotation", None) or getattr(node, "returns", None)
        if isinstance(node, ast.AugAssign) and isinstance(node.target, ast.Subscript):
            skipped = node.target
            pending += [skipped.value, skipped.slice]
        pending += [child for child in ast.iter_child_nodes(node) if child is not skipped]


def column_of(node, key, line):
    """Where the key's own text starts, in UTF-16 units. None if it is not written plainly, as with an escape."""
    start = node.col_offset
    if is_string(node):
        if line[start : node.end_col_offset].decode(errors="replace") not in (f'"{key}"', f"'{key}'"):
            return None
        start += 1
    return len(line[:start].decode().encode("utf-16-le")) // 2


def main(folder):
    found = {"reads": [], "writers": [], "lineCount": 0}
    spellings = Counter()
    for path in sorted(folder.rglob("*.py")):
        source = path.read_bytes()
        lines = source.splitlines()
        found["lineCount"] += len(lines)
        try:
            tree = ast.parse(source)
        except SyntaxError as error:
            print(f"Left out {path}: {error}", file=sys.stderr)
            continue
        file = path.relative_to(folder.parent).as_posix()
        for node in nodes_of(tree):
            if is_string(node):
                spellings[node.value] += 1
            for role, named in uses_in(node):
                if isinstance(named, ast.keyword):
                    key = named.arg
                    spellings[key] += 1
                elif is_string(named) and named.value:
                    key = named.value
                else:
                    continue
                column = column_of(named, key, lines[named.lineno - 1])
                found[role].append({"key": key, "file": file, "line": named.lineno - 1, "column": column})

    writer_counts = Counter(site["key"] for site in found["writers"])
    print(
        json.dumps(
            {
                "lineCount": found["lineCount"],
                "reads": in_order(site for site in found["reads"] if spellings[site["key"]] > 1),
                "onlyWriters": in_order(site for site in found["writers"] if writer_counts[site["key"]] == 1),
            }
        )
    )


def in_order(sites):
    plain = (site for site in sites if site["column"] is not None)
    return sorted(plain, key=lambda site: (site["file"], site["line"], site["column"]))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
