"""Testing an implementation with pytest. Copy this file, and put your program in COMMAND."""

import json
import subprocess
from pathlib import Path

import pytest

import gridproof

COMMAND = ["node", Path(__file__).with_name("oriented.js")]


@pytest.mark.parametrize("shape", ["square", "rectangle", "two-wide"])
def test_it_moves_like_the_reference(shape, tmp_path):
    saved = tmp_path / "failure.json"
    result = gridproof.conform(COMMAND, "oriented", shapes=[shape], cases=4, out=saved)
    assert result.ok, f"{result.failure.message}\nThe scenario is saved as {saved}"


def test_the_survivors_of_a_crash_disperse(tmp_path):
    scenario = {
        "algorithm": "oriented",
        "width": 2,
        "height": 2,
        "ports": [["SE", "WS"], ["EN", "WN"]],
        "robots": [{"id": robot, "at": [0, 0]} for robot in (1, 2, 3, 4)],
        "crashes": [{"id": 1, "round": 1}],
    }
    trace = tmp_path / "trace.jsonl"
    trace.write_bytes(subprocess.check_output(COMMAND, input=json.dumps(scenario).encode()))
    result = gridproof.check(trace, exact=True)
    assert result.ok, result.violations
    assert result.positions == gridproof.run(scenario).positions
    assert result.positions.keys() == {2, 3, 4}
