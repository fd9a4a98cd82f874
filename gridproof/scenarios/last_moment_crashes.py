"""Crashes in `unoriented-two-waves` that fall just as others are to rely on the victims.

Each needs one round of a trial, an epoch or a wave, and one part of a team, so chance misses them.
"""

from collections import defaultdict
from collections.abc import Iterator
from random import Random

from attrs import evolve

from reference.driver import Driver
from reference.engine import Turn
from reference.model import Ids, ids_of
from reference.scenario import Scenario, built_in_algorithm
from reference.two_waves.centre import Marching, Seeker, Stayer
from reference.two_waves.crossing import Prober
from reference.two_waves.roles import Base, Central, Crossing, Resident
from reference.two_waves.timetable import SLOT_ROUNDS

Blow = tuple[int, Ids]
"""A round, and the robots that crash in it."""


def last_moments(calm: Scenario) -> dict[str, list[Blow]]:
    """Those of a run, by kind. A kind is named `WHEN-loses-WHOM`."""
    driver, found = Driver(calm, built_in_algorithm(calm)), defaultdict(list)
    while not driver.finished:
        driver.commit(played := driver.decide(driver.next_round()))
        for turn in played.turns:
            if len(turn.orders) > 1 or len(turn.view.parties) > 1:
                for kind, delay, victims in _blows(turn):
                    found[kind].append((played.number + delay, victims))
    return dict(found)


def with_a_last_moment_crash(rng: Random, calm: Scenario, most: int) -> Scenario:
    """One blow, of at most `most` robots. Unchanged if the run offers none."""
    kinds = {
        kind: fitting
        for kind, blows in last_moments(calm).items()
        if (fitting := [blow for blow in blows if len(blow[1]) <= most])
    }
    if not kinds:
        return calm
    # Few runs have a march or fill a column, so one that does is used for that.
    weights = [8 if kind.startswith(("march", "second-step", "fill")) else 1 for kind in kinds]
    [blows] = rng.choices(list(kinds.values()), weights)
    return struck(calm, rng.choice(blows))


def struck(calm: Scenario, blow: Blow) -> Scenario:
    number, victims = blow
    return evolve(calm, crashes=tuple((int(robot), number) for robot in victims))


def _blows(turn: Turn) -> Iterator[tuple[str, int, Ids]]:
    """Each kind, how many rounds after this one it falls, and the victims."""

    def those(role: type) -> Ids:
        return ids_of(party for party in turn.view.parties if isinstance(party.memory, role))

    next_memory = turn.orders[0].memory
    moves = any(order.port for order in turn.orders)
    if probers := those(Prober):
        if moves and turn.view.round % SLOT_ROUNDS == 0:
            fills = any(isinstance(order.memory, Resident) for order in turn.orders)
            when = "fill" if fills else "trial"
            markers = ids_of(p for p in turn.view.parties if getattr(p.memory, "marks", False))
            yield f"{when}-loses-least", 0, probers[:1]
            yield f"{when}-loses-markers", 0, markers
            yield f"{when}-loses-scouts", 0, probers[len(markers) :]
    elif isinstance(next_memory, Marching):
        for whom, victims in (("seekers", those(Seeker)), ("stayers", those(Stayer))):
            if moves and victims:
                yield f"march-loses-{whom}", 0, victims
                if next_memory.port:
                    yield f"second-step-loses-{whom}", 1, victims
    elif stayers := those(Stayer):
        if _is_a_visit(turn):
            yield "tour-loses-stayers", 0, stayers
    elif moves:
        for when, role in (("muster", Crossing), ("crowd", Central), ("deal", Base)):
            if group := those(role):
                yield f"{when}-loses-least", 0, group[:1]
        knowing = [p for p in turn.view.parties if isinstance(p.memory, Base) and p.memory.column]
        if knowing:
            yield "deal-loses-a-team", 0, knowing[0].ids


def _is_a_visit(turn: Turn) -> bool:
    """Whether seekers see these stayers' label for the first time."""
    before = {p.memory.lead for p in turn.view.parties if isinstance(p.memory, Seeker)}
    return any(isinstance(o.memory, Seeker) and o.memory.lead not in before for o in turn.orders)
