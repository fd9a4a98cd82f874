"""The widest value of each field of each role, and the bounds on memory that follow from them."""

from collections.abc import Iterator
from functools import partial
from random import Random
from typing import Any, NamedTuple

import z3

from invariants.bounds import bounds_of
from reference.grid import standard_grid
from reference.memory import TAG_BITS, MemoryMeter, field_names
from reference.scenario import Scenario
from reference.variants import ALGORITHMS, ORIENTED, UNORIENTED, UNORIENTED_FAULTY
from smt_models.products import monotone, products_are_monotone
from smt_models.query import Query
from smt_models.stated import LOG, setting, sides_with, stated_bounds
from smt_models.symbolic import all_of, always, decide, term_of
from smt_models.turns import turns_of

Widths = dict[str, dict[str, Any]]
"""For each class: the bits that some of its fields take together, or the classes they may hold."""

_PORT, _TURN, _FLAG = 3, 2, 1


class Clock(NamedTuple):
    """Round numbers are less than 2^`extra` times (2^L)^`power`."""

    power: int
    extra: int


def _clock(name: str, two_wide: bool) -> Clock:
    if two_wide or name == ORIENTED:
        return Clock(1, 6)
    return Clock(1, 7) if name == UNORIENTED else Clock(2, 10)


def widths(name: str, two_wide: bool, log: Any, long: Any) -> Widths:
    """The entry for `Robot` lists the roles. A field that is None takes one bit, as a flag does."""
    clock = _clock(name, two_wide)
    found: Widths = {
        "Explorer": {"team": ["Team"], "probe": ["Probe"]},
        "Probe": {"path": 1 + 3 * (_PORT + 1), "outward": _FLAG, "closures": 1 + 2 * (_PORT + 1)},
        "Team": {"label": log + 1, "back": _PORT, "started": clock.power * log + clock.extra},
        "Rambler": {},
    }
    if name == ORIENTED or two_wide:
        found["Team"]["errand"] = ["Rambler"]
        roles = _oriented(log) if name == ORIENTED else {}
        parts = {
            "Bearings": {"forward": _PORT, "ahead behind": log + 2},
            "Sides": {"short long": log + 2},
        }
        return found | parts | roles | {"Robot": {"memory": [*roles, "Explorer", "Rambler"]}}
    found["Team"]["errand"] = ["Crossing", "InColumn"]
    return found | _three_stages(log, long, faulty=name == UNORIENTED_FAULTY)


def _oriented(log: Any) -> Widths:
    """Two numbers up to the two sides have at most L + 2 bits together, as their product is n."""
    return {
        "Crosser": {"gathered": _FLAG},
        "Groper": {"turn": _TURN},
        "Strayer": {"turn": _TURN},
        "Skirter": {"turn": _TURN, "gathered": _FLAG},
        "Scout": {"home": _PORT, "looks": 2, "inward": 2, "away": _FLAG},
        "Homer": {"forward": _PORT},
        "Narrow": {},
        "Surveyor": {"first counted": log + 2, "gathered": _FLAG},
        "Cornered": {"bearings": ["Bearings"]},
        "Keeper": {"bearings": ["Bearings"]},
        "Spiller": {"turn": _TURN, "walking other": log + 2},
        "Settler": {"turn": _TURN, "along inward": log + 2, "centre_of": ["Sides"]},
        "Centred": {"sides": ["Sides"]},
    }


def _three_stages(log: Any, long: Any, faulty: bool) -> Widths:
    """Only Algorithm 3 records a trail and closed columns. Only Algorithm 2 counts free nodes."""
    recorded, counted = (long, 1) if faulty else (0, log)
    trail = {"trail": 1 + recorded * (_PORT + 1)}
    on_the_way = {"mission": ["Mission"], "hops_left": log}
    errands: Widths = {
        "ToCorner": {},
        "Seeking": {"lead": ["Lead"], "sides": 3},
        "Marching": {"sides_left": 2},
        "Measuring": {"columns": log},
        "Outbound": on_the_way,
        "Homebound": on_the_way,
        "Filling": {},
    }
    roles: Widths = {
        "Crossing": trail,
        "Retracer": trail,
        "Anchor": {"team": ["Team"]},
        "Walker": {"errand": [*errands, "InColumn"], "hop": ["Hop"]},
        "Waiting": {},
        "Stayer": {"lead": ["Lead"], "agreed": _FLAG},
        "Base": {"port": _PORT, "columns": log, "closed": 1 + recorded},
        "Host": {"base": ["Base"]},
        "InColumn": {"mission": ["Mission"], "homeward": _PORT, "returning": _FLAG},
        "Reporter": {"mission": ["Mission"]},
    }
    return {
        "Robot": {"memory": [*roles, "Explorer"]},
        "Hop": {"rounds": 2, "fallback": _PORT, "inward": _FLAG},
        "Lead": {"robot": log + 1, "corner": 2},
        "Mission": {"base": ["Base"], "column": log, "fills": _FLAG, "vacancies": counted},
        **errands,
        **roles,
    }


