"""Eight rounds in which a robot steps to a neighbour, looks behind its ports, and comes home."""

from reference.grid import Port

PEEK_ROUNDS = 8


def other_port(index: int, avoid: Port) -> Port:
    """The ports other than `avoid` are numbered 0, 1 and 2, in ascending order."""
    return index + 1 if index + 1 < avoid else index + 2


def other_index(port: Port, avoid: Port) -> int:
    return port - 1 if port < avoid else port - 2


def peek_port(step: int, index: int, home: Port, entry: Port, degree: int) -> Port:
    """The move in steps 1 to 7. `home` is the port by which the neighbour was first entered."""
    if step % 2 == 0:
        return entry
    if step == PEEK_ROUNDS - 1:
        return home
    return other_port(index if index + 1 < degree else 0, home)
