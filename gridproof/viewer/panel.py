"""One panel of a figure: the grid after one round. A test holds it to assets/board.js."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from attrs import frozen

from gridproof.viewer.layout import (
    CLOSED,
    CROSSES,
    DETAILED,
    INFERRED,
    LETTER,
    NODE,
    SMALL_NODE,
    TRAIL,
    Box,
    Seat,
    badge_size,
    crash_label,
    seats_for,
    token_label,
    tokens_of,
)
from gridproof.viewer.recording import Recording, Robots
from gridproof.viewer.role_styles import SHAPES, Style
from gridproof.viewer.svg import BAD, INK, SOFT, Point, line, number, tag, text
from reference.grid import OFFSET, Node

RULER = 16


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
    styles: Mapping[str, Style]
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
        return self.cell * (NODE if self.detailed else SMALL_NODE)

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
        return {node: tokens_of(here, room) for node, here in parties.items()}

    def _closures(self) -> Iterator[str]:
        for probe in self.run.probes:
            for when, _, *square in probe.closures:
                if when <= self.round <= probe.last and not self.resting:
                    yield line([self.centre(self.run.node(n)) for n in square], "none", 0, CLOSED)

    def _edges(self) -> Iterator[str]:
        grid = self.run.scenario.grid
        every = next((n for n in (1, 2, 5, 10, 20, 50, 100, 200) if n * self.cell >= 20), 500)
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
            yield line(map(self.centre, edge), TRAIL, max(3, self.cell * 0.08))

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
                (x, y), radius = self.centre(self.mark.node), self.cell * 0.5 + 5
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

    def _at(self, node: Node, place: Seat | Box) -> Point:
        x, y = self.centre(node)
        return x + place.x * self.cell, y + place.y * self.cell

    def _robots(self) -> Iterator[str]:
        labels = []
        for node, tokens in self.tokens().items():
            seats = seats_for([len(ids) for ids, _ in tokens], self.cell)
            for (ids, role), seat in zip(tokens, seats, strict=True):
                at, style = self._at(node, seat), self.styles[role]
                ring = self.mark.colour if self.mark and self.mark.robots & set(ids) else None
                yield token(style, at, seat.radius * self.cell, ring)
                shown = next((robot for robot in ids if robot == self.robot), ids[0])
                name, size = token_label(len(ids), shown, seat, self.cell)
                if name:
                    colour = "#fff" if style.solid else INK
                    labels.append(text(name, at, size, colour, font_weight="bold"))
                if len(ids) > 1 and seat.badge:
                    labels.append(self._badge(len(ids), node, seat.badge))
        yield from labels

    def _badge(self, count: int, node: Node, box: Box) -> str:
        words, size, (x, y) = f"×{count}", badge_size(count, box, self.cell), self._at(node, box)
        height = min(16, box.height * self.cell)
        width = min(box.width * self.cell, size * LETTER * len(words) + 5)
        corner = {"x": x - width / 2, "y": y - height / 2, "stroke_width": 0.8}
        pill = tag("rect", width=width, height=height, rx=3, fill="#fff", stroke=INK, **corner)
        return pill + text(words, (x, y), size, font_weight="bold")

    def _crashes(self) -> Iterator[str]:
        lost: defaultdict[Node, list[int]] = defaultdict(list)
        for step in self.run.steps:
            if step.round <= self.round:
                for ids, node in self.run.placed(step.crashes):
                    lost[node] += ids
        occupied = self.run.parties_after(self.round) if lost else {}
        for node, robots in lost.items():
            kind = "detailed" if self.detailed else "occupied" if node in occupied else "empty"
            seat = CROSSES[kind]
            yield cross(self._at(node, seat), min(7, max(1.5, seat.radius * self.cell)))
            if seat.badge:
                name, size = crash_label(robots, seat.badge, self.cell)
                yield text(name, self._at(node, seat.badge), size, BAD, font_weight="bold")


def token(style: Style, at: Point, radius: float, ring: str | None = None) -> str:
    place = f"translate({number(at[0])} {number(at[1])}) scale({number(radius)})"
    coats = [(ring, 5.0), ("#fff", 2.0)] if ring else []
    coats.append(("none", 0) if style.solid else (style.colour, 1.3))
    paths = (
        tag(
            "path",
            d=SHAPES[style.shape],
            stroke=colour,
            stroke_width=width * min(1, radius / 7) / radius,
        )
        for colour, width in coats
    )
    return tag("g", "".join(paths), transform=place, fill=style.colour if style.solid else "#fff")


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
