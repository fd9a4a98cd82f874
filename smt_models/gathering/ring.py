"""The boundary as a ring. Places and corners count clockwise from the north-west corner."""

from attrs import frozen

from reference.grid import OPPOSITE, Grid, Node, Sides, standard_grid

CORNERS = range(4)
CLOCKWISE_AND_BACK = ("ES", "SW", "WN", "NE")
"""For each corner, its direction clockwise and its direction the other way."""


@frozen
class Ring:
    width: int
    height: int

    def __str__(self) -> str:
        return f"{self.width}x{self.height}"

    @property
    def sides(self) -> Sides:
        return Sides(min(self.width, self.height), max(self.width, self.height))

    @property
    def length(self) -> int:
        return 2 * (self.width + self.height) - 4

    @property
    def corners(self) -> tuple[Node, ...]:
        east, south = self.width - 1, self.height - 1
        return (0, 0), (east, 0), (east, south), (0, south)

    def place(self, corner: int, clockwise: bool = True, hops: int = 0) -> int:
        """Where a walker from `corner` is after so many hops."""
        across, down = self.width - 1, self.height - 1
        start = (0, across, across + down, 2 * across + down)[corner]
        return (start + (hops if clockwise else -hops)) % self.length

    def hops(self, corner: int, clockwise: bool, sides: int) -> int:
        """The length of a walk along so many sides."""
        across_first = (corner % 2 == 0) == clockwise
        lengths = (self.width - 1, self.height - 1)[:: 1 if across_first else -1]
        return sum(lengths[side % 2] for side in range(sides))

    def corner_at(self, place: int) -> int | None:
        return next((corner for corner in CORNERS if self.place(corner) == place), None)

    def grid(self, clockwise: tuple[bool, ...]) -> Grid:
        """A labeling in which each corner's port 1 leads the given way.

        Inward ports come last, so no hop has a wrong try and parties share a node only when
        they may talk.
        """
        rows = [list(row) for row in standard_grid(self.width, self.height).ports]
        for y, row in enumerate(rows):
            for x, ports in enumerate(row):
                rows[y][x] = "".join(sorted(ports, key=lambda way: OPPOSITE[way] not in ports))
        for (x, y), ports, forward in zip(self.corners, CLOCKWISE_AND_BACK, clockwise, strict=True):
            rows[y][x] = ports if forward else ports[::-1]
        return Grid(self.width, self.height, tuple(map(tuple, rows)))

    def clockwise(self, grid: Grid) -> tuple[bool, ...]:
        """For each corner, whether its port 1 leads clockwise."""
        pairs = zip(self.corners, CLOCKWISE_AND_BACK, strict=True)
        return tuple(grid.directions(node) == ports for node, ports in pairs)


def corner_after(corner: int, clockwise: bool, sides: int) -> int:
    return (corner + (sides if clockwise else -sides)) % len(CORNERS)
