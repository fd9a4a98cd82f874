"""`view`: from scenarios or traces to a page or a figure."""

import os
from collections.abc import Iterable, Sequence

from attrs import field, frozen

from gridproof.errors import InputError
from gridproof.files.reading import PathLike
from gridproof.files.writing import write_text
from gridproof.formats.trace_reader import open_scenario_or_trace
from gridproof.inputs.values import LARGEST, file_name, integer, listed
from gridproof.plugins.guard import ALGORITHM_ERROR
from gridproof.run_setup import (
    Code,
    Command,
    Replayable,
    ScenarioSource,
    Setup,
    algorithm_or_program,
    unwrapped,
)
from gridproof.viewer.crash_comparison import CrashComparison
from gridproof.viewer.figure import figure_svg
from gridproof.viewer.page import page_html
from gridproof.viewer.record_run import record_run
from gridproof.viewer.record_trace import record_trace
from gridproof.viewer.recording import Progress, Recording
from gridproof.viewer.scene import Moment, Scene
from gridproof.viewer.second_run import (
    built_in_second,
    default_second,
    is_own,
    name_apart,
    second_named,
)
from gridproof.wording.notebook import framed
from reference.scenario import Scenario
from reference.variants import ALGORITHMS

FORMATS = ("html", "svg")

MOST_ROBOTS = 1024
"""In a result that displays itself unasked."""


@frozen(eq=False)
class RunView:
    """What `view` returns. In a notebook it displays itself."""

    _scene: Scene = field(repr=False)
    _moments: tuple[Moment, ...] = field(repr=False)
    _robot: int | None = field(repr=False)
    _opening: Moment | None = field(repr=False)

    def html(self) -> str:
        """One self-contained page, which opens at the first of the moments asked for."""
        return page_html(self._scene, next(iter(self._moments), self._opening), self._robot)

    def svg(self, *, caption: bool = True, notes: Sequence[str] = ()) -> str:
        """A figure with a panel for each moment. `notes` holds a sentence for each moment."""
        sentences = notes if isinstance(notes, str) else list(map(str, listed(notes)))
        return figure_svg(self._scene, self._moments, self._robot, caption, sentences)

    def save(self, path: PathLike) -> None:
        """Write the page or the figure, as the name ends in .html or .svg."""
        content = self.svg() if format_of(file_name(path, "save")) == "svg" else self.html()
        write_text(path, content)

    def _faults(self) -> list[str]:
        """The messages of `algorithm-error`, which the command prints as well."""
        found = [finding.violation for run in self._scene.runs for finding in run.findings]
        return [
            violation.message for violation in found if violation.invariant == ALGORITHM_ERROR.name
        ]

    def _crashes(self) -> CrashComparison | None:
        return self._scene.crashes

    def _repr_html_(self) -> str:
        return framed(self.html())


def view(
    source: ScenarioSource,
    *,
    compare: object = False,
    compare_program: Command | None = None,
    at: int | str | Iterable[int | str] = (),
    robot: int | None = None,
    algorithm: object = None,
    invariants: Iterable[object] = (),
    progress: Progress = None,
    program: Command | None = None,
    timeout: float | None = None,
    uses: Iterable[str] = (),
    max_rounds: int | None = None,
    max_bits: int | None = None,
) -> RunView:
    """Show a Scenario, a scenario as parsed JSON, a file with a scenario or a trace, or a result.

    A result is that of `run`, `search` or `sweep`, a find, or a refuted claim. It is shown with
    the algorithm and the invariants that it was made with.

    `compare` puts a second run beside it: another source, or the same start under another
    algorithm or variant. `compare_program` does so for a program. True picks the other variant,
    or else a built-in algorithm. `at` names rounds, stages, broken
    invariants, or "start", "end", "violation" or "difference". `robot` is followed.
    `algorithm` and `invariants` are the user's own, as objects or as "file.py:Name".
    `progress` is called with a line of text after each round. The last five are as for `run`.
    """
    if source == compare == "-":
        raise InputError("standard input can hold only one of the two runs")
    if not (progress is None or callable(progress)):
        raise InputError("progress: expected a function that takes a line of text")
    other = second_named(compare, compare_program, timeout, uses)
    if program is not None or compare_program is None:
        algorithm = algorithm_or_program(algorithm, program, timeout, uses)
    result = source if isinstance(source, Replayable) else None
    source, code = unwrapped(source, Code(algorithm, listed(invariants), max_rounds, max_bits))
    algorithm, added = code.algorithm, code.invariants
    # The limits are for the user's algorithms, on whichever side those are.
    limits = (code.max_rounds, code.max_bits)
    chosen = Setup.of(algorithm, added, *(limits if is_own(algorithm) or not is_own(other) else ()))
    plain = Setup.of(None, added)
    if chosen.only:
        raise InputError(
            "every built-in invariant is shown; to open at a broken one, use"
            f" --at {chosen.only[0][:60]}"
        )
    first = _load(source, chosen, progress)
    if isinstance(first, Recording) and (chosen.name or added):
        raise InputError("this is a trace; another algorithm or invariant needs a scenario to run")
    given = first.scenario if isinstance(first, Recording) else first
    played = chosen.adopt(given)
    second: Scenario | Recording | None = None
    setup = plain
    if is_own(other):
        second, setup = played, Setup.of(other, added, *limits)
    elif isinstance(other, str):
        second = built_in_second(given, played, other)
    elif compare is True:
        second = default_second(given, played, is_trace=isinstance(first, Recording))
    elif isinstance(compare, Replayable):
        second, its_code = unwrapped(compare, Code(None, added))
        setup = Setup.of(*its_code)
    elif compare is not False:
        second = _load(compare, chosen, progress)
        if isinstance(second, Scenario) and second.algorithm not in ALGORITHMS:
            setup = chosen
    runs = [_play(first, chosen, progress)]
    if second is not None:
        runs.append(_play(second, setup, progress))
        if compare is True and second == given:
            runs[1].label = "reference"
        else:
            name_apart(runs, [source, compare if other is None else None])
    scene = Scene.of(runs)
    if robot is not None:
        scene.check_robot(robot := integer(robot, "robot", -LARGEST, LARGEST))
    broken = result._broken() if result is not None and second is None else None
    opening = dict(scene.violations()).get(broken or "")
    return RunView(scene, tuple(map(scene.moment, listed(at))), robot, opening)


def format_of(path: PathLike) -> str:
    name = os.fspath(path)
    ending = os.path.splitext(name.lower().removesuffix(".gz"))[1]
    if ending == ".svg":
        return "svg"
    if ending in ("", ".html", ".htm"):
        return "html"
    raise InputError(f"cannot write {name}: a page's name ends in .html, and a figure's in .svg")


def _load(source: object, setup: Setup, progress: Progress) -> Scenario | Recording:
    """A scenario, still to be played, or the recording of a trace."""
    if not isinstance(source, str | os.PathLike):
        return setup.checked(source)
    with open_scenario_or_trace(source, any_algorithm=setup.name is not None) as opened:
        return opened if isinstance(opened, Scenario) else record_trace(opened, progress)


def _play(loaded: Scenario | Recording, setup: Setup, progress: Progress) -> Recording:
    if isinstance(loaded, Recording):
        return loaded
    with setup.session(), setup.task():
        return record_run(setup.monitor(setup.adopt(loaded)), progress)


def page_of(result: Replayable) -> str:

    if len(result._replay()[0].robots) > MOST_ROBOTS:
        return (
            f"<p>A run of more than {MOST_ROBOTS:,} robots is drawn only on request:"
            " <code>gridproof.view(result)</code>.</p>"
        )
    return view(result)._repr_html_()
