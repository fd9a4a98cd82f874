"""One hop along the boundary, or from it into a column, guided by degrees alone.

The robot tries the least port other than the one it came by. If the degree there is wrong,
it steps back and takes the next. A hop that is right at once waits out the difference, so
every hop takes three rounds and all walkers that start together stay in step.
"""

from attrs import frozen

from reference.grid import INTERIOR, Port
from reference.parts.probe import first_port

HOP_ROUNDS = 3


@frozen
class Hop:
    rounds: int
    """How many of the hop's rounds are over."""
    fallback: Port | None = None
    """The port to take if the first try was wrong."""
    inward: bool = False

    @property
    def done(self) -> bool:
        """If so, the robot is on the new node, and its entry port leads back to the old one."""
        return self.rounds == HOP_ROUNDS


def begin_hop(back: Port | None, inward: bool = False) -> tuple[Hop, Port]:
    """Start a hop that does not go through `back`."""
    port = first_port(back)
    fallback = port + 2 if port + 1 == back else port + 1
    return Hop(1, fallback, inward), port


def begin_hop_by(port: Port) -> tuple[Hop, Port]:
    """Start a hop through a port known to lead along the boundary."""
    return Hop(1), port


def continue_hop(hop: Hop, degree: int, entry: Port) -> tuple[Hop, Port | None]:
    """The second or third round of a hop: the new state and the port to take, if any."""
    if hop.rounds == 1:
        if (degree == INTERIOR) == hop.inward:
            return Hop(2), None
        return Hop(2, hop.fallback), entry
    return Hop(HOP_ROUNDS), hop.fallback
