"""One shard of a random search: a few runs, and the behaviour that they were first to show."""

from collections import Counter
from collections.abc import Mapping
from random import Random
from typing import Any, NotRequired, TypedDict

from attrs import evolve, frozen

from gridproof.plugins.promises import ONE_OF_MANY
from gridproof.plugins.watchdog import NO_ANSWER
from gridproof.scenarios.extras import coin_seed_of, with_coin_seed
from gridproof.searching.generating.adversary import Adversary, fresh_adversary
from gridproof.searching.generating.behaviour import Outlook, cell, moments
from gridproof.searching.generating.second_wave import WaveWatch
from gridproof.searching.generating.starts import hostile_start
from gridproof.searching.generating.variations import varied
from gridproof.searching.objective import Objective
from gridproof.searching.running.one_run import Played, last_chance, play
from gridproof.searching.running.records import Entry, records
from gridproof.searching.running.symptoms import Tracker
from invariants.monitor import Monitor
from reference.engine import Round
from reference.grid import Grid
from reference.scenario import Scenario

Packed = list[Any]
"""A scenario's ports, robots, crashes and any coin seed, as JSON."""
Cell = tuple[int, str, int, int, int]
"""The number of a behaviour or a record, and its Entry."""

FOCUS = "focus"
"""The corpus has a group of behaviours for each stage. This is that of a wanted deadline."""


@frozen
class Parent:
    """A run to start from, and the rounds in which it showed what it is kept for."""

    scenario: Packed
    first: int = 1
    last: int = 1
    verbatim: bool = False


class Tally(TypedDict):
    runs: int
    work: int
    news: list[tuple[Packed, list[Cell]]]
    """Runs, each with the cells that it is the first or the cheapest way to."""
    broken: dict[str, int]
    found: tuple[Packed, str] | None
    reached: NotRequired[dict[str, int]]
    """Runs by what `WaveWatch` saw in them. Older checkpoints lack it."""


def pack(scenario: Scenario) -> Packed:
    seed = coin_seed_of(scenario)
    return [
        [" ".join(row) for row in scenario.grid.ports],
        [[robot, *node] for robot, node in scenario.robots],
        [list(crash) for crash in scenario.crashes],
        *([] if seed is None else [seed]),
    ]


def unpack(packed: Packed, pattern: Scenario) -> Scenario:
    rows, robots, crashes, *seed = packed
    ports = tuple(tuple(row.split()) for row in rows)
    return evolve(
        with_coin_seed(pattern, *seed) if seed else pattern,
        grid=Grid(len(ports[0]), len(ports), ports),
        robots=tuple((robot, (x, y)) for robot, x, y in robots),
        crashes=tuple((robot, number) for robot, number in crashes),
    )


def run_batch(
    objective: Objective, index: int, parents: list[Parent | None], prices: Mapping[int, int]
) -> Tally:
    """One run for each parent, or a fresh one for None, up to the first find."""
    with objective.plugins.task():
        return _tally(objective, index, parents, prices)


def _tally(
    objective: Objective, index: int, parents: list[Parent | None], prices: Mapping[int, int]
) -> Tally:
    rng = Random(f"{objective.seed} runs {index}")
    best: dict[int, tuple[Entry, int]] = {}
    scenarios: list[Scenario] = []
    broken: Counter[str] = Counter()
    reached: Counter[str] = Counter()
    work, found = 0, None
    for parent in parents:
        played, entries, milestones = _run(rng, objective, parent)
        reached.update(milestones)
        work += played.work
        broken.update(violation.invariant for violation in played.report.violations)
        for key, entry in entries.items():
            known = best[key][0].price if key in best else prices.get(key)
            if known is None or entry.price < known:
                best[key] = entry, len(scenarios)
        scenarios.append(played.scenario)
        violation = objective.find_among(played.report.violations)
        # After a step that never answered, each further run might take as long.
        if violation and (objective.finds == 1 or NO_ANSWER in violation.message):
            found = pack(played.scenario), violation.invariant
            break
    cells_of: dict[int, list[Cell]] = {}
    for key, (entry, run) in best.items():
        cells_of.setdefault(run, []).append((key, *entry))
    news = [(pack(scenarios[run]), cells_of[run]) for run in sorted(cells_of)]
    return Tally(
        runs=len(scenarios),
        work=work,
        news=news,
        broken=dict(broken),
        found=found,
        reached=dict(reached),
    )


