"""Crashes placed by watching a run, so that each role loses robots at each of its steps."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from random import Random

from attrs import evolve

from gridproof.wording.roles import role_name
from reference.driver import Driver
from reference.engine import Occupancy, Turn, take_turn
from reference.memory import role_of
from reference.model import Ids, Party, RobotId
from reference.parts.team import Anchor, Explorer
from reference.parts.walker import Walker
from reference.scenario import Scenario, built_in_algorithm
from reference.two_waves.crossing import Prober
from reference.two_waves.timetable import SLOT_ROUNDS

Aim = Callable[[int, Occupancy], Iterable[int]]
"""Given a round that is about to begin, picks the robots that crash in it."""


def with_crashes(scenario: Scenario, aim: Aim) -> Scenario:
    driver = Driver(scenario, built_in_algorithm(scenario))
    crashes = dict(scenario.crashes)
    while not driver.finished:
        number = driver.next_round()
        for robot in aim(number, driver.nodes):
            if robot not in crashes:
                crashes[int(robot)] = number
                driver.schedule_crash(robot, number)
        driver.commit(driver.decide(number))
    return evolve(scenario, crashes=tuple(crashes.items()))


def ambushed(
    rng: Random, scenario: Scenario, rounds: range, known: set[Hashable]
) -> tuple[Scenario, set[Hashable]]:
    """The scenario with crashes within `rounds`, and their situations, none of which is `known`."""
    new: set[Hashable] = set()
    chance = rng.choice((0.02, 0.1, 0.4))

    def aim(number: int, nodes: Occupancy) -> Ids:
        if number not in rounds or rng.random() > chance:
            return ()
        fresh = [s for s in _situations(scenario, number, nodes) if s[0] not in known]
        if not (fresh := [s for s in fresh if s[0] not in new]):
            return ()
        # A party that is wiped out can take no further part, so smaller losses come first.
        situation, victims = min(rng.choices(fresh, k=2), key=lambda s: len(s[1]))
        new.add(situation)
        return victims

    return with_crashes(scenario, aim), new


def _situations(
    scenario: Scenario, number: int, nodes: Occupancy
) -> Iterator[tuple[Hashable, Ids]]:
    """Who could crash now: a role at one step, and which robots of its party."""
    probes = {
        party.memory.team.label: party.memory
        for parties in nodes.values()
        for party in parties
        if isinstance(party.memory, Explorer)
    }
    algorithm = built_in_algorithm(scenario)
    for node, parties in nodes.items():
        turn = take_turn(scenario.grid, algorithm, number, node, parties)
        for party in parties:
            step = _step(party, turn, probes)
            ids = party.ids
            losses = {"all": ids, "least": ids[:1], "greatest": ids[-1:], "but one": ids[1:]}
            for loss in list(losses)[: 1 if len(ids) == 1 else 3 if len(ids) == 2 else 4]:
                yield (step, loss), losses[loss]


def _step(party: Party, turn: Turn, probes: Mapping[RobotId, Explorer]) -> Hashable:
    memory, degree = party.memory, turn.view.degree
    if isinstance(memory, Explorer):
        return "explorer", _progress(memory)
    if isinstance(memory, Anchor):
        explorer = probes.get(memory.team.label)
        return "anchor", explorer and _progress(explorer)
    if isinstance(memory, Prober):
        is_over = turn.view.round % SLOT_ROUNDS == 0
        return role_name(memory), role_of(memory.course), memory.met, is_over
    if party.halted and party.ids[0] in probes:
        return "marker", _progress(probes[party.ids[0]])
    if isinstance(memory, Walker):
        return role_of(memory), memory.hop.rounds, degree if memory.hop.done else None
    others = [other.memory for other in turn.view.active if other is not party]
    hops = [other.hop.rounds for other in others if isinstance(other, Walker)]
    # A crash in the very round of a deadline must already count.
    acts = any(order.port or order.halts for order in turn.orders)
    return role_name(memory, party.halted), degree, acts, bool(others), max(hops, default=None)


def _progress(explorer: Explorer) -> Hashable:
    probe = explorer.probe
    place = "over" if probe.is_over else "may close" if probe.ends_a_walk else "on the way"
    return role_of(explorer.team.errand), len(probe.closures), place
