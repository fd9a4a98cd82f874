"""Stage 3 leaves one crowd: an epoch gathers them all, or else it lowers their total weight."""

from reference.parts.walker import Walker
from reference.two_waves.centre import Marching, Seeker, Stayer
from reference.two_waves.rim import Outbound
from reference.two_waves.roles import Base, Central, Crossing, Resident, ToCentre
from reference.two_waves.timetable import EPOCH_ROUNDS, TOUR_ROUNDS
from smt_models.proofs.motion import MOVE, SIZES
from smt_models.proofs.weighing import LIGHTER, MERGES, SCALE, weight
from smt_models.tactics import script
from smt_models.tactics.instances import Definition, after, at, before, both, invariant, of
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import (
    Lemma,
    by,
    fewer,
    given,
    hypothesis,
    in_case,
    in_role,
    ranked,
    shows,
)
from smt_models.tactics.sets import at_most, includes, members, nth, sized
from smt_models.tactics.states import Node, State, c, d, either, is_at, me, third, you
from smt_models.trusted import run
from smt_models.trusted.kernel import choose
from smt_models.trusted.run import (
    ALL_ROBOTS,
    HEIGHT,
    LOG,
    WIDTH,
    a,
    b,
    p,
    q,
    r,
    robots,
    s,
    t,
)
from smt_models.trusted.terms import (
    ID,
    TRUE,
    Term,
    choice,
    every,
    implies,
    some,
    total,
    variable,
)
from smt_models.trusted.two_waves import CENTRE, GATHERING
from smt_models.trusted.values import is_a, part

from . import bearings
from .epochs import (
    CROWD,
    DURING,
    EACH,
    EPOCH,
    IN_EPOCHS,
    LEAD,
    OPENS,
    RESTS,
    SEEKERS,
    SEEN,
    SETS_OFF,
    SPOT,
    TICK,
    label_on,
    leading,
    splits,
    spot,
    stays,
    tick,
)
from .frame import CAST, CROSSES, ERRAND, INSIDE, PROBES, RESIDES, STEPS, WIDE, is_central
from .teams import ALONE, ALWAYS_APART, QUIET, RESIDENTS
from .transit import CARRIES_ON, CENTRALS, GUIDE, GUIDED, WAITS, follows

PLAYS = IN_EPOCHS, EPOCH[EACH]
_errands = (
    ERRAND,
    part(me.errand(), Crossing, "course.errand"),
    part(me.errand(), Outbound, "errand"),
)
_carriers = some(PROBES, CROSSES), me.plays(Walker, Crossing), me.plays(Walker, Outbound)
_has_left = Definition(
    "has left the centre",
    (r, t),
    implies(
        me.live,
        ~some(me.plays_any(Stayer, Seeker, Marching), me.plays(Walker, Central)),
        implies(me.plays(Central), t == GATHERING),
        *(
            implies(role, ~is_a(errand, ToCentre))
            for role, errand in zip(_carriers, _errands, strict=True)
        ),
    ),
)
with Lemma("nobody turns back to the centre") as _KEEPS_AWAY:
    given(WIDE, t >= GATHERING, _has_left(me), _has_left(GUIDE))
    shows(_has_left(me.next))
    by(_has_left, after(_has_left), MOVE, SIZES, CAST, GUIDED, follows)
    in_case("in transit", follows(me), CARRIES_ON, of(GUIDE.robot, _has_left))
    for _role in (Crossing, Resident, Walker, Base, Central):
        in_role(STEPS(_role), when=~follows(me))

with Lemma("the centre is left for good", induction=t) as _LEFT:
    shows(implies(every(WIDE, t >= GATHERING), _has_left(me)))
    by(PLAYS, at(tick, t=GATHERING), SIZES, _has_left, before(_KEEPS_AWAY))
    by(hypothesis(t=t - 1), hypothesis(r=put(GUIDE.robot, t=t - 1), t=t - 1))

