"""The interpreter's timetable of Stage 2, computed for symbolic side lengths."""

from collections.abc import Callable, Iterator
from types import SimpleNamespace
from typing import Any, cast

import z3
from attrs import frozen

from reference.grid import Sides
from reference.parts.boundary import HOP_ROUNDS
from reference.unoriented import timetable
from smt_models.gathering.stage import Stage
from smt_models.query import Query
from smt_models.symbolic import all_of, always, number, shadowed, term_of

SHORT, LONG, LOG = z3.Ints("short long log_nodes")
SIZES = (SHORT >= 2, LONG >= SHORT, LOG >= 2)
EPOCH_ROUNDS_PER_SIDE = 18


@frozen(eq=False)
class Rounds:
    """Stands in for the `range` that the timetable's `_every` makes."""

    step: Any
    start: Any
    count: Any

    @property
    def stop(self) -> Any:
        return self.start + self.count * self.step

    def __getitem__(self, index: int) -> Any:
        return (self.stop if index < 0 else self.start) + index * self.step


def of_timetable(stage: Stage, claim: Callable[[Any], z3.BoolRef]) -> z3.BoolRef:
    """The formula that `claim` makes of the timetable, whatever the size."""

    def judged() -> z3.BoolRef:
        square = number(SHORT) == number(LONG)
        sides = SimpleNamespace(long=number(LONG), log_nodes=number(LOG), is_square=square)
        with shadowed([timetable], _every=Rounds):
            times = timetable.timetable(cast(Sides, sides), stage.blank.rules, stage.faulty)
        return claim(times)

    return always(judged, SIZES)


def _fits(times: Any) -> z3.BoolRef:
    """Tours and marches alternate, and each ends before the round in which the next begins."""
    tours, marches = times.tours, times.marches
    two_sides = HOP_ROUNDS * (SHORT + LONG - 2)
    return all_of(
        [
            term_of(tours.count) >= 1,
            term_of(tours.count) == term_of(marches.count),
            term_of(tours.step) == term_of(marches.step),
            term_of(tours.step) == EPOCH_ROUNDS_PER_SIDE * LONG,
            term_of(tours[0]) == term_of(times.corners_end) + 1,
            term_of(tours.stop) == term_of(times.gathering_end) + 1,
            term_of(tours[0]) + 2 * two_sides < term_of(marches[0]),
            term_of(marches[0]) + two_sides < term_of(tours[1]),
        ]
    )


def timetable_queries(stage: Stage) -> Iterator[Query]:
    yield Query("walks-fit-their-slots", SIZES, of_timetable(stage, _fits), (SHORT < LONG,))
    if not stage.faulty:
        once = of_timetable(stage, lambda times: term_of(times.tours.count) == 1)
        yield Query("one-epoch", SIZES, once)
