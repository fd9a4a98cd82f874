"""The contracts about Stage 2. docs/gathering.md gives the arguments."""

from collections.abc import Callable, Iterable, Iterator
from itertools import product

from attrs import evolve

from reference.variants import PAPER, REPAIRED, UNORIENTED, UNORIENTED_FAULTY
from smt_models.gathering import epochs, links, outcomes, small
from smt_models.gathering.comparison import bounded_difference, epoch_difference
from smt_models.gathering.ring import Ring
from smt_models.gathering.routes import March, Tour
from smt_models.gathering.schedule import timetable_queries
from smt_models.gathering.stage import Stage
from smt_models.query import HAND_MODEL, LOOK_ALIKE, STAND_INS, Contract, Link, Query

Kind = tuple[str, str]
REPAIRED_2, PAPER_2 = (UNORIENTED, REPAIRED), (UNORIENTED, PAPER)
REPAIRED_3, PAPER_3 = (UNORIENTED_FAULTY, REPAIRED), (UNORIENTED_FAULTY, PAPER)

TWO, THREE, FOUR, OBLONG = Ring(2, 2), Ring(3, 3), Ring(4, 4), Ring(3, 4)
UP_TO_EIGHT = tuple(Ring(w, h) for w, h in product(range(3, 9), repeat=2) if w <= h)
"""One of each shape: turning a grid changes nothing for the robots."""

SPLIT_ROBOTS, SPLIT_CRASHES = 6, 2
COLLISION_ROBOTS, COLLISION_CRASHES = 8, 3
TWO_CROWDS = 4
"""Fewer robots cannot form two crowds."""

STAGE_1 = "Stage 1 has kept its promise"
WALK, ROUTES = ("boundary-walk",), ("seeker-routes",)
MIRROR = "mirrored or renamed runs are alike"
BLOCKS = "only the order of IDs within a corner, and of the corners' least, matters"
TWO_FACTS = "two facts about one epoch carry over to all"
ONE_EPOCH = "the first epoch on 3x3 for every epoch and size"
ALL_DEVICES = (LOOK_ALIKE, STAND_INS, HAND_MODEL)
EVERY_SIZE = "every grid at least 3 wide, any number of robots"


def _stage(kind: Kind, ring: Ring = THREE) -> Stage:
    return Stage(*kind, ring)


def _stages(kind: Kind, *rings: Ring) -> list[Stage]:
    return [_stage(kind, ring) for ring in rings]


def _tested(name: str, compare: Callable[[Stage], str | None], *kinds: Kind) -> Link:
    def differences() -> str | None:
        return next(filter(None, (compare(_stage(kind)) for kind in kinds)), None)

    return Link(name, differences, complete=False)


def _bounded_link(kind: Kind, most: int = 9, rings: Iterable[Ring] = (THREE, FOUR, OBLONG)) -> Link:
    return Link(
        "the robot-by-robot model, at every meeting and march of 45 sampled runs",
        lambda: links.in_runs(bounded_difference, _stages(kind, *rings), most, runs=45),
        complete=False,
    )


def _every_size_links(kind: Kind) -> tuple[Link, ...]:
    rings, lone = (FOUR, Ring(5, 3), Ring(6, 7)), kind != PAPER_2
    return (
        _tested("how a corner splits, for 1 to 64 robots", links.splits, kind),
        Link(
            "the model of an epoch in counts, on 15 sampled runs",
            lambda: links.in_runs(epoch_difference, _stages(kind, *rings), 16, 15, lone),
            complete=False,
        ),
    )


LEADS = Link(
    "the corner of a lead that is passed on, for every degree, entry port and count",
    lambda: links.leads_keep_their_corner(_stage(PAPER_3)),
    complete=True,
)
FILLING = _tested("when two crowds collide in Stage 3, on 3x3", links.collisions, PAPER_3)


def _named(prefix: str, queries: Iterable[Query]) -> Iterator[Query]:
    return (evolve(query, name=f"{prefix}-{query.name}") for query in queries)


def _routes() -> Iterator[Query]:
    for kind in (REPAIRED_3, REPAIRED_2, PAPER_2):
        stage = _stage(kind)
        for queries in (Tour(stage).queries(), March(stage).queries(), timetable_queries(stage)):
            yield from _named("-".join(kind), queries)


