"""The conformance suite: stored scenarios, written out with the reference's traces."""

import json
from hashlib import sha256
from importlib.resources import files
from pathlib import Path
from typing import Any

from gridproof.errors import InputError
from gridproof.formats.limits import FORMAT
from gridproof.formats.output import make_folder, whole_file
from gridproof.formats.scenario_file import parse_scenario, save_scenario
from gridproof.formats.text import PathLike
from gridproof.running.runner import run
from reference.scenario import Scenario

SUITE_VERSION = 1
"""Goes up whenever a scenario or a trace of the suite changes."""

MANIFEST = "manifest.json"


def suite() -> dict[str, Scenario]:
    stored = json.loads(files("gridproof.oracle").joinpath("suite.json").read_text("utf-8"))
    return {name: parse_scenario(data, name) for name, data in stored.items()}


def write_vectors(directory: PathLike) -> dict[str, Any]:
    """Write the suite into a folder, which is made if need be. Returns its manifest."""
    folder = make_folder(directory)
    _remove_manifest(folder / MANIFEST)
    vectors = [_write_vector(folder, name, scenario) for name, scenario in suite().items()]
    manifest = {"format": FORMAT, "suite": SUITE_VERSION, "vectors": vectors}
    with whole_file(folder / MANIFEST) as stream:
        stream.write(json.dumps(manifest, indent=2) + "\n")
    return manifest


def _remove_manifest(path: Path) -> None:
    """The manifest is written last, so a folder that has one holds the whole suite."""
    if not path.exists():
        return
    try:
        ours = {"suite", "vectors"} <= json.loads(path.read_bytes()).keys()
    except (OSError, ValueError, AttributeError, RecursionError):
        ours = False
    if not ours:
        raise InputError(f"{path} is not the manifest of a suite, and would be replaced")
    path.unlink()


def _write_vector(folder: Path, name: str, scenario: Scenario) -> dict[str, Any]:
    scenario_file, trace_file = folder / f"{name}.json", folder / f"{name}.jsonl"
    save_scenario(scenario, scenario_file)
    result = run(scenario, trace=trace_file)
    return {
        "name": name,
        "algorithm": scenario.algorithm,
        "width": scenario.grid.width,
        "height": scenario.grid.height,
        "robots": len(scenario.robots),
        "crashes": len(scenario.crashes),
        "knows_size": scenario.knows_size,
        "rounds": result.rounds,
        "scenario": scenario_file.name,
        "trace": trace_file.name,
        "scenario_sha256": sha256(scenario_file.read_bytes()).hexdigest(),
        "trace_sha256": sha256(trace_file.read_bytes()).hexdigest(),
    }
