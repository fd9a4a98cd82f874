"""Once all are on the base they are dealt to the columns by rank. The rest stay, or fill."""

from collections.abc import Sequence
from functools import cached_property

from attrs import evolve, frozen

from reference.unoriented.column import Base, Mission, Reporter
from reference.unoriented.corners import Waiting
from reference.unoriented.dispersal import Filling, Host, is_idle
from smt_models.proofs.dispersal.crews import crew, interior_apart
from smt_models.proofs.dispersal.filling import takes_boundary
from smt_models.proofs.dispersal.frame import (
    BASE,
    BASE_PORT,
    COLUMNS,
    HOME_PORTS,
    SHAPE,
    c,
    d,
    is_column,
    is_home,
)
from smt_models.proofs.dispersal.legs import (
    LEG,
    OBEYS_ORDERS,
    ORDERS,
    SETTLED_INSIDE,
    is_sent,
    is_true_base,
    leg,
    mission_of,
    obeys_orders,
)
from smt_models.proofs.dispersal.roles import TIMETABLE, base_of, crowd, fills, knows_base
from smt_models.proofs.dispersal.safety import whereabouts, who_settles
from smt_models.proofs.motion import SIZES, settled_forget
from smt_models.tactics.clauses import establish
from smt_models.tactics.lemmas import Invariant, Using, lemma
from smt_models.tactics.rewriting import make, moved
from smt_models.tactics.sets import includes, members, rises, same_set, unfold
from smt_models.tactics.steps import Asking, Steps, plays
from smt_models.trusted.counting import ID_LIMIT, Series, series
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import a, acts, degree_at, halted, p, q, r, s, t, x, y
from smt_models.trusted.terms import FALSE, Operand, Term, choice, every, implies, some, term_of
from smt_models.trusted.theorems import PERIMETER, SQUARE

_waits = every(plays(r, s, Waiting), SQUARE, BASE_PORT == 1, crowd(s).size > PERIMETER)
_knows = every(knows_base(r, s), is_true_base(base_of(r, s)))
MUSTERED = Invariant(
    "all are on the base",
    (s,),
    {
        "the boundary is free": ((r, q), SETTLED_INSIDE),
        "all know the base": (
            (r,),
            implies(acts(r, s), is_home(r, s), degree_at(r, s) == 2, some(_knows, _waits)),
        ),
    },
)


def mustered(robot: Term, time: Term) -> Using:
    known = MUSTERED.use("all know the base", time, robot)
    return [known, MUSTERED.use("the boundary is free", time, robot, robot)]


def musters(
    steps: Steps, variables: Sequence[Term], given: Term, began: Term, now: Term, *using: Using
) -> Fact:
    """For a leg in which `using` shows that r leaves the boundary alone, and is back if it acts."""
    back = lemma(
        "a robot is back on the base",
        (*variables, r),
        implies(
            given,
            leg(began, now),
            ~takes_boundary(r, began),
            implies(acts(r, now), knows_base(r, now)),
        ),
        [using, whereabouts(steps)(r, began, now)],
    )
    clauses: dict[str, Using] = {
        "the boundary is free": [
            who_settles(steps)(r, began, now),
            interior_apart(steps)(r, q, began, now),
            settled_forget(steps)(r, now),
        ],
        "all know the base": whereabouts(steps)(r, began, now),
    }
    shared = back(*variables, r), LEG(began, now, now)
    return establish(
        "all are back on the base", variables, given, MUSTERED, (now,), clauses, shared
    )


def on_base(group: Series) -> Series:
    """One of the rule's questions, as any robot on the base asks it in round s + 1."""
    return moved(group, {x(r, t): BASE[0], y(r, t): BASE[1], t: s})


_idle = on_base(Asking(r, t).those(is_idle))
_IDLE = same_set(
    "the corner counts all who act", (s,), MUSTERED.holds(s), p, _idle, crowd(s), mustered(p, s)
)
_rank = crowd(s).below(r)


def senior(steps: Steps) -> Term:
    """The robot whose base counts in round s + 1."""
    return on_base(steps.asked(r, t, "first", "knows_base")).first


