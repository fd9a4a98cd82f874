"""Playing one run against an adversary."""

from collections.abc import Callable, Collection, Iterable
from random import Random

from attrs import evolve, frozen

from gridproof.errors import InputError
from gridproof.plugins.guard import ALGORITHM_ERROR, describe_exception
from gridproof.plugins.loading import Plugins
from gridproof.plugins.promises import ONE_OF_MANY
from gridproof.searching.generating.adversary import fresh_adversary
from gridproof.searching.generating.behaviour import moments
from gridproof.searching.generating.starts import hostile_start
from gridproof.searching.space import Space, space_around, space_of
from invariants.invariant import Breach, Violation
from invariants.monitor import Monitor, Report
from reference.engine import Round
from reference.model import FOREVER
from reference.scenario import Scenario
from reference.variants import REPAIRED

NO_PLUGINS = Plugins()


@frozen
class Played:
    scenario: Scenario
    """With the adversary's crashes, so that it replays the run."""
    report: Report
    """Of the rounds played, if the run was left once the wanted invariants were decided."""
    work: int
    """The number of turns: a measure of time that is the same on every machine."""
    failure: str | None = None
    """What gridproof's own code raised. The report has it as a violation, so that it is shrunk."""


def play(
    monitor: Monitor, watch: Callable[[Round], None] | None = None, wanted: Collection[str] = ()
) -> Played:
    """Play to the end, or until one of `wanted` is broken or none of them can be any more."""
    last, work = last_chance(monitor, wanted), 0
    violations: tuple[Violation, ...] | None
    failure = None
    while True:
        try:
            played = monitor.play_round()
        except InputError:
            raise
        except Exception as error:
            # Researchers edit the built-in algorithms too, and those run unguarded.
            failure = describe_exception(error)
            breach = Breach(f"the round raised {failure}")
            fault = ALGORITHM_ERROR.violation(monitor.driver.next_round(), breach)
            violations = (*monitor.violations.values(), fault)
            break
        if played is None:
            violations = None
            break
        work += len(played.turns)
        if played.number > last or not monitor.violations.keys().isdisjoint(wanted):
            violations = tuple(monitor.violations.values())
            break
        if watch is not None:
            watch(played)
    scenario, report = monitor.setting.scenario, monitor.report()
    if violations is not None:
        # The checks for the end of a run say nothing about one that was left early.
        report = evolve(report, violations=violations)
    end = max([monitor.driver.round, *(violation.round for violation in report.violations)])
    crashes = sorted((c for c in scenario.crashes if c[1] <= end), key=lambda c: c[::-1])
    return Played(evolve(scenario, crashes=tuple(crashes)), report, work, failure)


def last_chance(monitor: Monitor, wanted: Collection[str]) -> int:
    """The last round in which one of the `wanted` invariants can break."""
    checks = [invariant for invariant in monitor.invariants if invariant.name in wanted]
    if not wanted or ALGORITHM_ERROR.name in wanted:
        return FOREVER
    if any(check.on_turn or check.on_end or check.rounds is None for check in checks):
        return FOREVER
    return max((number for check in checks for number in check.rounds or ()), default=0)


def hostile_run(
    algorithm: str,
    width: int,
    height: int,
    *,
    seed: int | str,
    variant: str = REPAIRED,
    without: Iterable[str] = (),
    readings: Iterable[str] = (),
    knows_size: bool = True,
    robots: int | None = None,
    min_robots: int = 1,
    crashes: int | None = None,
    placement: str | None = None,
    id_step: int = 1,
) -> tuple[Scenario, Report]:
    """One seeded run with a hostile labeling and placement and aimed crashes.

    `robots` and `crashes` are upper limits. By default the grid may be full and any robot may
    crash, but none in `unoriented`. `check_run` on the scenario gives the same report. The IDs
    are the multiples of `id_step`.
    """
    space = space_of(
        algorithm,
        width,
        height,
        variant=variant,
        without=without,
        readings=readings,
        knows_size=knows_size,
        robots=robots,
        min_robots=min_robots,
        crashes=crashes,
        placement=placement,
    )
    played = _one_run(Random(seed), space, NO_PLUGINS, id_step)
    return played.scenario, played.report


def attack(
    scenario: Scenario,
    *,
    seed: int | str,
    crashes: int | None = None,
    plugins: Plugins = NO_PLUGINS,
) -> tuple[Scenario, Report]:
    """The scenario's grid and robots, with aimed crashes in place of its own."""
    played = _one_run(Random(seed), space_around(scenario, crashes), plugins)
    if played.failure is not None:
        raise RuntimeError(f"gridproof itself failed, with {played.failure}")
    return played.scenario, played.report


def _one_run(rng: Random, space: Space, plugins: Plugins, id_step: int = 1) -> Played:
    start = hostile_start(rng, space)
    robots = tuple((robot * id_step, node) for robot, node in start.robots)
    monitor = plugins.monitor(evolve(start, robots=robots), ONE_OF_MANY)
    adversary = fresh_adversary(rng, space.crashes, monitor)

    def watch(played: Round) -> None:
        adversary.watch(monitor, played.number, moments(played))

    return play(monitor, watch if space.crashes else None)
