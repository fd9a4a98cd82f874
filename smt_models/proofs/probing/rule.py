"""Each algorithm's rule begins and plays probes as the other proofs in this package suppose."""

from functools import cache

from reference.parts.ladder import Rambler
from reference.parts.team import Anchor, Explorer
from reference.parts.walker import Walker
from reference.unoriented.column import InColumn
from reference.unoriented.corners import Crossing
from reference.variants import ORIENTED, UNORIENTED_FAULTY
from smt_models.proofs.motion import FROZEN, MOVE, settled_forget
from smt_models.proofs.probing.closures import LABELS, SOUND
from smt_models.proofs.probing.search import GOES_ON, PROBING
from smt_models.proofs.probing.teams import AS_ONE, NOBODY_LEAVES, in_code, is_inside, mates
from smt_models.proofs.probing.terms import (
    ENDS,
    MARKED,
    OBEYS,
    begins,
    ends,
    in_probe,
    is_member,
    started,
    team_of,
)
from smt_models.tactics.lemmas import Using, by_cases, lemma
from smt_models.tactics.rewriting import moved
from smt_models.tactics.sets import includes, members, same_set, sized
from smt_models.tactics.steps import Role, Steps, plays
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import START, acts, degree_at, entry, halted, live, p, q, r, t
from smt_models.trusted.terms import TRUE, Operand, Term, choice, every, implies, some, term_of
from smt_models.trusted.theorems import two_wide
from smt_models.trusted.values import is_a

BEGINNERS: tuple[tuple[Role, type | None], ...] = (
    (Crossing, None),
    (InColumn, None),
    (Walker, InColumn),
    (Explorer, None),
    (Anchor, None),
)
"""The roles from which a robot can begin a probe, unless it is on the ladder."""


def on_ladder(steps: Steps) -> Term:
    """All probes are those of the ladder."""
    return TRUE if steps.algorithm == ORIENTED else two_wide(steps.algorithm)


def explorers(steps: Steps, size: Term) -> Term:
    return size // 2 if steps.algorithm == UNORIENTED_FAULTY else term_of(1)


def _groups(steps: Steps, robot: Operand, kind: str) -> Using:
    asked = [
        moved(question.answer, {r: robot})
        for question in steps.questions(kind)
        if question.path[-1] != "fault"
    ]
    return [[sized(group), includes(group, robot)] for group in asked]


@cache
def ladder_roles(steps: Steps) -> Fact:
    roles = some(*(plays(r, t, role) for role in (None, Rambler, Explorer)))
    goal = implies(
        every(t >= 0, on_ladder(steps)),
        ~plays(r, t, Anchor) if steps.algorithm == ORIENTED else roles,
    )
    using = START(r), MOVE(r, t - 1), steps.whole(r, t - 1)
    return lemma("the ladder has no anchors", (r, t), goal, using, measure=t, smaller=[(r, t - 1)])


def _has_errand(steps: Steps) -> Term:
    errand = team_of(r, t, "errand")
    probes = every(t >= 0, ~on_ladder(steps), in_probe(r, t))
    return implies(probes, some(is_a(errand, Crossing), is_a(errand, InColumn)))


@cache
def _errands(steps: Steps) -> Fact:
    using = START(r), MOVE(r, t - 1), steps.whole(r, t - 1)
    return lemma(
        "a team probes for one of two errands",
        (r, t),
        _has_errand(steps),
        using,
        measure=t,
        smaller=[(r, t - 1)],
    )


@cache
def obeys(steps: Steps) -> Fact:
    using: dict[str, Using] = {
        "explorers search": [steps(r, t, Explorer), MARKED(r, t)],
        "anchors wait": [steps(r, t, Anchor), ladder_roles(steps)(r, t)],
        "probes begin at home": [
            steps.whole(r, t),
            _groups(steps, r, "least_id"),
            ladder_roles(steps)(r, t),
            _errands(steps)(r, t),
        ],
        "the settled stay and forget": [steps.whole(r, t), settled_forget(steps)(r, t + 1)],
    }
    proofs = {
        name: lemma(name, (r, t), OBEYS.clause(name), MOVE(r, t), ENDS(r, t), more)
        for name, more in using.items()
    }
    return OBEYS.established("the rule probes as it should", (), TRUE, (), proofs)


@cache
def inside(steps: Steps) -> Fact:
    """For r and t: off the ladder, a probe is on an interior node, for one of two errands."""
    unmoved = lemma(
        "a robot in the interior that remembers anything has moved",
        (r, t),
        implies(
            every(t >= 0, ~on_ladder(steps), entry(r, t) == 0, degree_at(r, t) == 4),
            plays(r, t, None),
        ),
        [START(r), MOVE(r, t - 1), steps(r, t - 1, None)],
        measure=t,
        smaller=[(r, t - 1)],
    )
    probes = every(t >= 0, ~on_ladder(steps), live(r, t), in_probe(r, t))
    goal = every(implies(probes, is_inside(r, t)), _has_errand(steps))
    return lemma(
        "teams probe in the interior",
        (r, t),
        goal,
        [
            obeys(steps)(),
            START(r),
            MOVE(r, t - 1),
            PROBING(r, t - 1),
            PROBING(r, t),
            GOES_ON(r, t - 1),
            ENDS(r, t - 1),
        ],
        [
            steps.whole(r, t - 1),
            unmoved(r, t - 1),
            _errands(steps)(r, t),
            OBEYS.use("probes begin at home", r, t - 1),
        ],
        measure=t,
        smaller=[(r, t - 1)],
    )