def _repaired() -> Iterator[Query]:
    for stage in _stages(REPAIRED_3, THREE, FOUR):
        yield small.first_epochs(stage, 4)
        yield from small.by_epochs(stage, 8)
    yield from small.by_epochs(_stage(REPAIRED_3, TWO), TWO.sides.nodes)


def _repaired_deep() -> Iterator[Query]:
    for stage in _stages(REPAIRED_3, *UP_TO_EIGHT):
        yield from small.by_epochs(stage, min(16, stage.ring.sides.nodes))
    yield small.first_epochs(_stage(REPAIRED_3), 5)


def _lemma_3(kind: Kind, outcome: small.Outcome, given: small.Outcome | None) -> Iterator[Query]:
    for stage in _stages(kind, THREE, FOUR, TWO):
        yield small.whole_stage(stage, min(6, stage.ring.sides.nodes), outcome, given)
    yield from timetable_queries(_stage(kind))
    yield from epochs.crash_free_queries(_stage(kind))


def _as_stated(kind: Kind) -> Iterator[Query]:
    """A crowd and one more robot are asked about first: two lone robots fail harmlessly."""
    yield small.whole_stage(_stage(kind), 3, outcomes.on_one_corner, outcomes.some_crowd)
    for stage in _stages(kind, THREE, FOUR):
        yield small.whole_stage(stage, 6, outcomes.on_one_corner)


def _smallest(rings: Iterable[Ring]) -> Iterator[Query]:
    """Instances are ordered by robots, then by nodes, then by crashes."""
    for stage in _stages(PAPER_3, *rings):
        nodes = stage.ring.sides.nodes
        for count in range(TWO_CROWDS, min(COLLISION_ROBOTS - 1, nodes) + 1):
            may_split = (count, nodes) >= (SPLIT_ROBOTS, FOUR.sides.nodes)
            yield small.among_crowds(stage, count, collision=may_split)
    yield small.among_crowds(_stage(PAPER_3, FOUR), SPLIT_ROBOTS, crashes=SPLIT_CRASHES - 1)
    yield small.among_crowds(_stage(PAPER_3), COLLISION_ROBOTS, True, COLLISION_CRASHES - 1)


GATHERS = "Stage 2 ends with all live corner robots on one corner, or with no two on the same."
AS_STATED = "Stage 2 ends with all live corner robots on one corner."

REPAIRED_SMALL = Contract(
    "seeker-gathering-repaired",
    GATHERS,
    "2x2, 3x3, 4x4: all labelings, up to 8 robots on corners, any crashes",
    (STAGE_1,),
    ("one-corner",),
    _repaired,
    (_bounded_link(REPAIRED_3, rings=(TWO, THREE, FOUR)),),
    needs=WALK,
    argued=(MIRROR, TWO_FACTS),
    devices=(HAND_MODEL,),
)
SMALLEST = Contract(
    "lemma-9-smallest",
    "If no robot begins Stage 2 alone, two crowds remain only with 6 robots or more; with 6, only"
    " on 16 nodes or more; on 4x4, only after 2 crashes. Two crowds collide only with 8 robots or"
    " more; with 8 on 3x3, only after 3 crashes.",
    "2x2, 3x3, 3x4, 4x4: all labelings, placements and crashes",
    (STAGE_1,),
    ("one-crowd", "dispersion"),
    lambda: _smallest((TWO, THREE, OBLONG, FOUR)),
    (LEADS, FILLING, _bounded_link(PAPER_3)),
    needs=WALK,
    argued=(MIRROR, BLOCKS),
    devices=(HAND_MODEL,),
)

