"""Prints what this CPython makes of Python texts, one JSON object a line (`Case` in cpython.ts).

library            every file of the standard library
mutants SEED N     N statements of the standard library, each with a token or two changed
texts              the texts of a JSON array on standard input
"""

import ast
import io
import json
import keyword
import random
import re
import sys
import sysconfig
import tokenize
import warnings
from pathlib import Path
from typing import Any, Dict, Iterator, Tuple

from cpython_tree import Converter

Named = Tuple[str, str]

# Near enough to Python's tokens for making mistakes. It also splits strings, which makes further kinds of them.
TOKEN = re.compile(r"\w+|\*\*|->|[-+*/:=!<>]=|\n *|\S")
INSERTED = [*keyword.kwlist, *"()[]{},:;.=*/@-~|<!'\"\\#", "**", "->", ":=", "+=", "==", "...", "x", "_", "1", "1.", "0x",
            "f'", "b''", "f'{x}'", "match", "case", "type", "\n", "\n ", "\n\t", "\n    "]
# A failing statement should be short enough to read.
MAX_STATEMENT_LINES = 12


def library() -> Iterator[Named]:
    for path in sorted(Path(sysconfig.get_paths()["stdlib"]).rglob("*.py")):
        if "site-packages" in path.parts or "dist-packages" in path.parts:
            continue
        data = path.read_bytes()
        try:
            yield str(path), data.decode(tokenize.detect_encoding(io.BytesIO(data).readline)[0])
        except (SyntaxError, UnicodeDecodeError):
            continue  # Decoding is not the parser's job.


def short_statements(text: str) -> Iterator[Tuple[str, str]]:
    """Each with the name of its class, and inside a function and a loop, where any statement may stand."""
    lines = re.split(r"\r\n?|\n", text)
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.stmt) and node.end_lineno - node.lineno < MAX_STATEMENT_LINES:
            first = min(each.lineno for each in [node, *getattr(node, "decorator_list", [])])
            body = "".join(" " + line + "\n" for line in lines[first - 1 : node.end_lineno])
            yield type(node).__name__, "async def f():\n while x:\n " + body.replace("\n", "\n ").rstrip(" ")


def mutate(text: str, rng: random.Random) -> str:
    tokens = list(TOKEN.finditer(text, text.index("x:") + 3))
    if not tokens:
        return text
    token, other = rng.choice(tokens), rng.choice(tokens).group()
    new = rng.choice(["", "", other, rng.choice(INSERTED), f"{rng.choice(INSERTED)} {token.group()}", f"{token.group()} {other}"])
    return text[: token.start()] + new + text[token.end() :]


def mutants(seed: int, count: int) -> Iterator[Named]:
    by_kind: Dict[str, list] = {}
    for _, text in library():
        try:
            for kind, statement in short_statements(text):
                by_kind.setdefault(kind, []).append(statement)
        except (SyntaxError, ValueError):
            continue
    rng = random.Random(seed)
    kinds = sorted(by_kind)
    for index in range(count):
        # Choosing the kind first gives `match` as many tries as assignment.
        text = rng.choice(by_kind[rng.choice(kinds)])
        for _ in range(rng.choice([1, 1, 2])):
            text = mutate(text, rng)
        yield f"mutant {index}", text


def judge(name: str, text: str) -> Dict[str, Any]:
    case: Dict[str, Any] = {"name": name, "text": text}
    try:
        tree = ast.parse(text)
        case["tree"] = Converter(text).convert(tree)
        compile(text, name, "exec", dont_inherit=True)
    except (SyntaxError, ValueError) as error:
        case["error"] = getattr(error, "msg", str(error))
    return case


def main(mode: str, *numbers: str) -> None:
    warnings.simplefilter("ignore")
    sys.setrecursionlimit(10_000)
    if mode == "texts":
        texts = ((f"text {index}", text) for index, text in enumerate(json.load(sys.stdin.buffer)))
    else:
        texts = library() if mode == "library" else mutants(*map(int, numbers))
    for name, text in texts:
        print(json.dumps(judge(name, text), separators=(",", ":")))


if __name__ == "__main__":
    main(*sys.argv[1:])