def _by_role(steps: Steps, *others: Term) -> dict[str, tuple[Term, Using]]:
    return {
        " ".join(kind.__name__ for kind in role if kind): (
            plays(r, t, *role),
            [steps(robot, t, *role) for robot in (r, *others)],
        )
        for role in BEGINNERS
    }


def _newly(steps: Steps) -> tuple[Term, Using]:
    known = [obeys(steps)(), PROBING(r, t), GOES_ON(r, t), MOVE(r, t)]
    known += [] if steps.algorithm == ORIENTED else [inside(steps)(r, t)]
    return every(~on_ladder(steps), begins(r, t)), known


@cache
def only_beginners(steps: Steps) -> Fact:
    premise, known = _newly(steps)
    goal = implies(
        premise,
        some(*(plays(r, t, *role) for role in BEGINNERS)),
        implies(in_probe(r, t), ends(r, t)),
    )
    return lemma("only some roles begin a probe", (r, t), goal, known, steps.whole(r, t))


@cache
def how_it_begins(steps: Steps) -> Fact:
    """For r and t: off the ladder, mates split in two, or one robot uses a resident."""
    (premise, known), group, label = _newly(steps), mates(r, t), team_of(r, t + 1, "label")
    errand = team_of(r, t + 1, "errand")
    goal = implies(
        premise,
        group.has(r),
        choice(
            group.size >= 2,
            every(
                label == group.first,
                plays(r, t + 1, Anchor)
                == (group.below(r) < group.size - explorers(steps, group.size)),
            ),
            every(
                plays(r, t + 1, Explorer),
                live(label, t + 1),
                halted(label, t),
                is_a(errand, InColumn),
            ),
        ),
    )
    shared = [
        known,
        only_beginners(steps)(r, t),
        in_code(r, t),
        members(group, r),
        OBEYS.use("probes begin at home", r, t),
    ]
    return by_cases("how a probe begins", (r, t), goal, _by_role(steps), shared)


@cache
def mates_join(steps: Steps) -> Fact:
    """For r, q and t: off the ladder, if a robot begins a probe then its mates begin the same."""
    (premise, known), group = _newly(steps), mates(r, t)
    goal = implies(every(premise, group.has(q)), acts(q, t), is_member(q, t + 1, team_of(r, t + 1)))
    cases = _by_role(steps, q)
    for name, other in (("Explorer", Anchor), ("Anchor", Explorer)):
        cases[name] = cases[name][0], [cases[name][1], steps(q, t, other)]
    shared = [
        known,
        only_beginners(steps)(r, t),
        in_code(r, t),
        in_code(q, t),
        AS_ONE(r, q, t),
        PROBING(q, t),
    ]
    return by_cases(
        "mates begin a probe together", (r, q, t), goal, cases, [shared, same_mates(r, q, t)]
    )


_alike = same_set(
    "mates have the same mates",
    (r, q, t),
    every(mates(r, t).has(q), mates(r, t).has(r)),
    p,
    mates(r, t),
    mates(q, t),
)


def same_mates(robot: Operand, other: Operand, time: Operand) -> Using:
    return _alike(robot, other, time, other)


@cache
def ladder_label(steps: Steps) -> Fact:
    """For r and t: on the ladder, a probe's label settles by the round in which it begins."""
    label = team_of(r, t + 1, "label")
    _, known = _newly(steps)
    goal = implies(every(on_ladder(steps), begins(r, t)), live(label, t + 1), halted(label, t + 1))
    ladder = [
        moved(asked.answer, {r: robot})
        for asked in steps.questions("_move_on")
        for robot in (r, label)
        if asked.path[-1] != "fault"
    ]
    return lemma(
        "a resident marks each probe of the ladder",
        (r, t),
        goal,
        known,
        ladder_roles(steps)(r, t),
        steps.whole(r, t),
        steps.whole(label, t),
        MOVE(label, t),
        [[sized(group), includes(group, r)] for group in ladder],
    )


@cache
def sound(steps: Steps) -> Fact:
    """All that the lemmas of `search`, `closures` and `teams` suppose holds of this algorithm."""
    label, before = team_of(r, t, "label"), started(r, t) - 1
    using: list[Using] = [
        obeys(steps)(),
        PROBING(r, t),
        ladder_label(steps)(r, before),
        FROZEN(label, before, before + 1),
    ]
    if steps.algorithm != ORIENTED:
        begun = (
            how_it_begins(steps)(r, before),
            mates_join(steps)(r, label, before),
            sized(mates(r, before)),
        )
        using += [begun, NOBODY_LEAVES(r, label, t), PROBING(label, t)]
    ((name, _),) = LABELS.clauses.items()
    proof = lemma("a label is a member or a resident", (r, t), LABELS.clause(name), using)
    labels = LABELS.established("no label settles during its probe", (), TRUE, (), {name: proof})
    return lemma("probes are sound", (), SOUND, obeys(steps)(), labels())
