"""Everything that determines a run."""

from attrs import evolve, frozen

from reference.grid import Grid, Node
from reference.model import Algorithm
from reference.obeying import PartyByParty, PartyByPartyWithSense
from reference.rule import Rule
from reference.variants import (
    ORIENTED,
    PAPER,
    REPAIRED,
    REPAIRS_OF,
    TWO_WAVES,
    UNORIENTED_FAULTY,
    Reading,
    Repair,
    Rules,
)

_NO_GRID = Grid(0, 0, ())


@frozen
class Scenario:
    """Only the algorithm may be left out. The next two have defaults because they follow it."""

    algorithm: str = ""
    grid: Grid = _NO_GRID
    robots: tuple[tuple[int, Node], ...] = ()
    """Pairs of ID and starting node."""
    crashes: tuple[tuple[int, int], ...] = ()
    """Pairs of ID and round."""
    variant: str = REPAIRED
    knows_size: bool = True
    without: frozenset[Repair] = frozenset()
    """Repairs switched off, to show that each is needed. Only with `repaired`."""
    readings: frozenset[Reading] = frozenset()
    """Only with `paper`."""

    @property
    def rules(self) -> Rules:
        if self.variant == PAPER:
            return Rules(frozenset(), self.readings)
        return Rules(REPAIRS_OF.get(self.algorithm, frozenset()) - self.without)


def as_variant(scenario: Scenario, variant: str) -> Scenario:
    """The same start and crashes under the variant itself, with no repair off and no reading."""
    return evolve(scenario, variant=variant, without=frozenset(), readings=frozenset())


def built_in_rule(scenario: Scenario) -> Rule:
    """The scenario's algorithm, told the side lengths at most, and nothing else about the run."""
    # Imported on demand: defining the roles of an unused algorithm slows every start.
    sides = scenario.grid.sides
    if scenario.algorithm == ORIENTED:
        from reference.oriented.algorithm import oriented

        return oriented(sides if scenario.knows_size else None, scenario.rules)
    if scenario.algorithm == TWO_WAVES:
        from reference.two_waves.algorithm import two_waves

        return two_waves(sides, scenario.rules)
    faulty = scenario.algorithm == UNORIENTED_FAULTY
    if not scenario.knows_size:
        from reference.unoriented.unknown_size import UnknownSize

        return UnknownSize(scenario.rules, faulty).rule
    from reference.unoriented.algorithm import unoriented

    return unoriented(sides, scenario.rules, faulty)


def built_in_algorithm(scenario: Scenario) -> Algorithm:
    senses = Reading.SENSE_OF_DIRECTION in scenario.readings
    return (PartyByPartyWithSense if senses else PartyByParty)(built_in_rule(scenario))
