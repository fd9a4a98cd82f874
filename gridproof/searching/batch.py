"""One shard of a random search: a few runs, and the behaviour that they were first to show."""

from collections import Counter
from collections.abc import Mapping
from random import Random
from typing import Any, TypedDict

from attrs import evolve, frozen

from gridproof.searching.adversary import Adversary, fresh_adversary
from gridproof.searching.behaviour import Outlook, cell, moments
from gridproof.searching.hostile import Played, last_chance, play
from gridproof.searching.mutate import mutated
from gridproof.searching.openings import opening
from gridproof.searching.quest import BITS, Quest
from invariants.monitor import Monitor
from reference.engine import Round
from reference.grid import Grid
from reference.scenario import Scenario

Packed = list[Any]
"""A scenario's ports, robots and crashes, as JSON."""
Sighting = tuple[str, int, int]
"""Of a behaviour: its group in the corpus, its price (lower is better), and its round."""

GOAL, RECORDS, FOCUS = "goal", "records", "focus"
"""Groups in the corpus, beside one for each stage. FOCUS is the stage of a wanted deadline."""
GOAL_CELL = cell(GOAL)


@frozen
class Parent:
    """A run to start from, and the round in which it showed the behaviour that it is kept for."""

    scenario: Packed
    round: int
    verbatim: bool = False


class Tally(TypedDict):
    runs: int
    work: int
    news: list[tuple[Packed, list[tuple[int, str, int, int]]]]
    """Runs, each with the cells that it is the first or the cheapest way to."""
    broken: dict[str, int]
    found: tuple[Packed, str] | None


def pack(scenario: Scenario) -> Packed:
    return [
        [" ".join(row) for row in scenario.grid.ports],
        [[robot, *node] for robot, node in scenario.robots],
        [list(crash) for crash in scenario.crashes],
    ]


def unpack(packed: Packed, pattern: Scenario) -> Scenario:
    rows, robots, crashes = packed
    ports = tuple(tuple(row.split()) for row in rows)
    return evolve(
        pattern,
        grid=Grid(len(ports[0]), len(ports), ports),
        robots=tuple((robot, (x, y)) for robot, x, y in robots),
        crashes=tuple((robot, number) for robot, number in crashes),
    )


def run_batch(
    quest: Quest, index: int, parents: list[Parent | None], prices: Mapping[int, int]
) -> Tally:
    """One run for each parent, or a fresh one for None, up to the first find."""
    rng = Random(f"{quest.seed} runs {index}")
    best: dict[int, tuple[Sighting, int]] = {}
    scenarios: list[Scenario] = []
    broken: Counter[str] = Counter()
    work, found = 0, None
    for parent in parents:
        played, sightings = _run(rng, quest, parent)
        work += played.work
        broken.update(violation.invariant for violation in played.report.violations)
        for key, sighting in sightings.items():
            known = best[key][0][1] if key in best else prices.get(key)
            if known is None or sighting[1] < known:
                best[key] = sighting, len(scenarios)
        scenarios.append(played.scenario)
        if violation := quest.find_among(played.report.violations):
            found = pack(played.scenario), violation.invariant
            break
    cells_of: dict[int, list[tuple[int, str, int, int]]] = {}
    for key, (sighting, run) in best.items():
        cells_of.setdefault(run, []).append((key, *sighting))
    news = [(pack(scenarios[run]), cells_of[run]) for run in sorted(cells_of)]
    return Tally(runs=len(scenarios), work=work, news=news, broken=dict(broken), found=found)


def _run(rng: Random, quest: Quest, parent: Parent | None) -> tuple[Played, dict[int, Sighting]]:
    space = quest.space
    scenario = opening(rng, space) if parent is None else unpack(parent.scenario, space.pattern)
    first = None
    if parent is not None and not parent.verbatim:
        scenario, first = _child(rng, quest, scenario, parent.round)
    monitor = quest.plugins.monitor(scenario)
    spare = space.crashes - len(scenario.crashes)
    wanted = () if quest.maximize else quest.wanted
    last = last_chance(monitor, wanted)
    if parent is None:
        adversary = fresh_adversary(rng, spare if rng.random() < 0.8 else 0, monitor, last)
    else:
        adversary = Adversary(rng, 0 if first is None else spare, first or 1)
    lookout = _Lookout(monitor, adversary)
    played = play(monitor, lookout.watch, wanted)
    return played, lookout.sightings(played, last) | _records(rng, quest, played)


def _child(
    rng: Random, quest: Quest, scenario: Scenario, number: int
) -> tuple[Scenario, int | None]:
    """The next run to try, and the round from which an adversary may add crashes to it."""
    space = quest.space
    earlier = tuple(crash for crash in scenario.crashes if crash[1] <= number)
    if len(earlier) >= space.crashes:
        return mutated(rng, scenario, space), None
    if rng.random() < 0.5:
        return evolve(scenario, crashes=earlier), number
    return mutated(rng, scenario, space), rng.choice((None, None, number))


class _Lookout:
    """Shows each round to the adversary, and notes the behaviours in it."""

    def __init__(self, monitor: Monitor, adversary: Adversary) -> None:
        self._monitor = monitor
        self._adversary = adversary
        self._outlook = Outlook()
        self._crashed: set[int] = set()
        self._first_seen: dict[tuple[str, str], int] = {}

    def watch(self, played: Round) -> None:
        now = moments(played)
        if not now and not played.crashed:
            return
        monitor = self._monitor
        self._crashed.update(played.crashed)
        self._adversary.watch(monitor, played.number, now)
        bounds = monitor.setting.stated
        stage = bounds.stage_at(played.number).name if bounds else "run"
        for kind, _ in now:
            self._first_seen.setdefault((stage, kind), played.number)
        if picture := self._outlook.describe(monitor.driver.nodes, self._crashed):
            self._first_seen.setdefault((stage, picture), played.number)

    def sightings(self, played: Played, last: int) -> dict[int, Sighting]:
        # In steps, so that a trifling saving does not count as news.
        price = (played.work**2).bit_length()
        bounds = self._monitor.setting.stated
        focus = bounds.stage_at(last).name if bounds and last < bounds.rounds else None
        return {
            cell(f"{stage} {behaviour}"): (FOCUS if stage == focus else stage, price, number)
            for (stage, behaviour), number in self._first_seen.items()
        }


def _records(rng: Random, quest: Quest, played: Played) -> dict[int, Sighting]:
    """How near the run came to each bound. Records are kept for each size apart."""
    report, sides = played.report, played.scenario.grid.sides
    measures = [report.memory_bits, *(report.stage_rounds or [report.rounds])]
    records = {
        cell(f"record {index} {sides}"): (RECORDS, -measure, rng.randint(1, report.rounds or 1))
        for index, measure in enumerate(measures)
    }
    if quest.maximize is not None:
        value = report.memory_bits if quest.maximize == BITS else report.rounds
        records[GOAL_CELL] = (GOAL, -value, rng.randint(1, report.rounds or 1))
    return records
