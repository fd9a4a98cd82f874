"""What is amiss in arXiv:2405.02002v1, one finding for each section of docs/errata.md."""

from enum import StrEnum

from attrs import frozen


class Kind(StrEnum):
    """The gravest first."""

    ERROR = "error"
    WRONG_CONSTANT = "wrong constant"
    GAP = "gap in the text"
    SLIP = "slip"


@frozen
class Erratum:
    kind: Kind
    title: str
    """The heading of its section."""


LONE_ROBOT = Erratum(Kind.ERROR, "A lone robot on a corner")
SPLIT_CROWDS = Erratum(Kind.ERROR, "Crowds can choose different corners")
ONE_ODD_SIDE = Erratum(Kind.ERROR, "Exactly one odd side")
PROBE_COST = Erratum(Kind.WRONG_CONSTANT, "The cost of a probe")
CORNER_DEADLINE = Erratum(Kind.WRONG_CONSTANT, "The deadline of Stage 1")
COLUMN_DEADLINE = Erratum(Kind.WRONG_CONSTANT, "The deadlines of Stage 3")
LAST_IN_COLUMN = Erratum(Kind.GAP, "The last robot in a column")
STRANDED = Erratum(Kind.GAP, "A stranded survivor")
END_OF_TOURS = Erratum(Kind.GAP, "When the tours end")
FIRST_HOP = Erratum(Kind.GAP, "The first hop on a grid two wide")
TURNING = Erratum(Kind.GAP, "Turning on an oriented grid two wide")
MANY_ROBOTS = Erratum(Kind.GAP, "The lower bounds need many robots")
BOUNDARY_COUNT = Erratum(Kind.SLIP, "The boundary of a rectangle")
ALGORITHM_1 = Erratum(Kind.SLIP, "Slips in Algorithm 1")
