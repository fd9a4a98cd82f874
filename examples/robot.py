"""The robot of robot.js, for `--algorithm examples/robot.py:Rotor`. See docs/protocol.md."""

from gridproof.parts import go, rest


class Rotor:
    """One robot rests on each node, and sends the others on through its ports in turn."""

    def step(self, view):
        ids = sorted(robot for party in view.parties for robot in party.ids)
        kept = next((party for party in view.parties if party.memory is not None), None)
        keeper, port = (kept.ids[0], kept.memory) if kept else (ids[0], 1)
        others, degree = [robot for robot in ids if robot != keeper], view.degree
        orders = [rest([keeper], (port - 1 + len(others)) % degree + 1)]
        for turn in range(min(degree, len(others))):
            orders.append(go(others[turn::degree], None, (port - 1 + turn) % degree + 1))
        return sorted(orders, key=lambda order: order.ids)