@frozen(eq=False)
class Deal:
    """Orders for round s + 1 if `given`, which implies MUSTERED. Facts take `variables` first."""

    steps: Steps
    name: str
    variables: tuple[Term, ...]
    given: Term
    shares: Series | None
    """How many go to each column. None if nobody does."""
    base: Term
    fills: bool
    rest: type
    """What becomes of the others: a Base, a Host, or Filling."""
    using: Using
    """Shows that the rule takes this branch for r."""

    def _mine(self, shares: Series) -> Series:
        return series(a, COLUMNS + 1, every(a >= 1, _rank < shares.below(a + 1)))

    @cached_property
    def obeyed(self) -> Fact:
        """Then for r: what it is told."""
        dealt, sent, column, beyond = term_of(0), FALSE, term_of(0), []
        if self.shares is not None:
            mine = self._mine(self.shares)
            dealt, sent, column = self.shares.size, mine.anyone, mine.first
            beyond = [includes(mine, COLUMNS), unfold(self.shares, 1), unfold(self.shares, 0)]
        if self.rest is Filling:
            rest = choice(
                _rank == dealt, halted(r, s + 1), every(fills(r, s + 1), ~halted(r, s + 1))
            )
        else:
            rest = every(
                plays(r, s + 1, self.rest), base_of(r, s + 1) == self.base, ~halted(r, s + 1)
            )
        mission = make(Mission, self.base, column, self.fills, 0)
        goes = every(mission_of(r, s) == mission, ~halted(r, s + 1))
        goal = implies(
            every(self.given, acts(r, s)),
            obeys_orders(r, s),
            is_sent(r, s) == sent,
            choice(sent, goes, rest),
            implies(halted(r, s + 1), plays(r, s + 1, None)),
        )
        return lemma(
            f"the corner orders {self.name}",
            (*self.variables, r),
            goal,
            [self.steps(r, s, role) for role in (Waiting, Base, Host, Reporter)],
            [mustered(r, s), mustered(senior(self.steps), s), _IDLE(s, r), members(crowd(s), r)],
            [OBEYS_ORDERS(r, s), SHAPE(), SIZES(), TIMETABLE(), HOME_PORTS(0), beyond, self.using],
        )

    def orders(self, *using: Using) -> Fact:
        told = [[self.obeyed(*self.variables, one), mustered(one, s)] for one in (r, q)]
        clauses: dict[str, Using] = {
            "the boundary is free": MUSTERED.use("the boundary is free", s, r, q),
            "each robot has an order": told[0],
            "the orders agree": [told, rises(crowd(s), r, q), rises(crowd(s), q, r)],
        }
        return establish(
            f"all obey {self.name}", self.variables, self.given, ORDERS, (s,), clauses, using
        )

    def sizes(self, *using: Using) -> Fact:
        """Then for c: a crew is its share, if enough remain. By `using` that is not negative."""
        assert self.shares is not None
        shares, mine, given, named = (
            self.shares,
            self._mine(self.shares),
            self.given,
            self.variables,
        )
        positive = lemma(
            "no share is negative",
            (*named, c),
            implies(every(given, is_column(c)), shares.at(c) >= 0),
            using,
        )
        rising = lemma(
            "the shares add up",
            (*named, c, d),
            implies(
                every(given, c >= 0, c <= d, d <= COLUMNS + 1), shares.below(c) <= shares.below(d)
            ),
            [unfold(shares, d), positive(*named, d - 1)],
            measure=d,
            smaller=[(*named, c, d - 1)],
        )
        low, high, column = shares.below(c), shares.below(c + 1), every(given, is_column(c))
        by_rank = lemma(
            "a crew is a run of ranks",
            (*named, c, r),
            implies(column, crew(c, s).at(r) == every(acts(r, s), low <= _rank, _rank < high)),
            [self.obeyed(*named, r), includes(mine, c), includes(mine, c - 1)],
            [rising(*named, mine.first + 1, c), unfold(shares, 1), unfold(shares, 0)],
            rises(crowd(s), 0, r),
        )

        def within(many: Term) -> Term:
            return choice(many < low, 0, choice(many < high, many, high) - low)

        ordered = [rising(*named, *pair) for pair in ((0, c), (c, c + 1), (c + 1, COLUMNS + 1))]
        counted = lemma(
            "a crew is counted by rank",
            (*named, c, d),
            implies(column, crew(c, s).below(d) == within(crowd(s).below(d))),
            [by_rank(*named, c, d - 1), unfold(crew(c, s), d), unfold(crowd(s), d), ordered],
            unfold(shares, 0),
            measure=d,
            smaller=[(*named, c, d - 1)],
        )
        size = crew(c, s).size
        goal = implies(
            column,
            size <= shares.at(c),
            implies(shares.size <= crowd(s).size, size == shares.at(c)),
        )
        return lemma(
            "a crew is its share",
            (*named, c),
            goal,
            counted(*named, c, ID_LIMIT),
            ordered,
            unfold(shares, c + 1),
        )


def asked_of(steps: Steps, number: Operand, *path: str) -> Series:
    """The robots that the rule looks for in its loop over the columns, for one `number` of it."""
    group = steps.questions(*path)[0].answer
    (loop,) = {free for term in group.arguments for free in term.variables} - {r, t}
    return moved(group, {loop: number})


def over_columns(steps: Steps, *path: str) -> Series:
    """The first such loop of the rule, for a robot on the base."""
    return evolve(on_base(steps.questions(*path)[0].answer), bound=COLUMNS + 1)