with Lemma("a resident waits for a team, or for the end") as RESIDES_ON:
    given(WIDE, t > GATHERING, me.acts, RESIDES, INSIDE, ~follows(me))
    shows(*WAITS.conclusions)
    by(WAITS, of(CENTRALS.first, _LEFT, _has_left))

with Lemma("no team is under way while a robot waits at the centre") as IS_QUIET:
    given(WIDE)
    script.establishes(QUIET)
    by(_LEFT, _has_left, of(q, PLAYS))

_toured, END = t + TOUR_ROUNDS, t + EPOCH_ROUNDS
_opens, _ended = every(DURING, TICK == 0, t < GATHERING), me.at(END)
with Lemma("an epoch ends before the stage does") as _TIMES:
    given(_opens)
    shows(END <= GATHERING)
    shows(*(tick(t + n) == n % EPOCH_ROUNDS for n in range(TOUR_ROUNDS, EPOCH_ROUNDS + 1)))
    by(at(tick, t=t + n) for n in (0, *range(TOUR_ROUNDS, EPOCH_ROUNDS + 1)))

with Lemma("robots that share a node are a crowd on the centre") as CROWDED:
    given(DURING, TICK == 0, me.live, you.live, r != q, me.is_on(you.node))
    shows(is_central(me.node), some(me.plays(Central), you.plays(Central)))
    shows(implies(every(me.next.live, you.next.live), splits(me), CROWD.has(q)))
    by(both(PLAYS, includes(CENTRALS, r)), IS_QUIET, ALWAYS_APART, RESIDENTS[ALONE], splits, SIZES)
    by(members(CROWD, r, q))

_scout = put(SEEKERS.first, t=_toured)
_scouted, _found = put(SEEKERS.anyone, t=_toured), put(LEAD, r=_scout, t=_toured)
_label = State(_found, t)
with Lemma("where a robot ends an epoch") as _ENDS:
    given(_opens, _ended.live)
    shows(_ended.is_on(either(every(splits(me), _scouted), _label.node, me.node)))
    shows(
        implies(
            splits(me), me.at(_toured).is_on(me.node), is_central(me.node), is_central(_ended.node)
        )
    )
    _own = State(_scout, t).is_on(me.node), State(_scout, _toured).plays(Seeker), splits(_label)
    shows(implies(every(splits(me), _scouted), *_own, _found == label_on(_label.node, t)))
    by(_TIMES, at(PLAYS, SETS_OFF, RESTS, t=_toured), at(PLAYS, RESTS, t=_toured + 1), SIZES)
    by(at(PLAYS, SETS_OFF, leading, r=_scout, t=_toured), splits)

(_when,), _WHEN = choose(
    "when", (a, b, c, d), (s,), every(s >= 0, s < TOUR_ROUNDS, is_at(spot((a, b), s), (c, d)))
)
with Lemma("a tour passes every central node") as _PASSES:
    given(WIDE, is_central((a, b)), is_central((c, d)))
    _time = _when(a, b, c, d)
    shows(_time >= 0, _time < TOUR_ROUNDS, is_at(spot((a, b), _time), (c, d)))
    _across, _down = choice(c > a, run.EAST, run.WEST), choice(d > b, run.SOUTH, run.NORTH)
    _way = choice(c == a, _down, _across)
    _start = 8 * (run.port_towards(a, b, _way) - 1)
    by(run.WAYS(a, b, _way), bearings.COVERS(way=_way, aim=_down))
    by(at(_WHEN, SPOT, s=_start + n) for n in (0, 1, 2, 4, 6))


def _half(staying: bool) -> Term:
    kind = stays(you) if staying else ~stays(you)
    return every(you.at(_toured + 1).live, splits(you), you.is_on(me.node), kind)


