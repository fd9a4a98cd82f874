"""Claims about `unoriented-two-waves`. The paper makes none of them, but asks for the first."""

from gridproof.verification.claim import Claim, Topic
from gridproof.verification.claims import samples
from gridproof.verification.claims.algorithm_2 import WHOLE
from gridproof.verification.evidence.sampling import Shape
from gridproof.verification.evidence.stored_runs import Needed
from gridproof.verification.evidence.theorem import Theorem
from gridproof.verification.subject import Subject
from reference.variants import REPAIRED, TWO_WAVES, Repair

CITES = "Conclusion (our answer)"
THEOREM = Theorem(TWO_WAVES)
WIDE = (samples.SQUARES_4, samples.RECTANGLES_4)
ROAMERS = "every robot that has neither settled nor become a resident"


def _lemma(name: str, statement: str, *invariants: str) -> Claim:
    subject = Subject(invariants, (TWO_WAVES,), (Shape.SQUARES, Shape.RECTANGLES))
    statement = f"On a grid at least 3 wide, under any crashes, {statement}."
    topic = Topic(f"two-waves-{name}", (CITES,), statement, subject)
    return topic.holds(REPAIRED, THEOREM, checks=WIDE)


def _idea(idea: Repair) -> Claim:
    statement = (
        f"The idea {idea} is needed: from one stored start, with its crashes, two robots end on one"
        " node if that idea alone is switched off, and every invariant holds if it is not."
    )
    topic = Topic(f"two-waves-needs-{idea}", (CITES,), statement, Subject(None, (TWO_WAVES,)))
    return topic.holds(REPAIRED, Needed(idea))


theorem = Topic(
    "two-waves",
    (CITES,),
    "On every unoriented grid, under any crashes, unoriented-two-waves disperses within"
    " 281l + 208L + 68 rounds and 6L + 60 bits, or 62l rounds and 3L + 60 bits if it is two wide.",
    Subject(WHOLE, (TWO_WAVES,)),
)

CLAIMS = (
    theorem.holds(REPAIRED, THEOREM, checks=(*WIDE, samples.TWO_WIDE_4)),
    _lemma("trials", "every port that trials infer lies straight ahead", "port-inference"),
    _lemma("setbacks", "no probing team has more than L setbacks", "few-setbacks"),
    _lemma("corners", f"after round 42l + 9L {ROAMERS} waits on a corner", "reach-corner"),
    _lemma("centre", f"after round 62l + 18L {ROAMERS} is on a central node", "centre"),
    _lemma("crowd", "the gathering leaves at most one node with two robots or more", "one-crowd"),
    _lemma("base", f"before the first wave {ROAMERS} waits on the same corner", "one-corner"),
    _lemma(
        "return",
        f"78l + 18L rounds after each wave is due, {ROAMERS} waits on a corner",
        "wave-returns",
    ),
    *map(
        _idea, (Repair.TAKE_RESIDENTS, Repair.CENTRAL_GATHERING, Repair.SECOND_WAVE, Repair.TICKETS)
    ),
)
