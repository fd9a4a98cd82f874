"""The kinds of evidence for a claim. Each is a list of tasks, and a way to read their results."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any, ClassVar, Protocol

from attrs import frozen

from gridproof.formats.scenario_file import load_scenario
from gridproof.verify.finding import Finding, merged, replay
from gridproof.verify.solving import SolverOptions, compare_links, prove
from gridproof.workers.pool import Task
from smt_models.catalog import ALL_CONTRACTS
from smt_models.query import Contract

COUNTEREXAMPLES = Path(__file__).parent / "counterexamples"


class Evidence(Protocol):
    """Equal pieces of evidence are computed once, however many claims cite them."""

    method: ClassVar[str]
    complete: ClassVar[bool]
    """Whether finding nothing means that there is nothing within its scope."""

    @property
    def name(self) -> str: ...

    @property
    def scope(self) -> str: ...

    def tasks(self, options: SolverOptions) -> Sequence[Task]: ...

    def conclude(self, results: Sequence[Any]) -> Finding:
        """`results` are in the order of `tasks`."""


@frozen
class Proof:
    """A contract of `smt_models`: its queries, and its comparisons with the interpreter."""

    name: str
    method: ClassVar[str] = "z3"
    complete: ClassVar[bool] = True

    @property
    def contract(self) -> Contract:
        return ALL_CONTRACTS[self.name]

    @property
    def scope(self) -> str:
        return self.contract.scope

    def tasks(self, options: SolverOptions) -> list[Task]:
        return [partial(self._prove, options), self._compare]

    def conclude(self, results: Sequence[Finding]) -> Finding:
        return merged(results)

    def _prove(self, options: SolverOptions) -> Finding:
        return prove(self.contract, options)

    def _compare(self) -> Finding:
        return compare_links(self.contract)


@frozen
class Stored:
    """A counterexample that ships with the package. It counts only if it still fails."""

    name: str
    method: ClassVar[str] = "replay"
    complete: ClassVar[bool] = False

    @property
    def scope(self) -> str:
        return f"the stored run {self.name}.json"

    def tasks(self, options: SolverOptions) -> list[Task]:
        return [self._replay]

    def conclude(self, results: Sequence[Finding]) -> Finding:
        return merged(results)

    def _replay(self) -> Finding:
        return Finding(replay(load_scenario(COUNTEREXAMPLES / f"{self.name}.json")))
