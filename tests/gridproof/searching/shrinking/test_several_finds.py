"""--finds: different faults are told apart, and one fault is reported once."""

import json
import re
import sys
from importlib.resources import files
from pathlib import Path
from runpy import run_path

import pytest
from jsonschema import validate

from gridproof import InputError, run, save_scenario, search, view
from gridproof.parts import go, halt
from gridproof.plugins.guard import GuardedAlgorithm
from gridproof.searching.running.branches import branches_taken
from gridproof.searching.shrinking import several_finds
from reference.model import Party, View

BUGGY = Path(__file__).parent / "buggy.py"
LIMITS = {"size": (3, 3), "robots": 5, "placement": "heap", "crashes": 0, "workers": 1}


@pytest.fixture(autouse=True)
def _little_shrinking(monkeypatch):
    monkeypatch.setattr(several_finds, "_SHRINKING_WORK", 300)


def bugs_behind(find):
    """Those that break the run when each is switched on alone."""
    sound = run_path(str(BUGGY))["Sound"]
    alone = {bug: type(bug, (sound,), {"bugs": (bug,)}) for bug in ("pair", "hub", "doze")}
    return [bug for bug, algorithm in alone.items() if not run(find, algorithm).ok]


def test_three_bugs_give_three_finds_though_two_break_one_invariant():
    result = search(algorithm=f"{BUGGY}:ThreeBugs", finds=5, runs=300, **LIMITS)
    assert sorted(map(bugs_behind, result.finds)) == [["doze"], ["hub"], ["pair"]]
    broken = sorted(find.violation.invariant for find in result.finds)
    assert broken == ["dispersion", "dispersion", "termination"]
    lines = BUGGY.read_text(encoding="utf-8").splitlines()
    for find in result.finds:
        number = int(re.fullmatch(r"buggy\.py, line (\d+)", find.clue)[1])
        assert f'"{bugs_behind(find)[0]}"' in "".join(lines[number - 2 : number])
        assert find.violation in run(find).violations
    assert result.scenario == result.finds[0].scenario
    assert str(result).count("Counterexample to") == 3


def test_one_bug_gives_one_find_though_it_breaks_three_invariants():
    tracer = sys.gettrace()
    result = search(algorithm=f"{BUGGY}:OneBug", finds=5, runs=100, **LIMITS)
    [find] = result.finds
    broken = {find.violation.invariant, *result.also_broken}
    assert broken == {"dispersion", "termination", "legal-moves"}
    assert sys.gettrace() is tracer


def test_the_branches_within_a_line_are_seen_from_the_first_call_on():
    class Choosy:
        def step(self, view):
            return [halt(view.active[0].ids, "corner" if view.degree == 2 else "other")]

    algorithm = GuardedAlgorithm("Choosy", Choosy)
    views = [View(1, degree, (Party((1,)),)) for degree in (2, 2, 3)]
    first, again, other = (branches_taken(algorithm, shown) for shown in views)
    assert len(first) == len(other) == 1
    assert first == again != other


def test_one_fault_of_a_built_in_algorithm_is_not_found_again_by_its_consequences():
    result = search(algorithm="unoriented", variant="paper", size=(2, 2), finds=3, runs=20)
    assert [find.violation.invariant for find in result.finds] == ["dispersion"]
    assert "one-corner" in result.also_broken


def test_the_command_saves_each_find_and_stops_at_the_number_asked_for(gridproof):
    Path("found-2.json").write_text("mine")
    words = f"--algorithm {BUGGY}:ThreeBugs --size 3x3 --robots 5 --placement heap --crashes 0"
    status, out, _ = gridproof(
        f"gridproof search {words} --runs 100 --no-shrink --finds 2 --out found.json --json"
    )
    finds = out["finds"]
    assert (status, [find["file"] for find in finds]) == (1, ["found.json", "found-3.json"])
    assert Path("found-2.json").read_text() == "mine"
    for find in finds:
        status, out, _ = gridproof(f"{find['replay']} --json")
        assert (status, out["violations"]) == (1, find["violations"])


def test_a_search_for_several_resumes_and_is_no_search_for_one(tmp_path):
    asked = {"algorithm": f"{BUGGY}:ThreeBugs", "runs": 30, "shrink": False, **LIMITS}
    first, again = (search(finds=3, checkpoint=tmp_path / "kept", **asked) for _ in range(2))
    assert first.finds == again.finds != ()
    with pytest.raises(InputError):
        search(checkpoint=tmp_path / "kept", **asked)


@pytest.mark.parametrize("more", [{"finds": 0}, {"exhaustive": True}, {"maximize": "bits"}])
def test_what_cannot_go_with_several_finds(more):
    with pytest.raises(InputError, match="finds"):
        search(**{"algorithm": "oriented", "size": (2, 2), "finds": 2} | more)


class Hasty:
    def step(self, view):
        ids = view.active[0].ids
        return [halt(ids)] if view.round > 1 else [halt(ids[:1]), go(ids[1:], None, 1)]


def hasty():
    return Hasty()


@pytest.mark.parametrize("algorithm", [Hasty, hasty])
def test_a_find_for_an_object_passes_the_schema_and_replays(algorithm, tmp_path):
    limits = {"size": (2, 2), "placement": "heap", "crashes": 0, "workers": 1}
    result = search(algorithm=algorithm, shrink=False, **limits)
    save_scenario(result.scenario, tmp_path / "found.json")
    schema = json.loads((files("gridproof.formats") / "scenario.schema.json").read_text())
    validate(json.loads((tmp_path / "found.json").read_text()), schema)
    validate(result.to_json()["scenario"], schema)
    assert run(tmp_path / "found.json", algorithm).violations == (result.violation,)
    assert view(result).html() == view(result.finds[0]).html()
