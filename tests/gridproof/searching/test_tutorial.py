"""The code in docs/own-algorithm.md, and the story that it tells."""

import re
from pathlib import Path

import pytest

from gridproof import Scenario, run, search
from gridproof.formats.scenario_file import load_scenario
from reference.grid import standard_grid
from tests.paths import ROOT

PAGE = (ROOT / "docs" / "own-algorithm.md").read_text(encoding="utf-8")


def blocks(language, page=PAGE):
    return re.findall(rf"^```{language}\n(.*?)^```$", page, re.MULTILINE | re.DOTALL)


def test_the_example_is_run_searched_proved_and_compared_from_the_command_line(gridproof):
    commands = "".join(blocks("sh")).splitlines()
    results = [gridproof(command) for command in commands]
    assert [status for status, _, _ in results] == [0, 0, 0, 1, 0, 0, 0]
    ran, sampled, proved, found, mended, mended_proved, _ = (out for _, out, _ in results)
    assert "Dispersed after" in ran and "Dispersed after" in mended
    assert "No counterexample was found" in sampled
    assert "all 576 labelings, all 258 placements" in proved
    assert found in PAGE
    assert len(load_scenario("lost.json", any_algorithm=True).crashes) == 1
    assert "all crash patterns" in mended_proved
    assert "No counterexample exists" in proved and "No counterexample exists" in mended_proved
    page = Path("lost.html").read_text(encoding="utf-8")
    assert "DepthFirst" in page and "Restarting" in page


def test_one_group_takes_over_the_tree_of_another():
    west, east = [(robot, (0, 0)) for robot in range(1, 7)], [(7, (3, 0)), (8, (3, 0))]
    scenario = Scenario("mine", standard_grid(4, 2), (*west, *east))
    trees = []

    def note(grid, state):
        trees.extend(p.memory.tree for p in state.nodes[3, 0] if p.ids == (7,))

    assert run(scenario, f"{ROOT}/examples/depth_first.py:DepthFirst", [note]).ok
    assert (trees[0], trees[-1]) == (7, 1)


@pytest.mark.usefixtures("gridproof")
def test_the_python_on_the_page_works():
    excerpt, corner_walk = blocks("python")
    own_test = blocks("python", (ROOT / "docs" / "python.md").read_text(encoding="utf-8"))[-1]
    example = Path("examples/depth_first.py").read_text(encoding="utf-8")
    assert " ".join(excerpt.split()) in " ".join(example.split())
    names = {}
    exec(corner_walk + own_test, names)
    names["test_it_disperses"]()
    limits = {"size": (4, 4), "robots": 6, "runs": 40, "workers": 1}
    wanted = ["termination", "port-inference"]
    assert search(algorithm=names["ToACorner"], invariants=wanted, **limits).verdict == "tested"
