"""One panel of a figure: the grid after one round. It is drawn as assets/board.js draws it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from attrs import frozen

from gridproof.viewer.looks import SHAPES, Look
from gridproof.viewer.recording import Recording, Robots
from gridproof.viewer.svg import BAD, INK, SOFT, Point, line, number, tag, text
from reference.grid import OFFSET, Node

DETAILED = 52
"""The least size of a cell that has port numbers, and several tokens on its node."""
RULER = 16
PATH, CLOSED, INFERRED = "#a5c8f2", "#fdeccb", "#0b7a57"

_SEATS: tuple[tuple[float, tuple[Point, ...]], ...] = (
    (0.19, ((0, 0),)),
    (0.135, ((-0.155, 0), (0.155, 0))),
    (0.12, ((-0.15, -0.14), (0.15, -0.14), (0, 0.15))),
    (0.12, ((-0.15, -0.14), (0.15, -0.14), (-0.15, 0.15), (0.15, 0.15))),
)


@frozen
class Mark:
    robots: frozenset[int]
    node: Node | None
    colour: str


@frozen
class Panel:
    run: Recording
    round: int
    cell: float
    looks: Mapping[str, Look]
    mark: Mark | None = None
    robot: int | None = None
    since: int = 0
    """The robot's path is drawn from after this round."""
    resting: bool = False
    """The round is shown late, beside a run that went on, so its moves are left out."""

    @property
    def detailed(self) -> bool:
        return self.cell >= DETAILED

    @property
    def half(self) -> float:
        return self.cell * (0.32 if self.detailed else 0.4)

    def centre(self, node: Node) -> Point:
        return RULER + (node[0] + 0.5) * self.cell, RULER + (node[1] + 0.5) * self.cell

    def layers(self) -> dict[str, list[str]]:
        """From the bottom up."""
        return {
            "closed walk": list(self._closures()),
            "edges": list(self._edges()),
            "path": list(self._path()),
            "nodes": list(self._nodes()),
            "move": list(self._moves()),
            "inferred port": list(self._inferences()),
            "ports": list(self._ports()) if self.detailed else [],
            "robots": list(self._robots()),
            "crash": list(self._crashes()),
        }

    def tokens(self) -> dict[Node, list[tuple[Robots, str]]]:
        room = 4 if self.detailed else 1
        parties = self.run.parties_after(self.round)
        return {node: _tokens_of(here, room) for node, here in parties.items()}

    def _closures(self) -> Iterator[str]:
        for probe in self.run.probes:
            for when, _, *square in probe.closures:
                if when <= self.round <= probe.last and not self.resting:
                    yield line([self.centre(self.run.node(n)) for n in square], "none", 0, CLOSED)

    def _edges(self) -> Iterator[str]:
        grid = self.run.scenario.grid
        every = next((n for n in (1, 2, 5, 10, 50) if n * self.cell >= 20), 500)
        for x in range(grid.width):
            yield line([self.centre((x, 0)), self.centre((x, grid.height - 1))], "#b9c1cc", 1)
            if x % every == 0:
                yield text(x, (self.centre((x, 0))[0], RULER / 2), 9, SOFT)
        for y in range(grid.height):
            yield line([self.centre((0, y)), self.centre((grid.width - 1, y))], "#b9c1cc", 1)
            if y % every == 0:
                yield text(y, (RULER / 2, self.centre((0, y))[1]), 9, SOFT)

    def _path(self) -> Iterator[str]:
        edges = {
            tuple(sorted((node, self.run.scenario.grid.follow(node, port)[0])))
            for step in self.run.steps
            if self.robot is not None and self.since < step.round <= self.round
            for ids, node, port in self.run.moves_of(step)
            if self.robot in ids
        }
        for edge in sorted(edges):
            yield line(map(self.centre, edge), PATH, max(3, self.cell * 0.08))

    def _boxes(self, nodes: Iterable[Node], fill: str, stroke: str, width: float) -> str:
        half, side = round(self.half), 2 * round(self.half)
        boxes = (
            tag("rect", x=x - half, y=y - half, width=side, height=side, rx=round(side * 0.15))
            for x, y in map(self.centre, nodes)
        )
        return tag("g", "".join(boxes), fill=fill, stroke=stroke, stroke_width=width)

    def _nodes(self) -> Iterator[str]:
        if self.detailed:
            yield self._boxes(self.run.scenario.grid.nodes(), "#f7f8fa", "#b9c1cc", 1)
        if self.mark and self.mark.node:
            yield self._boxes([self.mark.node], "#fdeeee", self.mark.colour, 1.5)
            if not self.detailed:
                (x, y), radius = self.centre(self.mark.node), self.cell * 0.7 + 5
                yield tag("circle", cx=x, cy=y, r=radius, fill="none", stroke=self.mark.colour)

    def _ports(self) -> Iterator[str]:
        grid, along, aside = self.run.scenario.grid, self.half + 4.5, 6.5
        labels = []
        for node in grid.nodes():
            x, y = self.centre(node)
            for port, direction in enumerate(grid.directions(node), start=1):
                dx, dy = OFFSET[direction]
                left, base = x + dx * along + dy * aside, y + dy * along - dx * aside + 2.8
                labels.append(tag("text", str(port), x=round(left), y=round(base)))
        yield tag("g", "".join(labels), font_size=8, fill=SOFT)

    def _arrow(self, node: Node, port: int, colour: str, weight: float) -> str:
        x, y = self.centre(node)
        dx, dy = OFFSET[self.run.scenario.grid.directions(node)[port - 1]]
        tail, tip = self.half + 2 if self.detailed else 0, self.cell - self.half - 1
        return arrow((x + dx * tail, y + dy * tail), (dx, dy), tip - tail, colour, weight)

    def _moves(self) -> Iterator[str]:
        for step in self.run.steps:
            if step.round == self.round and not self.resting:
                for _, node, port in self.run.moves_of(step):
                    yield self._arrow(node, port, INK, 1)

    def _inferences(self) -> Iterator[str]:
        for probe in self.run.probes:
            if probe.inferred and probe.last == self.round and not self.resting:
                yield self._arrow(self.run.node(probe.home), probe.inferred, INFERRED, 1.5)

    def _robots(self) -> Iterator[str]:
        counts = []
        for node, tokens in self.tokens().items():
            share, seats = _SEATS[len(tokens) - 1]
            radius = self.cell * (share if self.detailed else 0.37)
            x, y = self.centre(node)
            for (ids, role), (dx, dy) in zip(tokens, seats, strict=True):
                at, look = (x + dx * self.cell, y + dy * self.cell), self.looks[role]
                ring = self.mark.colour if self.mark and self.mark.robots & set(ids) else None
                yield token(look, at, radius, ring)
                name = str(self.robot if self.robot in ids else ids[0])
                name = f"…{name[-3:]}" if len(name) > 5 else name
                if (size := radius * min(1.2, 2.6 / len(name))) >= 4:
                    yield text(name, at, size, "#fff" if look.solid else INK, font_weight="bold")
                if len(ids) > 1:
                    aside = -4 if dx < 0 else 4
                    counts.append(_count(len(ids), (at[0] + aside, at[1] + radius + 4.5)))
        yield from counts

    def _crashes(self) -> Iterator[str]:
        lost: defaultdict[Node, list[int]] = defaultdict(list)
        for step in self.run.steps:
            if step.round <= self.round:
                for ids, node in self.run.placed(step.crashes):
                    lost[node] += ids
        for node, robots in lost.items():
            x, y = (middle - self.half for middle in self.centre(node))
            yield cross((x, y), min(4, self.cell * 0.15))
            if self.detailed:
                name = f"×{len(robots)}" if len(robots) > 2 else ",".join(map(str, robots))
                yield text(name, (x, y - 10), 9, BAD, font_weight="bold")


