"""What is true of a robot in each role, up to the end of the gathering.

Each clause says where the robot is, that what it remembers is true, and that it has time left.
"""

from collections.abc import Mapping

from reference.grid import Sides
from reference.oriented import approach
from reference.oriented.algorithm import Centred, Settler, Spiller
from reference.oriented.approach import Crosser, Groper, Homer, Keeper, Scout, Skirter, Surveyor
from reference.variants import ORIENTED
from smt_models.proofs.motion import MOVE
from smt_models.proofs.walking import reach
from smt_models.tactics.instances import Definition
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import boxed, make
from smt_models.tactics.script import Lemma, by, given, in_role, shows
from smt_models.tactics.states import Node, Role, State, is_at, me, name_of
from smt_models.tactics.steps import Steps
from smt_models.trusted import run
from smt_models.trusted.run import HEIGHT, LONG, SHORT, WIDTH, direction, leads, opposite, r, t
from smt_models.trusted.terms import FALSE, TRUE, Operand, Term, choice, every, implies, some
from smt_models.trusted.theorems import ODD, SURVEY, deadlines
from smt_models.trusted.values import NONE, is_a, part

from . import compass
from .compass import AHEAD, BREADTH, FLANKS, FORWARD, GONE, LENGTH, is_turn, shifted, skirts, veer

WIDE = SHORT >= 3
CORNERS, GATHERED, LAST = deadlines(ORIENTED)
CENTRE, SIDES, LEAD = CORNERS + LONG, make(Sides, SHORT, LONG), 6 * LONG
"""On a grid two wide every robot has come to the ladder by round `LEAD`."""


class Roles:
    """A clause for each role that r may play after round t. Each is opaque until `opened`."""

    def __init__(self, name: str, clauses: Mapping[Role, Term]) -> None:
        self.roles, self._defined = tuple(clauses), {}
        for role, holds in clauses.items():
            meaning = me.plays(role), ~me.halted, me.entry != 0 if role else TRUE, holds
            self._defined[role] = Definition(f"{name} as {name_of(role)}", (r, t), *meaning)
        with Lemma(f"a {name} robot meets its own clause") as self.sorts:
            given(self.holds())
            shows(~me.halted, some(me.plays(None), me.entry != 0))
            shows(*(self.holds(role) == me.plays(role) for role in clauses))
            by(self.opened())

    def holds(self, *roles: Role, state: State = me) -> Term:
        """The clause of one of these roles holds; if none is given, of any."""
        return some(*(self._defined[role](state) for role in roles or self.roles))

    def opened(self, *roles: Role) -> Using:
        return [self._defined[role] for role in roles or self.roles]

    def case(self, steps: Steps, role: Role, *using: Using) -> None:
        in_role(steps(role), MOVE, self.opened(role), using)


def _arrives(hops: Term, gathered: Term) -> Term:
    """After so many more hops there is a round left to take up its corner."""
    return choice(gathered, every(ODD, t > CENTRE, t + hops < GATHERED), t + hops < CORNERS)


def _reaches_corner(hops: Operand, gathered: Term = FALSE) -> Term:
    """These hops lead to a corner, and leave time for the survey if there is one."""
    return _arrives(hops + choice(SURVEY == 0, 0, WIDTH + HEIGHT - 2), gathered)


def _crosses(gathered: Term) -> Term:
    """It is clear of both flanks, and has time to go on and then along a side to either."""
    return every(*(every(flank > 0, _reaches_corner(AHEAD + flank, gathered)) for flank in FLANKS))


def _groper() -> Term:
    """It is inside by its third hop: if one turn leads straight on, the other leads inward."""
    turn, on_side = me.part(Groper, "turn"), some(*(flank == 0 for flank in FLANKS))
    outside = every(on_side, t <= 2, t < GONE, implies(t == 2, ~skirts(turn)))
    return every(is_turn(turn), t >= 1, choice(me.degree == 4, every(GONE == 1, t <= 3), outside))


def _narrow_groper() -> Term:
    """Its turns alternate, so at least every other hop is lengthwise, all in one direction."""
    turn = me.part(Groper, "turn")
    lengthwise = 2 * AHEAD + choice(skirts(turn), 0, 1)
    hops = choice(LENGTH > 2, lengthwise, 2 * reach(*me.node, veer(me.back, turn)))
    return every(is_turn(turn), LONG > 2, t + hops <= 2 * LONG)


_home, _looks, _found, _away = (me.part(Scout, x) for x in ("home", "looks", "inward", "away"))
_post = shifted(me.node, me.back, choice(_away, 1, 0))
"""The node from which a scout looks."""
_noted_home = every(is_a(_home, int), run.is_port(*_post, part(_home, int)))
_knows_home = choice(_looks == 0, every(_home == NONE, ~_away), _noted_home)


