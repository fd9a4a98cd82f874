"""The code in docs/own-algorithm.md, and the story that it tells."""

import re
from pathlib import Path

import pytest

from gridproof import search
from gridproof.formats.scenario_file import load_scenario

PAGE = (Path(__file__).parents[2] / "docs" / "own-algorithm.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```$", PAGE, re.MULTILINE | re.DOTALL)


def test_the_commands_find_the_failure_and_prove_the_repair(gridproof):
    commands = "".join(blocks("sh")).splitlines()
    results = [gridproof(command) for command in commands]
    assert [status for status, _, _ in results] == [0, 0, 1, 0, 0, 0]
    assert results[2][1] in PAGE
    assert len(load_scenario("lost.json", any_algorithm=True).crashes) == 1
    assert "No counterexample exists" in results[-1][1]


@pytest.mark.usefixtures("gridproof")
def test_the_python_on_the_page_works():
    excerpt, corner_walk, own_test = blocks("python")
    example = Path("examples/depth_first.py").read_text(encoding="utf-8")
    assert " ".join(excerpt.split()) in " ".join(example.split())
    names = {}
    exec(corner_walk + own_test, names)
    names["test_it_disperses"]()
    limits = {"size": (4, 4), "robots": 6, "runs": 40, "workers": 1}
    wanted = ["termination", "port-inference"]
    assert search(algorithm=names["ToACorner"], invariants=wanted, **limits).verdict == "tested"
