"""Evidence from single runs. A run counts only as far as it fails when it is played now."""

from abc import abstractmethod
from functools import cache
from pathlib import Path
from typing import ClassVar

from attrs import frozen

from gridproof.formats.scenario_file import load_scenario
from gridproof.verification.basis import Basis, Part
from gridproof.verification.evidence import Evidence
from gridproof.verification.finding import Finding, finding_of
from gridproof.verification.readings import failures_under_every_reading
from gridproof.verification.solving import SolverOptions
from gridproof.workers.pool import Task
from reference.scenario import Scenario

COUNTEREXAMPLES = Path(__file__).parent / "counterexamples"
_loaded = cache(load_scenario)


class Replay(Evidence):
    """One start and one pattern of crashes, under every combination of readings."""

    method: ClassVar[str] = "replay"

    @abstractmethod
    def scenario(self) -> Scenario: ...

    @property
    def parts(self) -> list[Part]:
        return [Part(Basis.SAMPLING, self.scope)]

    @property
    def cost(self) -> float:
        scenario = self.scenario()
        return len(scenario.robots) * scenario.grid.sides.nodes / 400

    def tasks(self, options: SolverOptions) -> list[Task]:
        return [self._play]

    def _play(self) -> Finding:
        failures = failures_under_every_reading(self.scenario())
        return finding_of(sorted(failures, key=lambda failure: len(failure.scenario.readings)))


@frozen
class Stored(Replay):
    """A run that ships with the package."""

    stem: str

    @property
    def name(self) -> str:
        return f"{self.stem}.json"

    @property
    def scope(self) -> str:
        return f"the stored run {self.name}"

    def scenario(self) -> Scenario:
        return _loaded(COUNTEREXAMPLES / self.name)


@frozen
class Found(Replay):
    """A run that other evidence has just found to fail under one reading."""

    run: Scenario

    @property
    def name(self) -> str:
        return "a failing run"

    @property
    def scope(self) -> str:
        return "a run that other evidence found"

    def scenario(self) -> Scenario:
        return self.run
