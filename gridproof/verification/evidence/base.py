"""What every kind of evidence offers: tasks, a way to read their results, and its own limits."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar

from gridproof.verification.evidence.basis import Part
from gridproof.verification.evidence.finding import Finding, merged
from gridproof.verification.evidence.solving import SolverOptions
from gridproof.workers.pool import Task


class Evidence(ABC):
    """A hashable value. Equal pieces are computed once, however many claims cite them."""

    method: ClassVar[str]

    @property
    @abstractmethod
    def name(self) -> str: ...

    @property
    @abstractmethod
    def scope(self) -> str: ...

    @property
    @abstractmethod
    def parts(self) -> Sequence[Part]:
        """Everything that finding nothing would rest on. One weak part makes a claim `tested`."""

    @property
    @abstractmethod
    def cost(self) -> float:
        """A guess at its CPU seconds, so that cheap claims can go first."""

    @abstractmethod
    def tasks(self, options: SolverOptions) -> Sequence[Task]:
        """At least one. Each must bound its own work by a count, not by the clock."""

    def conclude(self, results: Sequence[Any]) -> Finding:
        """`results` are in the order of `tasks`."""
        return merged(results)

    @property
    def assumptions(self) -> Sequence[str]:
        """Premises that no evidence discharges."""
        return ()

    @property
    def formal_statement(self) -> Sequence[str]:
        """What a solver is asked to show, as formulas."""
        return ()

    @property
    def shows_something(self) -> bool:
        """Whether any part of it is more than tested."""
        return any(part.basis.conclusive for part in self.parts)

    def deepened(self) -> "Evidence":
        """What takes its place with `--deep`."""
        return self
