"""Chosen rounds as one SVG figure: a panel for each, a key, and a caption."""

import re
import textwrap
from collections.abc import Iterator, Sequence

from gridproof.errors import InputError
from gridproof.viewer.layout import CLOSED, INFERRED, TRAIL
from gridproof.viewer.panel import RULER, Mark, Panel, arrow, cross, token
from gridproof.viewer.recording import Finding
from gridproof.viewer.role_styles import Style
from gridproof.viewer.scene import Moment, Scene
from gridproof.viewer.svg import BAD, DIFFERS, INK, SOFT, escaped, line, moved, tag, text

MAX_MOMENTS = 24
MARGIN, GAP, HEADING, LINE, NOTE_LINE = 10, 16, 32, 18, 15
ROW_WIDTH, LEAST_WIDTH, LEAST_PANEL = 1080, 520, 170
LETTER, NAME_LETTER = 6.2, 7.4
"""Generous widths at size 12, in prose and in users' names. SVG does not wrap or measure text."""
FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif"


def usual_moments(scene: Scene) -> list[Moment]:
    """The start, the first difference, the first violation or else each stage's end, the end."""
    chosen = [scene.opening(), *(moment for _, moment in scene.violations()[:1])]
    if not scene.violations() and len(scene.runs) == 1:
        chosen += [scene.moment(stage.name) for stage in scene.runs[0].stages]
    by_time = {moment.time: moment for moment in (Moment(0), Moment(scene.end), *chosen)}
    return [by_time[time] for time in sorted(by_time)]


