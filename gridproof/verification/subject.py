"""The runs that a claim speaks of, and what it promises of them."""

from attrs import frozen

from gridproof.plugins.guard import ALGORITHM_ERROR
from gridproof.verification.evidence.finding import Failure
from gridproof.verification.evidence.sampling import Shape
from invariants.invariant import Violation
from reference.variants import OF_THE_PAPER, SURVEYORS


@frozen
class Subject:
    invariants: tuple[str, ...] | None
    """None for all of them."""
    algorithms: tuple[str, ...] = OF_THE_PAPER
    shapes: tuple[Shape, ...] = tuple(Shape)
    given: tuple[str, ...] = ()
    """The claim's premises. A run that breaks one of these says nothing about it."""
    along_with: tuple[str, ...] = ()
    """A run breaks the claim only if it breaks all of these too."""
    knows_size: bool = True
    """Algorithms 2 and 3 have other bounds, and so other claims, if the size is unknown."""

    def breach_in(self, failure: Failure) -> Violation | None:
        scenario = failure.scenario
        if (
            scenario.algorithm not in self.algorithms
            or not any(s.fits(scenario.grid.width, scenario.grid.height) for s in self.shapes)
            or scenario.without
            or (scenario.algorithm in SURVEYORS and scenario.knows_size != self.knows_size)
            or failure.broken.intersection(self.given)
            or not failure.broken.issuperset(self.along_with)
        ):
            return None
        # An exception in our own code leaves a claim undecided; it is no run of the algorithm.
        names = self.invariants or failure.broken - {ALGORITHM_ERROR.name}
        return next((found for found in failure.violations if found.invariant in names), None)
