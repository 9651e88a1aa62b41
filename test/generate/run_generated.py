"""Imports generated modules, and matches samples against the types that Python itself built from them."""

import json
import sys
import types
import typing

try:
    import typing_extensions
except ImportError:
    # Output for a Python before 3.11 needs it, and every pip carries a copy.
    from pip._vendor import typing_extensions

    sys.modules["typing_extensions"] = typing_extensions


def fits(value, hint, names):
    if isinstance(hint, (str, typing.ForwardRef)):
        return fits(value, eval(getattr(hint, "__forward_arg__", hint), names), names)
    if type(hint).__name__ == "TypeAliasType":
        return fits(value, hint.__value__, names)
    if hint is typing.Any:
        return True
    if hint is None:
        return value is None
    if hasattr(hint, "__total__"):
        hints = hint.__annotations__
        required = getattr(hint, "__required_keys__", hints if hint.__total__ else ())
        return (
            isinstance(value, dict)
            and set(required) <= set(value) <= set(hints)
            and all(fits(inner, hints[key], names) for key, inner in value.items())
        )
    origin, args = typing.get_origin(hint), typing.get_args(hint)
    if origin is None:
        return type(value) is hint or (hint is float and type(value) is int)
    if origin is list:
        return isinstance(value, list) and all(fits(item, args[0], names) for item in value)
    if origin is dict:
        return isinstance(value, dict) and all(
            fits(key, args[0], names) and fits(item, args[1], names) for key, item in value.items()
        )
    if origin is typing.Literal:
        return any(type(value) is type(arg) and value == arg for arg in args)
    # A union, or a qualifier such as NotRequired.
    return any(fits(value, arg, names) for arg in args)


def loader(format):
    return __import__("yaml").safe_load if format == "yaml" else json.loads


def run(case):
    module = sys.modules["generated"] = types.ModuleType("generated")
    names = vars(module)
    try:
        exec(compile(case["module"].encode(), "generated.py", "exec"), names)
        for value in list(names.values()):
            if hasattr(value, "__total__"):
                typing.get_type_hints(value, names)
        value = eval(case.get("evaluate", "None"), names)
    except Exception as error:
        return {"fault": repr(error), "value": None}
    load = loader(case.get("format", "json"))
    misfits = [text for text in case.get("samples", []) if not fits(load(text), names[case["name"]], names)]
    return {"fault": "does not fit: " + misfits[0] if misfits else None, "value": value}


json.dump([run(case) for case in json.load(sys.stdin.buffer)], sys.stdout)
