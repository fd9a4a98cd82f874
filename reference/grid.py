"""Anonymous port-labeled grids. Only the engine and the observers see coordinates."""

from collections.abc import Mapping

from attrs import frozen

Node = tuple[int, int]
Port = int

CORNER, SIDE, INTERIOR = 2, 3, 4
"""Nodes are told apart by their degree alone."""

COMPASS = "WSEN"
OFFSET = {"W": (-1, 0), "S": (0, 1), "E": (1, 0), "N": (0, -1)}
OPPOSITE = {"W": "E", "E": "W", "S": "N", "N": "S"}


@frozen
class Sides:
    """What a robot knows of the grid: both side lengths, but not which runs which way."""

    short: int
    long: int

    @property
    def nodes(self) -> int:
        return self.short * self.long

    @property
    def log_nodes(self) -> int:
        """The paper's log n, taken to base 2 and rounded up."""
        return (self.nodes - 1).bit_length()

    @property
    def perimeter(self) -> int:
        """The number of boundary nodes, corners included."""
        return 2 * (self.short + self.long) - 4

    @property
    def is_square(self) -> bool:
        return self.short == self.long


@frozen
class Grid:
    """`ports[y][x]` lists the directions of a node in port order; ports count from 1."""

    width: int
    height: int
    ports: tuple[tuple[str, ...], ...]

    @property
    def sides(self) -> Sides:
        return Sides(min(self.width, self.height), max(self.width, self.height))

    def nodes(self) -> list[Node]:
        return [(x, y) for y in range(self.height) for x in range(self.width)]

    def directions(self, node: Node) -> str:
        return self.ports[node[1]][node[0]]

    def degree(self, node: Node) -> int:
        return len(self.ports[node[1]][node[0]])

    def follow(self, node: Node, port: Port) -> tuple[Node, Port]:
        """The node that `port` leads to, and the port by which it is entered."""
        x, y = node
        direction = self.ports[y][x][port - 1]
        dx, dy = OFFSET[direction]
        return (x + dx, y + dy), self.ports[y + dy][x + dx].index(OPPOSITE[direction]) + 1


def directions_at(width: int, height: int, node: Node) -> str:
    """The directions that stay on the grid, in the order of the paper's Figure 1."""
    x, y = node
    present = {"W": x > 0, "S": y < height - 1, "E": x < width - 1, "N": y > 0}
    return "".join(direction for direction in COMPASS if present[direction])


def standard_grid(width: int, height: int) -> Grid:
    rows = (
        tuple(directions_at(width, height, (x, y)) for x in range(width)) for y in range(height)
    )
    return Grid(width, height, tuple(rows))


def relabeled(grid: Grid, labels: Mapping[Node, str]) -> Grid:
    """The grid with other ports on some nodes."""
    rows = (
        tuple(labels.get((x, y), label) for x, label in enumerate(row))
        for y, row in enumerate(grid.ports)
    )
    return Grid(grid.width, grid.height, tuple(rows))


def forward_port(grid: Grid, corner: Node) -> Port:
    """The port of a corner after which the entry port plus one leads straight on."""
    for port, direction in enumerate(grid.directions(corner), start=1):
        node, entry = grid.follow(corner, port)
        if grid.degree(node) == SIDE:
            return port if grid.directions(node)[entry % SIDE] == direction else 3 - port
    return 1


def unoriented_node(grid: Grid) -> Node | None:
    """A node that breaks the grid's common turning sense, or None if the grid is oriented."""
    off_cycle: list[Node] = []
    off_reverse: list[Node] = []
    for node in grid.nodes():
        cycle = directions_at(grid.width, grid.height, node) * 2
        if grid.directions(node) not in cycle:
            off_cycle.append(node)
        if grid.directions(node) not in cycle[::-1]:
            off_reverse.append(node)
    offenders = min(off_cycle, off_reverse, key=len)
    return offenders[0] if offenders else None
