"""When the stages of Algorithms 2 and 3 begin. Every robot can work this out alone."""

from attrs import frozen

from reference.grid import Sides
from reference.model import FOREVER
from reference.parts.boundary import HOP_ROUNDS
from reference.parts.probe import PROBE_ROUNDS
from reference.variants import Repair, Rules

PAPER_PROBE_ROUNDS = 56
"""What the paper allows for a probe, and for a probe with its hop."""


@frozen
class Beat:
    """`count` rounds, `apart` from one to the next."""

    first: int
    apart: int
    count: int

    @property
    def last(self) -> int:
        return self.first + self.apart * (self.count - 1)

    def includes(self, now: int) -> bool:
        return self.first <= now <= self.last and (now - self.first) % self.apart == 0

    def next_after(self, now: int) -> int:
        if now >= self.last:
            return FOREVER
        return (
            self.first if now < self.first else now + self.apart - (now - self.first) % self.apart
        )


@frozen
class Timetable:
    corners_end: int
    """The last round of Stage 1."""
    tours: Beat
    """The rounds in which seekers set out."""
    marches: Beat
    """The rounds in which corners move to the least ID."""
    gathering_end: int
    waves: Beat
    """Algorithm 3: the rounds in which the corner sends a wave. The last sends none."""


def epoch_count(log_nodes: int) -> int:
    """Enough epochs to gather.

    Give each group the weight 1 + ceil(log2 size). Four groups weigh at most 4 log n + 4, a
    crowd and any other group weigh at least 3, and an epoch that fails lowers the total.
    """
    return 4 * log_nodes + 2


def wave_count(log_nodes: int) -> int:
    """Each wave halves the open columns, or the robots in excess of one a column."""
    return 2 * log_nodes


def side_rounds(long: int) -> int:
    return HOP_ROUNDS * long


def corner_rounds(long: int, retries: int, probe: int, hop: int) -> int:
    """Straight to the boundary, with `retries` failed probes on the way, then along one side."""
    return hop * long + probe * retries + side_rounds(long)


def wave_rounds(long: int, retries: int, probe: int, hop: int) -> int:
    """To a column and down it, then back the same way."""
    return 2 * (side_rounds(long) + hop * long) + probe * retries


def survey_rounds(sides: Sides) -> int:
    """To three neighbours and back, which takes as long as two hops, and along two sides."""
    return side_rounds(sides.short + sides.long)


def timetable(sides: Sides, rules: Rules, faulty: bool, told: bool = True) -> Timetable:
    long, log = sides.long, sides.log_nodes
    retries = log if faulty else 0

    if Repair.CORNER_DEADLINE in rules.repairs:
        corners_end = corner_rounds(long, retries, PROBE_ROUNDS, PROBE_ROUNDS + 1)
    else:
        corners_end = corner_rounds(long, retries, PAPER_PROBE_ROUNDS, PAPER_PROBE_ROUNDS)
    if not told:
        corners_end = corners_end + survey_rounds(sides)

    start, tour, march = corners_end + 1, 4 * side_rounds(long), 2 * side_rounds(long)
    if faulty and Repair.EPOCHS not in rules.repairs:
        tours = Beat(start, tour, log)
        marches = Beat(tours.last + tour, march, 1)
    else:
        epochs = epoch_count(log) if faulty else 1
        tours = Beat(start, tour + march, epochs)
        marches = Beat(start + tour, tour + march, epochs)
    gathering_end = marches.last + march - 1

    if Repair.COLUMN_DEADLINE in rules.repairs:
        wave = wave_rounds(long, retries, PROBE_ROUNDS, PROBE_ROUNDS + 1)
    else:
        wave = wave_rounds(long, 0, PAPER_PROBE_ROUNDS, PAPER_PROBE_ROUNDS)
    measuring = 0 if sides.is_square else side_rounds(long)
    waves = Beat(gathering_end + 1 + measuring, wave, wave_count(log) + 1)
    return Timetable(corners_end, tours, marches, gathering_end, waves)
