"""The named differences between the paper's text and the repaired algorithms."""

from enum import StrEnum

from attrs import frozen

ORIENTED, UNORIENTED, UNORIENTED_FAULTY = "oriented", "unoriented", "unoriented-faulty"
ALGORITHMS = (ORIENTED, UNORIENTED, UNORIENTED_FAULTY)
REPAIRED, PAPER = "repaired", "paper"
VARIANTS = (REPAIRED, PAPER)


class Repair(StrEnum):
    UNEQUAL_QUADRANTS = "unequal-quadrants"
    """With exactly one odd side, a corner takes the larger half of the side ahead of it."""
    TWO_WIDE_WALK = "two-wide-walk"
    """On an oriented grid two wide, walk the perimeter with the probe."""
    CORNER_DEADLINE = "corner-deadline"
    """Stage 1 allows 81 rounds for a straight hop, not 56."""
    COLUMN_DEADLINE = "column-deadline"
    """Stage 3 allows for the true cost of its hops, its retries and its last walk."""
    COLLECT_LONE = "collect-lone"
    """Seekers take along a robot that is alone on its corner."""
    RETRACE = "retrace"
    """The last robot of a team walks back to the node where the team began."""
    EPOCHS = "epochs"
    """Corners move after every tour, start afresh, and never stop early."""
    RESIDENT_MARKER = "resident-marker"
    """A robot alone in its column probes with the resident of its node as the marker."""
    TRUE_PERIMETER = "true-perimeter"
    """The boundary of a rectangle holds 2(w + h) - 4 robots, not 4l - 4."""
    FIND_THE_RAIL = "find-the-rail"
    """On an unoriented grid two wide, probe before the first hop too."""


class Reading(StrEnum):
    """Other ways to read the paper, for the verdicts that could depend on the reading."""

    EARLY_STOP = "early-stop"
    """A probe ends at its second closing walk, without trying the remaining walks."""
    REGROUP = "regroup"
    """In Stage 1, single robots that come to share a node set out as a new team."""


_SHARED = (
    Repair.CORNER_DEADLINE,
    Repair.COLUMN_DEADLINE,
    Repair.COLLECT_LONE,
    Repair.RESIDENT_MARKER,
    Repair.TRUE_PERIMETER,
    Repair.FIND_THE_RAIL,
)
REPAIRS_OF = {
    ORIENTED: frozenset({Repair.UNEQUAL_QUADRANTS, Repair.TWO_WIDE_WALK}),
    UNORIENTED: frozenset(_SHARED),
    UNORIENTED_FAULTY: frozenset({*_SHARED, Repair.RETRACE, Repair.EPOCHS}),
}
READINGS_OF: dict[str, frozenset[Reading]] = {
    ORIENTED: frozenset(),
    UNORIENTED: frozenset({Reading.EARLY_STOP}),
    UNORIENTED_FAULTY: frozenset(Reading),
}


@frozen
class Rules:
    """The repairs and readings in force. `paper` has no repairs; `repaired` has them all."""

    repairs: frozenset[Repair]
    readings: frozenset[Reading] = frozenset()
