"""Imports the files of each project on stdin, if this Python is new enough for it. Prints what fails."""

import importlib
import json
import os
import sys
import tempfile

sys.dont_write_bytecode = True


def problem_of(project):
    is_new_enough = sys.version_info >= tuple(project["version"])
    with tempfile.TemporaryDirectory() as folder:
        for name, text in project["files"].items():
            os.makedirs(os.path.dirname(os.path.join(folder, name)), exist_ok=True)
            with open(os.path.join(folder, name), "w", encoding="utf-8", newline="") as file:
                file.write(text)
        sys.path.insert(0, folder)
        try:
            for name in project["files"]:
                if not is_new_enough or not name.endswith(".py") or name.startswith("."):
                    continue
                before = set(sys.modules)
                importlib.invalidate_caches()
                try:
                    importlib.import_module(name[:-3].replace("/", ".").replace(".__init__", ""))
                except ModuleNotFoundError as error:
                    if error.name not in ("typing_extensions", "not_installed"):
                        raise
                finally:
                    for module in set(sys.modules) - before:
                        if folder in str(getattr(sys.modules[module], "__file__", "")):
                            del sys.modules[module]
        except Exception as error:
            return f"{project['title']}: {type(error).__name__}: {error}"
        finally:
            sys.path.remove(folder)
    return None


stdout, sys.stdout = sys.stdout, sys.stderr
json.dump([problem for problem in map(problem_of, json.load(sys.stdin.buffer)) if problem], stdout)