CONTRACTS = (
    REPAIRED_SMALL,
    Contract(
        "seeker-routes",
        "Seekers come home after one lap, knowing a corner whose label no live stayer undercuts"
        " and leaving no lone robot behind. A march ends on that corner. Both end in time."
        " In the paper's Algorithm 2 this is for runs in which no robot is alone on its corner.",
        EVERY_SIZE,
        (STAGE_1,),
        ("one-corner",),
        _routes,
        (
            _tested(
                "two parties on one node do what each would do alone",
                links.parties_are_independent,
                REPAIRED_3,
            ),
        ),
        needs=WALK,
        small=(ONE_EPOCH,),
    ),
    Contract(
        "seeker-gathering-every-size",
        f"{GATHERS} 4L + 2 epochs suffice.",
        f"{EVERY_SIZE} and crashes",
        (STAGE_1,),
        ("one-corner",),
        lambda: epochs.faulty_queries(_stage(REPAIRED_3)),
        _every_size_links(REPAIRED_3),
        needs=ROUTES,
        devices=ALL_DEVICES,
        small=(ONE_EPOCH,),
    ),
    Contract(
        "lemma-3-repaired",
        "Without crashes, Stage 2 takes 18l rounds and ends with all corner robots on one corner,"
        " or with no two on the same.",
        f"{EVERY_SIZE}; 2x2",
        (STAGE_1,),
        ("one-corner",),
        lambda: _lemma_3(REPAIRED_2, outcomes.gathered, None),
        (*_every_size_links(REPAIRED_2), _bounded_link(REPAIRED_2, rings=(TWO, THREE, FOUR))),
        needs=ROUTES,
        devices=ALL_DEVICES,
        small=(ONE_EPOCH,),
        argued=(MIRROR,),
    ),
    Contract(
        "lemma-3-paper-no-lone-robot",
        "If no robot is alone on its corner and none crashes, Stage 2 takes 18l rounds and ends"
        " with all corner robots on one corner.",
        f"{EVERY_SIZE}, none alone",
        (STAGE_1,),
        ("one-corner", "one-crowd"),
        lambda: _lemma_3(PAPER_2, outcomes.on_one_corner, outcomes.nobody_alone),
        (*_every_size_links(PAPER_2), _bounded_link(PAPER_2, rings=(TWO, THREE, FOUR))),
        needs=ROUTES,
        devices=ALL_DEVICES,
        small=(ONE_EPOCH,),
        argued=(MIRROR,),
    ),
    SMALLEST,
)

REFUTED = (
    Contract(
        "seeker-gathering-paper",
        AS_STATED,
        "3x3, 4x4: all labelings, up to 6 robots on corners, any crashes",
        (STAGE_1,),
        ("one-corner",),
        lambda: _as_stated(PAPER_3),
        devices=(HAND_MODEL,),
    ),
    Contract(
        "lemma-3-paper",
        AS_STATED,
        "3x3, 4x4: all labelings, up to 6 robots on corners, no crashes",
        (STAGE_1,),
        ("one-corner",),
        lambda: _as_stated(PAPER_2),
        devices=(HAND_MODEL,),
    ),
    Contract(
        "lemma-9-crowded",
        "If no robot begins Stage 2 alone, it ends with at most one crowded corner.",
        f"4x4: {SPLIT_ROBOTS} robots, none alone, up to {SPLIT_CRASHES} crashes",
        (STAGE_1,),
        ("one-crowd",),
        lambda: [small.among_crowds(_stage(PAPER_3, FOUR), SPLIT_ROBOTS, False, SPLIT_CRASHES)],
        devices=(HAND_MODEL,),
    ),
    Contract(
        "lemma-9-collision",
        "If no robot begins Stage 2 alone, no two crowds that it leaves fill the same node.",
        f"3x3: {COLLISION_ROBOTS} robots, none alone, up to {COLLISION_CRASHES} crashes",
        (STAGE_1,),
        ("dispersion",),
        lambda: [small.among_crowds(_stage(PAPER_3), COLLISION_ROBOTS, True, COLLISION_CRASHES)],
        devices=(HAND_MODEL,),
    ),
)

DEEP = (
    evolve(
        REPAIRED_SMALL,
        name="seeker-gathering-repaired-deep",
        scope="sides 3 to 8: all labelings, up to 16 robots on corners, any crashes",
        queries=_repaired_deep,
        links=(_bounded_link(REPAIRED_3, 16, UP_TO_EIGHT),),
    ),
    evolve(
        SMALLEST,
        name="lemma-9-smallest-deep",
        scope="2x2 and sides 3 to 8: all labelings, placements and crashes",
        queries=lambda: _smallest((TWO, *UP_TO_EIGHT)),
        links=(LEADS, FILLING, _bounded_link(PAPER_3, rings=UP_TO_EIGHT)),
    ),
)