def _run(
    rng: Random, objective: Objective, parent: Parent | None
) -> tuple[Played, dict[int, Entry], list[str]]:
    space = objective.space
    scenario = (
        hostile_start(rng, space) if parent is None else unpack(parent.scenario, space.pattern)
    )
    first = None
    if parent is not None and not parent.verbatim:
        scenario, first = _child(rng, objective, scenario, _branch_round(rng, parent, scenario))
    monitor = objective.plugins.monitor(scenario, ONE_OF_MANY)
    spare = space.crashes - len(scenario.crashes)
    tracker = Tracker(objective, monitor) if objective.finds > 1 else None
    wanted = () if objective.maximize or tracker else objective.wanted
    last = last_chance(monitor, wanted)
    if parent is None:
        adversary = fresh_adversary(
            rng, spare if rng.random() < (0.9 if space.fixed else 0.55) else 0, monitor, last
        )
    else:
        holds_a_record = parent.first < parent.last
        harries = 0.7 if holds_a_record else 0.1
        adversary = Adversary(rng, 0 if first is None else spare, first or 1, harries)
    lookout = _Lookout(monitor, adversary)
    played = play(monitor, lookout.watch, wanted)
    reached = records(objective, monitor, played.report, lookout.busy_rounds)
    if tracker:
        reached |= tracker.symptoms(played).entries()
    return played, lookout.entries(played, last) | reached, sorted(lookout.waves.reached)


def _branch_round(rng: Random, parent: Parent, scenario: Scenario) -> int:
    """Often a little before the parent's first blow, so that it can be struck again."""
    blows = [number for _, number in scenario.crashes if parent.first < number <= parent.last]
    if blows and rng.random() < 0.5:
        return max(parent.first, min(blows) - rng.randint(1, 30))
    return rng.randint(parent.first, parent.last)


def _child(
    rng: Random, objective: Objective, scenario: Scenario, number: int
) -> tuple[Scenario, int | None]:
    """The next run to try, and the round from which an adversary may add crashes to it."""
    space = objective.space
    earlier = tuple(crash for crash in scenario.crashes if crash[1] <= number)
    if len(earlier) >= space.crashes:
        return varied(rng, scenario, space), None
    if rng.random() < 0.6:
        scenario = evolve(scenario, crashes=earlier)
        return (scenario if rng.random() < 0.5 else varied(rng, scenario, space)), number
    return varied(rng, scenario, space), rng.choice((None, None, number))


class _Lookout:
    """Shows each round to the adversary, and notes the behaviours in it."""

    def __init__(self, monitor: Monitor, adversary: Adversary) -> None:
        self._monitor = monitor
        self._adversary = adversary
        self._outlook = Outlook()
        self._crashed: set[int] = set()
        self._first_seen: dict[tuple[str, str], int] = {}
        self.busy_rounds: list[int] = []
        self.waves = WaveWatch(monitor.setting.stated)

    def watch(self, played: Round) -> None:
        self.waves.observe(played)
        if any(order.port for turn in played.turns for order in turn.orders):
            self.busy_rounds.append(played.number)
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

    def entries(self, played: Played, last: int) -> dict[int, Entry]:
        # In steps, so that a trifling saving does not count as news.
        price = (played.work**2).bit_length()
        bounds = self._monitor.setting.stated
        focus = bounds.stage_at(last).name if bounds and last < bounds.rounds else None
        return {
            cell(f"{stage} {behaviour}"): Entry(
                FOCUS if stage == focus else stage, price, number, number
            )
            for (stage, behaviour), number in self._first_seen.items()
        }
