"""Draws the figures of the errata, and takes the README's screenshot, which needs Chromium.

Run `python docs/figures/make.py`.
"""

import sys
import tempfile
from pathlib import Path

from gridproof.verification.evidence.stored_runs import COUNTEREXAMPLES
from gridproof.viewer.api import view

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]

# For each counterexample: the robot whose path is drawn, and a note for each round shown.
ERRATA: dict[str, tuple[int | None, dict[int | str, str]]] = {
    "probe-cost": (
        2,
        {
            1: "The pair enters [2, 2]. Robot 2 will probe for the port straight ahead.",
            "probe-cost": "The 56 rounds are over, and robot 2 is still trying walks.",
            62: "The probe ends after 60 rounds, with the right port.",
        },
    ),
    "corner-deadline": (
        1,
        {
            0: "The pair sets out west: nine hops to the boundary, eight of them after a probe.",
            "reach-corner": "Most of those hops took about 80 rounds, not 56. The deadline"
            " finds the pair three nodes short of a corner.",
        },
    ),
    "column-deadline": (
        None,
        {
            1015: "Counting the columns has taken 553 of the stage's 708 rounds.",
            "round-bound": "At the deadline, three teams are still probing along their columns.",
            "end": "The robots do disperse, but late.",
        },
    ),
    "lone-corner": (
        2,
        {
            0: "Robot 3 is alone on its corner, and sends no seeker.",
            122: "Seeker 2 passes it, and it stays.",
            "one-corner": "Stage 2 ends with two corners held.",
            "dispersion": "Both corners disperse, each unaware of the other.",
        },
    ),
    "stranded-survivor": (
        None,
        {
            0: "Robot 3 is alone, so it settles. Robots 1 and 2 set out as a team.",
            1: "The team's first hop leads to the node of robot 3.",
            "dispersion": "Robot 2 crashes. Robot 1 cannot probe alone, and settles where it is.",
        },
    ),
    "lone-in-column": (
        None,
        {
            491: "Here the columns run west to east. That of robot 14 has one free node, so it"
            " gets one robot.",
            498: "Robot 1 meets robot 14. With no partner to probe with, it cannot go on.",
            "dispersion": "The free node [2, 1] stays empty.",
        },
    ),
    "one-odd-side": (
        None,
        {
            "quadrants": "Two corners keep three robots each. With three rows, their quadrants"
            " share the middle one.",
            "dispersion": "Both corners send a robot to the middle row.",
        },
    ),
    "rectangle-boundary": (
        11,
        {
            0: "With the longer side for √n, the boundary seems to have 12 nodes. It has 10.",
            333: "All 11 robots fill the boundary. Two of them are left for the last free node.",
            "dispersion": "Robot 11 comes full circle.",
        },
    ),
    "two-wide": (
        None,
        {
            1: "Robots 2 and 3 have crossed a rung, and probe for the way on.",
            "probe-succeeds": "One walk has closed, not two. The probe gives no port, and begins"
            " again.",
            "termination": "Robot 3 is still probing when the run is stopped.",
        },
    ),
    "two-wide-oriented": (
        5,
        {
            14: "Robot 5 is one too many for its corner, and must look for another.",
            "quadrants": "It takes a rung for the boundary, and so circles between the two full"
            " corners.",
            "dispersion": "It ends on a node that is taken.",
        },
    ),
    "lemma-9-crowded": (
        None,
        {
            479: "Robots 5 and 6 have learnt of ID 1. Seekers 4 and 6 now cross on an edge, and"
            " do not meet.",
            488: "Robots 1 and 2 crash just before they would have told robots 3 and 4.",
            "one-crowd": "One crowd has moved to the corner of ID 1. The other never heard of it.",
        },
    ),
    "lemma-9-collision": (
        None,
        {
            408: "Seeker 2 crashes before it can tell robot 3 of ID 1.",
            426: "Seekers 4 and 6 have crashed too. Robots 3 and 5 never hear of ID 1.",
            "one-crowd": "One crowd gathers at ID 1, and another at ID 3.",
            "dispersion": "Both fill the boundary, and robot 8 reaches the other's corner.",
        },
    ),
}


def draw(name: str) -> str:
    robot, notes = ERRATA[name]
    shown = view(COUNTEREXAMPLES / f"{name}.json", at=notes, robot=robot)
    return shown.svg(notes=list(notes.values()))


def take_screenshot(path: Path) -> None:
    sys.path.insert(0, str(ROOT))
    from tests.gridproof.viewer.chromium import NoBrowser, chromium, open_page

    shown = view(COUNTEREXAMPLES / "lone-in-column.json", compare=True, at="dispersion", robot=1)
    try:
        with tempfile.TemporaryDirectory() as folder, chromium() as browser:
            shown.save(Path(folder, "page.html"))
            page, _ = open_page(browser, Path(folder, "page.html"), 1200, 720)
            page.screenshot(path=path)
    except NoBrowser as reason:
        sys.exit(f"The figures are drawn, but not {path.name}: {reason}")


if __name__ == "__main__":
    for erratum in ERRATA:
        (HERE / f"{erratum}.svg").write_text(draw(erratum), encoding="utf-8", newline="\n")
    take_screenshot(HERE / "viewer.png")
    print(f"Wrote {len(ERRATA)} figures and viewer.png.")
