"""An adversary that watches a run and crashes the robots that matter just then."""

from collections import Counter
from collections.abc import Sequence
from random import Random

from attrs import evolve

from gridproof.searching.generating.behaviour import Moment
from gridproof.searching.generating.second_wave import is_primed, teams_to_lose
from gridproof.searching.generating.tactics import TACTICS, Tactic, the_fewer
from gridproof.searching.generating.wave_tactics import WAVE_TACTICS, last_rounds
from invariants.monitor import Monitor
from reference.engine import Occupancy, Turn
from reference.model import FOREVER
from reference.resting import RESTS
from reference.variants import TWO_WAVES

_DELAYS = (0, 0, 0, 0, 0, 0, 3, 3, 12, 80)
"""Mostly the blow falls at once. A late one wastes the work that the victims have begun."""


class Adversary:
    """Strikes at moments from round `first` on, the more readily the newer their kind is.

    A relentless one repeats a blow whenever the same kind of moment comes again, which is what
    uses up the retries that a deadline allows for. One that harries strikes only where robots
    part, to make the run as slow as it can.
    """

    def __init__(self, rng: Random, crashes: int, first: int = 1, harries: float = 0.2) -> None:
        """`harries` is the chance that this one does."""
        self._rng = rng
        self._left = crashes
        self._first = first
        self._eagerness = rng.choice((0.05, 0.15, 0.3, 0.6))
        self._relentless = rng.random() < 0.25
        self._blows = rng.choice((1, 1, 2, 2, 3, 5, crashes))
        self._harrying = rng.choice((0.3, 1, 1, 1)) if rng.random() < harries else 0
        self._habits: dict[str, tuple[Tactic, int, int]] = {}
        self._seen: Counter[str] = Counter()
        self._resting: set[int] = set()

    def watch(self, monitor: Monitor, number: int, moments: list[Moment]) -> None:
        """Call this after round `number` has been played."""
        if self._left <= 0:
            return
        for order in [order for _, turn in moments for order in turn.orders]:
            if order.note is RESTS:
                self._resting.update(order.ids)
            elif self._resting:
                self._resting.difference_update(order.ids)
        rng, tactics = self._rng, TACTICS
        if monitor.setting.scenario.algorithm == TWO_WAVES:
            tactics += WAVE_TACTICS
            if number - 1 == monitor.setting.bounds.end_of("base") and rng.random() < 0.9:
                self._force_a_second_wave(monitor, number, moments)
        if number < self._first:
            return
        for kind, turn in moments:
            self._seen[kind] += 1
            if self._harrying:
                if len(turn.orders) > 1 and rng.random() < self._harrying:
                    self._strike(monitor, number, turn, the_fewer, 0, 0)
            elif kind in self._habits:
                self._strike(monitor, number, turn, *self._habits[kind])
            elif self._blows and rng.random() * self._seen[kind] ** 0.5 < self._eagerness:
                blow = rng.choice(tactics), rng.randrange(60), self._delay(monitor, turn)
                if self._strike(monitor, number, turn, *blow):
                    self._blows -= 1
                    if self._relentless:
                        self._habits[kind] = blow

    def _delay(self, monitor: Monitor, turn: Turn) -> int:
        rng, last = self._rng, last_rounds(turn, monitor.setting.scenario.grid.sides)
        if last and rng.random() < 0.25:
            return rng.choice(last) - turn.view.round - 1
        return rng.randint(0, rng.choice(_DELAYS))

    def _strike(
        self, monitor: Monitor, number: int, turn: Turn, tactic: Tactic, pick: int, delay: int
    ) -> bool:
        if not turn.orders:
            return False
        chosen = tactic(turn, turn.orders[pick % len(turn.orders)], self._settled(monitor))
        return self._crash(monitor, chosen, number + 1 + delay)

    def _force_a_second_wave(self, monitor: Monitor, number: int, moments: list[Moment]) -> None:
        """Each team is lost before it can be back. A last robot becomes a resident."""
        rng, grid = self._rng, monitor.setting.scenario.grid
        for _, turn in moments:
            for team in teams_to_lose(grid, turn, monitor.driver.nodes):
                delay = rng.choice((0, rng.randrange(9 * grid.sides.long)))
                self._crash(monitor, team[rng.random() < 0.3 :], number + 1 + delay)

    def _crash(self, monitor: Monitor, chosen: Sequence[int], number: int) -> bool:
        doomed = dict(monitor.setting.scenario.crashes)
        victims = [robot for robot in chosen if robot not in doomed]
        if not 0 < len(victims) <= self._left:
            return False
        self._left -= len(victims)
        for robot in victims:
            monitor.crash(robot, number)
        return True

    def _settled(self, monitor: Monitor) -> Occupancy:
        """The grid as a tactic sees it: a robot that rests is as good as halted."""
        nodes, resting = monitor.driver.nodes, self._resting
        if not resting:
            return nodes
        return {
            node: tuple(evolve(p, halted=True) if p.ids[0] in resting else p for p in here)
            for node, here in nodes.items()
        }


def fresh_adversary(rng: Random, crashes: int, monitor: Monitor, last: int = FOREVER) -> Adversary:
    """One that may hold its fire until a later stage, which early crashes would cancel."""
    bounds, scenario = monitor.setting.stated, monitor.setting.scenario
    if bounds is not None and (first_wave := bounds.end_of("wave-1")) and first_wave < last:
        starts = [node for _, node in scenario.robots]
        if is_primed(scenario.grid, starts) and (luck := rng.random()) < 0.9:
            # A second wave that loses nobody leaves the least room to spare.
            return Adversary(rng, crashes, first_wave + 1 if luck < 0.5 else FOREVER)
        if rng.random() < 0.25:
            return Adversary(rng, crashes, harries=1)
    if bounds is not None:
        return Adversary(
            rng, crashes, rng.choice([s.first for s in bounds.stages if s.first <= max(1, last)])
        )
    patience = 4 * scenario.grid.sides.nodes
    return Adversary(rng, crashes, rng.choice((1, rng.randint(1, patience))))
