"""What a stage may take for granted about probes, and the statements about probes themselves."""

from functools import cache

from attrs import frozen

from reference.parts.team import Anchor, Explorer
from reference.variants import ORIENTED, UNORIENTED, UNORIENTED_FAULTY
from smt_models.proofs.motion import FROZEN, MOVE
from smt_models.proofs.probing.closures import CLOSURES, PROBE_BITS, SEES_MARKER
from smt_models.proofs.probing.rule import (
    explorers,
    how_it_begins,
    inside,
    ladder_roles,
    mates_join,
    on_ladder,
    same_mates,
    sound,
)
from smt_models.proofs.probing.search import GOES_ON, PROBING
from smt_models.proofs.probing.teams import (
    AS_ONE,
    INFERS,
    NOBODY_LEAVES,
    in_code,
    is_straight,
    mates,
)
from smt_models.proofs.probing.terms import ahead, begins, ends, in_probe, started, team_of
from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.sets import at_most, sized, unfold
from smt_models.tactics.steps import Steps, plays
from smt_models.trusted.counting import Series
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import (
    NO_CRASHES,
    acts,
    k,
    live,
    memory,
    p,
    q,
    r,
    robots,
    t,
)
from smt_models.trusted.terms import TRUE, Operand, Term, choice, every, implies
from smt_models.trusted.theorems import VARIABLES, probes_as, statements
from smt_models.trusted.values import NONE


def first_size(robot: Operand, time: Operand) -> Term:
    """How many began the probe that the robot is in."""
    return mates(robot, started(robot, time) - 1).size


@frozen
class Probes:
    """Each method gives instances of facts. The terms are those of `terms` and `teams`."""

    steps: Steps

    def state(self, robot: Operand, time: Operand) -> Using:
        """A live robot in a probe began it at home, in time, and ends it there.

        Off the ladder its home is interior, and was entered by the team's `back`.
        """
        placed = [] if self.steps.algorithm == ORIENTED else [inside(self.steps)(robot, time)]
        return [sound(self.steps)(), PROBING(robot, time), placed]

    def goes_on(self, robot: Operand, time: Operand) -> Using:
        """Unless it `ends`, it keeps its role and team, with no fault and no note."""
        return [sound(self.steps)(), GOES_ON(robot, time)]

    def bits(self, robot: Operand, time: Operand) -> Using:
        """An explorer's path takes at most 13 bits, and its closures 9."""
        return [sound(self.steps)(), PROBE_BITS(robot, time)]

    def closures(self, robot: Operand, time: Operand) -> Using:
        """An explorer that ends holds flanks of its first edge: all, if it is `marked`."""
        return [sound(self.steps)(), CLOSURES(robot, time), SEES_MARKER(robot, time)]

    def as_one(self, robot: Operand, other: Operand, time: Operand) -> Using:
        """Live members of a team end in one round, on one node, with one `ahead`."""
        return [sound(self.steps)(), AS_ONE(robot, other, time)]

    def result(self, robot: Operand, time: Operand) -> Using:
        """Off the ladder, `ahead` is straight ahead, or it is None and crashes are to blame.

        Then the `mates` are at most half of `first_size`, rounded up, or that was 1 and the
        resident has crashed. Use this with the rule of the role, which it is tied to.
        """
        return [_result(self.steps)(robot, time), in_code(robot, time)]

    def beginning(self, robot: Operand, time: Operand, *others: Operand) -> Using:
        """Off the ladder, one that `begins` a probe does so with all its `mates`, or is alone."""
        joining = [mates_join(self.steps)(robot, other, time) for other in others]
        return [how_it_begins(self.steps)(robot, time), joining]


def _half(role: type, robot: Operand, time: Operand) -> Series:
    """Those that play this role in the probe that the robot begins in round `time + 1`."""
    return robots(
        every(live(q, time + 1), probes_as(role, memory(q, time + 1), team_of(robot, time + 1)))
    )


