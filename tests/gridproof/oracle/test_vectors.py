import json
import os
from collections import defaultdict
from hashlib import sha256
from importlib import import_module
from pathlib import Path

import attrs
import pytest

import gridproof
from gridproof.formats.scenario_file import scenario_text, validated
from gridproof.oracle.conform.cases import Limits, vectors_within
from gridproof.oracle.suite import added_in, suite
from invariants.monitor import check_run
from reference.variants import OF_THE_PAPER, REPAIRS_OF, SURVEYORS, TWO_WAVES

NOT_ROLES = {
    "oriented.algorithm": "Oriented",
    "oriented.approach": "Approach",
    "parts.ladder": "Ladder",
    "parts.team": "Inference",
    "parts.walker": "",
    "unoriented.column": "ColumnWalk",
    "unoriented.corners": "Corners Single",
    "unoriented.dispersal": "Dispersal",
    "unoriented.gathering": "Gathering MarchingEarly",
}
"""The modules that define roles, each with its classes that no repaired robot remembers."""


def pinned(version):
    """Never edit these files. If the moves must change, raise SUITE_VERSION and pin a new one."""
    lines = Path(__file__).with_name(f"suite-{version}.sha256").read_text().splitlines()
    return {name: digest for digest, name in map(str.split, lines)}


def digests_in(folder):
    files = [path for path in folder.iterdir() if path.name != "manifest.json"]
    return {path.name: sha256(path.read_bytes()).hexdigest() for path in files}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("vectors") / "made" / "here"
    gridproof.write_vectors(path, version=1)
    return path


@pytest.fixture(scope="module")
def vectors(folder):
    return json.loads((folder / "manifest.json").read_text())["vectors"]


def test_the_digests_of_suite_1_are_the_pinned_ones(folder, vectors):
    assert digests_in(folder) == pinned(1)
    kinds = ("scenario", "trace")
    assert {v[kind]: v[f"{kind}_sha256"] for v in vectors for kind in kinds} == pinned(1)


@pytest.mark.parametrize("version", [2, 3])
def test_a_suite_holds_the_one_before_and_the_pinned_scenarios(version):
    before = suite(version - 1)
    assert suite(version) == before | added_in(version)
    assert before.keys().isdisjoint(added_in(version))
    digests = {
        f"{name}.json": sha256(scenario_text(validated(scenario)).encode()).hexdigest()
        for name, scenario in added_in(version).items()
    }
    assert digests == {name: d for name, d in pinned(version).items() if name.endswith(".json")}


def test_the_shorter_traces_of_suite_2_are_the_pinned_ones(tmp_path, monkeypatch):
    """CI writes the whole suite, and checks the long ones too."""
    short = {name: s for name, s in added_in(2).items() if s.grid.sides.nodes <= 25}
    monkeypatch.setattr("gridproof.oracle.vectors.suite", lambda version: short)
    gridproof.write_vectors(tmp_path)
    digests = digests_in(tmp_path)
    assert digests.items() <= pinned(2).items() and len(digests) > 0.8 * len(pinned(2))


def test_a_sample_of_the_traces_of_suite_3_is_as_pinned(tmp_path, monkeypatch):
    sample = dict(list(added_in(3).items())[::12])
    monkeypatch.setattr("gridproof.oracle.vectors.suite", lambda version: sample)
    gridproof.write_vectors(tmp_path, version=3)
    digests = digests_in(tmp_path)
    assert digests.items() <= pinned(3).items() and len(digests) == 2 * len(sample)


def test_what_suite_3_adds_reaches_only_those_who_ask():
    assert all(s.algorithm == TWO_WAVES or not s.knows_size for s in added_in(3).values())
    for algorithm in SURVEYORS:
        limits = Limits(algorithm, frozenset({(3, 3)}), 10**6, 10**6, False, lambda size: True)
        assert vectors_within(limits) == vectors_within(limits, 2)
        assert len(vectors_within(attrs.evolve(limits, unknown_size=True))) > len(
            vectors_within(limits)
        )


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

    for scenario in [*suite(1).values(), suite()["unoriented-405-4x3-unknown-size-calm"]]:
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
    for name, scenario in suite(1).items():
        by_algorithm[scenario.algorithm].append((name, scenario))

    def shows(name, scenario, repair):
        result = gridproof.run(attrs.evolve(scenario, without={repair}), trace=tmp_path / "t")
        actual, expected = (p.read_text() for p in (tmp_path / "t", folder / f"{name}.jsonl"))
        return not result.ok or actual.partition("\n")[2] != expected.partition("\n")[2]

    # The ideas of our algorithm have misreadings, such as `tickets/none`, in their place.
    for algorithm in OF_THE_PAPER:
        for repair in REPAIRS_OF[algorithm]:
            likeliest = sorted(by_algorithm[algorithm], key=lambda case: repair not in case[0])
            assert any(shows(*case, repair) for case in likeliest), (algorithm, repair)


def test_the_command_rewrites_a_suite_and_keeps_other_files(cli, monkeypatch):
    few = dict(list(suite().items())[:2])
    monkeypatch.setattr("gridproof.oracle.vectors.suite", lambda version: few)
    assert "2 scenarios" in cli("vectors out")[1]
    Path("out/mine.txt").write_text("mine")
    status, manifest, _ = cli("vectors out --json")
    assert (status, manifest["suite"], len(os.listdir("out"))) == (0, 2, 6)
    assert manifest == json.loads(Path("out/manifest.json").read_text())


def test_another_programs_manifest_is_not_replaced(cli):
    Path("manifest.json").write_text('{"name": "my app"}')
    for place, message in ((".", "would be replaced"), ("manifest.json", "cannot make the folder")):
        status, _, err = cli("vectors", place)
        assert (status, message in err, os.listdir()) == (2, True, ["manifest.json"])
    assert Path("manifest.json").read_text() == '{"name": "my app"}'


@pytest.mark.parametrize("options", ["", "out --score", "out --suite 4"])
def test_bad_usage_gets_one_message(cli, options):
    status, out, err = cli(f"vectors {options}")
    assert (status, out, err.count("\n"), os.listdir()) == (2, "", 1, [])
