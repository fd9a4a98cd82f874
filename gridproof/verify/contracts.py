"""Evidence from a contract of `smt_models`: its queries, and its comparisons with the code."""

from functools import partial
from typing import ClassVar

from attrs import frozen

from gridproof.verify.basis import Basis, Part
from gridproof.verify.evidence import Evidence
from gridproof.verify.finding import Finding
from gridproof.verify.solving import SolverOptions, compare_links, prove
from gridproof.workers.pool import Task
from smt_models.catalog import ALL_CONTRACTS
from smt_models.query import Contract

_JOINTS = Part(Basis.WORDS, "each contract's conclusion is the next one's premise")
_DEEP = "-deep"


@frozen
class Proof(Evidence):
    key: str
    method: ClassVar[str] = "z3"

    @property
    def contract(self) -> Contract:
        return ALL_CONTRACTS[self.key]

    @property
    def name(self) -> str:
        return self.key

    @property
    def scope(self) -> str:
        return self.contract.scope

    @property
    def parts(self) -> list[Part]:
        contract = self.contract
        links = [link.name for link in contract.links if not link.complete]
        return [
            Part(Basis.SOLVER, contract.statement),
            *(Part(Basis.TESTED_LINK, link) for link in (*contract.devices, *links)),
            *(Part(Basis.WORDS, step) for step in contract.argued),
            *(Part(Basis.SMALL_INSTANCE, instance) for instance in contract.small),
            *([_JOINTS] if contract.needs else []),
        ]

    @property
    def cost(self) -> float:
        return 40 if self.key.endswith(_DEEP) else 2

    @property
    def needs(self) -> list[Evidence]:
        return list(map(Proof, self.contract.needs))

    @property
    def assumptions(self) -> tuple[str, ...]:
        return self.contract.assumptions

    def deepened(self) -> Evidence:
        return Proof(self.key + _DEEP) if self.key + _DEEP in ALL_CONTRACTS else self

    def tasks(self, options: SolverOptions) -> list[Task]:
        return [partial(self._prove, options), self._compare]

    def _prove(self, options: SolverOptions) -> Finding:
        return prove(self.contract, options)

    def _compare(self) -> Finding:
        return compare_links(self.contract)
