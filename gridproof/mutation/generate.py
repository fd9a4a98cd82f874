"""Every small slip of a few kinds that can be made in the algorithms' source."""

import ast
from collections import Counter
from collections.abc import Iterator
from copy import copy
from functools import cache
from itertools import accumulate

from gridproof.mutation.mutant import SOURCE, Mutant, source_of
from reference.variants import ALGORITHMS, ORIENTED, TWO_WAVES, UNORIENTED, UNORIENTED_FAULTY

WRAP, LARGE_SIDE, LATE_ROUND = 256, 12, 3000
KINDS = ("comparison", "constant", "operator", "branch", "wrap", "large")

_USERS = {
    "parts": ALGORITHMS,
    "oriented": (ORIENTED,),
    "unoriented": (UNORIENTED, UNORIENTED_FAULTY),
    "two_waves": (TWO_WAVES,),
}
_COMPARISONS: dict[type[ast.cmpop], type[ast.cmpop]] = {
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
}
_OPERATORS: dict[type[ast.operator], type[ast.operator]] = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Add,
    ast.FloorDiv: ast.Mod,
    ast.Mod: ast.FloorDiv,
}
_SWAPPED_CALLS = {"min": "max", "max": "min", "all": "any"}

Edit = tuple[str, ast.expr, str]
"""Its kind, the expression that it replaces, and the new text."""


@cache
def generated_mutants() -> tuple[Mutant, ...]:
    """In the order of the source. A name gives the file, the line and the kind."""
    files = [f"{f}/{path.name}" for f in _USERS for path in sorted((SOURCE / f).glob("*.py"))]
    return tuple(mutant for file in files for mutant in _mutants_of(file))


def _mutants_of(file: str) -> Iterator[Mutant]:
    text = source_of(file)
    lines = text.splitlines(keepends=True)
    starts = [0, *accumulate(map(len, lines))]
    algorithms = _USERS[file.partition("/")[0]]
    seen: Counter[str] = Counter()
    for kind, node, new in _edits(ast.parse(text), None):
        column = len(lines[node.lineno - 1].encode()[: node.col_offset].decode())
        name = (
            f"{file.removesuffix('.py').replace('/', '-').replace('_', '-')}-{node.lineno}-{kind}"
        )
        seen[name] += 1
        old = ast.get_source_segment(text, node) or ""
        start = starts[node.lineno - 1] + column
        yield Mutant(f"{name}-{seen[name]}", kind, file, start, old, f"({new})", algorithms)


def _edits(node: ast.AST, at_large: str | None) -> Iterator[Edit]:
    """`at_large` is a condition, readable here, that only a large run meets."""
    if isinstance(node, ast.FunctionDef):
        at_large = _sign_of_size(node) or at_large
    if isinstance(node, ast.expr):
        yield from _slips(node)
    test = node.guard if isinstance(node, ast.match_case) else None
    if test := node.test if isinstance(node, ast.If | ast.IfExp) else test:
        yield from (("branch", test, fixed) for fixed in ("False", "True"))
        if at_large:
            yield "large", test, f"({ast.unparse(test)}) and not {at_large}"
    for field, value in ast.iter_fields(node):
        # Annotations and patterns are no expressions that a run evaluates, and asserts do nothing.
        if field not in ("annotation", "returns", "pattern") and not isinstance(node, ast.Assert):
            for child in value if isinstance(value, list) else [value]:
                yield from _edits(child, at_large) if isinstance(child, ast.AST) else ()


def _sign_of_size(function: ast.FunctionDef) -> str | None:
    takes = {a.arg: ast.unparse(a.annotation) for a in function.args.args if a.annotation}
    if takes.get("sides") == "Sides":
        return f"sides.long > {LARGE_SIDE}"
    if "self.sides.long" in ast.unparse(function) and "is not None" not in ast.unparse(function):
        return f"self.sides.long > {LARGE_SIDE}"
    return f"here.round > {LATE_ROUND}" if "here" in takes else None


def _slips(node: ast.expr) -> Iterator[Edit]:
    match node:
        case ast.Compare(_, tests, _):
            for index, test in enumerate(tests):
                if other := _COMPARISONS.get(type(test)):
                    yield (
                        "comparison",
                        node,
                        _with(node, ops=[*tests[:index], other(), *tests[index + 1 :]]),
                    )
        case ast.Constant(bool(value)):
            yield "constant", node, str(not value)
        case ast.Constant(int(value)):
            yield from (("constant", node, str(value + step)) for step in (1, -1))
        case ast.BinOp(_, operator, _) if type(operator) in _OPERATORS:
            yield "operator", node, _with(node, op=_OPERATORS[type(operator)]())
            if isinstance(operator, ast.Add | ast.Mult):
                yield "wrap", node, f"({ast.unparse(node)}) % {WRAP}"
        case ast.BoolOp(operator, _):
            yield (
                "operator",
                node,
                _with(node, op=ast.Or() if isinstance(operator, ast.And) else ast.And()),
            )
        case ast.UnaryOp(ast.Not() | ast.USub(), operand):
            yield "operator", node, ast.unparse(operand)
        case ast.Call(ast.Name(name)) if name in _SWAPPED_CALLS:
            yield "operator", node, _with(node, func=ast.Name(_SWAPPED_CALLS[name]))
        case ast.Call(ast.Attribute(ast.Name("here"), "count" | "rank")):
            yield "wrap", node, f"{ast.unparse(node)} % {WRAP}"


def _with(node: ast.expr, **changes: object) -> str:
    changed = copy(node)
    vars(changed).update(changes)
    return ast.unparse(changed)
