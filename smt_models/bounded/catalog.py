"""The bounded checks of port inference and of gathering."""

from attrs import evolve

from invariants import stages
from invariants.bounds import bounds_of
from invariants.invariant import Invariant, name_robots
from invariants.probing import PORT_INFERENCE
from reference.grid import CORNER, standard_grid
from reference.parts.team import Inference
from reference.scenario import Scenario
from reference.variants import PAPER, UNORIENTED, UNORIENTED_FAULTY
from smt_models.bounded.check import Check
from smt_models.bounded.unrolling import Scope
from smt_models.trusted.run import acts, degree_at, note, p, q, r, t, together, x
from smt_models.trusted.terms import every, implies
from smt_models.trusted.theorems import is_active, statements
from smt_models.trusted.values import is_a

_FIRST_PORTS = ("E", "N", "S", "WE", "WN", "WS")
"""A probe that came from the west leaves by port 1, or else by port 2. These are all the ways."""


def checks(variant: str, deep: bool = False) -> list[Check]:
    """With `deep`, the larger ones too. `paper` fails those of gathering."""
    table = [
        _along_rail(UNORIENTED, variant, length=3, robots=4, rounds=20),
        _along_rail(UNORIENTED_FAULTY, variant, length=3, robots=3, rounds=14),
        _straight_on(UNORIENTED, variant),
        _gathering(UNORIENTED, variant, side=2, robots=3),
        _gathering(UNORIENTED_FAULTY, variant, side=2, robots=3, victims=(1,)),
    ]
    larger = [
        evolve(_along_rail(UNORIENTED_FAULTY, variant, 4, robots=3, rounds=26), samples=30_000),
        _straight_on(UNORIENTED_FAULTY, variant),
        evolve(_gathering(UNORIENTED, variant, side=3, robots=3), split=3),
        evolve(_gathering(UNORIENTED_FAULTY, variant, 2, 3, victims=(1, 2, 3)), split=3),
    ]
    return table + [evolve(check, deep=True) for check in larger if deep]


def _along_rail(algorithm: str, variant: str, length: int, robots: int, rounds: int) -> Check:
    scope = Scope(algorithm, variant, 2, length, robots, ((0, 0),), rounds)
    return _port_inference([scope], "every labeling")


def _straight_on(algorithm: str, variant: str) -> Check:
    """The smallest grid on which Stage 1 probes."""
    whole = Scope(algorithm, variant, 4, 3, 2, ((1, 1),), 30)
    parts = [evolve(whole, fixed=(((1, 1), "E"), ((2, 1), first))) for first in _FIRST_PORTS]
    return _port_inference(parts, "every labeling in which port 1 of [1, 1] leads to [2, 1]")


def _port_inference(parts: list[Scope], labelings: str) -> Check:
    one = parts[0]
    faulty, rounds = one.algorithm == UNORIENTED_FAULTY, range(one.rounds)
    if faulty:
        anytime = range(1, one.rounds + 1)
        parts = [evolve(part, crash_rounds=anytime, victims=tuple(one.ids)) for part in parts]
    crashes = "each robot may crash in any of them" if faulty else "none crashes"
    return Check(
        f"port-inference-{one.width}x{one.height}{'-crashes' * faulty}",
        f"{one.algorithm} ({one.variant}) on {one.width}x{one.height}, {labelings};"
        f" {one.robots} robots that start on {list(one.starts[0])};"
        f" rounds 1 to {one.rounds}, and {crashes}",
        tuple(parts),
        PORT_INFERENCE,
        statements(one.algorithm)["port-inference"],
        rounds,
        every(acts(r, t), is_a(note(r, t), Inference)),
    )


def _gathering(
    algorithm: str, variant: str, side: int, robots: int, victims: tuple[int, ...] = ()
) -> Check:
    grid, who = standard_grid(side, side), name_robots(victims) if victims else "none"
    stage = bounds_of(Scenario(algorithm, grid, (), variant=variant)).stages[1]
    name, end, window = "one-corner", stage.last, range(stage.first, stage.last + 1)
    crashes = f"{who} may crash in any round of Stage 2" if victims else "none crashes"
    if algorithm == UNORIENTED_FAULTY and variant != PAPER:
        # One epoch without a crash must do what Stage 2 promises, whatever went before.
        epoch = 18 * side
        name, end, window = "quiet-epoch", stage.first + 2 * epoch - 1, window[:epoch]
        crashes = f"{who} may crash in any round of the first epoch, and none in the second"
    # Robots see no coordinates, so the other corners for robot 1 give mirror images.
    corners = tuple(node for node in grid.nodes() if grid.degree(node) == CORNER)
    scope = Scope(algorithm, variant, side, side, robots, corners, end, fewer=not victims)
    crowd = every(is_active(r, t), is_active(q, t), r != q, together(r, q, t))
    meets = every(is_active(r, t) if variant == PAPER else crowd, is_active(p, t))
    judge = stages.on_one_corner if variant == PAPER else stages.on_one_corner_or_all_alone
    promise = "all robots are on one corner" + ", or each alone on its own" * (variant != PAPER)
    return Check(
        f"gathering-{side}x{side}" + f"-crashes-of-{len(victims)}" * bool(victims),
        f"{algorithm} ({variant}) on {side}x{side}, every labeling;"
        f" {'up to ' * scope.fewer}{robots} robots, of which robot 1 starts on [0, 0]"
        f" and the others on any corners; {crashes}; after round {end}, {promise}",
        (evolve(scope, crash_rounds=window, victims=victims) if victims else scope,),
        Invariant(name, "Lemmas 3, 8 and 9", promise, on_state=judge, rounds=(end,)),
        every(implies(is_active(r, t), degree_at(r, t) == 2), implies(meets, together(p, r, t))),
        [end],
        every(crowd, is_active(p, t), x(p, 0) != x(r, 0)),
    )