_halves = _staying, _seeking = robots(_half(True)), robots(_half(False))
_keeps_both = every(_staying.anyone, _seeking.anyone)
INTACT = invariant(
    "intact", (t,), {"each crowd keeps both halves": implies(splits(me), _keeps_both)}
)
_other = variable("o", ID)
_fourth = State(_other, t)
_pairs = (
    every(x.live, y.live, x.robot != y.robot, x.is_on(y.node))
    for x, y in ((me, you), (third, _fourth))
)
GATHERED = invariant("gathered", (t,), {"one crowd": implies(every(*_pairs), me.is_on(third.node))})
_whole = INTACT["each crowd keeps both halves"]

with Lemma("a crowd that is whole finds the least label") as _FINDS:
    given(_opens, INTACT.holds(t), _ended.live, splits(me), splits(you))
    shows(_scouted, _found <= label_on(you.node, t))
    _stayer = put(_staying.first, r=q)
    by(_ENDS, _TIMES, both(_whole))
    by(at(PLAYS, SETS_OFF, includes(SEEKERS, r), r=_seeking.first, t=_toured))
    by(at(PLAYS, r=_stayer, t=_toured), _PASSES(a=me.x, b=me.y, c=you.x, d=you.y), SIZES)
    by(at(EPOCH[SEEN], r=_scout, q=_stayer, s=_when(*me.node, *you.node), t=_toured))

with Lemma("crowds that split are one, once gathered") as _ONE:
    given(GATHERED.holds(t), t >= 0, splits(me), splits(you))
    shows(me.is_on(you.node))
    (_one, _first), (_two, _second) = nth(CROWD, 0), nth(CROWD, 1)
    by(both(splits, _first, _second))
    by(at(GATHERED["one crowd"], r=_one, q=_two, p=put(_one, r=q), o=put(_two, r=q)))

with Lemma("crowds that are whole, or one, end on one node") as _UNITE:
    given(_opens, some(INTACT.holds(t), GATHERED.holds(t)), splits(me), splits(you))
    given(_ended.live, you.at(END).live)
    shows(_ended.is_on(you.at(END).node))
    by(both(_ENDS, _FINDS, _FINDS(q=put(_found, r=q)), _ONE(q=_found)), _ONE, SIZES)

with Lemma("an epoch that is intact gathers, and no epoch scatters") as _GATHERS:
    given(_opens, some(INTACT.holds(t), GATHERED.holds(t)))
    script.establishes(GATHERED, END)
    by(of([r, q, p, _other], _ENDS), both(CROWDED), at(both(CROWDED), r=p, q=_other), SIZES)
    by(_UNITE(r=one, q=other) for one in (r, q) for other in (p, _other))

# The central nodes are numbered from 0 to 3.
PLACES = range(4)


def _place(node: Node) -> Term:
    number = node[0] - (WIDTH - 1) // 2 + 2 * (node[1] - (HEIGHT - 1) // 2)
    return choice(is_central(node), number, -1)


place = Definition("central place", (r, t), _place(me.node))
_present = robots(every(you.live, place(you) == c))
_lasting = robots(every(you.at(END).live, place(you) == c))
_WEIGHT = total(weight(put(_present.size, c=n)) for n in PLACES)
_few = at_most("a node holds some of the robots", (c, t), TRUE, p, [_present], [ALL_ROBOTS])


def _on_each(*using: Using) -> Using:
    return [at(using, c=n) for n in PLACES]


with Lemma("a central node has its own place") as _NUMBERED:
    shows(place(me) >= -1, place(me) < 4, is_central(me.node) == (place(me) >= 0))
    shows(implies(place(me) >= 0, (place(me) == place(q, s)) == me.is_on(you.at(s).node)))
    by(place, at(place, r=q, t=s))

