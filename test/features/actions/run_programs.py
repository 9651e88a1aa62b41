"""Runs main.py of each program on stdin, and prints a list of what they print."""

import contextlib
import importlib
import io
import json
import os
import sys
import tempfile
import types
import typing

sys.dont_write_bytecode = True


class Qualifier:
    def __class_getitem__(cls, item):
        return item


# The tests need no package, and no newer Python than the one that is there.
extensions = sys.modules["typing_extensions"] = types.ModuleType("typing_extensions")
extensions.__getattr__ = lambda name: getattr(typing, name, Qualifier)
for name in ("NotRequired", "Required", "Unpack"):
    setattr(typing, name, getattr(typing, name, Qualifier))


def output_of(files):
    output = io.StringIO()
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(output):
        for name, text in files.items():
            os.makedirs(os.path.dirname(os.path.join(folder, name)), exist_ok=True)
            with open(os.path.join(folder, name), "w", encoding="utf-8", newline="") as file:
                file.write(text)
        sys.path.insert(0, folder)
        importlib.invalidate_caches()
        try:
            importlib.import_module("main")
        except Exception as error:
            print("FAILS", type(error).__name__)
        sys.path.remove(folder)
        for name, module in list(sys.modules.items()):
            if folder in str(vars(module).get("__file__")):
                del sys.modules[name]
    return output.getvalue()


json.dump([output_of(files) for files in json.load(sys.stdin.buffer)], sys.stdout)
