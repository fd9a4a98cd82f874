"""Once all are on the base they are dealt to the columns by rank. The rest stay, or fill."""

from attrs import evolve, frozen

from reference.unoriented.column import Base, Mission, Reporter
from reference.unoriented.corners import Waiting
from reference.unoriented.dispersal import Filling, Host, is_idle
from smt_models.proofs.motion import SIZES, settled_forget
from smt_models.tactics.instances import at, both, invariant, of
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import make, moved, put
from smt_models.tactics.script import Lemma, by, clause, establishes, given, proves, ranked, shows
from smt_models.tactics.sets import counted_to, includes, members, rises, same_set, unfold
from smt_models.tactics.states import c, d, me
from smt_models.tactics.steps import Steps, code
from smt_models.trusted.counting import Series, series
from smt_models.trusted.run import a, p, q, r, s, t
from smt_models.trusted.terms import FALSE, Operand, Term, choice, every, implies, some, term_of
from smt_models.trusted.theorems import PERIMETER, SQUARE

from . import frame, legs
from .crews import CREW_OF, interior_apart
from .frame import BASE, BASE_PORT, COLUMNS, CROWD, KNOWS_BASE, OWN_BASE, SHAPE, TIMETABLE
from .legs import AGREE, FREE, IS_SENT, MISSION, OBEY, ORDERS, SO_FAR, TO_FILL, leg, obeys, then
from .safety import whereabouts, who_settles

_waits = every(then.plays(Waiting), SQUARE, BASE_PORT == 1, CROWD.size > PERIMETER)
_knows = put(every(KNOWS_BASE, frame.is_true_base(OWN_BASE)), t=s)
_on_base = implies(then.acts, then.is_on(BASE), then.degree == 2, some(_knows, _waits))
KNOWN = "all know the base"
MUSTERED = invariant("all are on the base", (s,), {FREE: legs.SETTLED_INSIDE, KNOWN: _on_base})
ON_BASE = MUSTERED[KNOWN], at(MUSTERED[FREE], q=r)


def musters(steps: Steps, premise: Term, *using: Using) -> Lemma:
    """After round t of a leg, if `using` shows that r leaves the boundary alone and is back."""
    with Lemma("a robot is back on the base") as back:
        shows(implies(premise, leg(s, t), ~legs.TAKES_BOUNDARY, implies(me.acts, KNOWS_BASE)))
        by(using, whereabouts(steps))
    with Lemma("all are back on the base") as mustered:
        given(premise)
        establishes(MUSTERED, t)
        by(back, SO_FAR)
        clause(FREE, who_settles(steps), interior_apart(steps), settled_forget(steps))
        clause(KNOWN, whereabouts(steps))
    return mustered


def on_base(group: Series) -> Series:
    """One of the rule's questions, as any robot on the base asks it in round s + 1."""
    return moved(group, {me.x: BASE[0], me.y: BASE[1], t: s})


def over_columns(steps: Steps, *path: str) -> Series:
    """The first such loop of the rule, for a robot on the base."""
    return evolve(on_base(steps.questions(*path)[0]), bound=COLUMNS + 1)


def in_loop(steps: Steps, number: Operand, *path: str) -> Series:
    """The robots that the rule looks for in its loop over the columns, for one `number` of it."""
    return put(steps.questions(*path)[0], number=number)


def senior(steps: Steps) -> Term:
    """The robot whose base counts in round s + 1."""
    return on_base(steps.asked("first", "knows_base")).first


IDLE = code.those(is_idle)
_name, _rank = "the corner counts all who act", CROWD.below(r)
_ALL_IDLE = same_set(_name, (s,), MUSTERED.holds(s), p, on_base(IDLE), CROWD, of(p, ON_BASE))


@frozen(eq=False)
class Deal:
    """Orders for round s + 1 under a premise, which implies `MUSTERED`."""

    steps: Steps
    premise: Term
    shares: Series | None
    """How many go to each column. None if nobody does."""
    base: Term
    rest: type
    """What becomes of the others: a Base, a Host, or Filling. Only a Host's crews merely count."""
    using: Using
    """Shows that the rule takes this branch for r."""

    def _mine(self, shares: Series) -> Series:
        return series(a, COLUMNS + 1, every(a >= 1, _rank < shares.below(a + 1)))

    @proves("what the corner tells a robot")
    def obeyed(self) -> None:
        dealt, sent, column, settles = term_of(0), FALSE, term_of(0), then.next.halted
        if self.shares is not None:
            mine = self._mine(self.shares)
            dealt, sent, column = self.shares.size, mine.anyone, mine.first
            by(includes(mine, COLUMNS), counted_to(1, self.shares))
        if self.rest is Filling:
            rest = choice(_rank == dealt, settles, every(TO_FILL, ~settles))
        else:
            rest = every(then.next.plays(self.rest), self.base == legs.NEW_BASE, ~settles)
        mission = make(Mission, self.base, column, self.rest is not Host, 0)
        goes = every(mission == MISSION, ~settles)
        given(self.premise, then.acts)
        shows(obeys(then), sent == IS_SENT, choice(sent, goes, rest))
        shows(implies(settles, then.next.plays(None)))
        by(at(map(self.steps, (Waiting, Base, Host, Reporter)), t=s))
        by(of([r, senior(self.steps)], ON_BASE), _ALL_IDLE(s, r), members(CROWD, r), obeys, SHAPE)
        by(SIZES, TIMETABLE, frame.HOME_PORTS(c=0), self.using)

    @proves("all obey the corner")
    def orders(self, *using: Using) -> None:
        given(self.premise)
        establishes(ORDERS, s)
        by(using)
        clause(FREE, MUSTERED[FREE])
        clause(OBEY, self.obeyed())
        clause(AGREE, both(self.obeyed(), ON_BASE, rises(CROWD, r, q)))

    @proves("a crew is its share, if enough robots remain")
    def sizes(self, *using: Lemma) -> None:
        """By `using` the share of column c is not negative."""
        assert self.shares is not None
        shares, mine, crew = self.shares, self._mine(self.shares), put(CREW_OF, t=s)
        with Lemma("the shares add up", induction=d) as rising:
            given(self.premise, c >= 0, c <= d, d <= COLUMNS + 1)
            shows(shares.below(c) <= shares.below(d))
            by(unfold(shares, d), at(using, c=d - 1))
        given(self.premise, frame.is_column(c))
        shows(crew.size <= shares.at(c))
        shows(implies(shares.size <= CROWD.size, crew.size == shares.at(c)))
        dealt = includes(mine, c), includes(mine, c - 1), rising(c=mine.first + 1, d=c)
        each = of(p, self.obeyed(), dealt), counted_to(1, shares)
        by(ranked(crew, CROWD, shares.below(c), shares.below(c + 1), each))
        by(rising(c=low, d=high) for low, high in ((0, c), (c, c + 1), (c + 1, COLUMNS + 1)))
        by(counted_to(c + 1, shares))