def figure_svg(
    scene: Scene,
    moments: Sequence[Moment],
    robot: int | None,
    caption: bool,
    notes: Sequence[str],
) -> str:
    if len(moments) > MAX_MOMENTS:
        raise InputError(f"a figure holds at most {MAX_MOMENTS} rounds, not {len(moments)}")
    moments = moments or usual_moments(scene)
    if notes and (isinstance(notes, str) or len(notes) != len(moments)):
        raise InputError(f"notes: expected a list of {len(moments)}, one for each round drawn")
    grids = [run.scenario.grid for run in scene.runs]
    across, down = max(grid.width for grid in grids), max(grid.height for grid in grids)
    cell = _cell_size(max(across, down))
    named = min(320, 120 + 7 * max(len(run.label) for run in scene.runs))
    wide = max(LEAST_PANEL, named if len(grids) > 1 else 0, RULER + across * cell) + GAP
    high = HEADING + RULER + down * cell + GAP
    wrapped = [_wrapped(note, wide - GAP - RULER) for note in notes]
    band = len(scene.runs) * high + NOTE_LINE * max(map(len, wrapped), default=0)
    fitting = max(1, int(ROW_WIDTH // wide))
    rows = -(-len(moments) // fitting)
    columns = -(-len(moments) // rows)
    width = max(LEAST_WIDTH, columns * wide - GAP)
    indent = (width - columns * wide + GAP) / 2

    parts: list[str] = []
    key: dict[str, str] = {}
    sentences: list[str] = []
    for side in range(len(scene.runs)):
        for number, (panel, finding) in enumerate(_panels(scene, side, moments, cell, robot)):
            row, column = divmod(number, columns)
            at = indent + column * wide, row * band + side * high
            layers = panel.layers()
            drawn = [part for layer in layers.values() for part in layer]
            grid = moved(drawn, (0, HEADING), text_anchor="middle")
            heading = _heading(scene, panel, finding, wide - GAP - RULER + MARGIN)
            parts.append(moved([*heading, grid], at))
            key |= _key_of(panel, layers)
            sentences += _sentences(scene, side, moments[number], finding)
    for number, lines in enumerate(wrapped):
        row, column = divmod(number, columns)
        left, top = indent + column * wide + RULER, row * band + len(scene.runs) * high - GAP + 6
        parts += [text(words, (left, top + NOTE_LINE * i), 12) for i, words in enumerate(lines)]
    x, y = 0.0, rows * band - GAP + (24 if notes else 14)
    for name in sorted(key, key=lambda name: name not in scene.styles()):
        room = 28 + NAME_LETTER * len(name)
        if x and x + room > width:
            x, y = 0, y + LINE + 2
        parts.append(moved([key[name], text(name, (13, 0), 12)], (x + 9, y)))
        x += room
    labels = " against ".join(run.label for run in scene.runs)
    crashes = scene.crashes.in_brief() if scene.crashes else []
    story = list(dict.fromkeys([f"{scene.title} ({labels}).", *sentences, *crashes]))
    y += 6
    for sentence in story if caption else ():
        for words in _wrapped(sentence, width, NAME_LETTER):
            y += LINE
            parts.append(text(words, (0, y), 12))
    return _document(parts, width + 2 * MARGIN, y + 8 + 2 * MARGIN, story)


def _wrapped(sentence: str, width: float, letter: float = LETTER) -> list[str]:
    """A node's name stays on one line."""
    joined = re.sub(r"(\[\d+,) (?=\d+\])", "\\1\N{NO-BREAK SPACE}", sentence)
    return textwrap.wrap(joined, int(width / letter))


def _cell_size(longest: int) -> float:
    if longest <= 8:
        return 72 if longest <= 3 else 60 if longest == 4 else 52
    return max(320 / longest, min(30, 1000 / longest))


def _panels(
    scene: Scene, side: int, moments: Sequence[Moment], cell: float, robot: int | None
) -> Iterator[tuple[Panel, Finding | None]]:
    run, clock, styles = scene.runs[side], scene.clock, scene.styles()
    since = 0
    for moment in moments:
        number = min(clock.round_at(side, moment.time), run.end)
        resting = clock.time_of(side, number) != moment.time
        finding = next((f for f in run.findings if f.violation.round == number), None)
        if moment.finding and moment.finding[0] == side:
            finding = run.findings[moment.finding[1]]
        mark = None
        if finding:
            mark = Mark(frozenset(finding.violation.robots), finding.violation.node, BAD)
        elif clock.difference and clock.difference.time == moment.time:
            mark = Mark(frozenset(clock.difference.robots), None, DIFFERS)
        yield Panel(run, number, cell, styles, mark, robot, since, resting), finding
        since = number


def _heading(scene: Scene, panel: Panel, finding: Finding | None, room: float) -> list[str]:
    run, number = panel.run, panel.round
    title = f"after round {number}" if number else "start"
    letters = int(room / (0.67 * 9))
    if len(scene.runs) > 1:
        title = f"{_ending(run.label, letters - len(title) - 2)}: {title}"
    else:
        title = title.capitalize()
    note, colour = "", SOFT
    if finding:
        note, colour = f"breaks {_ending(finding.violation.invariant, letters - 8)}", BAD
    elif panel.mark:
        note, colour = "first difference", DIFFERS
    elif number == run.end:
        note = "dispersed" if run.dispersed else "not dispersed"
    elif number and run.stages:
        stage = next((stage for stage in run.stages if number <= stage.last), run.stages[-1])
        note = f"{'end of ' * (number == stage.last)}{stage.name} stage"
    size = min(13, room / (0.67 * len(title)))
    return [text(title, (RULER, 7), size, font_weight="bold"), text(note, (RULER, 23), 11, colour)]


def _ending(name: str, letters: int) -> str:
    """Paths and commands differ at their ends. The caption has the whole name."""
    return name if len(name) <= letters else f"…{name[1 - letters :]}"


def _key_of(panel: Panel, layers: dict[str, list[str]]) -> dict[str, str]:
    tokens = [one for here in panel.tokens().values() for one in here]
    key = {role: token(panel.styles[role], (0, 0), 6.5) for _, role in tokens}
    if any(len(ids) > 1 for ids, _ in tokens):
        key["crowd of n"] = text("×n", (-7, 0), 11, font_weight="bold")
    if any(">+</text>" in part for part in layers["robots"]):
        key["crowd, with no room for n"] = text("+", (-3, 0), 11, font_weight="bold")
    signs = {
        "closed walk": tag("rect", x=-7, y=-7, width=14, height=14, fill=CLOSED),
        "move": arrow((-7, 0), (1, 0), 15, INK, 1),
        "inferred port": arrow((-7, 0), (1, 0), 15, INFERRED, 1.5),
        "crash": cross((0, 0), 4),
    }
    key |= {name: sign for name, sign in signs.items() if layers[name]}
    if layers["path"]:
        key[f"path of robot {panel.robot}"] = line([(-6, 0), (6, 0)], TRAIL, 5)
    if panel.mark:
        name = "in the violation" if panel.mark.colour == BAD else "acts differently"
        key[name] = token(Style("square", panel.mark.colour, solid=False), (0, 0), 6.5)
    if panel.detailed:
        key["port"] = text(1, (1, 0), 9, SOFT)
    return key


def _sentences(scene: Scene, side: int, moment: Moment, finding: Finding | None) -> Iterator[str]:
    if finding:
        cites = f" ({finding.cites})" if finding.cites else ""
        lead = finding.lead(scene.runs[side].label if len(scene.runs) > 1 else "")
        yield f"Promised{cites}: {finding.promise}. {lead} {finding.violation.message}."
    if (difference := scene.clock.difference) and difference.time == moment.time:
        yield f"First difference ({scene.runs[side].label}): {difference.accounts[side]}."


def _document(parts: list[str], width: float, height: float, story: list[str]) -> str:
    width, height = round(width), round(height)
    content = [
        tag("title", escaped(story[0])),
        tag("desc", escaped(" ".join(story[1:]))),
        tag("rect", width=width, height=height, fill="#fff"),
        moved(parts, (MARGIN, MARGIN), stroke_linejoin="round", stroke_linecap="round"),
    ]
    root = tag(
        "svg",
        "\n".join(["", *content, ""]),
        xmlns="http://www.w3.org/2000/svg",
        width=width,
        height=height,
        viewBox=f"0 0 {width} {height}",
        font_family=FONT,
        role="img",
    )
    return root + "\n"
