"""The contracts of Algorithm 1. Together they are one induction over the rounds of a run."""

from collections.abc import Iterator

from smt_models.oriented import lemmas
from smt_models.oriented.company import company_does_not_matter
from smt_models.oriented.invariant import ROLES
from smt_models.oriented.steps import Step, due, induction, waiting
from smt_models.query import Contract, Link, Query

_EVERY_GRID = "every size, oriented labeling, placement and crash pattern"
_AXES = "one frame of coordinates stands for its mirror images"
_PAPER = "for the paper variant, both sides are at least 3, and both odd or both even"
_COMPANY = Link("the effect of other parties on a node", company_does_not_matter, complete=False)


def _steps(*roles: str) -> Iterator[Query]:
    return (induction(Step(role)) for role in roles)


def _turning() -> Iterator[Query]:
    yield lemmas.common_sense()
    yield from _steps("start", "crosser", "groper", "strayer", "skirter")
    yield from _steps("new-scout", "scout-looking", "scout-back", "scout-knowing")
    yield from _steps("homer", "homer-two-wide")


def _survey() -> Iterator[Query]:
    yield from _steps("first-side", "second-side", "gathered-first-side", "gathered-second-side")


def _leaving_the_corner(odd: bool) -> Query:
    step = due("cornered")
    step.world.assume(step.world.odd == odd)
    return induction(step)


def _centre() -> Iterator[Query]:
    yield _leaving_the_corner(odd=True)
    yield induction(due("centred"))
    yield from _steps("to-centre", "gathered-crosser", "gathered-skirter")


def _quadrants() -> Iterator[Query]:
    yield lemmas.partition()
    yield lemmas.sides_alternate()
    yield from lemmas.room_for_all()
    yield lemmas.admission("cornered")
    yield lemmas.admission("spiller")
    yield _leaving_the_corner(odd=False)
    yield from _steps("spiller")


def _cells() -> Iterator[Query]:
    yield from lemmas.cells()
    yield lemmas.cells_are_nodes()
    yield induction(due("keeper"))
    yield from _steps("settler")


def _deadlines() -> Iterator[Query]:
    yield lemmas.timetable_is_stated()
    yield from (induction(waiting(role)) for role in ("cornered", "centred", "keeper"))
    yield lemmas.two_wide_total()


def _any_axes() -> Iterator[Query]:
    return (induction(Step(role, any_axes=True)) for role in ROLES if role != "narrow")


CONTRACTS = (
    Contract(
        "turning",
        "The entry port plus two is straight ahead, and plus one is the same turn everywhere. By"
        " these every robot reaches a corner in time and knows its turn there, or finds within 6l"
        " rounds that the grid is two wide.",
        _EVERY_GRID,
        (_PAPER,),
        ("reach-corner",),
        _turning,
        (_COMPANY,),
        argued=(_AXES,),
    ),
    Contract(
        "survey",
        "A robot that walks two sides counts both rightly, and is on a corner in time.",
        "sides from 3, known or not; every oriented labeling and crash pattern",
        (_PAPER,),
        ("reach-corner",),
        _survey,
        (_COMPANY,),
        needs=("turning",),
        argued=(_AXES,),
    ),
    Contract(
        "centre",
        "If both sides are odd, all robots reach the centre in time, leave it in one round by one"
        " port, and reach one corner together in time.",
        "odd sides from 3; every oriented labeling and crash pattern",
        (),
        ("centre", "one-corner"),
        _centre,
        (_COMPANY,),
        needs=("turning", "survey"),
        argued=(_AXES,),
    ),
    Contract(
        "quadrants",
        "If a side is even, the four quadrants partition the grid, no corner keeps more robots"
        " than its quadrant has nodes, and every robot is kept by a corner in time.",
        "sides from 3, not both odd; every oriented labeling and crash pattern",
        (_PAPER,),
        ("quadrants",),
        _quadrants,
        (_COMPANY,),
        needs=("turning", "survey"),
        argued=(_AXES,),
    ),
    Contract(
        "cells",
        "The robots of a corner are given different nodes of its quadrant, or of the whole grid"
        " if it has a centre, and each halts on its own node within the stated bound.",
        "sides from 3; every oriented labeling, placement and crash pattern",
        (_PAPER,),
        ("dispersion",),
        _cells,
        (_COMPANY,),
        needs=("quadrants", "centre"),
        argued=(_AXES,),
    ),
    Contract(
        "oriented-deadlines",
        "Robots wait for exactly the stated end of each stage. Every walk fits its stage, so all"
        " have halted within the stated bound.",
        _EVERY_GRID,
        (_PAPER,),
        ("round-bound",),
        _deadlines,
        (_COMPANY,),
        needs=("turning", "survey", "centre", "quadrants", "cells", "ladder"),
        argued=(_AXES,),
    ),
)

DEEP = (
    Contract(
        "oriented-any-axes",
        "Every step of the induction for Algorithm 1 holds in all eight frames of coordinates.",
        _EVERY_GRID,
        (_PAPER,),
        ("dispersion",),
        _any_axes,
        (_COMPANY,),
        needs=("quadrants", "cells"),
    ),
)
