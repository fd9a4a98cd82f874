"""The contracts of Stage 3 and the timetables of Algorithms 2 and 3, and that of memory."""

from collections.abc import Iterator
from functools import partial

from smt_models.query import Contract, Link, Query
from smt_models.unoriented import corner, dealing
from smt_models.unoriented.boundary import walk_steps
from smt_models.unoriented.logarithm import LOG_NODES, log_grows
from smt_models.unoriented.memory import fields_fit, memory_bounds
from smt_models.unoriented.timetables import timetables
from smt_models.unoriented.trip import Errand, trip_steps

_GATHERED = "Stage 2 has kept its promise"
_WALKS = ("boundary-walk", "probe", "port-inference", "boundary-fill")


def _company(faulty: bool) -> Link:
    compare = partial(dealing.teams_ignore_each_other, faulty)
    return Link("the effect of other parties on a node", compare, complete=False)


def _boundary_fill() -> Iterator[Query]:
    yield corner.opening()
    yield from walk_steps("measuring", "first-to-fill", "filling")


def _column_count() -> Iterator[Query]:
    yield from corner.counting_decisions()
    yield from trip_steps(Errand.COUNT)
    yield from trip_steps(Errand.FILL)
    yield corner.rest_fits()


def _column_waves() -> Iterator[Query]:
    yield log_grows()
    yield from corner.wave_steps()
    yield from trip_steps(Errand.WAVE)
    yield corner.rest_fits()


CONTRACTS = (
    Contract(
        "boundary-fill",
        "A group that fits on the boundary settles on different nodes of it within 12l rounds. A"
        " larger one learns the number of columns within 3l rounds.",
        "sides from 3, and 2x2; every labeling and crash pattern",
        (_GATHERED,),
        ("dispersion", "boundary-fits"),
        _boundary_fill,
        needs=("boundary-walk", "stage-1"),
    ),
    Contract(
        "column-count",
        "In Algorithm 2 each pair is home within 168l rounds with the number of free nodes in its"
        " column. The teams sent next settle on free nodes within 84l rounds, and leave no more"
        " robots than the boundary holds.",
        "sides from 3; every labeling and set of settled robots; no crashes",
        (_GATHERED,),
        ("dispersion", "boundary-fits", "round-bound"),
        _column_count,
        (
            Link("the dealing of robots to many columns", dealing.pairs_are_dealt, complete=False),
            _company(faulty=False),
        ),
        needs=_WALKS,
    ),
    Contract(
        "column-waves",
        "In Algorithm 3 every team settles only on free nodes, and its survivors are home within"
        " the wave's slot. After at most 2L waves no more robots are left than the boundary holds.",
        "sides from 3; every labeling, number of robots and crash pattern",
        (_GATHERED,),
        ("dispersion", "boundary-fits", "wave-returns"),
        _column_waves,
        (
            Link(
                "the record of closed columns, the dealing to many and the wait for a wave",
                dealing.waves_are_dealt,
                complete=False,
            ),
            _company(faulty=True),
            LOG_NODES,
        ),
        needs=(*_WALKS, "port-inference-crashes"),
    ),
    Contract(
        "timetables",
        "The stages and waves of the repaired Algorithms 2 and 3 end in the stated rounds, and"
        " the last walk ends within the stated bound.",
        "sides from 3, and 2x2",
        (),
        ("round-bound",),
        timetables,
        needs=("column-count", "column-waves", "boundary-fill"),
    ),
    Contract(
        "memory",
        "If no field is wider than listed, every role of the three repaired algorithms fits the"
        " stated bound on memory. Every round number fits the width listed for it.",
        "every size, given the width of each field",
        ("every run ends within its bound on rounds",),
        ("memory-bound",),
        memory_bounds,
        (Link("the width of each field", fields_fit, complete=False),),
    ),
)

DEEP: tuple[Contract, ...] = ()
