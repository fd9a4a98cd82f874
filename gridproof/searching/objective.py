"""What a search is after, and which violations count for it."""

from collections.abc import Iterable

from attrs import frozen

from gridproof.plugins.guard import FATAL
from gridproof.plugins.loading import Plugins
from gridproof.searching.space import Space
from invariants.invariant import Violation
from invariants.model import DISPERSION, TERMINATION

ROUNDS, BITS = "rounds", "bits"
MEASURES = (ROUNDS, BITS)

_GRAVEST = (*FATAL, DISPERSION.name, TERMINATION.name)


@frozen
class Objective:
    space: Space
    plugins: Plugins
    seed: int
    wanted: tuple[str, ...] = ()
    """The invariants to break. By default any will do, unless a measure is maximized."""
    maximize: str | None = None
    finds: int = 1
    """The most different faults to report. If it is above 1, a find does not end the search."""

    @property
    def needs_ends(self) -> bool:
        """Dispersion is judged at the end, so an endless run neither keeps nor breaks it."""
        return DISPERSION.name in self.wanted and TERMINATION.name not in self.wanted

    def find_among(self, violations: Iterable[Violation]) -> Violation | None:
        """The gravest that counts. A run that leaves the model always does: it hides the rest."""
        takes_any = not self.wanted and self.maximize is None
        counting = [v for v in violations if takes_any or v.invariant in (*FATAL, *self.wanted)]
        return gravest(counting)


def gravest(violations: Iterable[Violation]) -> Violation | None:
    """A fault of the model or the problem before that of a lemma; otherwise the first."""
    return min(violations, key=lambda violation: gravity(violation.invariant), default=None)


def gravity(invariant: str) -> int:
    """Lower is graver."""
    return (*_GRAVEST, invariant).index(invariant)
