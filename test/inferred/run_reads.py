"""Runs the programs of a JSON list on standard input, and prints what came of each read of a string key.

For each program, the answer maps "line:column" of a key to the outcomes seen: "ok", or the name of an exception.
"""
import ast
import itertools
import json
import sys


class Instrument(ast.NodeTransformer):
    def probe(self, node):
        key = node.slice if sys.version_info >= (3, 9) else getattr(node.slice, "value", None)
        if not (isinstance(key, ast.Constant) and isinstance(key.value, str)):
            return None
        place = ast.Constant("%d:%d" % (key.lineno, key.col_offset))
        return ast.Call(ast.Name("_read", ast.Load()), [node.value, key, place], [])

    def visit_Subscript(self, node):
        self.generic_visit(node)
        return (isinstance(node.ctx, ast.Load) and self.probe(node)) or node

    def visit_AugAssign(self, node):
        self.generic_visit(node)
        read = isinstance(node.target, ast.Subscript) and self.probe(node.target)
        return self.passed_over([ast.Expr(read), node] if read else [node])

    def visit_simple(self, node):
        return self.passed_over([self.generic_visit(node)])

    def visit_Assign(self, node):
        """A variable whose assignment fails must not keep its old value, which no real run would read."""
        names = [
            part.id
            for target in node.targets
            for part in ast.walk(target)
            if isinstance(part, ast.Name) and isinstance(part.ctx, ast.Store)
        ]
        attempt = self.visit_simple(node)
        attempt.handlers[0].body += [ast.Assign([ast.Name(name, ast.Store())], ast.Constant(None)) for name in names]
        return attempt

    visit_AnnAssign = visit_Expr = visit_Delete = visit_For = visit_If = visit_simple

    def passed_over(self, body):
        """One failure must not hide the reads after it."""
        return ast.Try(body, [ast.ExceptHandler(ast.Name("Exception", ast.Load()), None, [ast.Pass()])], [], [])


def outcomes_of(source):
    outcomes = {}

    def read(value, key, place):
        seen = outcomes.setdefault(place, set())
        try:
            item = value[key]
        except Exception as error:
            seen.add(type(error).__name__)
            raise
        seen.add("ok")
        return item

    code = compile(ast.fix_missing_locations(Instrument().visit(ast.parse(source))), "<program>", "exec")
    for flag, other in itertools.product([False, True], repeat=2):
        exec(code, {"_read": read, "flag": flag, "other": other})
    return {place: sorted(seen) for place, seen in outcomes.items()}


json.dump([outcomes_of(source) for source in json.load(sys.stdin)], sys.stdout)
