"""Restates a tree of CPython's `ast` in the form of server/src/syntax/nodes.ts, as JSON data.

What `ast` does not know, such as the position of a display's item, is left out and so is not compared.
"""

import ast
import re
import sys
from typing import Any, Dict, List, Optional

Tree = Dict[str, Any]

OPERATORS = {
    "Add": "+", "Sub": "-", "Mult": "*", "Div": "/", "FloorDiv": "//", "Mod": "%", "Pow": "**", "MatMult": "@",
    "LShift": "<<", "RShift": ">>", "BitAnd": "&", "BitOr": "|", "BitXor": "^",
    "UAdd": "+", "USub": "-", "Invert": "~", "Not": "not", "And": "and", "Or": "or",
    "Eq": "==", "NotEq": "!=", "Lt": "<", "LtE": "<=", "Gt": ">", "GtE": ">=",
    "Is": "is", "IsNot": "is not", "In": "in", "NotIn": "not in",
}

# Their class: our kind, then each field that merely has another name, as ours=theirs.
SHAPES = {
    "Module": "Module body",
    "Name": "Name id",
    "Attribute": "Attribute value name=attr",
    "Subscript": "Subscript value index=slice",
    "Slice": "Slice lower upper step",
    "ExtSlice": "Tuple elements=dims",
    "Call": "Call callee=func",
    "BinOp": "Binary left operator=op right",
    "UnaryOp": "Unary operator=op operand",
    "BoolOp": "Logical operator=op operands=values",
    "Compare": "Compare left operators=ops rights=comparators",
    "IfExp": "Conditional test whenTrue=body whenFalse=orelse",
    "Lambda": "Lambda parameters=args body",
    "Dict": "Dict",
    "List": "List elements=elts",
    "Tuple": "Tuple elements=elts",
    "Set": "Set elements=elts",
    "ListComp": "Comprehension element=elt clauses=generators",
    "SetComp": "Comprehension element=elt clauses=generators",
    "GeneratorExp": "Comprehension element=elt clauses=generators",
    "DictComp": "Comprehension clauses=generators",
    "comprehension": "ForClause target iterable=iter conditions=ifs",
    "Await": "Await value",
    "Yield": "Yield value",
    "YieldFrom": "YieldFrom value",
    "Starred": "Starred value",
    "NamedExpr": "Walrus target value",
    "Constant": "Constant",
    "JoinedStr": "FString",
    "TemplateStr": "FString",
    "keyword": "Argument name=arg value",
    "TypeVar": "TypeParameter bound defaultValue=default_value",
    "TypeVarTuple": "TypeParameter bound defaultValue=default_value",
    "ParamSpec": "TypeParameter bound defaultValue=default_value",
    "FunctionDef": "FunctionDef decorators=decorator_list parameters=args returns body",
    "ClassDef": "ClassDef decorators=decorator_list body",
    "Expr": "ExpressionStatement value",
    "Assign": "Assign targets value",
    "AnnAssign": "AnnotatedAssign target annotation value",
    "AugAssign": "AugmentedAssign target operator=op value",
    "TypeAlias": "TypeAlias name typeParameters=type_params value",
    "Return": "Return value",
    "Raise": "Raise exception=exc cause",
    "Assert": "Assert test message=msg",
    "Delete": "Delete targets",
    "Pass": "Pass",
    "Break": "Break",
    "Continue": "Continue",
    "Global": "ScopeDirective",
    "Nonlocal": "ScopeDirective",
    "alias": "ImportedName name alias=asname",
    "Import": "Import names",
    "ImportFrom": "ImportFrom level names",
    "If": "If",
    "While": "While test body orElse=orelse",
    "For": "For target iterable=iter body orElse=orelse",
    "With": "With items body",
    "withitem": "WithItem manager=context_expr target=optional_vars",
    "Try": "Try body handlers orElse=orelse finalBody=finalbody",
    "TryStar": "Try body handlers orElse=orelse finalBody=finalbody",
    "ExceptHandler": "Handler exception=type body",
    "Match": "Match subject cases",
    "match_case": "Case pattern guard body",
    "MatchValue": "ValuePattern value",
    "MatchSingleton": "ValuePattern",
    "MatchAs": "CapturePattern pattern",
    "MatchStar": "StarPattern",
    "MatchSequence": "SequencePattern patterns",
    "MatchOr": "OrPattern patterns",
    "MatchMapping": "MappingPattern",
    "MatchClass": "ClassPattern cls",
}
FIELDS = {name: [(pair.split("=")[0], pair.split("=")[-1]) for pair in shape.split()[1:]] for name, shape in SHAPES.items()}
COMPREHENSIONS = {"ListComp": "list", "SetComp": "set", "GeneratorExp": "generator", "DictComp": "dict"}
TYPE_PARAMETER_STARS = {"TypeVar": 0, "TypeVarTuple": 1, "ParamSpec": 2}


