"""Finding the port straight ahead, by trials of eight rounds.

A trial tests one guess against one flank of the previous node. Markers go to that flank, and scouts
look behind the guessed port. They meet just if the two ports point the same way, and then the guess
is wrong. A hop needs three trials at most, or five if it is the first of a walk.
"""

from attrs import evolve, frozen

from reference.grid import Port
from reference.two_waves.peeking import other_index, other_port

NO_FLANK = 3


@frozen
class Bearing:
    """What a team knows on its node. All but `back` count ports as `other_port` does."""

    behind: int = NO_FLANK
    """The port of the previous node that leads straight back, if the team probed there."""
    back: Port = 0
    """The port by which the team came. It is 0 while that is still the entry port."""
    guess: int = 0
    matched: int = NO_FLANK
    """The flank that showed the first guess to be wrong."""
    tried: int = 0
    """The flanks below this one do not match the guess."""

    @property
    def flank(self) -> int:
        """The next one to try, or NO_FLANK."""
        return min(self._if_open(0), self._if_open(1), self._if_open(2))

    def _if_open(self, flank: int) -> int:
        ruled_out = flank < self.tried or flank == self.behind or flank == self.matched
        return NO_FLANK if ruled_out else flank

    @property
    def is_sure(self) -> bool:
        """Whether the guess is known to lie straight ahead."""
        return self.guess == 2 or self.flank == NO_FLANK

    @property
    def port(self) -> Port:
        return other_port(self.guess, self.back)


def after_trial(bearing: Bearing, met: bool) -> Bearing:
    if met:
        return evolve(bearing, guess=bearing.guess + 1, matched=bearing.flank, tried=0)
    return evolve(bearing, tried=bearing.flank + 1)


def after_hop(bearing: Bearing) -> Bearing:
    return Bearing(behind=other_index(bearing.back, bearing.port))
