"""Claims about the lower bounds, and about how near the algorithms come to them."""

from gridproof.verification import errata
from gridproof.verification.claim import Claim, Topic
from gridproof.verification.evidence.lower_bounds import BITS_FACTOR, ROUNDS_FACTOR, FullHeaps
from gridproof.verification.subject import Subject
from reference.variants import ORIENTED, PAPER, REPAIRED, UNORIENTED, UNORIENTED_FAULTY

MANY = "It needs many robots: a single robot need not move, and has nothing to remember."
COST_ONLY = "This is about cost alone. Whether the algorithm disperses is {}."
STATED_BOUNDS = "the stated bounds on rounds and bits keep these ratios on every grid"


def _both(
    name: str, cites: tuple[str, ...], statement: str, algorithm: str, argument: str, note: str
) -> list[Claim]:
    topic = Topic(name, cites, statement, Subject(None, (algorithm,)), errata.MANY_ROBOTS)
    return [
        topic.holds(variant, FullHeaps(algorithm, variant, argument), note=note)
        for variant in (PAPER, REPAIRED)
    ]


def _optimal(number: int, algorithm: str, cites: tuple[str, ...], theorem: str) -> list[Claim]:
    rounds = ROUNDS_FACTOR[algorithm]
    if algorithm in BITS_FACTOR:
        cost = f"{rounds}D rounds and {BITS_FACTOR[algorithm]}L bits, so within constant factors"
    else:
        cost = f"{rounds}DL rounds, so within a factor of O(L)"
    statement = f"With n robots, Algorithm {number} takes at most {cost} of the least possible."
    note = COST_ONLY.format(theorem)
    return _both(f"optimal-{number}", cites, statement, algorithm, STATED_BOUNDS, note)


CLAIMS = (
    *_both(
        "lower-bound-time",
        ("Section 1",),
        "With n robots on one corner and no crashes, every algorithm takes D rounds or more.",
        ORIENTED,
        "some robot must end on the opposite corner, and moves one hop a round",
        MANY,
    ),
    *_both(
        "lower-bound-memory",
        ("Section 1",),
        "With k robots on one node, every deterministic algorithm needs log2 k bits a robot.",
        ORIENTED,
        "robots that begin on one node in one state never part, so k states are needed",
        "It gives log2 n bits only if there are about n robots.",
    ),
    *_optimal(1, ORIENTED, ("Section 1", "Section 4.2"), "theorem-1"),
    *_optimal(2, UNORIENTED, ("Section 1", "Section 5.2"), "theorem-6"),
    *_optimal(3, UNORIENTED_FAULTY, ("Section 1",), "theorem-12"),
)
