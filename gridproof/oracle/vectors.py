"""The conformance suite: stored scenarios, written out with the reference's traces."""

import json
from functools import lru_cache
from hashlib import sha256
from io import StringIO
from pathlib import Path
from typing import Any

from gridproof.files.folder import OutputFolder
from gridproof.files.in_use import guarded
from gridproof.files.reading import PathLike, content
from gridproof.files.writing import was_saved, write_text
from gridproof.formats.scenario_file import scenario_text
from gridproof.formats.trace_writer import TraceWriter
from gridproof.inputs.limits import FORMAT
from gridproof.inputs.values import file_name, integer
from gridproof.oracle.suite import SUITE_VERSION, USUAL_VERSION, suite
from reference.driver import Driver
from reference.scenario import Scenario, built_in_algorithm

MANIFEST = "manifest.json"


@guarded
def write_vectors(directory: PathLike, *, version: int = USUAL_VERSION) -> dict[str, Any]:
    """Write the suite into a folder, which is made if need be. Returns its manifest."""
    scenarios = suite(integer(version, "version", 1, SUITE_VERSION))
    names = [MANIFEST, *(name + ending for name in scenarios for ending in (".json", ".jsonl"))]
    folder = OutputFolder(file_name(directory, "write_vectors"), _is_ours, names)
    folder.clear()
    vectors = [_write_vector(folder.path, name, scenario) for name, scenario in scenarios.items()]
    manifest = {"format": FORMAT, "suite": version, "vectors": vectors}
    # Last, so that a folder that has one holds the whole suite.
    if all(was_saved(folder.path / name) for name in names):
        write_text(folder.path / MANIFEST, json.dumps(manifest, indent=2) + "\n")
    return manifest


def _is_ours(file: Path) -> bool:
    """An interrupted run leaves no manifest, so a file that none vouches for is made again."""
    if file.name == MANIFEST:
        return _digests_in(content(file)) is not None
    scenario = suite(SUITE_VERSION).get(file.stem)
    if scenario is None or file.suffix not in (".json", ".jsonl"):
        return False
    text = content(file)
    if _digest(text) in (_digests_in(content(file.with_name(MANIFEST))) or ()):
        return True
    return text == (scenario_text(scenario) if file.suffix == ".json" else _trace(scenario)[0])


@lru_cache(1)
def _digests_in(manifest: str) -> set[str] | None:
    """None if the text is not the manifest of a suite."""
    try:
        stored = json.loads(manifest)
        found = {v[key] for v in stored["vectors"] for key in ("scenario_sha256", "trace_sha256")}
    except (ValueError, TypeError, KeyError, RecursionError):
        return None
    return found if "suite" in stored else None


def _digest(text: str) -> str:
    return sha256(text.encode()).hexdigest()


def _trace(scenario: Scenario) -> tuple[str, int]:
    """Its text, and the number of rounds."""
    driver = Driver(scenario, built_in_algorithm(scenario))
    writer = TraceWriter(text := StringIO(), scenario)
    while not driver.finished:
        driver.commit(played := driver.decide(driver.next_round()))
        writer.observe(played)
    writer.finish()
    return text.getvalue(), driver.round


def _write_vector(folder: Path, name: str, scenario: Scenario) -> dict[str, Any]:
    scenario_file, trace_file = folder / f"{name}.json", folder / f"{name}.jsonl"
    text, (trace, rounds) = scenario_text(scenario), _trace(scenario)
    write_text(scenario_file, text)
    write_text(trace_file, trace)
    return {
        "name": name,
        "algorithm": scenario.algorithm,
        "width": scenario.grid.width,
        "height": scenario.grid.height,
        "robots": len(scenario.robots),
        "crashes": len(scenario.crashes),
        "knows_size": scenario.knows_size,
        "rounds": rounds,
        "scenario": scenario_file.name,
        "trace": trace_file.name,
        "scenario_sha256": _digest(text),
        "trace_sha256": _digest(trace),
    }
