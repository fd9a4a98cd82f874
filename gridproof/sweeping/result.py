"""What `sweep` gives back."""

from base64 import b64encode
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from attrs import asdict, field, frozen

from gridproof.errors import InputError, require_extra
from gridproof.files.in_use import guarded
from gridproof.files.reading import PathLike
from gridproof.files.writing import free_name, was_saved
from gridproof.formats.scenario_file import save_scenario
from gridproof.inputs.values import file_name
from gridproof.plugins.loading import Plugins
from gridproof.run_setup import Replayable
from gridproof.sweeping.folder import TABLE, VIOLATION, sweep_folder, write_plots
from gridproof.sweeping.measure import Measurement
from gridproof.sweeping.tables import summary, write_csv
from gridproof.wording.notebook import preformatted, table
from gridproof.wording.text import aligned, counted
from reference.scenario import Scenario


@frozen
class SweepResult(Replayable):
    runs: tuple[Measurement, ...] = field(repr=lambda runs: f"<{len(runs)} rows>")
    """Those that finished, with the columns of the CSV file as attributes."""
    unfinished: int
    problems: tuple[str, ...]
    """Why runs were lost, or how a program misbehaved."""
    counterexample: Scenario | None = field(repr=False)
    """The smallest run that broke an invariant."""
    _plugins: Plugins | None = field(repr=False, eq=False)

    @property
    def ok(self) -> bool:
        """Every run finished, and none broke an invariant."""
        return not self.unfinished and self.counterexample is None

    def to_json(self) -> dict[str, Any]:
        """What `gridproof sweep --json` prints, but for `files`."""
        return {"runs": list(map(asdict, self.runs)), "complete": not self.unfinished}

    @guarded
    def save(self, folder: PathLike, *, plots: bool = True) -> list[Path]:
        """Write the CSV file, the counterexample and the plots, as `--out` does."""
        if plots:
            require_extra("matplotlib", "plot", "plotting (which plots=False leaves out)")
        made = sweep_folder(file_name(folder, "save"), plots)
        if not self.runs:
            return []
        made.clear()
        written = [made.path / TABLE]
        write_csv(self.runs, written[0])
        if self.counterexample is not None:
            written.append(Path(free_name(made.path / VIOLATION)))
            save_scenario(self.counterexample, written[-1])
        if plots:
            written += write_plots(self.runs, made.path)
        return list(filter(was_saved, written))

    def __str__(self) -> str:
        return "\n".join([aligned(summary(self.runs)), *self._remarks()])

    def _repr_html_(self) -> str:
        parts = [table(summary(self.runs)), *map(preformatted, self._remarks())]
        if self.runs and find_spec("matplotlib"):
            from gridproof.sweeping.plots import plots

            for unit, svg in plots(self.runs).items():
                source = f"data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}"
                parts.append(f'<img alt="{unit} by side" src="{source}">')
        return "".join(parts)

    def _remarks(self) -> list[str]:
        lines = list(self.problems)
        if failing := [run.violations.split() for run in self.runs if run.violations]:
            names = ", ".join(sorted({name for broken in failing for name in broken}))
            lines.append(f"{counted(len(failing), 'run')} broke an invariant: {names}.")
        if self.unfinished:
            lines.append(f"{counted(self.unfinished, 'run')} did not finish.")
        return lines

    def _replay(self) -> tuple[Scenario, Plugins | None]:
        if self.counterexample is None:
            raise InputError("no run of this sweep broke an invariant, so none was kept")
        return self.counterexample, self._plugins
