"""Writes the self-contained page: the files in assets/, with the run packed among them.

Text from an input reaches the page only as text, and its content security policy allows no
requests.
"""

import json
import re
import zlib
from base64 import b64encode
from html import escape
from importlib.resources import files

from attrs import asdict

from gridproof.viewer.layout import for_the_page
from gridproof.viewer.recording import Recording
from gridproof.viewer.role_styles import MEANINGS, SHAPES
from gridproof.viewer.scene import Moment, Scene

SCRIPTS = (
    "run.js",
    "words.js",
    "clock.js",
    "layout.js",
    "board.js",
    "timeline.js",
    "panels.js",
    "app.js",
)


def asset(name: str) -> str:
    return files("gridproof.viewer").joinpath("assets", name).read_text(encoding="utf-8")


def fill(template: str, **parts: str) -> str:
    """Replace each {{name}} in one pass, so that no part is itself read as a template."""
    return re.sub(r"\{\{(\w+)\}\}", lambda found: parts[found[1]], asset(template))


def page_html(scene: Scene, opening: Moment | None = None, robot: int | None = None) -> str:
    built_in = all(run.stages or not run.has_memory for run in scene.runs)
    data = {
        "title": scene.title,
        "runs": [_run_data(run, alone=len(scene.runs) == 1) for run in scene.runs],
        "clocks": [asdict(clock) for clock in scene.clocks],
        "opening": asdict(opening or scene.opening()),
        "robot": robot,
        "crashes": scene.crashes and asdict(scene.crashes),
        "roles": [
            {
                "name": name,
                "path": SHAPES[style.shape],
                "colour": style.colour,
                "solid": style.solid,
                "meaning": MEANINGS.get(name, "") if built_in else "",
            }
            for name, style in scene.styles().items()
        ],
    }
    packed = zlib.compress(json.dumps(data, separators=(",", ":")).encode(), level=3)
    return fill(
        "page.html",
        title=escape(scene.title),
        style=asset("base.css") + asset("page.css"),
        script="\n".join([f"const LAYOUT = {json.dumps(for_the_page())};", *map(asset, SCRIPTS)]),
        data=b64encode(packed).decode(),
    )


def _run_data(run: Recording, alone: bool) -> dict[str, object]:
    grid = run.scenario.grid
    return {
        "label": run.label,
        "width": grid.width,
        "height": grid.height,
        "ports": [directions for row in grid.ports for directions in row],
        "robots": sorted(robot for robot, _ in run.scenario.robots),
        "end": run.end,
        "dispersed": run.dispersed,
        "hasMemory": run.has_memory,
        "stages": [asdict(stage) for stage in run.stages],
        "deadlines": run.deadlines,
        "findings": [
            {
                **asdict(finding.violation),
                "promise": finding.promise,
                "cites": finding.cites,
                "lead": finding.lead("" if alone else run.label),
            }
            for finding in run.findings
        ],
        "groups": run.groups.values,
        "roleNames": run.roles.values,
        "shapes": run.memories.shapes.values,
        "memories": run.memories.entries,
        "histories": run.histories,
        "steps": run.steps,
        "probes": [asdict(probe, recurse=False) for probe in run.probes],
    }
