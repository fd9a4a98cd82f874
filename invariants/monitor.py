"""Runs a scenario under its invariants and reports what happened."""

from collections.abc import Callable, Iterable

from attrs import evolve, frozen

from invariants.bounds import Bounds, bounds_of
from invariants.catalog import invariants_for
from invariants.invariant import Breach, Invariant, Setting, Violation
from invariants.quick_driver import QuickDriver
from invariants.screen import SCREENED, Screen
from reference.driver import PlainDriver
from reference.engine import Configuration, Round, Turn
from reference.memory import MemoryMeter
from reference.model import Algorithm
from reference.resting import Lull
from reference.scenario import Scenario, as_variant, built_in_algorithm
from reference.variants import REPAIRED

Observer = Callable[[Round, PlainDriver], None]
"""Called after each round played, with the driver in its new state."""

ROUNDS_PER_NODE = 1000
"""When to stop an algorithm that is not built in, unless it has a `round_limit` attribute."""


@frozen
class Report:
    dispersed: bool
    rounds: int
    """The last round in which a robot moved, halted or crashed."""
    moves: int
    memory_bits: int
    violations: tuple[Violation, ...]
    """The first breach of each invariant, in the order found."""
    last_move: int
    last_halt: int
    stage_rounds: tuple[int, ...]
    """For each stage of `bounds`, the rounds up to its last move or halt."""
    bounds: Bounds | None
    final: Configuration


def setting_of(scenario: Scenario, built_in: bool = True) -> Setting:
    bounds = bounds_of(scenario) if built_in else None
    return Setting(scenario, bounds, MemoryMeter(len(scenario.robots)))


def round_limit(setting: Setting, algorithm: Algorithm) -> int:
    """The round after which a run is stopped, and reported as not terminating."""
    scenario = setting.scenario
    if setting.stated is None:
        return int(getattr(algorithm, "round_limit", ROUNDS_PER_NODE * scenario.grid.sides.nodes))
    repaired = as_variant(scenario, REPAIRED)
    return 2 * max(bounds_of(repaired).rounds, setting.bounds.rounds)


def check_run(
    scenario: Scenario,
    algorithm: Algorithm | None = None,
    *,
    extra: Iterable[Invariant] = (),
    observers: Iterable[Observer] = (),
    driver: type[PlainDriver] = QuickDriver,
) -> Report:
    """Run the scenario to its end. `algorithm` replaces the built-in one that it names."""
    monitor = Monitor(scenario, algorithm, extra, driver)
    watching = list(observers)
    while (played := monitor.play_round()) is not None:
        for observe in watching:
            observe(played, monitor.driver)
    return monitor.report()


