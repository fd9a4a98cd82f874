"""Epoch follows epoch. One gathers the robots of Algorithm 2, and 4 log n + 2 those of 3."""

from smt_models.proofs.gathering.epoch import ACTED, END, EPOCH, IN_EPOCH, LENGTH
from smt_models.proofs.gathering.leads import INTACT, LASTS, half, keeps_both
from smt_models.proofs.gathering.progress import GATHERED, SUCCEEDS
from smt_models.proofs.gathering.routes import CORNER, CORNERS, c, start
from smt_models.proofs.gathering.schedule import lowest_stay, number, plays_epochs, scheduled, sent
from smt_models.proofs.gathering.shapes import BEGINS, MARCHING, SAME_GROUP, SPLITS, crowded, group
from smt_models.proofs.gathering.weights import BOUNDED, FALLS, potential
from smt_models.proofs.handover import Stage, at_rest
from smt_models.proofs.motion import FROZEN
from smt_models.tactics.arithmetic import ONE_MORE, UNITS
from smt_models.tactics.lemmas import lemma
from smt_models.tactics.sets import includes, sized, unfold
from smt_models.tactics.steps import Steps
from smt_models.trusted.counting import ID_LIMIT
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import LOG, NO_CRASHES, halted, k, live, q, r, t, together, x, y
from smt_models.trusted.terms import choice, every, implies, some

_SETTLED = lemma(
    "the settled were there before the epoch",
    (start, r, t),
    implies(
        every(IN_EPOCH, start <= t, t <= END, live(r, t), halted(r, t)),
        every(halted(r, start), x(r, t) == x(r, start), y(r, t) == y(r, start)),
    ),
    [EPOCH.use("fits", start), LASTS(start, r, t), FROZEN(r, start, t)],
)
APART = lemma(
    "the settled stay apart",
    (start, r, q, t),
    implies(
        every(IN_EPOCH, start <= t, t <= END, together(r, q, t)),
        implies(every(*(every(live(robot, t), halted(robot, t)) for robot in (r, q))), r == q),
    ),
    [EPOCH.use("rests", start, r, q), _SETTLED(start, r, t), _SETTLED(start, q, t)],
)
RESTS = lemma(
    "an epoch ends at rest",
    (start, r, q),
    implies(IN_EPOCH, at_rest(END)),
    [EPOCH.use("fits", start), EPOCH.use("rests", start, r, q), _SETTLED(start, r, END)],
    [APART(start, r, q, END), ACTED(r, END), MARCHING(start, r, END), CORNER(r, r, END)],
)


def follow_on(steps: Steps, cornered: Stage) -> Fact:
    """For `start` and `number`: `EPOCH` holds of each epoch of the timetable."""
    before = start - LENGTH
    given = every(scheduled(steps), implies(number > 0, EPOCH.holds(before)))
    rests = lemma(
        "an epoch begins at rest",
        (start, number, r, q),
        implies(given, at_rest(start)),
        [cornered.rests(r, q), RESTS(before, r, q), UNITS(LENGTH)],
    )
    clauses = {"rests": rests, **plays_epochs(steps)}
    one = EPOCH.established("one more epoch", (start, number), given, (start,), clauses)
    return lemma(
        "epoch follows epoch",
        (start, number),
        implies(scheduled(steps), IN_EPOCH),
        [one(start, number), ONE_MORE(LENGTH, number - 1)],
        measure=number,
        smaller=[(before, number - 1)],
    )


def _shares(steps: Steps) -> Fact:
    """For `start`, `number` and c: how many of a crowd stay, and how many seek."""
    given = every(scheduled(steps), IN_EPOCH, crowded(c))
    whole, stayers, seekers = group(c), half(c, True), half(c, False)
    staying, last = whole.size - sent(steps, whole.size), k - 1
    by_rank = lemma(
        "the stayers are the lowest ranks",
        (start, number, c, k),
        implies(
            every(given, k <= ID_LIMIT),
            stayers.below(k) == choice(whole.below(k) < staying, whole.below(k), staying),
            stayers.below(k) + seekers.below(k) == whole.below(k),
        ),
        [unfold(robots, k) for robots in (whole, stayers, seekers)],
        [lowest_stay(steps)(start, number, last, start), SAME_GROUP(start, last, last)],
        [BEGINS(start, last), SPLITS(start, last)],
        measure=k,
        smaller=[(start, number, c, last)],
    )
    goal = implies(given, stayers.size == staying, seekers.size == sent(steps, whole.size))
    return lemma(
        "a crowd's two parts", (start, number, c), goal, by_rank(start, number, c, ID_LIMIT)
    )


def without_crashes(steps: Steps, each_epoch: Fact) -> Fact:
    """For `start` and `number`: Algorithm 2's epoch is intact, so it gathers."""
    parts = [(half(c, stays), half(c, stays, END)) for stays in (True, False)]
    keeps = lemma(
        "with no crash a crowd keeps both its parts",
        (start, number, c),
        implies(every(scheduled(steps), IN_EPOCH), keeps_both(c)),
        _shares(steps)(start, number, c),
        [
            [sized(robots), NO_CRASHES(robots.first), includes(left, robots.first)]
            for robots, left in parts
        ],
    )
    return lemma(
        "one epoch gathers",
        (start, number),
        implies(scheduled(steps), GATHERED.holds(END)),
        [each_epoch(start, number), INTACT(start), SUCCEEDS(start)],
        [keeps(start, number, place) for place in CORNERS],
    )


def with_crashes(steps: Steps, each_epoch: Fact) -> Fact:
    """For `start` and `number`: until Algorithm 3 has gathered, each epoch lowers the weight."""
    lighter = potential(END) < 4 * LOG + 4 - number
    shares = _shares(steps)
    return lemma(
        "each epoch gathers or lowers the weight",
        (start, number),
        implies(scheduled(steps), some(GATHERED.holds(END), lighter)),
        [each_epoch(start, number), SUCCEEDS(start), FALLS(start), BOUNDED(start)],
        [ONE_MORE(LENGTH, number - 1), [shares(start, number, place) for place in CORNERS]],
        measure=number,
        smaller=[(start - LENGTH, number - 1)],
    )
