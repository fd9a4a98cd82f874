"""What holds of every run, whatever the rule: robots stay on the grid and move along its edges."""

from smt_models.tactics.arithmetic import COMMUTES, GROWS, LOG_DOUBLES, UNITS, logs
from smt_models.tactics.instances import before
from smt_models.tactics.lemmas import Using
from smt_models.tactics.script import Lemma, by, given, proves, shows
from smt_models.tactics.sets import sized
from smt_models.tactics.states import State, beside, me
from smt_models.tactics.steps import Steps
from smt_models.trusted import run
from smt_models.trusted.bits import ID_BITS
from smt_models.trusted.counting import bit_length, times
from smt_models.trusted.run import ALL_ROBOTS, LOG, LONG, MOVES, NODES, SHORT, START, a, b, s, t
from smt_models.trusted.terms import Operand, Term, every, implies, some

NODE = [[run.PORTS(a, b, n) for n in range(1, 5)], [run.WAYS(a, b, way) for way in run.DIRECTIONS]]
"""The whole table of a node's ports. Where one port matters, `port_of` is much cheaper."""


def port_of(port: Operand, state: State = me) -> Using:
    return run.PORTS(*state.node, port)


def _is_placed(state: State) -> Term:
    came_in = every(state.has_port(state.entry), run.leads(*state.node, state.back))
    return every(run.on_grid(*state.node), some(state.entry == 0, came_in))


with Lemma("sizes and their logarithms") as SIZES:
    shows(times(run.WIDTH, run.HEIGHT) == NODES, NODES >= 2 * LONG)
    shows(implies(SHORT == 2, NODES == 2 * LONG), ALL_ROBOTS.size >= 0, ALL_ROBOTS.size <= NODES)
    shows(LOG >= 2, ID_BITS <= LOG + 1, bit_length(LONG) <= LOG)
    by(run.ROOM, sized(ALL_ROBOTS), COMMUTES(SHORT, LONG), UNITS(LONG), GROWS(LONG, 2, SHORT))
    by(LOG_DOUBLES(ALL_ROBOTS.size, NODES - 1), logs(LONG, NODES - 1), logs(1, NODES - 1))

_moves, _way = every(me.acts, me.has_port(me.port)), me.heading(me.port)
_crosses = MOVES, port_of(me.port), run.WAYS(*me.next.node, run.opposite(_way))

with Lemma("robots stay on the grid", induction=t) as PLACED:
    shows(implies(t >= 0, _is_placed(me)))
    by(START, before(_crosses))

with Lemma("one round of one robot") as MOVE:
    given(t >= 0)
    shows(NODES >= 4, _is_placed(me), _is_placed(me.next), implies(~me.acts, me.next.same_as(me)))
    shows(implies(_moves, run.leads(*me.node, _way), me.next.is_on(beside(me.node, _way))))
    shows(implies(_moves, me.next.entry != 0, me.next.back == run.opposite(_way)))
    shows(implies(~_moves, me.next.is_on(me.node), me.next.entry == me.entry))
    by(SIZES, PLACED, _crosses)

with Lemma("a robot that has halted or crashed never changes", induction=t) as FROZEN:
    given(s >= 0, s <= t, ~me.at(s).acts)
    shows(me.same_as(me.at(s)))
    by(before(MOVES))


def all_along(steps: Steps) -> Using:
    """For an induction on t that needs nothing but the rule."""
    return [START, before(MOVE, steps.whole)]


@proves("the settled remember nothing", induction=t)
def settled_forget(steps: Steps) -> None:
    shows(implies(every(t >= 0, me.halted), me.plays(None)))
    by(START, before(MOVES, steps.whole))
