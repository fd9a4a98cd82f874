"""Repaired Stage 1 ends in time: the walks' contracts against the timetable that runs."""

from collections.abc import Iterator

import z3

from reference.model import Party, RobotId
from reference.unoriented.corners import Waiting
from reference.variants import REPAIRED, UNORIENTED, UNORIENTED_FAULTY
from smt_models.probing.boundary import side_rounds
from smt_models.probing.crossing import latest_round
from smt_models.probing.crowd import crowd
from smt_models.probing.links import COMPANY, LOGARITHM
from smt_models.probing.stages import Stages, all_stages, stated_end
from smt_models.query import Contract, Query
from smt_models.symbolic import all_of, always, number, term_of


def _queries_of(name: str) -> Iterator[Query]:
    short, long, log = z3.Ints("short long log_nodes")
    hops, failures, now = z3.Ints("hops failures now")
    grid = (z3.Or(short >= 3, long == 2), short >= 2, short <= long, log >= 2)
    variants = all_stages((name,), (REPAIRED,))
    ends = [term_of(stages.code.times.corners_end) for stages in variants]

    def by_the_deadline(last: z3.ArithRef) -> z3.BoolRef:
        return all_of(last <= end for end in ends)

    def as_stated() -> z3.BoolRef:
        stated = [stated_end(stages.scenario, "corners") for stages in variants]
        return all_of(end == bound for end, bound in zip(ends, stated, strict=True))

    retries = log if name == UNORIENTED_FAULTY else 0
    crossing = (hops >= 1, hops <= long - 2, failures >= 0, failures <= retries)
    arrival, longest = latest_round(hops, failures), (long == 40, hops == 38)
    from_a_side = by_the_deadline(1 + side_rounds(long))
    yield Query(f"{name}-from-the-boundary", grid, from_a_side)
    from_inside = by_the_deadline(arrival + side_rounds(long))
    yield Query(f"{name}-from-the-interior", (*grid, *crossing), from_inside, longest)
    if name == UNORIENTED_FAULTY:
        yield Query(
            f"{name}-retracing", (*grid, *crossing), by_the_deadline(arrival + hops), longest
        )
    yield Query(f"{name}-deadline-as-stated", grid, always(as_stated, grid))

    def waits(stages: Stages) -> bool:
        party = Party((RobotId(1),), Waiting(), number(z3.Int("entry")))
        (order,) = stages.step(now, z3.IntVal(2), party)
        return (order.ids, order.memory, order.port, order.halts) == (
            party.ids,
            Waiting(),
            None,
            False,
        )

    def halts_alone(stages: Stages) -> bool:
        (order,) = stages.step(z3.IntVal(1), z3.IntVal(4), Party(crowd(z3.IntVal(1))))
        return order.halts

    def rests() -> z3.BoolRef:
        return all_of(waits(stages) and halts_alone(stages) for stages in variants)

    early = (*grid, by_the_deadline(now))
    yield Query(f"{name}-the-others-stay", early, always(rests, early))


def _queries() -> Iterator[Query]:
    yield from _queries_of(UNORIENTED)
    yield from _queries_of(UNORIENTED_FAULTY)


STAGE_1 = Contract(
    "stage-1",
    "When repaired Stage 1 ends, every robot waits on a corner or has halted alone on the interior"
    " node where it began. That is after 84l rounds in Algorithm 2, without crashes, and after"
    " 84l + 80L rounds in Algorithm 3, with any crashes.",
    "2x2 and every grid from 3x3, all labelings and placements",
    (),
    ("reach-corner", "singletons"),
    _queries,
    (COMPANY, LOGARITHM),
    needs=("boundary-walk", "straight-walk", "retrace", "port-inference-crashes"),
    argued=("no robot joins a team",),
)
