"""What crashes can do to one probe of Algorithm 3, for a team of any size."""

from collections.abc import Callable, Iterator
from functools import partial

import z3

from reference.model import Order, Party, RobotId
from reference.parts.team import Explorer
from reference.unoriented.column import Base, InColumn, Mission
from reference.unoriented.corners import Retracer
from reference.variants import UNORIENTED_FAULTY
from smt_models.probing.arrival import Arrival, any_crossing
from smt_models.probing.crowd import as_crowd
from smt_models.probing.links import CROWDS, GRID
from smt_models.probing.stages import Stages, all_stages, split_in
from smt_models.query import Contract, Query
from smt_models.symbolic import all_of, always, decide, number, require


def _larger_half(size: z3.ArithRef) -> z3.ArithRef:
    return (size + 1) / 2


def _in_a_column() -> InColumn:
    port, columns, column, homeward = map(number, z3.Ints("base_port columns column homeward"))
    mission = Mission(Base(port, columns), column, fills=True)
    return InColumn(mission, homeward, number(z3.Int("returning")))


def _in_both_stages(
    claim: Callable[[Stages, object, list[Party]], z3.BoolRef], known: list[z3.BoolRef]
) -> z3.BoolRef:
    """A team probes as it crosses in Stage 1, and as it fills a column in Stage 3."""
    variants = all_stages((UNORIENTED_FAULTY,))

    def holds(errand: Callable[[], object]) -> z3.BoolRef:
        purpose = errand()
        resident = [Party((RobotId(0),), halted=True)] if decide(z3.Bool("resident")) else []
        return all_of(claim(stages, purpose, resident) for stages in variants)

    return all_of(always(partial(holds, errand), known) for errand in (any_crossing, _in_a_column))


def _halves(team: Arrival, orders: list[Order]) -> z3.BoolRef:
    if (split := split_in(orders)) is None:
        return z3.BoolVal(False)
    even = [half.size <= _larger_half(team.size) for half in (split.anchors, split.explorers)]
    return all_of([split.begins(team.size, team.back, team.now), *even])


def _splits() -> Query:
    team = Arrival()
    team.lattice.assume(team.lattice.interior(team.here), team.size >= 2)

    def splits(stages: Stages, errand: object, company: list[Party]) -> z3.BoolRef:
        return _halves(team, team.after_hop(stages, errand, *company))

    goal = _in_both_stages(splits, [*team.known, team.degree == 4, team.size >= 2])
    decode = partial(team.scenario, algorithm=UNORIENTED_FAULTY, size=team.size)
    return Query("splits-in-halves", tuple(team.lattice.facts), goal, decode=decode)


def _right_or_knows() -> Query:
    """`size` counts the survivors. Which robots crash, and when, is left open."""
    team = Arrival()
    before, anchors, explorers = z3.Ints("team anchors explorers")
    anchors_left, explorers_left = z3.Ints("anchors_left explorers_left")
    intact = z3.And(anchors_left >= 1, explorers_left >= 1)
    team.lattice.assume(before == anchors + explorers, team.size == anchors_left + explorers_left)
    for half, left in ((anchors, anchors_left), (explorers, explorers_left)):
        team.lattice.assume(half >= 1, half <= _larger_half(before), left >= 0, left <= half)
    team.lattice.assume(team.probed(intact))
    costly = z3.And(team.size <= _larger_half(before), before - team.size >= before / 2)

    def concludes(stages: Stages, errand: object, company: list[Party]) -> z3.BoolRef:
        orders = team.after_probe(stages, errand, anchors_left >= 1, *company)
        if not any(order.note for order in orders) and decide(team.found < 2):
            return all_of([z3.Not(intact), costly, _gives_up_or_retries(team, orders)])
        # In a column the least robot may settle, and it may be the only one.
        settled = sum(as_crowd(order.ids).size for order in orders if order.halts)
        moving = [order for order in orders if not order.halts]
        counted = team.size == settled + sum(as_crowd(order.ids).size for order in moving)
        return all_of([counted, settled <= 1, *map(team.goes_straight, moving)])

    goal = _in_both_stages(concludes, [*team.known, team.degree == 4])
    attained = (before == 7, team.size == 4, team.found < 2)
    decode = partial(team.scenario, algorithm=UNORIENTED_FAULTY, size=before)
    return Query("right-or-knows", tuple(team.lattice.facts), goal, attained, decode)


def _gives_up_or_retries(team: Arrival, orders: list[Order]) -> z3.BoolRef:
    """Two survivors or more split again. One halts, retraces, or probes with a resident."""
    if decide(team.size >= 2):
        return _halves(team, orders)
    (order,) = orders
    require(order.halts or isinstance(order.memory, Explorer | Retracer))
    return z3.BoolVal(True)


def _few_failures() -> Query:
    """By induction, a team of at most 2^j robots fails at most j times."""
    power = z3.Function("two_to_the", z3.IntSort(), z3.IntSort())
    spare, size, survivors = z3.Ints("spare size survivors")
    doubling = (power(0) == 1, z3.Implies(spare >= 1, power(spare) == 2 * power(spare - 1)))
    fails = (spare >= 0, size >= 2, size <= power(spare), survivors <= _larger_half(size))
    return Query(
        "few-failures", doubling + fails, z3.And(spare >= 1, survivors <= power(spare - 1))
    )


def _queries() -> Iterator[Query]:
    yield _splits()
    yield _right_or_knows()
    yield _few_failures()


PORT_INFERENCE_CRASHES = Contract(
    "port-inference-crashes",
    "In Algorithm 3 a team of t >= 2 takes the port straight ahead, or knows that its probe has"
    " failed. It fails only if a whole half has crashed: at least floor(t/2) robots are lost, at"
    " most ceil(t/2) are left, and so it fails at most ceil(log2 t) times.",
    "every grid from 3x3, team size and crash pattern, both variants",
    (),
    ("port-inference", "probe-succeeds", "probe-halving"),
    _queries,
    (GRID, CROWDS),
    needs=("probe",),
    argued=("no robot joins a team",),
)
