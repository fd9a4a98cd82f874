"""`view`: from scenarios or traces to a page or a figure."""

import os
from collections.abc import Iterable

from attrs import evolve, field, frozen

from gridproof.errors import InputError
from gridproof.formats.output import whole_file
from gridproof.formats.scenario_file import validated
from gridproof.formats.text import PathLike
from gridproof.formats.trace_file import open_scenario_or_trace
from gridproof.plugins.loading import Plugins
from gridproof.viewer.figure import figure_svg
from gridproof.viewer.notebook import framed
from gridproof.viewer.page import page_html
from gridproof.viewer.record_run import record_run
from gridproof.viewer.record_trace import record_trace
from gridproof.viewer.recording import Recording
from gridproof.viewer.showing import Moment, Showing
from reference.scenario import Scenario
from reference.variants import ALGORITHMS, PAPER, REPAIRED

Source = Scenario | PathLike
FORMATS = ("html", "svg")


@frozen(eq=False)
class RunView:
    """What `view` returns. In a notebook it displays itself."""

    _showing: Showing = field(repr=False)
    _moments: tuple[Moment, ...] = field(repr=False)
    _robot: int | None = field(repr=False)

    def html(self) -> str:
        """One self-contained page, which opens at the first of the moments asked for."""
        return page_html(self._showing, next(iter(self._moments), None), self._robot)

    def svg(self, *, caption: bool = True) -> str:
        """A figure with a panel for each moment."""
        return figure_svg(self._showing, self._moments, self._robot, caption)

    def save(self, path: PathLike) -> None:
        """Write the page or the figure, as the name ends in .html or .svg."""
        content = self.svg() if format_of(path) == "svg" else self.html()
        with whole_file(path) as stream:
            stream.write(content)

    def _repr_html_(self) -> str:
        return framed(self.html())


def view(
    source: Source,
    *,
    compare: Source | bool = False,
    at: int | str | Iterable[int | str] = (),
    robot: int | None = None,
    algorithm: object = None,
    invariants: Iterable[object] = (),
) -> RunView:
    """Show a scenario, or a file that holds a scenario or a trace.

    `compare` puts a second run beside it. True picks the natural one: the reference for a trace,
    `repaired` for `paper`, and `paper` for `repaired`. `at` names rounds, stages, broken
    invariants, or "start", "end", "violation" or "difference". `robot` is followed.
    `algorithm` and `invariants` are the user's own, as objects or as "file.py:Name".
    """
    if source == compare == "-":
        raise InputError("standard input can hold only one of the two runs")
    plugins = Plugins.load(algorithm, invariants)
    runs = [_record(source, plugins)]
    if compare is True:
        runs.append(_counterpart(runs[0], plugins))
    elif compare is not False:
        runs.append(_record(compare, plugins, second=True))
        _name_apart(runs, [source, compare])
    showing = Showing.of(runs)
    if robot is not None:
        showing.check_robot(robot)
    names = [at] if isinstance(at, int | str) else at
    return RunView(showing, tuple(map(showing.moment, names)), robot)


def format_of(path: PathLike) -> str:
    name = os.fspath(path)
    ending = os.path.splitext(name.lower().removesuffix(".gz"))[1]
    if ending == ".svg":
        return "svg"
    if ending in ("", ".html", ".htm"):
        return "html"
    raise InputError(f"cannot write {name}: a page's name ends in .html, and a figure's in .svg")


def _record(source: Source, plugins: Plugins, second: bool = False) -> Recording:
    own = plugins.label is not None
    if isinstance(source, Scenario):
        return _play(validated(source, any_algorithm=own), plugins, second)
    with open_scenario_or_trace(source, any_algorithm=own) as opened:
        if isinstance(opened, Scenario):
            return _play(opened, plugins, second)
        if not second and (own or plugins.invariants):
            raise InputError(
                f"{opened.source}: this is a trace; your own algorithm or invariants need a"
                " scenario to run"
            )
        return record_trace(opened)


def _play(scenario: Scenario, plugins: Plugins, second: bool) -> Recording:
    """The user's algorithm plays the second run only if that names no built-in one."""
    if plugins.label is None or (second and scenario.algorithm in ALGORITHMS):
        return record_run(scenario, None, plugins.extra)
    recording = record_run(scenario, plugins.algorithm_for(scenario), plugins.extra)
    recording.algorithm = plugins.label
    return recording


def _counterpart(run: Recording, plugins: Plugins) -> Recording:
    scenario = run.scenario
    if scenario.algorithm not in ALGORITHMS:
        raise InputError(
            f"the algorithm {scenario.algorithm[:60]!r} is not built in, so there is no reference"
            " run to compare with; name a scenario or a trace to compare with"
        )
    if run.has_memory and plugins.label is None:
        variant = REPAIRED if scenario.variant == PAPER or scenario.without else PAPER
        other = evolve(scenario, variant=variant, without=frozenset(), readings=frozenset())
        return record_run(other, None, plugins.extra)
    reference = record_run(validated(scenario), None, plugins.extra)
    reference.label = "reference"
    return reference


def _name_apart(runs: list[Recording], sources: list[Source]) -> None:
    """Two runs are known by their variants, or else by their files, or else by their places."""
    files = [
        run.label if isinstance(source, Scenario) else os.path.basename(source)
        for run, source in zip(runs, sources, strict=True)
    ]
    choices = [[run.algorithm for run in runs], [run.label for run in runs], files]
    labels = next((pair for pair in choices if pair[0] != pair[1]), ["first run", "second run"])
    for run, label in zip(runs, labels, strict=True):
        run.label = label
