"""A run's stages, tours, marches and waves, by which a moment is found again in another run."""

from collections.abc import Sequence

from attrs import evolve, frozen

from gridproof.inputs.limits import MAX_ROUND
from gridproof.viewer.recording import Recording
from invariants.bounds import Stage, bounds_of
from reference.scenario import Scenario
from reference.unoriented.timetable import Beat, timetable
from reference.variants import UNORIENTED_FAULTY


@frozen
class Phase:
    """It lasts until the next begins. The last has no end, since a run may overrun its bound."""

    name: str
    first: int


Phases = tuple[Phase, ...]


def phases_of(runs: Sequence[Recording]) -> list[Phases]:
    """Different algorithms have at most their stages in common."""
    if len({run.scenario.algorithm for run in runs}) == 1:
        return [_phases(run.scenario, run.stages) for run in runs]
    alike = len({tuple(stage.name for stage in run.stages) for run in runs}) == 1
    return [_stages(run.stages) if alike else () for run in runs]


def moment_of(phases: Phases, number: int) -> tuple[str, int]:
    """The phase of a round, and which of its rounds that is."""
    phase = next(phase for phase in reversed(phases) if phase.first <= number)
    return phase.name, number - phase.first + 1


def with_matching_crashes(scenario: Scenario, other: Scenario) -> Scenario:
    """`other`, a variant of `scenario`, with each crash moved to the matching moment."""
    ours, theirs = (_phases(one, bounds_of(one).stages) for one in (scenario, other))
    moved = [(robot, _matching(ours, theirs, number)) for robot, number in scenario.crashes]
    return evolve(other, crashes=tuple(moved))


def _matching(ours: Phases, theirs: Phases, number: int) -> int:
    """Failing a match, the last moment before it that has one; so crashes keep their order."""
    ends = [*(phase.first - 1 for phase in theirs[1:]), MAX_ROUND]
    spans = {phase.name: (phase.first, end) for phase, end in zip(theirs, ends, strict=True)}
    latest = number
    for phase in reversed(ours):
        if phase.first <= latest:
            if phase.name in spans:
                first, last = spans[phase.name]
                return min(first + latest - phase.first, last)
            latest = phase.first - 1
    return number


def _stages(stages: Sequence[Stage]) -> Phases:
    return tuple(Phase(f"the {stage.name} stage", stage.first) for stage in stages)


def _phases(scenario: Scenario, stages: Sequence[Stage]) -> Phases:
    if scenario.algorithm != UNORIENTED_FAULTY or len(stages) < 2:
        return _stages(stages)
    table = timetable(scenario.grid.sides, scenario.rules, faulty=True, told=scenario.knows_size)
    tours, waves = _rounds(table.tours), _rounds(table.waves)
    names = {phase.first: phase.name for phase in _stages(stages)}
    names |= {first: f"tour {count}" for count, first in enumerate(tours, start=1)}
    for first in _rounds(table.marches):
        names[first] = f"the march after tour {sum(tour < first for tour in tours)}"
    names |= {first: f"wave {count}" for count, first in enumerate(waves, start=1)}
    names[waves[-1]] = "the time after the waves"
    return tuple(Phase(names[first], first) for first in sorted(names))


def _rounds(beat: Beat) -> range:
    return range(beat.first, beat.last + 1, beat.apart)
