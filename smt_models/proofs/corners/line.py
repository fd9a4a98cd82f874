"""The line that a team follows from where it began, and the trail that leads back along it."""

from collections.abc import Callable

from smt_models.tactics.lemmas import lemma
from smt_models.trusted import bits, kernel
from smt_models.trusted.run import (
    a,
    b,
    direction,
    east_by,
    heading,
    is_port,
    opposite,
    q,
    r,
    south_by,
    together,
    x,
    y,
)
from smt_models.trusted.terms import (
    Operand,
    Term,
    abbreviation,
    choice,
    every,
    implies,
    some,
    variable,
)
from smt_models.trusted.values import LIST, PUSH, head, tail

trail = variable("trail", LIST)


def line_of(robot: Operand) -> Term:
    return heading(robot, 0, 1)


_east, _south = a - x(r, 0), b - y(r, 0)
distance = abbreviation(
    "distance",
    (r, a, b),
    choice(
        line_of(r) < 2,
        choice(line_of(r) == 0, 0 - _east, _south),
        choice(line_of(r) == 2, _east, 0 - _south),
    ),
)
on_line = abbreviation(
    "on_line",
    (r, a, b),
    every(distance(r, a, b) >= 0, choice(east_by(line_of(r)) == 0, _east, _south) == 0),
)

_way = direction(a, b, head(trail))
_before = (a + east_by(_way), b + south_by(_way))


def _leads_back(again: Callable[..., Term]) -> Term:
    step = every(is_port(a, b, head(trail)), _way == opposite(line_of(r)), distance(r, a, b) >= 1)
    return choice(
        PUSH.made(trail),
        choice(step, again(tail(trail), r, *_before), 0),
        choice(every(_east == 0, _south == 0), 1, 0),
    )


_leads, UNFOLD_TRAIL = kernel.recurse("leads_back", (trail, r, a, b), trail, _leads_back)


def leads_back(ports: Term, robot: Operand, node: tuple[Term, Term]) -> Term:
    return _leads(ports, robot, *node) == 1


SAME_TRAIL = lemma(
    "a trail tells where its team began",
    (trail, r, q, a, b),
    implies(every(leads_back(trail, r, (a, b)), leads_back(trail, q, (a, b))), together(r, q, 0)),
    [UNFOLD_TRAIL(trail, robot, a, b) for robot in (r, q)],
    measure=trail,
    smaller=[(tail(trail), r, q, *_before)],
)
_has_line = some(*(line_of(r) == way for way in range(4)))
TRAIL_BITS = lemma(
    "a trail takes four bits a hop",
    (trail, r, a, b),
    implies(
        every(_has_line, leads_back(trail, r, (a, b))),
        bits.tuple_bits(trail) <= 4 * distance(r, a, b) + 1,
    ),
    [UNFOLD_TRAIL(trail, r, a, b), bits.TUPLE_BITS_DEFINED(trail)],
    measure=trail,
    smaller=[(tail(trail), r, *_before)],
)