def utf16_length(text: str) -> int:
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def name_node(name: Optional[str]) -> Optional[Tree]:
    return None if name is None else {"kind": "Name", "id": name}


class Converter:
    def __init__(self, text: str) -> None:
        self.lines = re.findall(r"[^\r\n]*(?:\r\n?|\n|$)", text)
        self.line_starts = [0]
        for line in self.lines:
            self.line_starts.append(self.line_starts[-1] + utf16_length(line))
        self.has_positions = True

    def offset(self, line_number: int, byte_column: int) -> int:
        line = self.lines[line_number - 1]
        column = byte_column if line.isascii() else utf16_length(line.encode()[:byte_column].decode())
        return self.line_starts[line_number - 1] + column

    def span(self, node: Any) -> Tree:
        if not self.has_positions or getattr(node, "end_lineno", None) is None:
            return {}
        start = self.offset(node.lineno, node.col_offset)
        if sys.version_info < (3, 9) and self.ends_short_in_38(node):
            return {"start": start}
        return {"start": start, "end": self.offset(node.end_lineno, node.end_col_offset)}

    def ends_short_in_38(self, node: Any) -> bool:
        """Unlike later versions, 3.8 leaves a last `)` out of `*(a)` and `a: (b)`, and a last `;` out of a block."""
        if isinstance(node, (ast.Starred, ast.arg)):
            return True
        rest = self.lines[node.end_lineno - 1].encode()[node.end_col_offset :]
        return hasattr(node, "body") and rest.lstrip().startswith(b";")

    def starts_with(self, node: Any, word: bytes) -> bool:
        return self.lines[node.lineno - 1].encode().startswith(word, node.col_offset)

    def convert(self, node: Any) -> Any:
        if isinstance(node, list):
            return [self.convert(each) for each in node]
        if not isinstance(node, ast.AST):
            return node
        name = type(node).__name__.replace("Async", "")
        if name in OPERATORS:
            return OPERATORS[name]
        if name == "Index":
            return self.convert(node.value)
        if name == "arguments":
            return self.parameters(node)
        tree = {"kind": SHAPES[name].split()[0], **self.span(node)}
        for ours, theirs in FIELDS[name]:
            tree[ours] = self.convert(getattr(node, theirs, None))
        if name in ("FunctionDef", "For", "With"):
            tree["isAsync"] = type(node).__name__.startswith("Async")
        if name in COMPREHENSIONS:
            tree["form"] = COMPREHENSIONS[name]
        if name in TYPE_PARAMETER_STARS:
            tree.update(stars=TYPE_PARAMETER_STARS[name], name=name_node(node.name))
        finish = getattr(self, "finish_" + name, None)
        if finish:
            finish(node, tree)
        return tree

    def parameters(self, node: Any) -> List[Tree]:
        positional = [(arg, "positional-only") for arg in node.posonlyargs] + [(arg, "standard") for arg in node.args]
        defaults = [None] * (len(positional) - len(node.defaults)) + node.defaults
        rows = [(arg, form, default) for (arg, form), default in zip(positional, defaults)]
        rows.append((node.vararg, "args", None))
        rows += [(arg, "keyword-only", default) for arg, default in zip(node.kwonlyargs, node.kw_defaults)]
        rows.append((node.kwarg, "kwargs", None))
        return [self.parameter(*row) for row in rows if row[0]]

    def parameter(self, arg: Any, form: str, default: Any) -> Tree:
        tree = {"kind": "Parameter", **self.span(arg), "form": form, "name": name_node(arg.arg)}
        if default:
            tree.pop("end", None)  # Ours spans the default too.
        return {**tree, "annotation": self.convert(arg.annotation), "defaultValue": self.convert(default)}

    def arguments(self, positional: List[Any], keywords: List[Any]) -> List[Tree]:
        def place(node: Any) -> Any:
            return (node.lineno, node.col_offset) if hasattr(node, "lineno") else place(node.value)

        return [self.argument(node) for node in sorted(positional + keywords, key=place)]

    def argument(self, node: Any) -> Tree:
        tree = self.convert(node)
        if isinstance(node, ast.keyword):
            return tree
        if isinstance(node, ast.Starred):
            return {**tree, "kind": "Argument", "name": None, "stars": 1}
        return {"kind": "Argument", "name": None, "stars": 0, "value": tree}

    def item(self, key: Any, value: Any) -> Tree:
        return {"kind": "DictItem", "key": self.convert(key), "value": self.convert(value)}

    def fields(self, node: Any) -> List[Tree]:
        parts = [part for part in (node.values if node else []) if not isinstance(part, ast.Constant)]
        return [field for part in parts for field in [self.convert(part.value), *self.fields(part.format_spec)]]

    def finish_Constant(self, node: Any, tree: Tree) -> None:
        value = node.value
        if isinstance(value, (str, bytes)):
            tree.update(kind="String", isBytes=isinstance(value, bytes), isClosed=True)
            # We carry no table of the names of characters.
            if not any("\\N{" in line for line in self.lines[node.lineno - 1 : node.end_lineno]):
                tree["value"] = value.decode("latin-1") if isinstance(value, bytes) else value
        elif type(value) in (int, float, complex):
            tree.update(kind="Number", form=type(value).__name__)
        else:
            tree["value"] = "..." if value is ... else repr(value)

    def finish_JoinedStr(self, node: Any, tree: Tree) -> None:
        # Before 3.12, CPython's positions inside an f-string are often wrong.
        outer, self.has_positions = self.has_positions, self.has_positions and sys.version_info >= (3, 12)
        tree.update(isTemplate=not isinstance(node, ast.JoinedStr), fields=self.fields(node))
        self.has_positions = outer

    finish_TemplateStr = finish_JoinedStr

    def finish_Call(self, node: Any, tree: Tree) -> None:
        tree["args"] = self.arguments(node.args, node.keywords)

    def finish_keyword(self, node: Any, tree: Tree) -> None:
        tree["stars"] = 2 if node.arg is None else 0

    def finish_Dict(self, node: Any, tree: Tree) -> None:
        tree["items"] = list(map(self.item, node.keys, node.values))

    def finish_DictComp(self, node: Any, tree: Tree) -> None:
        tree["element"] = self.item(node.key, node.value) if node.value else self.item(None, node.key)

    def finish_comprehension(self, node: Any, tree: Tree) -> None:
        tree["isAsync"] = bool(node.is_async)

    def finish_FunctionDef(self, node: Any, tree: Tree) -> None:
        tree.update(keywordStart=tree["start"], name=name_node(node.name))
        tree["typeParameters"] = self.convert(getattr(node, "type_params", []))
        if node.decorator_list:
            del tree["start"]  # Ours starts at the first decorator.

    def finish_ClassDef(self, node: Any, tree: Tree) -> None:
        self.finish_FunctionDef(node, tree)
        tree["args"] = self.arguments(node.bases, node.keywords)

    def finish_Global(self, node: Any, tree: Tree) -> None:
        tree.update(keyword=type(node).__name__.lower(), names=list(map(name_node, node.names)))

    finish_Nonlocal = finish_Global

    def finish_ImportFrom(self, node: Any, tree: Tree) -> None:
        tree["module"] = node.module or ""

    def finish_If(self, node: Any, tree: Tree) -> None:
        chain = [node]
        while chain[-1].orelse and isinstance(chain[-1].orelse[0], ast.If) and self.starts_with(chain[-1].orelse[0], b"elif"):
            chain.append(chain[-1].orelse[0])
        tree["branches"] = [
            {"kind": "Branch", "start": self.span(each)["start"], "test": self.convert(each.test), "body": self.convert(each.body)}
            for each in chain
        ]
        tree["orElse"] = self.convert(chain[-1].orelse)

    def finish_Try(self, node: Any, tree: Tree) -> None:
        for handler in tree["handlers"]:
            handler["isStar"] = not isinstance(node, ast.Try)

    finish_TryStar = finish_Try

    def finish_ExceptHandler(self, node: Any, tree: Tree) -> None:
        tree["name"] = name_node(node.name)

    finish_MatchAs = finish_MatchStar = finish_ExceptHandler

    def finish_MatchSingleton(self, node: Any, tree: Tree) -> None:
        tree["value"] = {"kind": "Constant", **self.span(node), "value": repr(node.value)}

    def finish_MatchMapping(self, node: Any, tree: Tree) -> None:
        pairs = zip(self.convert(node.keys), self.convert(node.patterns))
        tree["entries"] = [{"kind": "MappingEntry", "key": key, "pattern": pattern} for key, pattern in pairs]
        tree["rest"] = name_node(node.rest)

    def finish_MatchClass(self, node: Any, tree: Tree) -> None:
        pairs = zip([None] * len(node.patterns) + node.kwd_attrs, self.convert(node.patterns + node.kwd_patterns))
        tree["args"] = [{"kind": "PatternArgument", "name": name, "pattern": pattern} for name, pattern in pairs]
