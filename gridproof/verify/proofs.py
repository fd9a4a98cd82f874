"""Evidence from the kernel's proof of a repaired algorithm, one layer of lemmas at a time."""

import traceback
from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from attrs import frozen

from gridproof.verify.basis import Basis, Part
from gridproof.verify.evidence import Evidence
from gridproof.verify.finding import Finding
from gridproof.verify.solving import SAT, SolverOptions, answer_to
from gridproof.workers.pool import Task
from reference.variants import ORIENTED, UNORIENTED, UNORIENTED_FAULTY

if TYPE_CHECKING:
    from smt_models.trusted.kernel import Fact

SLICES = 4
_PROBING = ("port-inference", "probe-heading", "probe-succeeds", "probe-cost")
_CORNERS = ("boundary-walk", "reach-corner", "singletons")
THEOREM = ("legal-moves", "until", "dispersion", "round-bound", "memory-bound")
LAYERS: dict[str, dict[str, tuple[str, ...]]] = {
    ORIENTED: {"whole": (*THEOREM, *_PROBING, "reach-corner", "quadrants", "centre", "one-corner")},
    UNORIENTED: {
        "probes": _PROBING,
        "stage 1": _CORNERS,
        "stage 2": ("one-corner",),
        "whole": (*THEOREM, "boundary-fits"),
    },
    UNORIENTED_FAULTY: {
        "probes": (*_PROBING, "probe-halving"),
        "stage 1": _CORNERS,
        "stage 2": ("one-corner",),
        "whole": (*THEOREM, "boundary-fits", "wave-returns"),
    },
}
"""The statements of `smt_models.trusted.theorems`. A layer solves only what those above it left."""


@frozen
class Layer(Evidence):
    algorithm: str
    layer: str
    method: ClassVar[str] = "z3"

    @property
    def name(self) -> str:
        return f"{self.algorithm}, {self.layer}"

    @property
    def scope(self) -> str:
        labelings = "oriented labeling" if self.algorithm == ORIENTED else "labeling"
        crashes = "no crashes" if self.algorithm == UNORIENTED else "any crashes"
        size = ", size known or not" if self.algorithm == ORIENTED else ""
        return (
            f"{self.algorithm} on every width and height from 2, every {labelings}, up to n robots"
            f" with any IDs and placement, {crashes}{size}"
        )

    @property
    def parts(self) -> list[Part]:
        return [Part(Basis.SOLVER, f"for {self.algorithm}: {', '.join(self.statements)}.")]

    @property
    def statements(self) -> tuple[str, ...]:
        return LAYERS[self.algorithm][self.layer]

    @property
    def formal_statement(self) -> list[str]:
        from smt_models.formal import KEY, formally
        from smt_models.trusted.source import Refused

        try:
            return [*formally(self.algorithm, THEOREM), KEY] if self.layer == "whole" else []
        except Refused as refusal:
            return [f"none, since the translator refuses {refusal}"]

    @property
    def cost(self) -> float:
        return 10 if self.layer in ("probes", "whole") else 4

    @property
    def needs(self) -> list["Layer"]:
        names = list(LAYERS[self.algorithm])
        return [Layer(self.algorithm, name) for name in names[: names.index(self.layer)]]

    def tasks(self, options: SolverOptions) -> list[Task]:
        solving: list[Task] = [partial(self._solve, index, options) for index in range(SLICES)]
        return [*solving, *[self._witness] * (not self.needs)]

    def _witness(self) -> Finding:
        from smt_models.witness import witness

        return Finding(doubt=witness(self.algorithm))

    def _solve(self, index: int, options: SolverOptions) -> Finding:
        from smt_models.failure import explain
        from smt_models.trusted.smtlib import script

        facts = own_obligations(self)
        if isinstance(facts, str):
            return Finding(doubt=facts)
        for fact in facts[index::SLICES]:
            answer = answer_to(fact.name, script(fact.query), options)
            if isinstance(answer, Finding):
                return answer
            if answer == SAT:
                return Finding(doubt=f"a step of the proof fails\n{explain(fact)}")
        return Finding()


def proof_of(algorithm: str, *statements: str) -> Layer:
    """The first layer by which these statements are proved; with none, the whole theorem."""
    layers = LAYERS[algorithm]
    found = {statement: name for name, proved in layers.items() for statement in proved}
    wanted = [found[statement] for statement in statements] or list(layers)
    return Layer(algorithm, max(wanted, key=list(layers).index))


@cache
def own_obligations(layer: Layer) -> Sequence["Fact"] | str:
    """Those that no layer above it has, or why there is no proof to check."""
    from smt_models.trusted.audit import Unproved, obligations
    from smt_models.trusted.source import Refused

    try:
        from smt_models.proofs.theorems import proofs

        facts = proofs(layer.algorithm)
        earlier, own = (
            obligations(
                layer.algorithm, {name: facts[name] for p in parts for name in p.statements}
            )
            for parts in (layer.needs, [layer])
        )
    except Refused as refusal:
        return f"the translator refuses {refusal}"
    except Unproved as reason:
        return str(reason)
    except Exception as error:
        # A proof names roles, fields and questions of the code, so an edit can leave it no footing.
        frames = traceback.extract_tb(error.__traceback__)
        last = [frame for frame in frames if "proofs" in Path(frame.filename).parts][-1:] or frames
        place = f"{'/'.join(Path(last[-1].filename).parts[-2:])}:{last[-1].lineno}"
        return f"the proof no longer fits the code, at {place}: {type(error).__name__}: {error}"
    solved = set(earlier)
    return [fact for fact in own if fact not in solved]
