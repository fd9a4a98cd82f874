"""Written against the API of 815ad8d, on which it passes. Never edit it to make a test pass."""

import json
import subprocess
import sys
from pathlib import Path

from hypothesis import given, settings

import gridproof
from gridproof import parts, strategies

HERE = Path(__file__).parent
RING = f"{HERE.parent / 'ring.py'}:Ring"

scenario = gridproof.load_scenario(HERE / "scenario.json")
assert isinstance(scenario, gridproof.Scenario) and scenario.grid.width == 3
gridproof.save_scenario(scenario, "saved.json")
assert Path("saved.json").read_bytes() == (HERE / "scenario.json").read_bytes()

result = gridproof.run(scenario, None, (), "trace.jsonl")
assert (result.ok, result.dispersed, result.violations) == (True, True, ())
assert (result.rounds, result.moves, result.memory_bits) == (1551, 428, 34)
assert result.positions == {1: (2, 0), 2: (2, 1), 3: (2, 2)} and result.scenario == scenario
assert result.to_json()["rounds"] == 1551
assert Path("trace.jsonl").read_bytes() == (HERE / "trace.jsonl").read_bytes()

checked = gridproof.check(HERE / "trace.jsonl", exact=True)
assert (checked.ok, checked.rounds, checked.moves, checked.difference) == (True, 1551, 428, None)
assert checked.positions == result.positions and checked.to_json()["dispersed"]

shown = gridproof.view(HERE / "trace.jsonl", at=["start", "end"], robot=1)
assert "<svg" in shown.svg(caption=False, notes=["Before.", "After."])
shown.save("page.html")
assert Path("page.html").read_text(encoding="utf-8") == shown.html()


class Stubborn:
    def __init__(self, sides):
        assert isinstance(sides, parts.Sides)

    def step(self, view):
        orders, groups = parts.carry_on(view)
        return orders + [parts.halt(group.ids, None) for group in groups]


def never_in_the_east(grid, state):
    for node in state.nodes:
        if node[0] == grid.width - 1:
            return parts.Breach("a robot is in the east", node=node)
    return None


broken = gridproof.run(json.loads(Path("saved.json").read_text()), algorithm=Stubborn)
assert [violation.invariant for violation in broken.violations] == ["dispersion"]
broken = gridproof.run("saved.json", invariants=[never_in_the_east])
assert broken.violations[0].invariant == "never-in-the-east"

found = gridproof.search(algorithm=Stubborn, size=(2, 2), runs=20, seed=1, workers=1)
assert (found.verdict, found.found, found.violation.invariant) == ("refuted", True, "dispersion")
assert len(found.scenario.robots) == 2 and found.account and found.to_json()["found"]
clear = gridproof.search(algorithm=RING, size=(2, 2), robots=2, exhaustive=True, workers=1)
assert (clear.verdict, clear.stopped, clear.scenario) == ("proved", None, None)

command = [sys.executable, "-m", "gridproof", "run", "-", "--trace", "-"]
conformed = gridproof.conform(command, "oriented", sizes=[(2, 2)], cases=1, seed=1, timeout=120)
assert conformed.ok and conformed.failure is None
assert callable(gridproof.write_vectors)


@settings(max_examples=3, deadline=None, derandomize=True, database=None)
@given(strategies.scenarios("oriented", size=strategies.sizes(2, 3), max_robots=3))
def disperses(scenario):
    assert gridproof.run(scenario).ok


disperses()

try:
    gridproof.load_scenario("missing.json")
except gridproof.InputError as error:
    assert isinstance(error, ValueError) and "missing.json" in str(error)
else:
    raise AssertionError("a missing file was read")

words = ["run", HERE / "scenario.json", "--variant", "paper", "--size", "0x0"]
assert subprocess.run([*command[:3], *words], capture_output=True).returncode == 2
print("passed")
