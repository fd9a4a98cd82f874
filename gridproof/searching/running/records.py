"""How near a run came to each bound and deadline, so that the search can push it nearer."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gridproof.searching.generating.behaviour import cell
from gridproof.searching.objective import BITS, Objective
from invariants.monitor import Monitor, Report

GOAL, DEADLINES, RECORDS = "goal", "deadlines", "records"
"""Groups in the corpus. GOAL is the measure to maximize, or the nearness of a wanted deadline."""
MAXIMUM = cell(GOAL)
_PER_MILLE = 1000


class Entry(NamedTuple):
    """What one run offers the corpus for a behaviour or a record."""

    group: str
    price: int
    """Lower is better."""
    first: int
    last: int
    """The rounds in which another crash might lead further."""


def records(
    objective: Objective, monitor: Monitor, report: Report, busy_rounds: Sequence[int]
) -> dict[int, Entry]:
    """`busy_rounds` are those in which a robot moved, in order."""
    scenario = monitor.setting.scenario
    sides, end = scenario.grid.sides, report.rounds or 1
    found = {
        cell(f"bits {sides}"): Entry(RECORDS, -report.memory_bits, 1, end),
        cell(f"rounds {sides}"): Entry(RECORDS, -report.rounds, 1, end),
    }
    if objective.maximize is not None:
        value = report.memory_bits if objective.maximize == BITS else report.rounds
        found[MAXIMUM] = Entry(GOAL, -value, 1, end)
    survivors = len(scenario.robots) - len(scenario.crashes)
    names: dict[tuple[int, ...], list[str]] = {}
    for invariant in monitor.invariants:
        if invariant.rounds is not None:
            names.setdefault(tuple(invariant.rounds), []).append(invariant.name)
    for deadlines, sharing in names.items():
        if nearest := max(_spans(monitor, deadlines, busy_rounds), default=None):
            used, first, last = nearest
            wanted = objective.maximize is None and not set(sharing).isdisjoint(objective.wanted)
            group = GOAL if wanted else DEADLINES
            # Of two runs as near, the one with more survivors can be delayed further.
            price = -used * _PER_MILLE - min(survivors, _PER_MILLE - 1)
            # A start is easier to make slow while no crash has to keep its timing.
            calm = not any(first <= number <= last for _, number in scenario.crashes)
            found[cell(f"deadline {sharing} {calm}")] = Entry(group, price, first, last)
            found[cell(f"deadline {sharing} {sides}")] = Entry(RECORDS, -used, first, last)
    return found


def _spans(
    monitor: Monitor, deadlines: Sequence[int], busy_rounds: Sequence[int]
) -> Iterator[tuple[int, int, int]]:
    """For the time up to each deadline: the share of it used, its first and its last busy round."""
    bounds, previous = monitor.setting.stated, 0
    for deadline in sorted(deadlines):
        first = max(previous + 1, bounds.stage_at(deadline).first if bounds else 1)
        previous = deadline
        count = bisect_right(busy_rounds, deadline)
        if count and (last := busy_rounds[count - 1]) >= first:
            yield _PER_MILLE * (last - first + 1) // (deadline - first + 1), first, last
