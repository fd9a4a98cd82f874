"""The folders of `verify`, and which of their files an earlier `verify` wrote."""

import hashlib
import re
from collections.abc import Collection, Mapping
from pathlib import Path

from gridproof.files.folder import OutputFolder
from gridproof.files.in_use import saving
from gridproof.files.reading import PathLike, content
from gridproof.files.writing import free_name, was_saved, write_text
from gridproof.formats.scenario_file import save_scenario, saved_scenario
from gridproof.searching.hostile import play
from invariants.monitor import Monitor
from reference.scenario import Scenario
from reference.variants import ALGORITHMS

_INDEX = "index.html"
_RUN = r"([a-z0-9-]+)-(paper|repaired)(?:-literal)?(?:-\d+)*(?:\.\d+)?\.(?:json|html)"
_SMTLIB_HEAD = "(set-info :smt-lib-version 2.6)\n(set-info :status {})\n"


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


def query_folder(path: PathLike) -> OutputFolder:
    return OutputFolder(path, _is_our_query)


def save_query(folder: Path, name: str, script: str, status: str) -> None:
    words = "-".join(re.findall(r"\w+", name.lower()))[:80]
    file = folder / f"{words}.{_digest(script)}.smt2"
    if file.exists() and not _is_our_query(file):
        file = Path(free_name(file))
    write_text(file, _SMTLIB_HEAD.format(status) + script)


def _digest(script: str) -> str:
    return hashlib.sha256(script.encode()).hexdigest()[:8]


def _is_our_query(file: Path) -> bool:
    head = re.escape(_SMTLIB_HEAD).replace(r"\{\}", r"\w+")
    if file.suffix != ".smt2" or not (found := re.match(head, text := content(file))):
        return False
    if f".{_digest(text[found.end() :])}" in file.name:
        return True
    # The first release put no digest in a name, but wrote a witness beside each query.
    return file.stem.endswith(".witness") or file.with_suffix(".witness.smt2").exists()
