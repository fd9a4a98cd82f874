"""Facts prove the statements of `theorems` if a solver answers `unsat` to every obligation."""

import ast
import hashlib
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path

from reference.variants import REPAIRED
from smt_models.trusted.counting import LAWS_OF_BITS
from smt_models.trusted.kernel import Fact, behind
from smt_models.trusted.run import axioms
from smt_models.trusted.theorems import statements

DEFINITION = {
    "reference.model": "42b2f3b6921fe74b",
    "reference.rule": "619aa0f9c2e45e79",
    "reference.obeying": "a5a5025b17ee85e8",
    "reference.engine": "4c05ab38d6d7692b",
    "reference.driver": "a89ccf3f855316cd",
    "invariants.quick_driver": "c35f32d1173079c6",
    "reference.grid": "68a64a2327304f90",
    "reference.memory": "b228d275ef3cf937",
    "reference.scenario": "50b37112967cfca2",
}
"""The modules that say what a run is, or play one. They are not translated: `run`, `primitives`
and `bits` restate them. Each has the digest that it had when the two were last read together."""


class Unproved(Exception):
    pass


def obligations(algorithm: str, proofs: Mapping[str, Fact]) -> list[Fact]:
    """The facts whose queries must have no model, each after those that it uses."""
    for name, known in DEFINITION.items():
        if (found := digest(name)) != known:
            raise Unproved(
                f"{name.replace('.', '/')}.py, which defines a run, has changed. Read"
                f" smt_models/trusted beside it, and if they still agree, give it the digest"
                f" {found} in audit.py"
            )
    for name, stated in statements(algorithm).items():
        if name not in proofs or proofs[name].statement.body is not stated:
            raise Unproved(f"nothing proves the statement {name}")
    facts, allowed = behind(*proofs.values()), {*axioms(algorithm, REPAIRED), *LAWS_OF_BITS}
    for fact in facts:
        if fact.assumed and fact not in allowed:
            raise Unproved(f'the proof assumes "{fact.name}", which is no axiom of a run')
    return [fact for fact in facts if fact.query]


def digest(module: str) -> str:
    """Of the code alone, so that comments and layout are free to change."""
    tree = ast.parse(Path(str(import_module(module).__file__)).read_bytes())
    return hashlib.sha256(repr(_code(tree)).encode()).hexdigest()[:16]


def _code(node: object) -> object:
    if isinstance(node, list):
        prose = [n for n in node if isinstance(n, ast.Expr) and isinstance(n.value, ast.Constant)]
        return [_code(part) for part in node if part not in prose]
    if isinstance(node, ast.AST):
        fields = [
            (name, _code(part)) for name, part in ast.iter_fields(node) if part not in (None, [])
        ]
        return type(node).__name__, fields
    return node
