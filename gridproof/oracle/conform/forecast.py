"""Playing the reference on all cores before the program's turn, so that a pass is quick to judge.

The workers and the program take turns. So the program never runs twice at once, shares no core
with a worker while its timeout runs, and is our only child when its strays are looked for.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from hashlib import sha256
from itertools import islice

from attrs import frozen

from gridproof.formats.events import Events, events_of
from gridproof.formats.trace_reader import TraceReader
from gridproof.oracle.check.referee import Referee
from gridproof.workers.local import LocalPool
from invariants.monitor import round_limit, setting_of
from reference.driver import Driver
from reference.scenario import Scenario, built_in_algorithm

_FIRST_BATCH, _LARGEST_BATCH = 8, 256
"""Batches double, so a program that fails early does not wait for the large vectors."""


@frozen
class Forecast:
    """The reference's run of one scenario, which the referee has passed."""

    rounds: int
    digest: bytes

    def is_met_by(self, reader: TraceReader) -> bool:
        """Raises InputError as reading the trace does."""
        digest = sha256()
        for events in reader:
            if events.round > self.rounds:
                return False
            digest.update(_spelled(events.in_order()))
        return (reader.stated_rounds, digest.digest()) == (self.rounds, self.digest)


def forecast(scenario: Scenario) -> Forecast | None:
    """None if the reference's own trace would not pass."""
    driver = Driver(scenario, built_in_algorithm(scenario))
    limit = round_limit(setting_of(scenario), driver.algorithm)
    referee, digest = Referee(scenario), sha256()
    while not driver.finished and (number := driver.next_round()) <= limit:
        driver.commit(played := driver.decide(number))
        if not (events := events_of(played)).empty:
            referee.play(events)
            digest.update(_spelled(events))
    referee.finish(None)
    return None if referee.violations else Forecast(referee.rounds, digest.digest())


def with_forecasts(
    plan: Iterable[tuple[str, Scenario]], workers: int, tell: Callable[[str], None]
) -> Iterator[tuple[str, Scenario, Forecast | None]]:
    """The plan in its order. No worker is alive while the caller holds a case."""
    if workers == 1:
        yield from ((name, scenario, None) for name, scenario in plan)
        return
    cases, size = iter(plan), _FIRST_BATCH
    while batch := list(islice(cases, size)):
        forecasts = _forecasts([scenario for _, scenario in batch], workers, tell)
        yield from ((*case, known) for case, known in zip(batch, forecasts, strict=True))
        size = min(2 * size, _LARGEST_BATCH)


def _forecasts(
    scenarios: Sequence[Scenario], workers: int, tell: Callable[[str], None]
) -> list[Forecast | None]:
    """A task that fails has no value, and its scenario is then judged the slow way."""
    done = {}
    with LocalPool(workers) as pool:
        # The largest come last in a plan. Begun last, one would keep the other cores idle.
        for index in reversed(range(len(scenarios))):
            pool.submit(index, partial(forecast, scenarios[index]))
        for outcome in pool.outcomes():
            done[outcome.key] = outcome.value
            tell(f"playing the reference on the next scenarios: {len(done)} of {len(scenarios)}")
    return [done[index] for index in range(len(scenarios))]


def _spelled(events: Events) -> bytes:
    return repr(tuple(events)).encode()
