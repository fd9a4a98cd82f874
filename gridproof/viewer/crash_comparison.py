"""When each crash strikes in each of two runs, and whether that is the same moment."""

from collections.abc import Sequence

from attrs import frozen

from gridproof.viewer.phases import Phases, moment_of, phases_of
from gridproof.viewer.recording import Recording

_MOST_LINES = 12


@frozen
class CrashPair:
    robot: int
    rounds: tuple[int | None, ...]
    """None in a run that does not schedule it."""
    same: bool | None
    """None for the same round in runs that have no stages to go by."""
    text: str


@frozen
class CrashComparison:
    summary: str
    pairs: tuple[CrashPair, ...]
    """Those that differ come first."""

    def in_brief(self) -> list[str]:
        lines = [self.summary, *(pair.text for pair in self.pairs[:_MOST_LINES])]
        if (more := len(self.pairs) - _MOST_LINES) > 0:
            lines.append(f"The page and --json list {more:,} more.")
        return lines

    def to_json(self) -> dict[str, object]:
        crashes = [{"id": p.robot, "rounds": p.rounds, "same_moment": p.same} for p in self.pairs]
        return {"crashes": crashes, "notes": [self.summary]}


def compare_crashes(runs: Sequence[Recording]) -> CrashComparison | None:
    schedules = [dict(run.scenario.crashes) for run in runs]
    if len(runs) < 2 or not any(schedules):
        return None
    phases = phases_of(runs)
    struck = [
        {robot for step in run.steps for ids, _ in run.placed(step.crashes) for robot in ids}
        for run in runs
    ]
    pairs = []
    for robot, _ in sorted((schedules[1] | schedules[0]).items(), key=lambda c: (c[1], c[0])):
        rounds = tuple(schedule.get(robot) for schedule in schedules)
        left, right = moments = list(map(_moment, phases, rounds))
        same = (left == right) if left and right else (None if rounds[0] == rounds[1] else False)
        sides = [
            _side(run.label, number, "" if same else moment, robot in lost)
            for run, number, moment, lost in zip(runs, rounds, moments, struck, strict=True)
        ]
        if same is False:
            text = f"Robot {robot} differs: {sides[0]}, but {sides[1]}."
        else:
            text = f"Robot {robot}: {sides[0]} and {sides[1]}{f'; both are {left}' * bool(same)}."
        pairs.append(CrashPair(robot, rounds, same, text))
    pairs.sort(key=lambda pair: pair.same is not False)
    return CrashComparison(_summary([pair.same for pair in pairs]), tuple(pairs))


def _moment(phases: Phases, number: int | None) -> str:
    if not phases or number is None:
        return ""
    name, offset = moment_of(phases, number)
    return f"round {offset} of {name}"


def _side(label: str, number: int | None, moment: str, strikes: bool) -> str:
    if number is None:
        return f"no crash in {label}"
    remarks = "; ".join(filter(None, [moment, "" if strikes else "the run is over by then"]))
    return f"round {number} in {label}{f' ({remarks})' * bool(remarks)}"


def _summary(verdicts: list[bool | None]) -> str:
    if apart := verdicts.count(False):
        return (
            f"The crashes differ: {apart:,} of {len(verdicts):,} at no matching moment. That alone"
            " may change the outcome."
        )
    if None in verdicts:
        return (
            "The crashes keep their rounds. The two runs have no stages in common, so a robot may"
            " be doing something else in each."
        )
    return "The crashes are set for matching moments."
