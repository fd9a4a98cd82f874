"""The conformance suite: stored scenarios, written out with the reference's traces."""

import json
from hashlib import sha256
from pathlib import Path
from typing import Any

from gridproof.errors import InputError
from gridproof.formats.limits import FORMAT
from gridproof.formats.output import make_folder, whole_file
from gridproof.formats.scenario_file import save_scenario
from gridproof.formats.text import PathLike
from gridproof.formats.trace_file import TraceWriter
from gridproof.formats.values import integer
from gridproof.oracle.suite import SUITE_VERSION, suite
from reference.driver import Driver
from reference.scenario import Scenario, built_in_algorithm

MANIFEST = "manifest.json"


def write_vectors(directory: PathLike, *, version: int = SUITE_VERSION) -> dict[str, Any]:
    """Write the suite into a folder, which is made if need be. Returns its manifest."""
    scenarios = suite(integer(version, "version", 1, SUITE_VERSION))
    folder = make_folder(directory)
    _remove_manifest(folder / MANIFEST)
    vectors = [_write_vector(folder, name, scenario) for name, scenario in scenarios.items()]
    manifest = {"format": FORMAT, "suite": version, "vectors": vectors}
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
    driver = Driver(scenario, built_in_algorithm(scenario))
    with whole_file(trace_file) as stream:
        writer = TraceWriter(stream, scenario)
        while not driver.finished:
            driver.commit(played := driver.decide(driver.next_round()))
            writer.observe(played)
        writer.finish()
    return {
        "name": name,
        "algorithm": scenario.algorithm,
        "width": scenario.grid.width,
        "height": scenario.grid.height,
        "robots": len(scenario.robots),
        "crashes": len(scenario.crashes),
        "knows_size": scenario.knows_size,
        "rounds": driver.round,
        "scenario": scenario_file.name,
        "trace": trace_file.name,
        "scenario_sha256": sha256(scenario_file.read_bytes()).hexdigest(),
        "trace_sha256": sha256(trace_file.read_bytes()).hexdigest(),
    }
