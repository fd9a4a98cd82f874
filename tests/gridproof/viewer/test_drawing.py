"""What Chromium draws is measured: nothing overlaps or is cut off, and page and figure agree."""

from itertools import combinations
from math import dist
from pathlib import Path
from random import Random

import pytest

from gridproof.parts import stay
from gridproof.viewer.api import view
from gridproof.viewer.layout import INFERRED, TRAIL
from gridproof.viewer.svg import BAD, INK
from tests.gridproof.viewer.cases import LONE, PROBE, scenario

DRAWN = Path(__file__).with_name("drawn.js")
WINDOWS = [(1920, 1080), (1280, 800), (900, 600), (340, 640)]


class Mixed:
    """Splits each crowd into as many as four roles."""

    round_limit = 2

    def step(self, view):
        ids = sorted(robot for party in view.active for robot in party.ids)
        roles = 1 + ids[0] % 4
        return [stay(ids[turn::roles], "abcd"[turn]) for turn in range(roles)]


def crowded(width, height):
    """Crowds side by side along the rim, one of them large, and crashes among them."""
    rng = Random(width)
    rim = [(x, y) for x in (0, 1, width - 1) for y in (0, 1, 2, height - 2, height - 1)]
    count = width * height
    places = [rng.choice(rim) for _ in range(count * 3 // 5)]
    places += [(width - 1, 0)] * (count - len(places))
    rng.shuffle(places)
    crashes = [(robot, 1) for robot in range(3, count, 9)]
    return scenario("oriented", (width, height), places, crashes)


def overlap(one, other):
    return all(min(one[i + 2], other[i + 2]) - max(one[i], other[i]) > 0.5 for i in (0, 1))


def within(inner, outer):
    return all(outer[i] - 0.5 <= inner[i] and inner[i + 2] <= outer[i + 2] + 0.5 for i in (0, 1))


def flaws(seen):
    bodies = [
        [middle + side * 0.88 * token["radius"] for side in (-1, 1) for middle in token["at"]]
        for token in seen["tokens"]
    ]
    solids, texts = [*bodies, *seen["badges"]], seen["texts"]
    found = [("overlap", *pair) for pair in combinations(solids, 2) if overlap(*pair)]
    found += [("overlap", a, b) for a, b in combinations(texts, 2) if overlap(a["box"], b["box"])]
    for text in texts:
        under = [solid for solid in solids if overlap(text["box"], solid)]
        found += [("sticks out", text) for solid in under if not within(text["box"], solid)]
    found += [("erased", one) for one in solids for gap in seen["erased"] if overlap(one, gap)]
    boxes = [*solids, *(text["box"] for text in texts)]
    return found + [("cut off", box) for box in boxes if not within(box, seen["frame"])]


def counts(seen):
    return [text["text"] for text in seen["texts"] if text["text"][0] in "×+"]


@pytest.fixture
def opened(visit, tmp_path):
    def opened(shown):
        shown.save(tmp_path / "page.html")
        page = visit(tmp_path / "page.html")
        page.evaluate(f"() => {{{DRAWN.read_text(encoding='utf-8')}}}")
        return page

    return opened


@pytest.mark.parametrize(
    ("size", "compare"), [((16, 16), False), ((16, 16), True), ((7, 7), True), ((40, 6), False)]
)
def test_no_label_overlaps_another_or_is_cut_off(opened, size, compare):
    shown = view(crowded(*size), algorithm=Mixed, compare=compare, at=1)
    page = opened(shown)
    nodes = shown._scene.runs[0].parties_after(1).values()
    crowds = sum(sum(len(ids) for ids, _ in parties) > 4 for parties in nodes)
    for width, height in WINDOWS:
        page.set_viewport_size({"width": width, "height": height})
        boards = [page.evaluate(f"onCanvas({side})") for side in range(1 + compare)]
        assert [flaws(seen) for seen in boards] == [[]] * len(boards), (width, height)
        assert len(counts(boards[0])) >= crowds > 0
        assert page.evaluate("document.documentElement.scrollWidth") == width
    figure = page.evaluate("svg => inFigure(svg, 'svg')", shown.svg())
    assert flaws(figure) == [] and len(counts(figure)) > crowds


def test_a_crowded_16x16_grid_gives_every_number(opened):
    shown = view(crowded(16, 16), compare=True, at=1)
    nodes = shown._scene.runs[0].parties_after(1).values()
    sizes = [sum(len(ids) for ids, _ in parties) for parties in nodes]
    page = opened(shown)
    assert sorted(counts(page.evaluate("onCanvas(0)"))) == sorted(f"×{n}" for n in sizes if n > 1)
    assert "Robot 3: round 1 in repaired and round 1 in paper" in page.inner_text("#crashes")


def test_a_long_name_stays_within_its_panel(opened):
    shown = view(LONE, compare=type("Long" * 15, (Mixed,), {}))
    assert flaws(opened(shown).evaluate("svg => inFigure(svg, 'svg')", shown.svg())) == []


def marks(seen, cell):
    """Each thing with a meaning, and where it is from the middle of the first node."""

    def place(point):
        return point[0] - seen["origin"][0], point[1] - seen["origin"][1]

    found = [
        ((t["path"], t["colour"], round(t["radius"], 1)), place(t["at"])) for t in seen["tokens"]
    ]
    found += [(t["text"], place(t["at"])) for t in seen["texts"] if min(place(t["at"])) > -cell / 2]
    found += [(r["colour"], place(r["at"])) for r in seen["rings"] if r["colour"] == BAD]
    for line in seen["lines"]:
        colour, points = line["colour"], line["points"]
        if colour in (TRAIL, "area"):
            found += [(colour, place(point)) for point in points]
        elif colour in (INK, INFERRED, BAD):
            heading = [(b - a > 0.1) - (a - b > 0.1) for a, b in zip(*points, strict=True)]
            found.append(((colour, *heading), place(points[0])))
    return found


@pytest.mark.parametrize(
    ("source", "options", "cell"),
    [
        (LONE, {"at": "violation", "robot": 2}, 72),
        (PROBE, {"at": 62, "robot": 2}, 52),
        (crowded(7, 7), {"at": 1, "algorithm": Mixed}, 52),
        (crowded(16, 16), {"at": 2}, 30),
        (crowded(50, 6), {"at": 1}, 20),
    ],
)
def test_the_page_and_the_figure_draw_the_same(opened, source, options, cell):
    shown = view(source, **options)
    page = opened(shown)
    on_page = marks(page.evaluate(f"onCanvas(0, {cell})"), cell)
    in_figure = marks(page.evaluate("svg => inFigure(svg, '[text-anchor]')", shown.svg()), cell)
    assert len(on_page) > 10
    for ours, theirs in ((on_page, in_figure), (in_figure, on_page)):
        assert [
            (what, at)
            for what, at in ours
            if not any(what == other and dist(at, there) < 2.5 for other, there in theirs)
        ] == []
