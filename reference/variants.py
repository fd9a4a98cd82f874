"""The named differences between the paper's text and the repaired algorithms."""

from enum import StrEnum

from attrs import frozen

ORIENTED, UNORIENTED, UNORIENTED_FAULTY = "oriented", "unoriented", "unoriented-faulty"
OF_THE_PAPER = (ORIENTED, UNORIENTED, UNORIENTED_FAULTY)
SURVEYORS = (UNORIENTED, UNORIENTED_FAULTY)
"""Repaired, they can learn the size by a survey, which is ours and not the paper's."""
TWO_WAVES = "unoriented-two-waves"
ALGORITHMS = (*OF_THE_PAPER, TWO_WAVES)
OURS = "ours, not the paper's"
"""How reports mark `unoriented-two-waves`."""
REPAIRED, PAPER = "repaired", "paper"
VARIANTS = (REPAIRED, PAPER)
VARIANTS_OF = {name: VARIANTS if name in OF_THE_PAPER else (REPAIRED,) for name in ALGORITHMS}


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

    # The four ideas of our own algorithm. They can be switched off like repairs.
    TAKE_RESIDENTS = "take-residents"
    """A team takes along the robot that it finds alone on a node."""
    CENTRAL_GATHERING = "central-gathering"
    """The corners' groups gather at the centre before any of them sends a wave."""
    SECOND_WAVE = "second-wave"
    """If the first wave has cleared too few columns, a second tries the others."""
    TICKETS = "tickets"
    """The robots of the second wave share out the record of the first."""


class Reading(StrEnum):
    """Other ways to read the paper, for the verdicts that could depend on the reading."""

    EARLY_STOP = "early-stop"
    """A probe ends at its second closing walk, without trying the remaining walks."""
    REGROUP = "regroup"
    """In Stage 1, single robots that come to share a node set out as a new team."""
    LONE_LISTENS = "lone-listens"
    """A robot alone on its corner hears the seekers that pass, and marches on what it heard."""
    TOUR_ON = "tour-on"
    """A corner goes on sending seekers after they and its stayers have agreed."""
    MARCH_AT_ONCE = "march-at-once"
    """A corner marches in the round in which it agrees, not only after the last tour."""
    AGREE_FIRST = "agree-first"
    """A corner that has not agreed does not march, unless it is a lone robot that listens."""
    SETTLED_HELPS = "settled-helps"
    """A settled robot counts as one of the two that it takes to go straight in a column."""
    BOUNDARY_COUNT = "boundary-count"
    """The corner compares with the number of boundary nodes, as the pseudocode does."""
    PROBE_FIRST = "probe-first"
    """On an unoriented grid two wide, the probe comes before the first hop."""
    SENSE_OF_DIRECTION = "sense-of-direction"
    """On a corner of an oriented grid, a robot knows which way round each port leads."""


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
    TWO_WAVES: frozenset(
        {Repair.TAKE_RESIDENTS, Repair.CENTRAL_GATHERING, Repair.SECOND_WAVE, Repair.TICKETS}
    ),
}
_SHARED_READINGS = (
    Reading.EARLY_STOP,
    Reading.LONE_LISTENS,
    Reading.SETTLED_HELPS,
    Reading.BOUNDARY_COUNT,
    Reading.PROBE_FIRST,
)
_FAULTY_READINGS = (Reading.REGROUP, Reading.TOUR_ON, Reading.MARCH_AT_ONCE, Reading.AGREE_FIRST)
READINGS_OF: dict[str, frozenset[Reading]] = {
    ORIENTED: frozenset({Reading.SENSE_OF_DIRECTION}),
    UNORIENTED: frozenset(_SHARED_READINGS),
    UNORIENTED_FAULTY: frozenset({*_SHARED_READINGS, *_FAULTY_READINGS}),
    TWO_WAVES: frozenset(),
}


@frozen
class Rules:
    """The repairs and readings in force. `paper` has no repairs; `repaired` has them all."""

    repairs: frozenset[Repair]
    readings: frozenset[Reading] = frozenset()