with Lemma("a crowd that loses a half loses weight") as _THINS:
    given(_opens, splits(me), ~_keeps_both, c == place(me))
    shows(c >= 0, c < 4, weight(_lasting.size) < weight(_present.size))
    _cut, _stayed = CROWD.size // 2, _staying.anyone
    _left = robots(every(CROWD.has(q), stays(you) == _stayed))
    _span = choice(_stayed, 0, _cut), choice(_stayed, _cut, CROWD.size)
    _mate = _NUMBERED(q=p, s=t), OPENS, PLAYS, CROWDED(q=p), CROWDED(r=p, q=r), splits, of(p, PLAYS)
    by(ranked(_left, CROWD, *_span, of(p, stays), sized(CROWD)), splits, _mate)
    by(fewer([_lasting], [_left], _mate, [includes(half, p) for half in _halves]))
    by(fewer([CROWD], [_present], _mate), LIGHTER(a=_lasting.size, b=_present.size))

with Lemma("a group's survivors are no heavier") as _LASTS:
    shows(weight(_lasting.size) <= weight(_present.size))
    by(fewer([_lasting], [_present]), LIGHTER(a=_lasting.size, b=_present.size))

_goes_to = put(place(r, END), r=_lasting.first)
_flow = robots(every(you.at(END).live, place(you) == c, place(q, END) == d))
with Lemma("a group goes one way") as _FLOWS:
    given(_opens, c >= 0)
    shows(_flow.size <= choice(_goes_to == d, _lasting.size, 0), _lasting.size >= 0)
    _pair = CROWDED(q=p), CROWDED(r=p, q=r), of([r, p], _ENDS), _NUMBERED(q=p, s=t), SIZES
    _later = _NUMBERED(q=p, s=END, t=END), of([r, p], at(place, t=END))
    by(fewer([_flow], [_lasting]), sized(_lasting))
    by(
        fewer(
            [_flow],
            [],
            of(_lasting.first, _pair, _later),
            includes(_lasting, p),
            when=_goes_to != d,
        )
    )

_inflows, _next = [put(_flow, c=n) for n in PLACES], put(_present, c=d, t=END)
_shares = [put(choice(_goes_to == d, _lasting.size, 0), c=n) for n in PLACES]
with Lemma("the weight that comes to a node") as _ARRIVING:
    given(_opens, d >= 0)
    _parts = (put(choice(_goes_to == d, weight(_lasting.size), 0), c=n) for n in PLACES)
    shows(weight(_next.size) <= total(_parts))
    by(fewer([_next], _inflows, of(p, _ENDS, place, at(place, t=END))), _on_each(_FLOWS))
    by(SCALE(a=0))
    by(LIGHTER(a=_next.size, b=total(_shares)))
    by([MERGES(a=total(_shares[:n]), b=_shares[n]) for n in PLACES[1:]])

with Lemma("an epoch that does not lower the weight is intact") as _FALLS:
    given(_opens, put(_WEIGHT, t=END) >= _WEIGHT)
    script.establishes(INTACT, t)
    by(_THINS(c=place(me)), _on_each(_LASTS, SCALE(a=_lasting.size)))
    by([_ARRIVING(d=n) for n in PLACES])

with Lemma("two crowds weigh 4 at least") as _LIGHT:
    given(DURING, TICK == 0, _WEIGHT < 4)
    script.establishes(GATHERED, t)
    _crowd = CROWDED, at(members(_present, r, q), c=place(me)), _NUMBERED(s=t)
    by(_crowd, at(_crowd, r=p, q=_other), _NUMBERED(q=p, s=t), _on_each(SCALE(a=_present.size)))

with Lemma("each epoch gathers or lowers the weight", induction=t) as _PROGRESS:
    given(DURING, TICK == 0)
    shows(some(GATHERED.holds(t), EPOCH_ROUNDS * (_WEIGHT - 4 * LOG - 4) + t <= CENTRE))
    _last = t - EPOCH_ROUNDS
    by(at(_GATHERS, _FALLS, tick, t=_last), tick, hypothesis(t=_last))
    by(SIZES, _on_each(_few, SCALE(a=_present.size)))

with Lemma("Stage 3 ends with one crowd") as ONE_CROWD:
    shows(implies(WIDE, GATHERED.holds(GATHERING)))
    by(at(_PROGRESS, _LIGHT, tick, t=GATHERING), SIZES)
