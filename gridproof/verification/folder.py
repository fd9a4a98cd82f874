"""The folder of counterexamples, and which of its files an earlier `verify` wrote."""

import re
from collections.abc import Collection, Mapping
from pathlib import Path

from gridproof.files.folder import OutputFolder
from gridproof.files.in_use import saving
from gridproof.files.reading import PathLike, content
from gridproof.files.writing import free_name, was_saved
from gridproof.formats.scenario_file import save_scenario, saved_scenario
from gridproof.searching.running.one_run import play
from invariants.monitor import Monitor
from reference.scenario import Scenario
from reference.variants import ALGORITHMS

_INDEX = "index.html"
_RUN = r"([a-z0-9-]+)-(paper|repaired)(?:-literal)?(?:-\d+)*(?:\.\d+)?\.(?:json|html)"


class CounterexampleFolder:
    """It replaces the earlier counterexamples to `claims`, given as ID and variant."""

    def __init__(self, path: PathLike, claims: Collection[tuple[str, str]], indexed: bool) -> None:
        self.path = Path(path)
        self.saved: dict[str, Path] = {}
        """By the name that was asked for, which a user's file may have had."""
        self._given, self._claims, self._indexed = path, claims, indexed
        self._folder: OutputFolder | None = None

    def open(self) -> OutputFolder:
        if self._folder is None:
            self._folder = OutputFolder(self._given, self._is_ours, [_INDEX] * self._indexed)
        return self._folder

    def save(self, scenarios: Mapping[str, Scenario]) -> None:
        for name, scenario in scenarios.items():
            with saving(self.path):
                if self._folder is None:
                    # No counterexample was expected, so the folder was not made beforehand.
                    self.open().clear()
                save_scenario(scenario, file := free_name(self.path / name))
                if was_saved(file):
                    self.saved[name] = Path(file)

    def _is_ours(self, file: Path) -> bool:
        if file.name == _INDEX:
            return bool(self._index())
        if not (named := re.fullmatch(_RUN, file.name)):
            return False
        linked = f'href="{file.name}"' in self._index()
        if file.suffix == ".html":
            is_page = " · gridproof</title>" in content(file)
            return is_page and (linked or self._is_ours(file.with_suffix(".json")))
        if named.groups() not in self._claims and not (linked and self._indexed):
            return False
        scenario = saved_scenario(file)
        if scenario is None or scenario.algorithm not in ALGORITHMS:
            return False
        # A user can save a scenario too. Without an index, it must be what its name says.
        return linked or (
            scenario.variant == named[2] and bool(play(Monitor(scenario)).report.violations)
        )

    def _index(self) -> str:
        text = content(self.path / _INDEX)
        return text if "<title>Verdicts · gridproof</title>" in text else ""
