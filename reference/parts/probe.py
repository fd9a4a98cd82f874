"""The depth-first probe that finds the port at 180° ("Straight Line Movement").

An explorer leaves home by one port and tries every walk of four steps that never turns
straight back. A walk that ends at the marker left at home has gone round a unit square, so
it re-enters at 90° to the port it left by. An interior node has two such walks.
"""

from attrs import frozen

from reference.grid import Port

ALL_PORTS = 1 + 2 + 3 + 4
"""Less three ports of an interior node, this is the fourth."""
DEPTH = 4
PROBE_ROUNDS = 2 + 2 * (3 + 9 + 27)
"""The longest probe: every edge of the search tree, down and up again."""


@frozen
class Probe:
    """An explorer's place in the search, as of its last move."""

    path: tuple[Port, ...] = ()
    """The way home: the entry port of each node on the current walk, the latest first."""
    outward: bool = True
    """Whether the last move went deeper. If so, its entry port is not on `path` yet."""
    closures: tuple[Port, ...] = ()
    """The ports by which walks came back to the marker."""

    @property
    def is_over(self) -> bool:
        return not self.outward and not self.path

    @property
    def ends_a_walk(self) -> bool:
        """Whether the last move was a walk's fourth."""
        return self.outward and len(self.path) == DEPTH - 1


def next_port(degree: int, after: Port, avoid: Port | None) -> Port | None:
    """The least port above `after` other than `avoid`."""
    port = after + 2 if after + 1 == avoid else after + 1
    return port if port <= degree else None


def first_port(back: Port | None) -> Port:
    """The least port other than `back`."""
    return 2 if back == 1 else 1


def advance(probe: Probe, degree: int, entry: Port, closes: bool) -> tuple[Probe, Port]:
    """One round of a search that is not over: the new state and the port to take."""
    path = (entry, *probe.path) if probe.outward else probe.path
    closures = (entry, *probe.closures) if closes else probe.closures
    if len(path) < DEPTH:
        deeper = next_port(degree, after=0 if probe.outward else entry, avoid=path[0])
        if deeper is not None:
            return Probe(path, True, closures), deeper
    return Probe(path[1:], False, closures), path[0]


def straight_port(back: Port, closures: tuple[Port, ...]) -> Port | None:
    """The port opposite `back` on an interior node, or None if the probe missed a closure."""
    match closures:
        case (one, other) if back == one:
            return other
        case (one, other) if back == other:
            return one
        case (one, other):
            return ALL_PORTS - back - one - other
    return None


def rail_port(back: Port | None, closures: tuple[Port, ...]) -> Port | None:
    """A port that runs lengthwise on a grid two wide, other than `back`.

    A probe that leaves across a rung closes twice, by the two rails. One that leaves along a
    rail closes once, by the rung. If `back` is that rung, nothing lies straight ahead.
    """
    match closures:
        case (rung,) if rung != back:
            return first_port(back)
        case (one, other):
            return other if one == back else one if other == back else min(one, other)
    return None
