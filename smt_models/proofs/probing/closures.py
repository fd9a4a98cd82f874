"""An explorer's closures are the two flanks of its first edge, for as long as its marker lives."""

from reference.parts.probe import DEPTH
from reference.parts.team import Anchor, Explorer, anchors_of
from smt_models.proofs.motion import FROZEN
from smt_models.tactics.instances import Definition, after, at, before, invariant, of
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, given, shows
from smt_models.tactics.sets import includes
from smt_models.tactics.states import State, me, you
from smt_models.tactics.steps import code
from smt_models.trusted import run
from smt_models.trusted.bits import TUPLE_BITS_DEFINED, tuple_bits
from smt_models.trusted.run import MOVES, NORTH, START, WAYS, WEST, leads, opposite, r, t
from smt_models.trusted.terms import FALSE, Term, choice, every, implies, some
from smt_models.trusted.theorems import probes_as
from smt_models.trusted.values import EMPTY, PUSH, tail

from . import search
from .search import AT_HOME, FOUND, GOES_ON, OBEYS, PATH, PROBING, STOP, WAY, marked, searching

_explorer, _label = every(t >= 0, me.live, me.explores), State(me.label, t)
_early = implies(every(_explorer, _label.resident), _label.at(me.started).halted)
LABELS = invariant("no label settles during its probe", (), {"it is a resident": _early})
SOUND = every(OBEYS.holds(), LABELS.holds())
"""All that this package supposes of the rule."""

ANCHORS = run.robots(every(you.next.live, probes_as(Anchor, you.memory, me.team())))
HOSTED = every(_label.next.live, _label.halted)
guarded = Definition("guarded", (r, t), some(ANCHORS.anyone, HOSTED))
"""The marker lives to see round t + 1."""
_markers = code.those(code.call(anchors_of, me.part(Explorer, "team")))
_sees = marked(me) == every(guarded(me), me.is_on(me.home))
_label_stays = FROZEN(r=me.label, s=me.started)

with Lemma("an explorer sees its marker at home, and nowhere else") as SEES_MARKER:
    given(SOUND, _explorer)
    shows(_sees)
    by(marked, guarded, includes(ANCHORS, _markers.first), includes(_markers, ANCHORS.first))
    by(of([r, ANCHORS.first, _markers.first], PROBING), LABELS["it is a resident"], _label_stays)
    by(at(OBEYS["the settled stay"], r=me.label, t=me.started - 1))

_survivor = put(ANCHORS.first, t=t + 1)
with Lemma("a marker that lives was there before") as _WAS_GUARDED:
    given(SOUND, search.CONTINUES, me.explores, guarded(me.next))
    shows(guarded(me))
    by(guarded, after(guarded, LABELS["it is a resident"]), PROBING, GOES_ON, _label_stays)
    by(includes(ANCHORS, _survivor), of(_survivor, GOES_ON, AT_HOME, MOVES))

_FLANKS = choice(WAY[1] == NORTH, WEST, WAY[1] + 1), choice(WAY[1] == WEST, NORTH, WAY[1] - 1)


def _square(side: Term) -> dict[int, Term]:
    return {2: side, 3: opposite(WAY[1]), 4: opposite(side)}


def _passed(side: Term) -> Term:
    """The search has finished the walk round the unit square on this side."""
    square, beyond = _square(side), FALSE
    for level in reversed(search.LEVELS):
        if level < DEPTH:
            sooner = run.port_towards(*STOP[level], square[level + 1]) < search.DOWN[level + 1]
            beyond = some(sooner, every(WAY[level + 1] == square[level + 1], beyond))
        beyond = choice(search.is_at_level(level), ~search.OUTWARD, beyond)
    return every(leads(*me.home, side), beyond)


def _holds(has_left: Term, has_right: Term) -> Term:
    """The closures are the ports of some of these flanks, once each; of all if it is guarded."""
    left, right = (run.port_towards(*me.home, side) for side in _FLANKS)
    only_left, only_right = PUSH.make(left, EMPTY), PUSH.make(right, EMPTY)
    two = some(PUSH.make(left, only_right) == FOUND, PUSH.make(right, only_left) == FOUND)
    return some(
        every(FOUND == EMPTY, implies(guarded(me), ~has_left, ~has_right)),
        every(only_left == FOUND, has_left, implies(guarded(me), ~has_right)),
        every(only_right == FOUND, has_right, implies(guarded(me), ~has_left)),
        every(two, has_left, has_right),
    )


_noting = Definition("noting", (r, t), _holds(*map(_passed, _FLANKS)))


def _squares(level: int) -> Using:
    ways = [(i, way) for side in _FLANKS for i, way in _square(side).items() if i <= level + 1]
    return [[WAYS(*STOP[i - 1], way) for i, way in ways], _noting, after(_noting)]


with Lemma("an explorer notes each walk that closes") as _NOTES_ON:
    given(_noting(me), _sees, implies(guarded(me.next), guarded(me)))
    shows(_noting(me.next))
    search.follow_explorer(_squares)

with Lemma("an explorer has noted the walks behind it", induction=t) as _NOTED:
    given(SOUND, _explorer)
    shows(_noting(me))
    by(START, _noting)
    by(before(MOVES, PROBING, GOES_ON, AT_HOME, _NOTES_ON, SEES_MARKER, _WAS_GUARDED))

with Lemma("a search that is over has found the flanks") as CLOSURES:
    given(SOUND, _explorer, search.ends(me))
    shows(search.ROOTED, _holds(*(leads(*me.home, side) for side in _FLANKS)))
    by(PROBING, searching, _NOTED, _noting)


def _suffixes(items: Term, count: int) -> Using:
    return [TUPLE_BITS_DEFINED(items), _suffixes(tail(items), count - 1)] if count >= 0 else []


with Lemma("a path and its closures are short") as PROBE_BITS:
    given(SOUND, _explorer)
    shows(tuple_bits(PATH) <= 13, tuple_bits(FOUND) <= 9)
    by(PROBING, searching, _NOTED, _noting, search.edges(DEPTH - 1), _suffixes(PATH, DEPTH - 1))
    by(_suffixes(FOUND, 2), [WAYS(*me.home, side) for side in _FLANKS])
