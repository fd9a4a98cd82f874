"""Tests of what the proofs of Stage 3 take for one column or one team, on many of them."""

from collections.abc import Iterable, Iterator
from itertools import islice, product
from random import Random

from attrs import evolve

from reference.grid import CORNER, Sides, standard_grid
from reference.model import FOREVER, Ids, Order, Party, RobotId, View, ids_of, stay
from reference.parts.walker import Walker
from reference.scenario import Scenario, built_in_algorithm
from reference.unoriented.algorithm import ThreeStages
from reference.unoriented.column import Base, InColumn, Mission, Reporter, send
from reference.unoriented.dispersal import Host, fill_boundary, team_size
from reference.variants import REPAIRS_OF, Rules
from smt_models.turns import by_robot, turns_of
from smt_models.unoriented.stage import name_of

_DEPTH = 9
"""The height of the grids on whose corner the robots are dealt out."""


def _corner(columns: int, faulty: bool) -> tuple[ThreeStages, Sides]:
    sides = Sides(*sorted((columns + 2, _DEPTH)))
    return ThreeStages(sides, Rules(REPAIRS_OF[name_of(faulty)]), faulty), sides


def _parties(rng: Random, robots: int, memories: list[object]) -> tuple[Party, ...]:
    """Robots shared among the memories at random, with one at least for each."""
    ids = [RobotId(robot) for robot in rng.sample(range(1, 3 * robots), robots)]
    groups = [sorted(ids[first :: len(memories)]) for first in range(len(memories))]
    parties = [Party(tuple(group), held, 1) for group, held in zip(groups, memories, strict=True)]
    return tuple(sorted(parties, key=lambda party: party.ids))


def _dealt(ids: Ids, shares: Iterable[tuple[Mission, int]]) -> tuple[list[Order], Ids]:
    queue = iter(ids)
    return [send(tuple(islice(queue, size)), mission) for mission, size in shares], tuple(queue)


def _agree(stages: ThreeStages, view: View, expected: list[Order]) -> bool:
    """A corner may ask to be woken earlier than it need be, but not later."""
    given, due = by_robot(stages.step(view)), by_robot(expected)
    return given.keys() == due.keys() and all(
        order.until <= due[robot].until and evolve(order, until=due[robot].until) == due[robot]
        for robot, order in given.items()
    )


def _histories(rng: Random) -> Iterator[tuple[str, ...]]:
    """For each column: open, closed in an earlier wave, or just reported."""
    for columns in range(1, 5):
        yield from product("ocr", repeat=columns)
    for _ in range(60):
        yield tuple(rng.choices("ocr", k=rng.randint(5, 70)))


def waves_are_dealt() -> str | None:
    rng = Random(0)
    for history in _histories(rng):
        stages, sides = _corner(len(history), faulty=True)
        waves = stages.times.waves
        numbers = {mark: [c for c, its in enumerate(history, 1) if its == mark] for mark in "ocr"}
        base = Base(rng.randint(1, 2), len(history), sum(2 ** (c - 1) for c in numbers["c"]))
        pooled = evolve(base, closed=base.closed + sum(2 ** (c - 1) for c in numbers["r"]))
        memories: list[object] = [Reporter(Mission(base, c, fills=True)) for c in numbers["r"]]
        memories += [base] if not memories or rng.random() < 0.5 else []
        parties = _parties(rng, rng.randint(sides.perimeter + 1, sides.nodes), memories)
        ids, wave = ids_of(parties), rng.choice(waves[:-1])

        expected = fill_boundary(ids)
        if numbers["o"]:
            size = team_size(len(ids), len(numbers["o"]))
            teams, rest = _dealt(ids, [(Mission(pooled, c, True), size) for c in numbers["o"]])
            expected = [*teams, stay(rest, pooled)]
        if not _agree(stages, View(wave, CORNER, parties), expected):
            return f"in a wave of {len(ids)} robots, with the columns {numbers['o']} open"
        for due in (wave, waves[-1]):
            early = rng.randint(max(stages.times.gathering_end, due - waves.step) + 1, due)
            waiting = [stay(party.ids, party.memory, until=due) for party in parties]
            if early < due and not _agree(stages, View(early, CORNER, parties), waiting):
                return f"in round {early}, before the wave of round {due}"
    return None


def pairs_are_dealt() -> str | None:
    rng = Random(0)
    for count in [*range(1, 13), *range(1, 71, 3)]:
        stages, sides = _corner(count, faulty=False)
        base, columns = Base(rng.randint(1, 2), count), range(1, count + 1)
        robots, now = rng.randint(sides.perimeter + 1, sides.nodes), stages.times.gathering_end + 1
        free = {column: rng.randint(0, _DEPTH - 2) for column in columns}
        reports: list[object] = [Reporter(Mission(base, c, False, free[c])) for c in columns]

        parties = _parties(rng, robots, [base])
        pairs, rest = _dealt(ids_of(parties), [(Mission(base, c, False), 2) for c in columns])
        if not _agree(stages, View(now, CORNER, parties), [*pairs, stay(rest, Host(base))]):
            return f"as {robots} robots send pairs to {count} columns"
        parties = _parties(rng, robots, [Host(base), *rng.sample(reports, rng.randrange(count))])
        waiting = [stay(party.ids, party.memory, until=FOREVER) for party in parties]
        if not _agree(stages, View(now, CORNER, parties), waiting):
            return f"while some of {count} pairs are still away"
        parties = _parties(rng, robots, [Host(base), *reports])
        teams, rest = _dealt(ids_of(parties), [(Mission(base, c, True), free[c]) for c in columns])
        if not _agree(stages, View(now, CORNER, parties), teams + fill_boundary(rest)):
            return f"as {robots} robots fill columns with {list(free.values())} free nodes"
    return None


def teams_ignore_each_other(faulty: bool) -> str | None:
    for width, height in ((5, 4), (4, 6)):
        robots = tuple((robot, (0, 0)) for robot in range(1, width * height))
        scenario = Scenario(name_of(faulty), standard_grid(width, height), (*robots, (99, (2, 1))))
        stages = built_in_algorithm(scenario)
        assert isinstance(stages, ThreeStages)
        for turn in turns_of(scenario):
            view, given = turn.view, by_robot(turn.orders)
            residents = [party for party in view.parties if party.halted]
            for party in view.active if view.round > stages.times.gathering_end else ():
                if isinstance(party.memory, Walker | InColumn):
                    alone = by_robot(stages.step(evolve(view, parties=(*residents, party))))
                    if any(given.get(robot) != order for robot, order in alone.items()):
                        return f"on {width}x{height}, at {turn.node} in round {view.round}"
    return None
