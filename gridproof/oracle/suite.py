"""The stored scenarios of the conformance suite, and what each was chosen to catch."""

import json
from functools import cache
from importlib.resources import files
from typing import Any

from gridproof.formats.scenario_fields import parse_scenario
from reference.grid import Grid, standard_grid
from reference.scenario import Scenario

SUITE_VERSION = 3
"""A later suite holds every scenario and trace of the earlier ones, unchanged."""
USUAL_VERSION = 2
"""Written unless another is asked for. A loop over the files of suite 3 would send a program an
algorithm, and a `knows_size`, that it never had to handle."""


def _stored(file: str) -> Any:
    return json.loads(files("gridproof.oracle").joinpath(file).read_text("utf-8"))


@cache
def added_in(version: int) -> dict[str, Scenario]:
    read = parse_scenario if version == 1 else _unpacked
    return {name: read(data, name) for name, data in _stored(f"suite-{version}.json").items()}


def suite(version: int = SUITE_VERSION) -> dict[str, Scenario]:
    return {name: s for each in range(1, version + 1) for name, s in added_in(each).items()}


@cache
def catches() -> dict[str, list[str]]:
    """For a vector, the mutants that it is known to catch. `gridproof vectors --score` checks."""
    return dict(_stored("catches.json"))


def packed(scenario: Scenario) -> dict[str, Any]:
    """A fifth of the size of a scenario file. IDs count from `ids_from`, nodes row by row."""
    grid, least = scenario.grid, min(robot for robot, _ in scenario.robots)
    plain = grid == standard_grid(grid.width, grid.height)
    return {
        "algorithm": scenario.algorithm,
        "size": [grid.width, grid.height],
        "knows_size": scenario.knows_size,
        "ports": None if plain else [" ".join(row) for row in grid.ports],
        "ids_from": least,
        "ids": [robot - least for robot, _ in scenario.robots],
        "at": [y * grid.width + x for _, (x, y) in scenario.robots],
        "crashes": [[robot - least, number] for robot, number in scenario.crashes],
    }


def _unpacked(data: Any, name: str) -> Scenario:
    (width, height), least = data["size"], data["ids_from"]
    ports = data["ports"] and tuple(tuple(row.split()) for row in data["ports"])
    starts = zip(data["ids"], data["at"], strict=True)
    return Scenario(
        data["algorithm"],
        Grid(width, height, ports) if ports else standard_grid(width, height),
        tuple((least + robot, (node % width, node // width)) for robot, node in starts),
        tuple((least + robot, number) for robot, number in data["crashes"]),
        knows_size=data["knows_size"],
    )
