"""What a page or a figure shows: one run or two, and the moments asked for."""

from collections.abc import Sequence

from attrs import frozen

from gridproof.errors import InputError
from gridproof.inputs.values import suggestion
from gridproof.viewer.comparison import Clock, clocks_for
from gridproof.viewer.crash_comparison import CrashComparison, compare_crashes
from gridproof.viewer.recording import Recording
from gridproof.viewer.role_styles import Style, styles_for
from gridproof.wording.text import counted


@frozen
class Moment:
    time: int
    """On the scene's clock. For a single run, that is the round."""
    finding: tuple[int, int] | None = None
    """The run and the number of the violation that this moment was chosen for."""


@frozen
class Scene:
    runs: tuple[Recording, ...]
    clocks: tuple[Clock, ...]
    """The first is used unless the reader picks the other."""
    crashes: CrashComparison | None

    @classmethod
    def of(cls, runs: Sequence[Recording]) -> "Scene":
        return cls(tuple(runs), tuple(clocks_for(runs)), compare_crashes(runs))

    @property
    def clock(self) -> Clock:
        return self.clocks[0]

    @property
    def end(self) -> int:
        return max(self.clock.time_of(side, run.end) for side, run in enumerate(self.runs))

    @property
    def title(self) -> str:
        names = [run.scenario.algorithm for run in self.runs]
        starts = [
            f"{run.scenario.grid.width}×{run.scenario.grid.height},"
            f" {counted(len(run.scenario.robots), 'robot')}"
            for run in self.runs
        ]
        if starts[0] == starts[-1]:
            return f"{' against '.join(dict.fromkeys(names))} on {starts[0]}"
        return f"{names[0]} on {starts[0]} against {names[1]} on {starts[1]}"

    def styles(self) -> dict[str, Style]:
        return styles_for(role for run in self.runs for role in run.roles.values)

    def violations(self) -> list[tuple[str, Moment]]:
        return [
            (
                finding.violation.invariant,
                Moment(self.clock.time_of(side, finding.violation.round), (side, number)),
            )
            for side, run in enumerate(self.runs)
            for number, finding in enumerate(run.findings)
        ]

    def opening(self) -> Moment:
        """The first difference; or else the first violation; or else the start."""
        if self.clock.difference is not None:
            return Moment(self.clock.difference.time)
        return next((moment for _, moment in self.violations()), Moment(0))

    def moment(self, name: int | str) -> Moment:
        """A round of the first run, a landmark, a stage's last round, or a broken invariant."""
        word, first = str(name).strip(), self.runs[0]
        if word.isascii() and word.isdigit() and len(word) <= 10:
            if (time := self.clock.time_of(0, int(word))) > self.end:
                last = self.clock.round_at(0, self.end)
                raise InputError(f"cannot show round {word}: the run ends in round {last}")
            return Moment(time)
        named = {
            stage.name: Moment(min(self.clock.time_of(0, stage.last), self.end))
            for stage in first.stages
        }
        named |= dict(reversed(self.violations()))
        named |= {"start": Moment(0), "end": Moment(self.end)}
        if violations := self.violations():
            named["violation"] = violations[0][1]
        if self.clock.difference is not None:
            named["difference"] = Moment(self.clock.difference.time)
        if (found := named.get(word, named.get(word.lower()))) is None:
            raise InputError(
                f'cannot show "{word[:60]}": it is not a round, a stage, or something that happens'
                f" in this run; {suggestion(word, sorted(named))}"
            )
        return found

    def check_robot(self, robot: int) -> None:
        if not any(robot in dict(run.scenario.robots) for run in self.runs):
            raise InputError(f"cannot follow robot {robot}: the run has no such robot")
