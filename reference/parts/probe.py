"""The depth-first probe that finds the port at 180° ("Straight Line Movement").

An explorer leaves home by one port and tries every walk of four steps that never turns
straight back. A walk that ends at the marker left at home has gone round a unit square, so
it re-enters at 90° to the port it left by. An interior node has two such walks.
"""

from attrs import frozen

from reference.grid import INTERIOR, Port

DEPTH = 4
PROBE_ROUNDS = 2 + 2 * (3 + 9 + 27)
"""The longest probe: every edge of the search tree, down and up again."""


@frozen
class Probe:
    """An explorer's place in the search, as of its last move."""

    path: tuple[Port, ...] = ()
    """The way home: the entry port of each node on the current walk, the latest last."""
    outward: bool = True
    """Whether the last move went deeper. If so, its entry port is not on `path` yet."""
    closures: tuple[Port, ...] = ()
    """The ports by which walks came back to the marker."""


def next_port(degree: int, after: Port, avoid: Port | None) -> Port | None:
    """The least port above `after` other than `avoid`."""
    port = after + 2 if after + 1 == avoid else after + 1
    return port if port <= degree else None


def first_port(back: Port | None) -> Port:
    """The least port other than `back`."""
    return 2 if back == 1 else 1


def advance(probe: Probe, degree: int, entry: Port, at_marker: bool) -> tuple[Probe, Port | None]:
    """One round of the search: the new state and the port to take, or None once it is over."""
    path, closures = probe.path, probe.closures
    if probe.outward:
        path += (entry,)
    if not path:
        return probe, None
    if len(path) == DEPTH:
        if at_marker:
            closures += (entry,)
    else:
        deeper = next_port(degree, after=0 if probe.outward else entry, avoid=path[-1])
        if deeper is not None:
            return Probe(path, True, closures), deeper
    return Probe(path[:-1], False, closures), path[-1]


def straight_port(back: Port, closures: tuple[Port, ...]) -> Port | None:
    """The port opposite `back` on an interior node, or None if the probe missed a closure."""
    if len(closures) != 2:
        return None
    if back in closures:
        return closures[0] if closures[1] == back else closures[1]
    return next(p for p in range(1, INTERIOR + 1) if p != back and p not in closures)


def rail_port(back: Port | None, closures: tuple[Port, ...]) -> Port | None:
    """A port that runs lengthwise on a grid two wide, other than `back`.

    A probe that leaves across a rung closes twice, by the two rails. One that leaves along a
    rail closes once, by the rung. If `back` is that rung, nothing lies straight ahead.
    """
    onward = [port for port in closures if port != back]
    if not onward:
        return None
    return min(onward) if len(closures) == 2 else first_port(back)