def _totals(table: Widths, width: Any) -> list[Any]:
    """The bits of the widest value of each shape."""
    if not isinstance(width, list):
        return [width]
    found = []
    for kind in width:
        sums = [TAG_BITS]
        for field in table[kind].values():
            sums = [so_far + bits for so_far in sums for bits in _totals(table, field)]
        found += sums
    return found


SHORT, LONG, POWER = z3.Ints("short long two_to_the_log")


def _within_bound(name: str) -> z3.BoolRef:
    bounds = stated_bounds(
        setting(name, sides_with(SHORT, LONG), knows_size=decide(z3.Bool("knows")))
    )
    two_wide = bounds.end_of("perimeter") is not None
    table, clock = widths(name, two_wide, LOG, LONG), _clock(name, two_wide)
    most = term_of(bounds.memory_bits)
    fits = [LOG + 1 + bits <= most for bits in _totals(table, table["Robot"]["memory"])]
    rounds = POWER * 2**clock.extra * (POWER if clock.power == 2 else 1)
    # On 2x2 nobody probes, and only a probe remembers a round.
    return all_of([*fits, z3.Or(LONG == 2, term_of(bounds.rounds) < rounds)])


def memory_bounds() -> Iterator[Query]:
    """All that is needed of 2^L is that it is at least n, and more than L."""
    sizes = (SHORT >= 2, SHORT <= LONG, LOG >= 2, LOG < POWER)
    nodes = (2 * LONG <= POWER, z3.Implies(SHORT >= 3, 3 * LONG <= POWER))
    hints = (
        monotone(LOG, LONG, POWER),
        monotone(LOG, LOG, POWER),
        monotone(POWER, LOG, POWER),
        monotone(POWER, z3.IntVal(1), POWER),
    )
    yield products_are_monotone()
    for name in ALGORITHMS:
        goal = always(partial(_within_bound, name), (*sizes, *nodes))
        yield Query(name, (*sizes, *nodes, *(hints if name == UNORIENTED_FAULTY else ())), goal)


def _misfit(table: Widths, meter: MemoryMeter, value: object, kinds: list[str]) -> str | None:
    if value is None:
        return None
    kind = type(value).__name__
    if kind not in kinds:
        return f"{kind} is not among {', '.join(kinds)}"
    if sorted(" ".join(table[kind]).split()) != sorted(field_names(value.__class__) or ()):
        return f"{kind} has other fields than those listed"
    for names, width in table[kind].items():
        fields = [getattr(value, name) for name in names.split()]
        if isinstance(width, list):
            if (misfit := _misfit(table, meter, fields[0], width)) is not None:
                return misfit
        elif sum(map(meter.bits, fields)) > width:
            return f"{names} of {value} take more than {width} bits"
    own = TAG_BITS + sum(meter.bits(getattr(value, n)) for n in " ".join(table[kind]).split())
    return None if meter.bits(value) == own else f"{value} is not measured field by field"


def misfit_in(scenario: Scenario) -> str | None:
    """The first memory of a run that is wider than listed, in words."""
    sides, meter = scenario.grid.sides, MemoryMeter(len(scenario.robots))
    two_wide = bounds_of(scenario).end_of("perimeter") is not None
    table = widths(scenario.algorithm, two_wide, sides.log_nodes, sides.long)
    for memory in {order.memory for turn in turns_of(scenario) for order in turn.orders}:
        if (misfit := _misfit(table, meter, memory, table["Robot"]["memory"])) is not None:
            return misfit
    return None


def fields_fit() -> str | None:
    rng = Random(0)
    for name in ALGORITHMS:
        for width, height in ((2, 8), (4, 4), (5, 3)):
            grid = standard_grid(width, height)
            starts = rng.choices([(1, 1), (1, 1), (0, 1), (width - 1, 0)], k=width * height)
            if misfit := misfit_in(Scenario(name, grid, tuple(enumerate(starts, start=1)))):
                return f"{name} on {width}x{height}: {misfit}"
    return None