@cache
def _halves(steps: Steps) -> Fact:
    group, probes = mates(r, t), Probes(steps)
    label, given = (
        team_of(r, t + 1, "label"),
        every(~on_ladder(steps), begins(r, t), group.size >= 2),
    )
    anchors, seekers = _half(Anchor, r, t), _half(Explorer, r, t)
    staying = group.size - explorers(steps, group.size)
    dealt = lemma(
        "the lowest mates are the anchors, and the others explore",
        (r, t, p),
        implies(
            given,
            anchors.at(p) == every(group.at(p), group.below(p) < staying),
            seekers.at(p) == every(group.at(p), group.below(p) >= staying),
        ),
        [
            probes.beginning(r, t, p),
            probes.beginning(p, t),
            probes.state(p, t + 1),
            probes.state(label, t),
        ],
        [same_mates(r, p, t), sized(group), sized(mates(p, t))],
    )
    lower = group.below(k)
    counted = lemma(
        "anchors and explorers are counted by rank",
        (r, t, k),
        implies(
            given,
            anchors.below(k) == choice(lower < staying, lower, staying),
            seekers.below(k) == lower - anchors.below(k),
        ),
        [dealt(r, t, k - 1), [unfold(part, k) for part in (group, anchors, seekers)]],
        measure=k,
        smaller=[(r, t, k - 1)],
    )
    goal = implies(given, anchors.size == staying, seekers.size == group.size - staying)
    return lemma("a team splits as the rule says", (r, t), goal, counted(r, t, group.bound))


@cache
def _result(steps: Steps) -> Fact:
    probes, before, label = Probes(steps), started(r, t) - 1, team_of(r, t, "label")
    ending = every(~on_ladder(steps), acts(r, t), in_probe(r, t), ends(r, t))
    failed, halves = (
        every(ending, ahead(r, t) == NONE),
        [_half(role, r, before) for role in (Anchor, Explorer)],
    )
    using: list[Using] = [
        probes.state(r, t),
        INFERS(r, r, t),
        probes.beginning(r, before),
        _halves(steps)(r, before),
    ]
    using += [probes.state(label, t), FROZEN(label, before, t)]
    if steps.algorithm == UNORIENTED:
        for half in halves:
            using += [
                sized(half),
                NOBODY_LEAVES(r, half.first, t),
                INFERS(r, half.first, t),
                NO_CRASHES(half.first),
            ]
        return lemma(
            "without crashes no probe fails",
            (r, t),
            implies(ending, is_straight),
            using,
            NO_CRASHES(label),
        )
    for role, half in zip((Anchor, Explorer), halves, strict=True):
        spared = at_most(
            "those that a failed probe spares are of one half",
            (r, t),
            every(failed, plays(r, t, role)),
            p,
            [mates(r, t)],
            [half],
            [probes.state(r, t), probes.state(p, t), INFERS(r, p, t)],
        )
        using.append(spared(r, t))
    size = first_size(r, t)
    blame = choice(size >= 2, 2 * mates(r, t).size <= size + 1, ~live(label, t + 1))
    goal = implies(ending, choice(ahead(r, t) == NONE, blame, is_straight))
    return lemma("a probe that fails halves its team", (r, t), goal, using)


@cache
def probe_facts(steps: Steps) -> dict[str, Fact]:
    """`probe-cost` and `probe-halving`; off the ladder, `port-inference` and `probe-succeeds`."""
    probes, stated = Probes(steps), statements(steps.algorithm)

    def proved(name: str, *using: Using, given: Term = TRUE) -> Fact:
        return lemma(name, VARIABLES, implies(given, stated[name]), using)

    found = {"probe-cost": proved("probe-cost", probes.state(r, t + 1))}
    if steps.algorithm == ORIENTED:
        return found
    wide, ending = ~on_ladder(steps), [probes.state(r, t), probes.goes_on(r, t), MOVE(r, t)]
    rule = steps.whole(r, t)
    found["port-inference"] = proved(
        "port-inference", ending, rule, probes.result(r, t), given=wide
    )
    found["probe-succeeds"] = proved(
        "probe-succeeds",
        [
            ending,
            rule,
            in_code(r, t),
            INFERS(r, p, t),
            INFERS(r, q, t),
            INFERS(q, r, t),
            probes.as_one(r, q, t),
            probes.state(q, t),
        ],
        given=wide,
    )
    if steps.algorithm == UNORIENTED_FAULTY:
        begun = probes.beginning(r, t), _halves(steps)(r, t), ladder_roles(steps)(r, t + 1)
        found["probe-halving"] = proved("probe-halving", begun)
    return found
