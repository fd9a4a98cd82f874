"""What a search says that it covered, and what it keeps when it is stopped."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from attrs import evolve

from gridproof.cli.main import main
from gridproof.errors import InputError
from gridproof.exhaustive.scope import Scope, Start
from gridproof.exhaustive.search import merge, search_exhaustively
from gridproof.exhaustive.shard import count_shards, shards_of
from gridproof.plugins.loading import Plugins
from gridproof.workers.shards import RunOptions
from reference.grid import standard_grid
from reference.scenario import Scenario
from tests.gridproof.exhaustive.legs import HEAP, in_short_legs

OWN_CODE = Path(__file__).parent / "own_code.py"
SCENARIO = Scenario("oriented", standard_grid(2, 2), ((1, (0, 0)),))


def own(name, **limits):
    scenario = evolve(SCENARIO, algorithm=name)
    return Scope(scenario, plugins=Plugins.load(f"{OWN_CODE}:{name}"), **limits)


def results_of(scope):
    return {index: shard() for index, shard in enumerate(shards_of(scope))}


@pytest.fixture
def fuse(monkeypatch, tmp_path):
    def lay(name):
        monkeypatch.setenv("FUSE", str(tmp_path / name))
        (tmp_path / name).touch()
        return tmp_path / name

    return lay


@pytest.mark.parametrize("all_labelings", [False, True])
def test_small_shards_cover_every_placement_once(monkeypatch, all_labelings):
    for name in ("_PLACEMENTS_OVER_LABELINGS", "_PLACEMENTS_ON_ONE_LABELING"):
        monkeypatch.setattr(f"gridproof.exhaustive.shard.{name}", 4)
    scope = own("HonestRing", robots=3, all_labelings=all_labelings)
    results = results_of(scope)
    assert len(results) == sum(count_shards(scope, robots) for robots in (1, 2, 3)) > 3
    assert merge(scope, results).covered == {1: 4, 2: 16, 3: 64}
    assert merge(scope, results).complete
    for index in results:
        assert not merge(scope, {i: r for i, r in results.items() if i != index}).complete


def test_an_unfinished_search_says_what_it_cleared():
    scope = Scope(SCENARIO, robots=3, crashes=1, all_labelings=True)
    first, second, _ = shards_of(scope)
    outcome = merge(scope, {0: first(), 1: second()}, "time is up")
    assert (outcome.complete, outcome.cut_short) == (False, "time is up")
    assert "4 of 4 with 1 robot, 16 of 16 with 2 robots." in outcome.describe()
    assert outcome.to_json()["placements"][2] == {"robots": 3, "cleared": 0, "total": 64}


def test_shards_after_the_first_find_do_not_change_the_answer():
    scope = own("Nervous", robots=3, crashes=1)
    results = results_of(scope)
    assert merge(scope, results) == merge(scope, {0: results[0], 1: results[1]})
    assert merge(scope, results).covered == {1: 4}


def test_too_many_states_cut_a_search_short(monkeypatch):
    monkeypatch.setattr("gridproof.exhaustive.explorer.MAX_STATES", 10)
    with pytest.raises(RuntimeError, match="more than 10 different states"):
        results_of(Scope(SCENARIO, robots=2))


@pytest.mark.parametrize(
    ("side", "limits", "message"),
    [
        (9, {"robots": 81}, "at most 64 robots, not 81"),
        (17, {"robots": 1, "all_labelings": True}, "at most 256 nodes"),
        (2, {"only": ["disperson"]}, "no invariant named 'disperson'"),
    ],
)
def test_a_scope_past_the_limits_is_refused(side, limits, message):
    with pytest.raises(InputError, match=message):
        search_exhaustively(Scope(evolve(SCENARIO, grid=standard_grid(side, side)), **limits))


def search(capsys, *arguments):
    code = main(["search", "--exhaustive", "--json", "--workers=1", *map(str, arguments)])
    return code, json.loads(capsys.readouterr().out)


def test_exit_codes(capsys, tmp_path):
    limits = ["--algorithm=unoriented", "--size=2x2", "--robots=3", "--out", tmp_path / "found"]
    code, said = search(capsys, *limits)
    assert (code, said["verdict"]) == (0, "proved")
    assert said["scope"] == "2x2, all 16 labelings, all 84 placements of up to 3 robots, no crashes"

    code, said = search(capsys, *limits, "--variant=paper")
    assert (code, said["verdict"]) == (1, "refuted")
    assert main(["run", str(tmp_path / "found")]) == 1
    capsys.readouterr()

    code, said = search(capsys, "--algorithm=unoriented-faulty", "--size=8x8", "--seconds=0.2")
    assert (code, said["verdict"], said["stopped"]) == (3, "unknown", "time is up")
    assert not said["exhaustive"]["complete"]


def test_a_heap_is_named_in_the_scope_and_kept_by_shrinking(capsys, tmp_path):
    limits = [f"--algorithm={OWN_CODE}:Clique", "--size=2x2", "--out", tmp_path / "found"]
    code, said = search(capsys, *limits, "--placement=heap")
    assert (code, said["verdict"]) == (0, "proved")
    assert "all 16 placements of up to 4 robots on one node" in said["scope"]
    assert search(capsys, *limits, "--no-shrink")[0] == 1

    limits[0] = f"--algorithm={OWN_CODE}:OddRing"
    code, said = search(capsys, *limits, "--placement=heap")
    assert code == 1
    assert len({tuple(robot["at"]) for robot in said["scenario"]["robots"]}) == 1


def test_corners_and_oriented_labelings_narrow_the_scope(capsys):
    limits = ["--algorithm=unoriented", "--size=3x3", "--robots=1"]
    code, said = search(capsys, *limits, "--placement=corners", "--oriented")
    assert code == 0
    assert (
        "10,368 oriented labelings, all 4 placements of up to 1 robot on corners" in said["scope"]
    )


def test_a_killed_worker_changes_nothing(fuse):
    scope, blown = own("Fragile", robots=3, crashes=1), fuse("kill")
    outcome = search_exhaustively(scope, RunOptions(workers=2))
    assert not blown.exists()
    assert outcome.complete
    assert outcome == merge(scope, results_of(scope))


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
def test_ctrl_c_exits_3_and_the_checkpoint_resumes(capsys, fuse, tmp_path):
    fuse("interrupt")
    saved = tmp_path / "saved"
    limits = [f"--algorithm={OWN_CODE}:Fragile", "--size=2x2", "--robots=3", "--checkpoint", saved]
    program = (
        "import signal, sys; from gridproof.cli.main import main;"
        " signal.signal(signal.SIGINT, signal.default_int_handler); sys.exit(main(sys.argv[1:]))"
    )
    command = [sys.executable, "-c", program, "search", "--exhaustive", "--workers=1", *limits]
    stopped = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (stopped.returncode, stopped.stderr) == (3, "")
    assert "interrupted" in stopped.stdout
    assert "16 of 16 with 2 robots" in stopped.stdout
    assert len(saved.read_text().splitlines()) == 1 + 2

    assert search(capsys, *limits) == search(capsys, *limits[:3])
    untouched = fuse("kill")
    assert search(capsys, *limits)[0] == 0
    assert untouched.exists()


@pytest.mark.parametrize(
    "change",
    [
        {"crashes": 1},
        {"robots": 2},
        {"all_labelings": True},
        {"only": ["dispersion"]},
        {"start": Start.HEAP},
    ],
)
def test_a_checkpoint_serves_no_other_scope(tmp_path, change):
    scope, options = Scope(SCENARIO, robots=1), RunOptions(1, checkpoint=tmp_path / "saved")
    assert search_exhaustively(scope, options).complete
    with pytest.raises(InputError, match="another search"):
        search_exhaustively(evolve(scope, **change), options)


def test_a_checkpoint_does_not_vouch_for_edited_code(tmp_path):
    mine, options = tmp_path / "mine.py", RunOptions(1, checkpoint=tmp_path / "saved")

    def search_with(text):
        mine.write_text(text)
        return search_exhaustively(Scope(SCENARIO, plugins=Plugins.load(f"{mine}:Ring")), options)

    assert search_with(OWN_CODE.read_text()).complete
    with pytest.raises(InputError, match='differs in "your code"'):
        search_with(OWN_CODE.read_text().replace("port = 2", "port = 3"))


def test_dask_gives_the_same_answers_although_a_worker_is_killed(fuse, tmp_path, short_legs):
    distributed = pytest.importorskip("distributed")
    blown = fuse("kill")
    scopes = [own("Fragile", robots=4, crashes=1), own("Nervous", robots=3, crashes=1)]
    with distributed.LocalCluster(
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        n_workers=2,
        threads_per_worker=1,
        local_directory=str(tmp_path),
    ) as cluster:
        options = RunOptions(scheduler=cluster.scheduler_address, seconds=120)
        outcomes = [search_exhaustively(scope, options) for scope in scopes]
        by_legs = search_exhaustively(HEAP, options)
    assert by_legs.complete and by_legs.shards > 2
    assert by_legs == in_short_legs(HEAP)
    assert not blown.exists()
    assert outcomes[0].complete
    assert outcomes[1].counterexample is not None
    assert outcomes == [merge(scope, results_of(scope)) for scope in scopes]


@pytest.mark.parametrize(("address", "message"), [(" ", "is empty"), ("no://", "cannot connect")])
def test_an_address_that_names_no_scheduler_is_refused(address, message):
    pytest.importorskip("distributed")
    with pytest.raises(InputError, match=message):
        search_exhaustively(Scope(SCENARIO), RunOptions(scheduler=address))
