"""Evidence from single runs. A run counts only as far as it fails when it is played now."""

from abc import abstractmethod
from functools import cache
from pathlib import Path
from typing import ClassVar

from attrs import evolve, frozen

from gridproof.formats.scenario_file import load_scenario
from gridproof.verification.evidence.base import Evidence
from gridproof.verification.evidence.basis import Basis, Part
from gridproof.verification.evidence.finding import Finding, finding_of, replay
from gridproof.verification.evidence.readings import failures_under_every_reading
from gridproof.verification.evidence.solving import SolverOptions
from gridproof.workers.pool import Task
from invariants.model import DISPERSION
from reference.scenario import Scenario, as_variant
from reference.variants import REPAIRED, Repair

COUNTEREXAMPLES = Path(__file__).parents[2] / "verify" / "counterexamples"
"""Users run these files by their paths. No code may join them: `gridproof.verify` is a call."""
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


@frozen
class Needed(Evidence):
    """A stored run that fails with one idea switched off, and not with it on."""

    idea: Repair
    method: ClassVar[str] = "replay"
    cost: ClassVar[float] = 1

    @property
    def name(self) -> str:
        return f"needs-{self.idea}.json"

    @property
    def scope(self) -> str:
        return f"the one run in {self.name}, with and without {self.idea}"

    @property
    def parts(self) -> list[Part]:
        return [Part(Basis.ENUMERATION, self.scope)]

    def tasks(self, options: SolverOptions) -> list[Task]:
        return [self._play]

    def _play(self) -> Finding:
        whole = as_variant(_loaded(COUNTEREXAMPLES / self.name), REPAIRED)
        if failures := replay(whole):
            return finding_of(failures)
        lacking = replay(evolve(whole, without=frozenset({self.idea})))
        if not any(DISPERSION.name in failure.broken for failure in lacking):
            return Finding(doubt=f"no two robots end together without {self.idea}")
        return Finding()