def _tokens_of(parties: list[tuple[Robots, str]], room: int) -> list[tuple[Robots, str]]:
    """A token for each robot if there is room, else for each role, else for the rest together."""
    if sum(len(ids) for ids, _ in parties) <= room:
        return sorted(((robot,), role) for ids, role in parties for robot in ids)
    by_role: defaultdict[str, list[int]] = defaultdict(list)
    for ids, role in parties:
        by_role[role] += ids
    ranked = sorted(by_role, key=lambda role: -len(by_role[role]))
    for role in ranked[room:]:
        by_role[ranked[room - 1]] += by_role[role]
    return [(tuple(sorted(by_role[role])), role) for role in ranked[:room]]


def token(look: Look, at: Point, radius: float, ring: str | None = None) -> str:
    place = f"translate({number(at[0])} {number(at[1])}) scale({number(radius)})"
    coats = [(ring, 5.0), ("#fff", 2.0)] if ring else []
    coats.append(("none", 0) if look.solid else (look.colour, 1.3))
    paths = (
        tag("path", d=SHAPES[look.shape], stroke=colour, stroke_width=width / radius)
        for colour, width in coats
    )
    return tag("g", "".join(paths), transform=place, fill=look.colour if look.solid else "#fff")


def _count(count: int, at: Point) -> str:
    width = 5.4 * len(f"×{count}") + 5
    corner = {"x": at[0] - width / 2, "y": at[1] - 5.5}
    pill = tag("rect", width=width, height=11, rx=5.5, fill="#fff", stroke=INK, **corner)
    return pill + text(f"×{count}", at, 9, font_weight="bold")


def cross(at: Point, arm: float) -> str:
    x, y = at
    return "".join(
        line([(x - arm, y - lean), (x + arm, y + lean)], BAD, arm / 2) for lean in (arm, -arm)
    )


def arrow(tail: Point, heading: Point, length: float, colour: str, weight: float) -> str:
    def at(along: float, aside: float = 0) -> Point:
        (x, y), (dx, dy) = tail, heading
        return x + dx * along + dy * aside, y + dy * along + dx * aside

    head = min(5, length / 2) * weight
    point = [at(length - head, head / 2), at(length), at(length - head, -head / 2)]
    return line([tail, at(length - head)], colour, 1.3 * weight) + line(point, colour, 0.5, colour)
