"""How each role is drawn, on the page and in figures. Shape tells roles apart without colour."""

from collections.abc import Iterable
from itertools import chain, count

from attrs import frozen

SHAPES = {
    "circle": "M-1 0A1 1 0 1 0 1 0A1 1 0 1 0 -1 0Z",
    "square": "M-.88 -.88H.88V.88H-.88Z",
    "diamond": "M0 -1.18L1.18 0L0 1.18L-1.18 0Z",
    "hexagon": "M-1.1 0L-.55 -.92H.55L1.1 0L.55 .92H-.55Z",
    "house": "M0 -1.15L.92 -.35V.88H-.92V-.35Z",
    "shield": "M0 1.15L.92 .35V-.88H-.92V.35Z",
    "leaf": "M-.92 -.92H0A.92 .92 0 0 1 .92 0V.92H0A.92 .92 0 0 1 -.92 0Z",
    "bucket": "M-1.08 -.82H1.08L.66 .88H-.66Z",
    "slant": "M-.62 -.82H1.12L.62 .82H-1.12Z",
    "cross": "M-.52 -1H.52V-.52H1V.52H.52V1H-.52V.52H-1V-.52H-.52Z",
    "dome": "M-.95 .85V0A.95 .95 0 0 1 .95 0V.85Z",
    "spool": "M-1.02 -.88H1.02L.68 0L1.02 .88H-1.02L-.68 0Z",
}
"""SVG paths about the origin, of radius 1, each with room for an ID."""

BLUE, ORANGE, GREEN, INDIGO = "#1d63b8", "#b45d00", "#0b7a57", "#4a3aa8"
TEAL, BROWN, SLATE = "#08768c", "#7a5c2e", "#566170"
_COLOURS = (BLUE, ORANGE, GREEN, INDIGO, TEAL, BROWN)
"""Red is kept for violations and crashes, and magenta for differences."""


@frozen
class Style:
    shape: str
    colour: str
    solid: bool = True


_USUAL = {
    "settled": Style("square", SLATE),
    "resting": Style("square", SLATE, solid=False),
    "starting": Style("circle", SLATE, solid=False),
    "active": Style("circle", BLUE),
    "waiting": Style("circle", BLUE),
    "cornered": Style("circle", BLUE),
    "explorer": Style("diamond", ORANGE),
    "anchor": Style("shield", TEAL),
    "seeking": Style("hexagon", INDIGO),
    "stayer": Style("house", BLUE),
    "filling": Style("bucket", GREEN),
    "settler": Style("bucket", GREEN),
    "resident": Style("square", TEAL, solid=False),
    "trial-scout": Style("diamond", ORANGE),
    "marker": Style("shield", TEAL),
    "seeker": Style("hexagon", INDIGO),
    "central": Style("circle", BLUE),
    "sweeping": Style("slant", BROWN),
    "to-fill": Style("bucket", GREEN, solid=False),
    "settling": Style("bucket", GREEN),
}

MEANINGS = {
    "starting": "has not acted yet",
    "active": "has not halted",
    "settled": "has halted for good",
    "resting": "has nothing to do until its node changes",
    "explorer": "tries the walks of a probe",
    "anchor": "marks the node of a probe",
    "crossing": "heads straight for the boundary",
    "retracer": "returns to where its team began",
    "single": "waits alone for a partner",
    "to-corner": "follows the boundary to a corner",
    "waiting": "waits on a corner",
    "seeking": "tours the corners for the least ID",
    "stayer": "holds its node during a tour",
    "marching": "moves to the chosen node",
    "marching-early": "moves to the corner just agreed on",
    "measuring": "measures a side",
    "base": "waits for the next wave",
    "host": "waits for the columns' counts",
    "outbound": "walks to its column",
    "in-column": "counts or fills its column",
    "homebound": "returns from its column",
    "reporter": "is back from its column",
    "filling": "fills the boundary",
    "rambler": "walks the perimeter to a free node",
    "crosser": "heads straight for the boundary",
    "groper": "looks for the boundary's direction",
    "strayer": "is back from a wrong turn",
    "skirter": "follows the boundary to a corner",
    "scout": "finds its bearings on a corner",
    "homer": "returns from scouting",
    "surveyor": "measures the sides",
    "cornered": "waits on a corner",
    "keeper": "waits to be given a node",
    "surveying": "measures two sides, since it was not told them",
    "two-wide": "has found the grid two wide",
    "narrow": "has found the grid two wide",
    "spiller": "seeks a corner with room",
    "settler": "walks to its assigned place",
    "centred": "waits on the centre",
    "resident": "waits alone, and joins whoever comes",
    "marker": "stands where the scouts of a trial may find it",
    "trial-scout": "looks for the markers behind a guessed port",
    "to-centre": "heads straight for the centre",
    "central": "waits on a central node",
    "seeker": "looks two steps around for the least label",
    "sweeping": "collects the residents of its column",
    "to-fill": "fills a cleared column",
    "settling": "walks to its place on the boundary",
}
"""For the roles of the built-in algorithms."""


def styles_for(roles: Iterable[str]) -> dict[str, Style]:
    """The first 24 roles all differ in shape or in being hollow; later ones only in colour."""
    names = list(dict.fromkeys(roles))
    styles: dict[str, Style] = {}
    taken: set[tuple[str, bool]] = set()
    for name in names:
        if (style := _USUAL.get(name)) and (style.shape, style.solid) not in taken:
            styles[name] = style
            taken.add((style.shape, style.solid))
    forms = [(shape, solid) for solid in (True, False) for shape in SHAPES]
    # Squares come last, since a square means that a robot has settled.
    free = sorted((form for form in forms if form not in taken), key=lambda f: f[0] == "square")
    spare = chain(free, (free[turn % len(free)] for turn in count()))
    for number, name in enumerate(name for name in names if name not in styles):
        shape, solid = next(spare)
        colour = _COLOURS[(number + 2 + number // len(free)) % len(_COLOURS)]
        styles[name] = Style(shape, colour, solid)
    return {name: styles[name] for name in names}
