"""What each robot saw and did in a real run."""

from collections import defaultdict
from typing import NamedTuple

import z3

from reference.engine import Turn
from reference.grid import COMPASS
from reference.model import Order, Party
from smt_models.stated import LOG
from smt_models.symbolic import all_of
from smt_models.turns import turns_of
from smt_models.unoriented.logarithm import log


class Moment(NamedTuple):
    turn: Turn
    party: Party
    order: Order

    @property
    def round(self):
        return self.turn.view.round

    def heading(self, grid):
        """The direction of the robot's last move."""
        return (COMPASS.index(grid.directions(self.turn.node)[self.party.entry - 1]) + 2) % 4


def lives_in(scenario):
    lives = defaultdict(list)
    for turn in turns_of(scenario):
        orders = {robot: order for order in turn.orders for robot in order.ids}
        for party in turn.view.active:
            for robot in party.ids:
                lives[robot].append(Moment(turn, party, orders[robot]))
    return lives


def is_at(point, node):
    return z3.And(point.x == node[0], point.y == node[1])


def can_hold(*formulas):
    solver = z3.SimpleSolver()
    solver.add(*formulas)
    answer = solver.check()
    assert answer != z3.unknown
    return answer == z3.sat


def logarithms(scenario):
    sides = scenario.grid.sides
    values = [log(value) == (value - 1).bit_length() for value in range(1, sides.nodes + 1)]
    return all_of([*values, sides.log_nodes == LOG])
