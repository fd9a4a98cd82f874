import json
import os
from collections import defaultdict
from hashlib import sha256
from importlib import import_module
from pathlib import Path

import attrs
import pytest

import gridproof
from gridproof.oracle.vectors import SUITE_VERSION, suite
from invariants.monitor import check_run
from reference.variants import REPAIRS_OF

PINNED = Path(__file__).with_name(f"suite-{SUITE_VERSION}.sha256")
"""Never edit this file. If the moves must change, raise SUITE_VERSION and pin a new one."""

NOT_ROLES = {
    "oriented.algorithm": "Oriented",
    "oriented.approach": "Approach",
    "parts.ladder": "Ladder",
    "parts.team": "Inference Outcome",
    "parts.walker": "",
    "unoriented.column": "ColumnWalk",
    "unoriented.corners": "Corners Single",
    "unoriented.dispersal": "Dispersal",
    "unoriented.gathering": "Gathering MarchingEarly",
}
"""The modules that define roles, each with its classes that no repaired robot remembers."""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("vectors") / "made" / "here"
    gridproof.write_vectors(path)
    return path


@pytest.fixture(scope="module")
def vectors(folder):
    return json.loads((folder / "manifest.json").read_text())["vectors"]


def test_the_digests_are_the_pinned_ones(folder, vectors):
    digests = {path.name: sha256(path.read_bytes()).hexdigest() for path in folder.iterdir()}
    pinned = {name: digest for digest, name in map(str.split, PINNED.read_text().splitlines())}
    del digests["manifest.json"]
    assert digests == pinned
    kinds = ("scenario", "trace")
    assert {v[kind]: v[f"{kind}_sha256"] for v in vectors for kind in kinds} == pinned


def test_every_trace_is_a_legal_dispersion_of_its_scenario(folder, vectors):
    for vector in vectors:
        result = gridproof.check(folder / vector["trace"])
        assert (result.ok, result.rounds) == (True, vector["rounds"])
        assert result.scenario == gridproof.load_scenario(folder / vector["scenario"])


def test_the_suite_reaches_every_role():
    seen, memories = set(), set()

    def note(value):
        if attrs.has(type(value)):
            seen.add(type(value))
            for part in attrs.astuple(value, recurse=False):
                note(part)

    def watch(played, _):
        memories.update(order.memory for turn in played.turns for order in turn.orders)

    for scenario in suite().values():
        assert not check_run(scenario, observers=[watch]).violations
    for memory in memories:
        note(memory)
    for name, others in NOT_ROLES.items():
        module = import_module(f"reference.{name}")
        classes = [value for value in vars(module).values() if isinstance(value, type)]
        unseen = {c.__name__ for c in classes if c.__module__ == module.__name__ and c not in seen}
        assert unseen == set(others.split())


def test_the_suite_reaches_every_repair(folder, tmp_path):
    """With any one repair switched off, some vector has other moves or overruns its bound."""
    by_algorithm = defaultdict(list)
    for name, scenario in suite().items():
        by_algorithm[scenario.algorithm].append((name, scenario))

    def shows(name, scenario, repair):
        result = gridproof.run(attrs.evolve(scenario, without={repair}), trace=tmp_path / "t")
        actual, expected = (p.read_text() for p in (tmp_path / "t", folder / f"{name}.jsonl"))
        return not result.ok or actual.partition("\n")[2] != expected.partition("\n")[2]

    for algorithm, repairs in REPAIRS_OF.items():
        for repair in repairs:
            likeliest = sorted(by_algorithm[algorithm], key=lambda case: repair not in case[0])
            assert any(shows(*case, repair) for case in likeliest), (algorithm, repair)


def test_the_command_rewrites_a_suite_and_keeps_other_files(cli, monkeypatch):
    few = dict(list(suite().items())[:2])
    monkeypatch.setattr("gridproof.oracle.vectors.suite", lambda: few)
    assert "2 scenarios" in cli("vectors out")[1]
    Path("out/mine.txt").write_text("mine")
    status, manifest, _ = cli("vectors out --json")
    assert (status, manifest["suite"], len(os.listdir("out"))) == (0, SUITE_VERSION, 6)
    assert manifest == json.loads(Path("out/manifest.json").read_text())


def test_another_programs_manifest_is_not_replaced(cli):
    Path("manifest.json").write_text('{"name": "my app"}')
    for place, message in ((".", "would be replaced"), ("manifest.json", "cannot make the folder")):
        status, _, err = cli("vectors", place)
        assert (status, message in err, os.listdir()) == (2, True, ["manifest.json"])
    assert Path("manifest.json").read_text() == '{"name": "my app"}'