def _scout() -> Term:
    """Its first look finds the interior just if its corner's port 1 is not the forward one."""
    homeward = direction(*_post, choice(_looks == 0, me.entry, part(_home, int)))
    corner, looked = shifted(_post, homeward, 1), choice(_away, opposite(me.back), me.back)
    at_once = leads(*_post, veer(homeward, 1))
    first = choice(at_once, veer(homeward, 1), opposite(homeward))
    second = every(_looks == 2, ~run.KNOWS_SIZE, ~at_once, looked == veer(homeward, -1))
    return every(
        every(_knows_home, leads(*_post, homeward), run.degree(*corner) == 2),
        direction(*corner, 1) == opposite(homeward),
        some(_looks == 0, every(_looks == 1, looked == first), second),
        _found == choice(every(~_away, _looks > 0, some(at_once, second)), boxed(_looks), NONE),
        _reaches_corner(choice(run.KNOWS_SIZE, 3, 5) - 2 * _looks + choice(_away, 1, 0)),
    )


def _surveyor() -> Term:
    first, counted, gathered = (me.part(Surveyor, x) for x in ("first", "counted", "gathered"))
    counts = every(skirts(1), counted == GONE + 1, some(first == NONE, first == boxed(BREADTH)))
    return every(counts, _arrives(AHEAD + choice(first == NONE, BREADTH - 1, 0), gathered))


_turn, _along, _inward = (me.part(Settler, field) for field in ("turn", "along", "inward"))
_inwards = choice(me.degree == 4, opposite(me.back), veer(me.back, 0 - _turn))
_target = shifted(shifted(me.node, opposite(me.back), _along), _inwards, _inward)
_axes = [Definition("target", (r, t), axis) for axis in _target]
TARGET, HOPS_LEFT = (_axes[0](me), _axes[1](me)), _along + _inward
CENTRE_OF = me.part(Settler, "centre_of")
_settler = me.plays(Settler), me.entry != 0, is_turn(_turn), _along >= 0, _inward >= 0
_keeps_side = choice(me.degree == 4, _along == 0, some(skirts(_turn), HOPS_LEFT == 0))
on_its_way = Definition("on its way", (r, t), *_settler, run.on_grid(*_target), _keeps_side)
"""A settler's remaining hops lead to a node, its `TARGET`."""
ITS_WAY = _axes, on_its_way


def _on_boundary(role: type) -> Term:
    return every(is_turn(me.part(role, "turn")), skirts(me.part(role, "turn")))


def _knows_corner(role: type) -> Term:
    return every(me.degree == 2, me.part(role, "bearings") == compass.BEARINGS)


def is_centre(node: Node) -> Term:
    return every(ODD, t > CORNERS, is_at(node, (WIDTH // 2, HEIGHT // 2)))


_centring = every(is_centre(TARGET), boxed(SIDES) == CENTRE_OF, t + HOPS_LEFT < CENTRE)
_measured = every(me.part(Spiller, "walking") == LENGTH, me.part(Spiller, "other") == BREADTH)
_homed = every(me.degree == 2, me.part(Homer, "forward") == boxed(FORWARD))
_wide: dict[Role, Term] = {
    None: t == 0,
    Crosser: _crosses(me.part(Crosser, "gathered")),
    Groper: _groper(),
    approach.Strayer: every(
        is_turn(me.part(approach.Strayer, "turn")), AHEAD == 0, _crosses(FALSE)
    ),
    Skirter: every(_on_boundary(Skirter), _reaches_corner(AHEAD, me.part(Skirter, "gathered"))),
    Scout: _scout(),
    Homer: every(_homed, _reaches_corner(0)),
    Surveyor: _surveyor(),
    approach.Cornered: every(_knows_corner(approach.Cornered), t <= CORNERS),
    Settler: every(on_its_way(me), HOPS_LEFT >= 0, _centring),
    Centred: every(is_centre(me.node), me.part(Centred, "sides") == SIDES, t <= CENTRE),
    Spiller: every(_on_boundary(Spiller), _measured, ~ODD, t > CORNERS),
    Keeper: every(_knows_corner(Keeper), t > choice(ODD, CENTRE, CORNERS)),
}
_looking = every(_knows_home, _looks >= 0, _looks <= 2, _found == NONE)
_narrow: dict[Role, Term] = {
    None: t == 0,
    Groper: _narrow_groper(),
    Scout: every(_looking, t + choice(_away, 1, 0) <= 2 * LONG + 1 + 2 * _looks),
    Homer: every(me.part(Homer, "forward") == NONE, t <= 2 * LONG + 6),
}
SOUND, EARLY = Roles("sound", _wide), Roles("early", _narrow)
"""On a grid 3 or more wide; and on a grid two wide, before the ladder."""