class Monitor:
    """A run in progress. Call `play_round` until it gives None, then `report`."""

    def __init__(
        self,
        scenario: Scenario,
        algorithm: Algorithm | None = None,
        extra: Iterable[Invariant] = (),
        driver: type[PlainDriver] = QuickDriver,
    ) -> None:
        self.setting = setting_of(scenario, built_in=algorithm is None)
        self.driver = driver(scenario, algorithm or built_in_algorithm(scenario))
        self._lull = None if algorithm is None else Lull(self.driver)
        self.limit = round_limit(self.setting, self.driver.algorithm)
        self.invariants = [*invariants_for(self.setting), *extra]
        self.violations: dict[str, Violation] = {}
        self._on_turn = [(i, i.on_turn) for i in self.invariants if i.on_turn]
        self._screen = Screen(self.setting)
        self._unscreened = [(i, check) for i, check in self._on_turn if check not in SCREENED]
        self._on_change = [i for i in self.invariants if i.on_state and i.rounds is None]
        deadlines = [(number, i) for i in self.invariants for number in i.rounds or ()]
        self._deadlines = sorted(deadlines, key=lambda deadline: deadline[0])[::-1]
        self._left_model = self._rehearsal = False
        self._moves = self._last_move = self._last_halt = self._last_event = 0
        self._bits = self.setting.meter.held(None) if scenario.robots else 0
        self._stage_rounds: dict[str, int] = {}
        self._stage = self.setting.stated and self.setting.stated.stages[0]
        self._check_change()

    def crash(self, robot: int, number: int) -> None:
        """Add a crash in a round still to come. `setting.scenario` then replays the run."""
        scenario = self.setting.scenario
        scenario = evolve(scenario, crashes=(*scenario.crashes, (int(robot), number)))
        self.setting = evolve(self.setting, scenario=scenario)
        self.driver.schedule_crash(robot, number)

    def rehearse(self) -> None:
        """Play only to learn the rounds, so with no check of a turn that cannot end the run.

        Such a run has no report.
        """
        self._on_turn = [entry for entry in self._on_turn if entry[0].fatal]
        self._unscreened = [entry for entry in self._unscreened if entry[0].fatal]
        self._screen, self._rehearsal = Screen(evolve(self.setting, stated=None)), True

    def play_round(self) -> Round | None:
        """Play the next round in which anything can happen; None if the run is over."""
        if self.driver.finished or self._left_model:
            return None
        number = (self._lull or self.driver).next_round()
        if self._deadlines and self._deadlines[-1][0] < number:
            self._check_deadlines(min(number - 1, self.limit))
        if number > self.limit:
            self.driver.round = self.limit
            return None
        played, setting, screen = self.driver.decide(number), self.setting, self._screen
        doubtful = []
        for turn in played.turns:
            if screen.clears(turn):
                checks = self._unscreened
            else:
                checks = self._on_turn
                doubtful.append(turn)
            for invariant, check in checks:
                if breach := check(setting, turn):
                    self._record(invariant, number, breach)
        if self._left_model:
            return None
        if self._lull:
            played = self._lull.concluded(played)
        changed = self.driver.commit(played)
        if not self._rehearsal:
            self._tally(played, played.turns if self._lull else doubtful)
        if self._on_change and (changed or played.crashed):
            self._check_change()
        return played

    def report(self) -> Report:
        assert not self._rehearsal, "a rehearsal has not checked every invariant"
        final = self.driver.configuration()
        if not self._left_model:
            self._check_deadlines(self.limit)
            for invariant in self.invariants:
                if invariant.on_end and (breach := invariant.on_end(self.setting, final)):
                    self._record(invariant, final.round, breach)
        alone = all(len(here) == len(here[0].ids) == 1 for here in final.nodes.values())
        bounds = self.setting.stated
        stages = bounds.stages if bounds else ()
        return Report(
            dispersed=final.finished and alone,
            rounds=self._last_event,
            moves=self._moves,
            memory_bits=self._bits,
            violations=tuple(self.violations.values()),
            last_move=self._last_move,
            last_halt=self._last_halt,
            stage_rounds=tuple(self._stage_rounds.get(stage.name, 0) for stage in stages),
            bounds=bounds,
            final=final,
        )

    def _record(self, invariant: Invariant, number: int, breach: Breach) -> None:
        self.violations.setdefault(invariant.name, invariant.violation(number, breach))
        self._left_model |= invariant.fatal

    def _check_state(self, invariant: Invariant, number: int) -> None:
        assert invariant.on_state is not None
        if breach := invariant.on_state(self.setting, Configuration(number, self.driver.nodes)):
            self._record(invariant, number, breach)

    def _check_change(self) -> None:
        for invariant in self._on_change:
            self._check_state(invariant, self.driver.round)

    def _check_deadlines(self, through: int) -> None:
        """Nothing changes between the last round played and `through`."""
        while self._deadlines and self._deadlines[-1][0] <= through:
            number, invariant = self._deadlines.pop()
            self._check_state(invariant, number)

    def _tally(self, played: Round, unmetered: Iterable[Turn]) -> None:
        """The screen has metered the turns of a built-in algorithm that it cleared."""
        if self._screen.peak > self._bits:
            self._bits = self._screen.peak
        for turn in unmetered:
            for order in turn.orders:
                if (bits := self.setting.meter.held(order.memory)) > self._bits:
                    self._bits = bits
        for turn in played.turns:
            for order in turn.orders:
                if order.port is not None:
                    self._moves += len(order.ids)
                    self._last_move = played.number
                elif order.halts:
                    self._last_halt = played.number
        acted = played.number in (self._last_move, self._last_halt)
        if acted or played.crashed:
            self._last_event = played.number
        if acted and (stage := self._stage):
            if played.number > stage.last:
                stage = self._stage = self.setting.bounds.stage_at(played.number)
            self._stage_rounds[stage.name] = played.number - stage.first + 1
