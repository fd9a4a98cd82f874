"""The timetables that the repaired Algorithms 2 and 3 work out, beside their stated bounds."""

from collections.abc import Iterator
from functools import partial

import z3

from reference.unoriented.timetable import wave_count
from smt_models.query import Query
from smt_models.stated import LOG, setting, sides_with, stated_bounds
from smt_models.symbolic import all_of, always, number, term_of
from smt_models.unoriented.boundary import BOUNDARY_ROUNDS, MEASURING_ROUNDS
from smt_models.unoriented.stage import name_of, stages_on
from smt_models.unoriented.trip import COUNTING_ROUNDS, FILLING_ROUNDS

SHORT, LONG = z3.Ints("short long")


def _within_bounds(faulty: bool) -> z3.BoolRef:
    sides = sides_with(SHORT, LONG)
    times, bounds = stages_on(sides, faulty).times, stated_bounds(setting(name_of(faulty), sides))
    gathered = term_of(times.gathering_end)
    based = gathered + 1 + z3.If(SHORT == LONG, 0, MEASURING_ROUNDS * LONG)
    claims = [
        term_of(times.corners_end) == term_of(bounds.end_of("corners")),
        gathered == term_of(bounds.end_of("gathering")),
    ]
    if faulty:
        waves, ends = times.waves, bounds.wave_ends
        claims += [
            term_of(waves[0]) == based,
            term_of(waves[-1]) == based + term_of(wave_count(number(LOG)) * waves.step),
            term_of(waves[1]) - 1 == term_of(ends[0]),
            term_of(waves[-1]) - 1 == term_of(ends[-1]),
            term_of(waves.step) == term_of(ends.step),
        ]
        over = term_of(waves[-1]) + BOUNDARY_ROUNDS * LONG
    else:
        over = based + (COUNTING_ROUNDS + max(FILLING_ROUNDS, BOUNDARY_ROUNDS)) * LONG
    return all_of([*claims, over - 1 <= term_of(bounds.rounds)])


def timetables() -> Iterator[Query]:
    sizes = (SHORT <= LONG, z3.Or(SHORT >= 3, z3.And(SHORT == 2, LONG == 2)), LOG >= 2)
    for faulty in (False, True):
        yield Query(name_of(faulty), sizes, always(partial(_within_bounds, faulty), sizes))
