"""Loads texts with Python's own readers, and prints the keys and the types of what each gives."""

import csv
import io
import json
import sys


def load(case):
    text, format = case["text"], case["format"]
    if format["name"] == "csv":
        quote = format.get("quote", '"')
        return dict.fromkeys(
            next(
                csv.reader(
                    io.StringIO("\ufeff" * format.get("keepsMark", False) + text, newline=""),
                    delimiter=format["delimiter"],
                    quotechar=quote,
                    quoting=csv.QUOTE_MINIMAL if quote else csv.QUOTE_NONE,
                    skipinitialspace=format.get("skipsSpace", False),
                )
            ),
            "",
        )
    if format["name"] == "yaml":
        return __import__("yaml").safe_load(text)
    return __import__("tomllib" if format["name"] == "toml" else "json").loads(text)


def types_of(value):
    if isinstance(value, dict):
        named = {key: types_of(inner) for key, inner in value.items() if isinstance(key, str)}
        return {"named": named, "unnamed": any(not isinstance(key, str) for key in value)}
    if isinstance(value, list):
        return [types_of(item) for item in value]
    return {"NoneType": "None", "set": "other", "tuple": "other"}.get(type(value).__name__, type(value).__name__)


def run(case):
    try:
        return types_of(load(case))
    except Exception:
        return None


json.dump([run(case) for case in json.load(sys.stdin.buffer)], sys.stdout)
