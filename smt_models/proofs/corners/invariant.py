"""Where each robot is during Stage 1, by its role, and how much time it has left."""

from collections.abc import Callable
from functools import cache

from reference.parts.walker import Walker
from reference.unoriented.corners import Crossing, Retracer, ToCorner, Waiting
from smt_models.proofs.probing.contract import spare_time
from smt_models.proofs.probing.teams import BACK_PORT, FIRST_SIZE
from smt_models.proofs.survey.looking import HOPS_LEFT, SCOUTS, SURVEYS
from smt_models.proofs.walking import along, by_way, course, goal_of, hopping, reach
from smt_models.tactics.instances import both, invariant
from smt_models.tactics.lemmas import Invariant
from smt_models.tactics.recipes import recurse
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, given, hypothesis, shows
from smt_models.tactics.states import beside, either, me, you
from smt_models.tactics.steps import Steps
from smt_models.trusted import run, terms
from smt_models.trusted.bits import TUPLE_BITS_DEFINED, tuple_bits
from smt_models.trusted.run import (
    KNOWS_SIZE,
    a,
    b,
    degree,
    east_by,
    on_grid,
    opposite,
    q,
    r,
    t,
    together,
)
from smt_models.trusted.terms import TRUE, Term, abbreviation, choice, every, implies, some
from smt_models.trusted.theorems import DETOUR, deadlines
from smt_models.trusted.values import EMPTY, LIST, PUSH, head, is_a, part, tail

# A team follows the line of port 1 from where it began, and its trail leads back along it.
trail, BEGAN = terms.variable("trail", LIST), me.at(0)
LINE = BEGAN.heading(1)
_east, _south = a - BEGAN.x, b - BEGAN.y
_distance = abbreviation("distance", (r, a, b), by_way(LINE, 0 - _east, _south, _east, 0 - _south))
_way = run.direction(a, b, head(trail))
_previous = beside((a, b), _way)


def _leads_back(again: Callable[..., Term]) -> Term:
    step = every(run.is_port(a, b, head(trail)), _way == opposite(LINE), _distance(r, a, b) >= 1)
    further = choice(step, again(tail(trail), r, *_previous), 0)
    return choice(PUSH.made(trail), further, choice(BEGAN.is_on((a, b)), 1, 0))


_leads, LEADS_BACK = recurse("leads back", (trail, r, a, b), trail, _leads_back)
_shorter = {"trail": tail(trail), "a": _previous[0], "b": _previous[1]}

with Lemma("a trail tells where its team began", induction=trail) as SAME_TRAIL:
    given(_leads(trail, r, a, b) == 1, _leads(trail, q, a, b) == 1)
    shows(together(r, q, 0))
    by(both(LEADS_BACK), hypothesis(**_shorter))

with Lemma("a trail takes four bits a hop", induction=trail) as TRAIL_BITS:
    given(LINE >= 0, LINE < 4, _leads(trail, r, a, b) == 1)
    shows(tuple_bits(trail) <= 4 * _distance(r, a, b) + 1)
    by(LEADS_BACK, TUPLE_BITS_DEFINED(trail), hypothesis(**_shorter))

CREW = run.robots(every(you.live, together(q, r, 0)))
"""The live robots that began where r did."""
_crosses, _retraces = me.plays(Crossing), me.plays(Retracer)
TEAMED = some(_crosses, me.in_probe)
_carried = choice(_retraces, me.part(Retracer, "trail"), part(me.team("errand"), Crossing, "trail"))
_ports = choice(_crosses, me.part(Crossing, "trail"), _carried)
_left = me.x - east_by(LINE), me.y - run.south_by(LINE)
_node = either(_crosses, _left, either(_retraces, me.node, me.home))
OWN_TRAIL = {"trail": _ports, "a": _node[0], "b": _node[1]}
"""The trail of r and the node that it leads back from, if it crosses, probes or retraces."""
_hops = _distance(r, *_node)
_aside = choice(east_by(LINE) == 0, _node[0] - BEGAN.x, _node[1] - BEGAN.y)

_on_line = every(BEGAN.degree == 4, on_grid(*_node), degree(*_node) == 4, _hops >= 0, _aside == 0)
_came = every(me.entry != 0, me.back == opposite(LINE))
_probes = is_a(me.team("errand"), Crossing), run.direction(*_node, BACK_PORT) == opposite(LINE)
_goal, _course = goal_of(me), course(me)
_skirts = on_grid(*_goal), degree(*_goal) < 4, along(*_goal, opposite(_course))
_arrival = t + 3 * (reach(*_goal, _course) + 1) - me.rounds
_together = implies(
    every(me.live, you.live, together(r, q, 0)),
    implies(_crosses, me.same_as(you)),
    implies(me.in_probe, you.is_in(me.team())),
    implies(some(me.halted, _retraces), r == q),
    implies(TEAMED, put(CREW.size, t=1) >= 2),
)
EACH, PAIR = "each robot is on its way", "a crew stays together to its last robot"


@cache
def stage_one(steps: Steps) -> Invariant:
    faulty, deadline = steps.faulty, deadlines(steps.algorithm)[0]

    def has_time(time: Term, allowed: Term) -> Term:
        return time <= allowed + spare_time(steps, put(CREW.size, t=time))

    on_line = every(_on_line, _leads(_ports, r, *_node) == 1 if faulty else _ports == EMPTY)
    due = choice(BEGAN.degree < 4, 3 * run.LONG + DETOUR, deadline)
    in_time = _arrival + choice(KNOWS_SIZE, 0, 3 * (run.WIDTH + run.HEIGHT - 2)) < due
    surveys = every(SURVEYS, t + 3 * (HOPS_LEFT + 1) - me.rounds < due)
    began_whole = put(CREW.size, t=me.started) == FIRST_SIZE if faulty else TRUE
    probes_in_time = has_time(me.started, 81 * _hops - 79)
    walks = every(hopping(me), *_skirts, _course >= 0, _course <= 3, in_time)
    active = some(
        every(me.plays(None), t == 0),
        every(_crosses, on_line, _came, has_time(t, 81 * _hops + 1)),
        every(me.in_probe, *_probes, on_line, _hops >= 1, probes_in_time, began_whole),
        every(_retraces, on_line, t + _hops < deadline, faulty),
        every(me.plays(Walker, ToCorner), walks),
        every(~KNOWS_SIZE, some(SCOUTS, surveys)),
        every(me.plays(Waiting), me.degree == 2),
    )
    settled = every(me.is_on(BEGAN.node), BEGAN.degree == 4, me.plays(None))
    placed = implies(me.live, choice(me.halted, settled, active))
    return invariant("Stage 1", (t,), {EACH: placed, PAIR: _together})
