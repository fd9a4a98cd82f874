"""Geometry alone: where a peek leads, and why a bearing that is sure points straight ahead."""

from reference.two_waves import bearing as code_of
from reference.two_waves.bearing import NO_FLANK, Bearing
from reference.two_waves.peeking import other_port, peek_port
from smt_models.proofs.motion import NODE
from smt_models.tactics.instances import Definition, at, on
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import make
from smt_models.tactics.script import Lemma, by, given, shows
from smt_models.tactics.states import Node, beside
from smt_models.tactics.steps import code
from smt_models.trusted import run
from smt_models.trusted.run import WAYS, a, b, degree, direction, k, leads, opposite, port_towards
from smt_models.trusted.terms import Term, choice, every, implies, some, total, variable
from smt_models.trusted.values import part, sort_of

way, index, aim = variable("way"), variable("index"), variable("aim")
INDEXES, _home = range(3), (a, b)
_neighbour = beside(_home, way)
UP = port_towards(*_neighbour, opposite(way))
_exit = code.term(peek_port, 1, index, UP, UP, degree(*_neighbour))
peek = Definition("peek", (a, b, way, index), direction(*_neighbour, _exit))
"""The second step of a robot that leaves (a, b) this way, and then takes the port of this index."""
IS_INTERIOR = every(run.on_grid(a, b), degree(a, b) == 4)
_leaves = every(IS_INTERIOR, way >= 0, way < 4)

with Lemma("a peek leads on, and not back") as PEEKS:
    given(_leaves, index >= 0, index < 3)
    shows(run.is_port(*_neighbour, _exit), direction(*_neighbour, _exit) == peek(a, b, way, index))
    shows(leads(*_neighbour, peek(a, b, way, index)), peek(a, b, way, index) != opposite(way))
    shows(run.is_port(*_neighbour, UP), direction(*_neighbour, UP) == opposite(way))
    by(peek, WAYS(*_neighbour, opposite(way)), run.PORTS(*_neighbour, _exit))

with Lemma("three peeks try every way on") as COVERS:
    given(_leaves, leads(*_neighbour, aim), aim != opposite(way))
    shows(some(*(peek(a, b, way, i) == aim for i in INDEXES)))
    by([at(peek, index=i) for i in INDEXES], WAYS(*_neighbour, opposite(way)))
    by(WAYS(*_neighbour, aim))

_FIELDS = "behind", "guess", "matched", "tried"
_behind, _guess, _matched, _tried = _known = tuple(map(variable, _FIELDS))
_back = direction(a, b, k)


def _guessed(guess: Term | int) -> Term:
    return direction(a, b, code.term(other_port, guess, k))


_open = total(choice(every(i >= _tried, _behind != i, _matched != i), 1, 0) for i in INDEXES)
_first = every(_guess == 0, _matched == NO_FLANK)
_second = every(_guess == 1, _matched >= 0, _matched < 3, _matched != _behind)
_true = Definition(
    "true bearing",
    (a, b, k, *_known),
    every(IS_INTERIOR, k >= 1, k <= 4, _behind >= 0, _behind <= 3, _tried >= 0, _open >= 1),
    some(_first, every(_second, peek(a, b, _back, _matched) == _guessed(0))),
    implies(_behind != NO_FLANK, peek(a, b, _back, _behind) == _back),
    *(implies(i < _tried, peek(a, b, _back, i) != _guessed(_guess)) for i in INDEXES),
)
_trials = Definition(
    "trials left", _known, _open + choice(_guess == 0, choice(_behind == NO_FLANK, 2, 1), 0)
)


def is_true(node: Node, back: Term, bearing: Term) -> Term:
    """Of a team that came to this interior node by port `back`, and is not sure yet."""
    return _true(node, back, *(part(bearing, name) for name in _FIELDS))


def trials_left(bearing: Term) -> Term:
    return _trials(*(part(bearing, name) for name in _FIELDS))


def _unfolded(node: Node, back: Term, bearing: Term) -> Using:
    fields = {name: part(bearing, name) for name in _FIELDS}
    return at(_true, _trials, a=node[0], b=node[1], k=back, **fields)


def _asked(name: str, bearing: Term) -> Term:
    return code.term(vars(Bearing)[name].fget, bearing)


bearing, FRESH = variable("bearing", sort_of(Bearing)), make(Bearing, NO_FLANK, 0, 0, NO_FLANK, 0)
FLANK, PORT, _own_back = _asked("flank", bearing), _asked("port", bearing), part(bearing, "back")
BACKWARD, GUESSED = direction(a, b, _own_back), direction(a, b, PORT)
MEETS = peek(a, b, BACKWARD, FLANK) == GUESSED
"""The markers and the scouts of the next trial come to one node."""

with Lemma("a new bearing is true") as NEW_BEARING:
    shows(implies(every(IS_INTERIOR, k >= 1, k <= 4), is_true(_home, k, FRESH)))
    shows(trials_left(FRESH) == 5)
    by(_unfolded(_home, k, FRESH))

with Lemma("a true bearing has a trial to make") as IN_RANGE:
    given(is_true(_home, k, bearing))
    shows(IS_INTERIOR, k >= 1, k <= 4, FLANK >= 0, FLANK < 3, trials_left(bearing) >= 1)
    shows(*(every(part(bearing, name) >= 0, part(bearing, name) <= 3) for name in _FIELDS))
    shows(part(bearing, "guess") <= 1)
    by(_unfolded(_home, k, bearing))

LEARNED = code.term(code_of.after_trial, bearing, MEETS)
IS_SURE, AHEAD = _asked("is_sure", LEARNED), _asked("port", LEARNED)
CARRIED = code.term(code_of.after_hop, LEARNED)
_trying = is_true(_home, _own_back, bearing)
_facts = _unfolded(_home, _own_back, bearing), on(_home, NODE)

with Lemma("a trial keeps a bearing true") as LEARNS:
    given(_trying, ~IS_SURE)
    shows(is_true(_home, _own_back, LEARNED), trials_left(LEARNED) < trials_left(bearing))
    by(_facts, _unfolded(_home, _own_back, LEARNED))

with Lemma("a bearing that is sure points straight ahead") as STRAIGHT:
    given(_trying, IS_SURE)
    shows(AHEAD >= 1, AHEAD <= 4, direction(a, b, AHEAD) == opposite(BACKWARD))
    by(_facts, [PEEKS(way=BACKWARD, index=i) for i in INDEXES])
    by(COVERS(way=BACKWARD, aim=direction(a, b, AHEAD)))

_next = beside(_home, opposite(BACKWARD))
_entry = port_towards(*_next, BACKWARD)
with Lemma("the way back is no flank of the next node") as CARRIES:
    given(_trying, IS_SURE)
    shows(implies(degree(*_next) == 4, is_true(_next, _entry, CARRIED)), trials_left(CARRIED) == 3)
    by(STRAIGHT, IN_RANGE(k=_own_back), _unfolded(_next, _entry, CARRIED), WAYS(*_next, BACKWARD))
    by(at(peek, a=_next[0], b=_next[1], way=BACKWARD, index=part(CARRIED, "behind")))
    by(run.PORTS(a, b, _own_back), run.PORTS(a, b, AHEAD))
