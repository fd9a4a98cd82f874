"""Scenario files: reading them, and writing them in a compact layout."""

import json
import os
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from gridproof.errors import InputError
from gridproof.files.reading import PathLike, Text, content, open_text
from gridproof.files.writing import write_text
from gridproof.formats.scenario_fields import LIKE_BUILT_IN, NO_ALGORITHM, parse_scenario
from gridproof.inputs.limits import FORMAT
from gridproof.inputs.strict_json import parse_json
from gridproof.inputs.values import file_name, folded
from gridproof.scenarios.extras import coin_seed_of
from reference.scenario import Scenario
from reference.variants import (
    ALGORITHMS,
)

_LINE_WIDTH = 100


def load_scenario(path: PathLike, *, any_algorithm: bool = False) -> Scenario:
    """Read a scenario file, or standard input for "-". Raises InputError if it is malformed."""
    with open_text(file_name(path, "load_scenario")) as text:
        first = text.next_line()
        if first is not None and is_trace_header(first):
            raise InputError(f"{text.source}: this is a trace, not a scenario")
        return read_scenario(text, first, any_algorithm=any_algorithm)


def is_trace_header(line: str) -> bool:
    if '"scenario"' not in line.lower():
        return False
    try:
        value = parse_json(line, "")
    except InputError:
        return False
    return isinstance(value, dict) and "scenario" in map(folded, value)


def read_scenario(text: Text, first: str | None, *, any_algorithm: bool) -> Scenario:
    """Finish reading a scenario whose `first` line has been taken from `text`."""
    if first is None:
        raise InputError(f"{text.source}: the file is empty")
    data = parse_json(text.rest(first), text.source, text.line)
    return parse_scenario(data, text.source, any_algorithm=any_algorithm)


def scenario_to_json(scenario: Scenario) -> dict[str, Any]:
    """The whole scenario with its ports written out, ready for `json.dumps`."""
    data: dict[str, Any] = {
        "format": FORMAT,
        "algorithm": scenario.algorithm,
        "variant": scenario.variant,
    }
    if scenario.algorithm in (None, NO_ALGORITHM):
        del data["algorithm"]
    if scenario.knows_size is not True:
        data["knows_size"] = scenario.knows_size
    if scenario.without:
        data["without"] = sorted(map(str, scenario.without))
    if scenario.readings:
        data["readings"] = sorted(map(str, scenario.readings))
    if (seed := coin_seed_of(scenario)) is not None:
        data["coin_seed"] = seed
    return data | {
        "width": scenario.grid.width,
        "height": scenario.grid.height,
        "ports": [list(row) for row in scenario.grid.ports],
        "robots": [{"id": robot, "at": list(node)} for robot, node in scenario.robots],
        "crashes": [{"id": robot, "round": number} for robot, number in scenario.crashes],
    }


def stored_json(scenario: Scenario) -> dict[str, Any]:
    """As in a scenario file, where a user's `mine` must not look like a misspelt built-in name."""
    data = scenario_to_json(scenario)
    name = data.get("algorithm", NO_ALGORITHM)
    if name not in ALGORITHMS and LIKE_BUILT_IN.fullmatch(name):
        data["algorithm"] = f"own {name}"
    return data


def validated(
    scenario: Scenario, source: str = "scenario", *, any_algorithm: bool = False
) -> Scenario:
    """Hold a scenario that was built in Python to the rules for files."""
    try:
        data = scenario_to_json(scenario)
    except (AttributeError, TypeError, ValueError) as error:
        raise InputError(
            f"{source}: expected a Scenario with a Grid, robots as (id, (x, y)) and crashes as"
            f" (id, round): {error}"
        ) from None
    return parse_scenario(data, source, any_algorithm=any_algorithm)


def scenario_text(scenario: Scenario) -> str:
    """One line for each row of ports and each robot."""
    lines = []
    for name, value in stored_json(scenario).items():
        line = f'  "{name}": {json.dumps(value)}'
        if name in ("ports", "robots") or (name == "crashes" and len(line) > _LINE_WIDTH):
            line = f'  "{name}": [\n{_one_a_line(value)}\n  ]'
        lines.append(line)
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _one_a_line(values: Iterable[object]) -> str:
    return ",\n".join(f"    {json.dumps(value)}" for value in values)


def save_scenario(scenario: Scenario, path: PathLike) -> None:
    """Write a scenario file, whole or not at all."""
    if not isinstance(scenario, Scenario):
        raise InputError(f"save_scenario: expected a Scenario, not {type(scenario).__name__}")
    write_text(file_name(path, "save_scenario"), scenario_text(scenario))


def saved_scenario(file: PathLike) -> Scenario | None:
    """The scenario in a file, if it is laid out exactly as gridproof saves it."""
    text = content(file)
    with suppress(InputError):
        scenario = parse_scenario(parse_json(text, os.fspath(file)), any_algorithm=True)
        if scenario_text(scenario) == text:
            return scenario
    return None
