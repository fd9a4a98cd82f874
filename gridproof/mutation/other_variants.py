"""Sets apart the mutants that only `paper`, or a repair switched off, can tell from the source.

The switches have fixed values in a repaired run. If a function and its mutant are the same text
once those are put in and the dead branches are cut, no repaired run can differ.
"""

import ast
from functools import cache

from gridproof.mutation.mutant import Mutant
from gridproof.mutation.private_copy import edited_function
from reference.variants import REPAIRS_OF, Repair

SWITCHES = {
    "by_agreement": False,
    "collects_lone": True,
    "finds_the_rail": True,
    "gathers": True,
    "regroups": False,
    "resident_marks": True,
    "second_wave": True,
    "stop_early": False,
    "takes_residents": True,
    "tickets": True,
    "unequal_quadrants": True,
    "walks_two_wide": True,
}
"""Fields of the rules, with their values under every repaired algorithm."""

_FIXED = {
    **SWITCHES,
    **{f"self.{name}": value for name, value in SWITCHES.items()},
    "self._shares()": False,
    "here.forward is not None": False,
    "isinstance(marching, MarchingEarly)": False,
    # Algorithm 2 has no such repair, but it is not `faulty` either.
    "faulty and Repair.EPOCHS not in rules.repairs": False,
}
_NEVER_CALLED = {("Corners", "regroup")}
_IN_FORCE = {
    f"Repair.{repair.name}"
    for repairs in REPAIRS_OF.values()
    for repair in repairs - {Repair.EPOCHS, Repair.RETRACE}
}


def only_in_other_variants(mutant: Mutant) -> bool:
    if (edited := edited_function(mutant)) is None:
        return False
    function, text = edited
    return function.path in _NEVER_CALLED or _as_repaired(text) == _as_repaired(function.text)


@cache
def _as_repaired(text: str) -> str:
    _Folder().visit(tree := ast.parse(text))
    return ast.dump(tree)


def _truth(node: ast.AST) -> bool | None:
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, bool) else None


class _Folder(ast.NodeTransformer):
    """Relies on conditions being free of side effects, as every rule is."""

    def visit(self, node: ast.AST) -> ast.AST | list[ast.stmt]:
        if isinstance(node, ast.Name | ast.Attribute | ast.Call | ast.Compare | ast.BoolOp):
            text = ast.unparse(node)
            if text in _FIXED and not isinstance(getattr(node, "ctx", None), ast.Store):
                return ast.Constant(_FIXED[text])
        self.generic_visit(node)
        match node:
            case ast.Compare(ast.Attribute(ast.Name("Reading")), [ast.In() | ast.NotIn() as test]):
                return ast.Constant(isinstance(test, ast.NotIn))
            case ast.Compare(left, [ast.In()]) if ast.unparse(left) in _IN_FORCE:
                return ast.Constant(True)
            case ast.UnaryOp(ast.Not(), operand) if _truth(operand) is not None:
                return ast.Constant(not _truth(operand))
            case ast.BoolOp(operator, values):
                decisive = isinstance(operator, ast.Or)
                if decisive in map(_truth, values):
                    return ast.Constant(decisive)
                rest = [v for v in values if _truth(v) is None] or [ast.Constant(not decisive)]
                return ast.BoolOp(operator, rest) if len(rest) > 1 else rest[0]
            case ast.If(test) | ast.IfExp(test) if _truth(test) is not None:
                return node.body if _truth(test) else node.orelse
            case ast.match_case(_, guard) if guard and _truth(guard) is not None:
                node.guard, node.body = (None, node.body) if _truth(guard) else (guard, [])
            case ast.FunctionDef(body=body):
                returns = [i for i, line in enumerate(body) if isinstance(line, ast.Return)]
                node.body = body[: returns[0] + 1] if returns else body
        return node
