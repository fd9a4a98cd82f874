"""Each folder of tests/stored/ has checkpoints that a release wrote, and what it answered."""

import json
import shutil

import pytest
from attrs import evolve

from gridproof import search
from gridproof.checkpoints import editions, file
from gridproof.exhaustive import shard
from gridproof.exhaustive.explorer import Explorer
from gridproof.searching.running import planner
from gridproof.workers.local import LocalPool
from tests.paths import STORED

SEARCHES = {
    (file.parent.name, name): stored
    for file in sorted(STORED.glob("*/searches.json"))
    for name, stored in json.loads(file.read_text()).items()
}
UNCHECKED = {
    ("815ad8d", name): "probe-heading"
    for name in ("random", "exhaustive", "find", "given", "given-exhaustive")
} | {("815ad8d", "own-random"): "the promises of `until` and `rest`"}
UNAUDITED = ("815ad8d", "own-exhaustive")


@pytest.fixture
def submitted(monkeypatch):
    tasks, submit = [], LocalPool.submit
    monkeypatch.setattr(LocalPool, "submit", lambda *given: tasks.append(submit(*given)))
    return tasks


@pytest.fixture
def resume(monkeypatch, tmp_path):
    """As if editions.json were up to date, so that one test alone fails while it is not."""
    known = json.loads(editions.EDITIONS.read_text())
    monkeypatch.setattr(editions, "digest", lambda part: known[part]["digest"])
    monkeypatch.chdir(STORED)

    def resume(release, name, **changes):
        if not (tmp_path / "kept").exists():
            shutil.copy(STORED / release / f"{name}.checkpoint", tmp_path / "kept")
        arguments = SEARCHES[release, name]["arguments"] | changes
        return search(**arguments, checkpoint=tmp_path / "kept", workers=1)

    return resume


def test_the_editions_are_tied_to_the_present_code():
    stale = [p for p in editions.PARTS.values() if not editions.edition(p).startswith("edition")]
    assert not stale, (
        "Code that checkpoints rest on has changed. If all that it cleared before it would still"
        " clear, run `python -m gridproof.checkpoints`; otherwise see its --new."
    )


@pytest.mark.parametrize(("release", "name"), [key for key in SEARCHES if key != UNAUDITED])
def test_a_released_checkpoint_resumes(resume, submitted, release, name):
    result, stored = resume(release, name), SEARCHES[release, name]
    assert {key: getattr(result, key) for key in stored["said"]} == stored["said"]
    assert not any("not reused" in note for note in result.notes)
    if name.endswith("-half"):
        assert submitted
    elif "coverage" not in stored:
        assert not submitted
    if "coverage" in stored:
        coverage = result.to_json()["exhaustive"]
        assert coverage["placements"] == stored["coverage"]["placements"]
        assert set(coverage["invariants"]) <= set(stored["coverage"]["invariants"])
        # The report must own up to all that the old work took on trust.
        assert set(coverage["reductions"]) >= set(stored["coverage"]["reductions"])
    if unchecked := UNCHECKED.get((release, name.removesuffix("-half"))):
        assert unchecked in result.scope and f"did not check {unchecked}" in result.summary
    submitted.clear()
    assert resume(release, name) == result
    assert not submitted


@pytest.mark.parametrize("release", ["815ad8d", "4aed28c"])
@pytest.mark.parametrize("length", [None, 0, 2])
def test_cleared_placements_are_not_searched_again_in_shards_of_any_size(
    resume, monkeypatch, release, length
):
    def explore(self, starts):
        assert not starts

    monkeypatch.setattr(Explorer, "explore", explore)
    if length is not None:
        monkeypatch.setattr(shard, "_prefix_length", lambda scope, robots: min(length, robots))
    assert resume(release, "exhaustive").verdict == "proved"


def test_placements_that_were_not_cleared_are_searched_in_shards_of_any_size(resume, monkeypatch):
    def explore(self, starts):
        raise RuntimeError(f"searched {len(starts[0])}")

    monkeypatch.setattr(Explorer, "explore", explore)
    monkeypatch.setattr(shard, "_prefix_length", lambda scope, robots: 1)
    assert resume("815ad8d", "exhaustive-half").stopped.endswith("searched 1")


@pytest.mark.parametrize("first_runs", [1, 5])
def test_batches_that_were_planned_otherwise_count_once(resume, monkeypatch, first_runs):
    monkeypatch.setattr(planner, "_FIRST_RUNS", first_runs)
    assert resume("815ad8d", "random-half").runs == 12


def test_work_that_was_never_audited_is_done_again_beside_the_file(resume, submitted, tmp_path):
    result = resume(*UNAUDITED)
    assert submitted and result.verdict == "proved" and "is not reused" in result.summary
    original = STORED / "815ad8d/own-exhaustive.checkpoint"
    assert (tmp_path / "kept").read_bytes() == original.read_bytes()
    submitted.clear()
    assert resume(*UNAUDITED) == result and not submitted
    assert sorted(path.name for path in tmp_path.iterdir()) == ["kept", "kept.2"]


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("random", {"robots": 3}),
        ("random", {"crashes": 1}),
        ("random", {"min_size": [3, 2]}),
        ("random", {"oriented": True}),
        ("random", {"placement": "heap"}),
        ("random", {"invariants": ["probe-heading"]}),
        ("given", {"crashes": 2}),
        ("narrow", {"invariants": []}),
        ("narrow", {"invariants": ["dispersion", "probe-heading"]}),
        ("exhaustive", {"invariants": ["dispersion"]}),
        ("exhaustive", {"invariants": ["probe-heading"]}),
        ("exhaustive", {"placement": "heap"}),
    ],
)
def test_an_old_checkpoint_serves_no_other_search(resume, tmp_path, name, change):
    with pytest.raises(ValueError, match="another search"):
        resume("815ad8d", name, **change)
    assert (tmp_path / "kept").read_bytes() == (STORED / f"815ad8d/{name}.checkpoint").read_bytes()


def test_an_old_release_with_edited_code_vouches_for_nothing(resume, submitted, tmp_path):
    kept = file.read_checkpoint(str(STORED / "815ad8d/narrow.checkpoint"))
    evolve(kept, path=str(tmp_path / "kept"), search=kept.search | {"code": "edited"}).save()
    (tmp_path / "kept").write_text((tmp_path / "kept").read_text().replace(": 2,", ": 1,", 1))
    assert "is not reused" in resume("815ad8d", "narrow").summary and submitted
