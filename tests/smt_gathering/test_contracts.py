"""The contracts can fail, and the stored runs are the instances that they describe."""

import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import z3
from attrs import evolve

import gridproof.verify
from gridproof.formats.scenario_file import load_scenario
from gridproof.verify.mutants import MUTANTS, write_broken_copy
from invariants.monitor import check_run
from reference.parts.boundary import HOP_ROUNDS
from reference.unoriented import timetable
from reference.variants import PAPER, REPAIRED, UNORIENTED_FAULTY
from smt_models.gathering import catalog, epochs, schedule, small
from smt_models.gathering.comparison import bounded_difference
from smt_models.gathering.links import has_lone_robot
from smt_models.gathering.ring import Ring
from smt_models.gathering.runs import Run, stage_of
from smt_models.gathering.stage import Stage
from smt_models.solve import counterexample_to, model_of
from smt_models.symbolic import all_of, term_of

ROOT = Path(__file__).parents[2]
STORED = Path(gridproof.verify.__file__).with_name("counterexamples")
INSTANCES = {
    "lemma-9-crowded": (4, catalog.SPLIT_ROBOTS, catalog.SPLIT_CRASHES, "one-crowd"),
    "lemma-9-collision": (3, catalog.COLLISION_ROBOTS, catalog.COLLISION_CRASHES, "dispersion"),
}
NOTICED_BY = {
    "short-march": ["lemma-3-repaired", "lemma-3-paper-no-lone-robot", "seeker-routes"],
    "one-epoch": ["seeker-gathering-repaired", "seeker-gathering-every-size"],
    "all-seek": ["seeker-gathering-repaired", "seeker-gathering-every-size"],
    "march-the-wrong-way": ["seeker-gathering-repaired", "seeker-routes"],
    "count-corners-backwards": ["seeker-gathering-repaired", "seeker-routes"],
    "leave-lone-robots": ["seeker-gathering-repaired", "seeker-routes"],
}
OWN_MUTANTS = [mutant for mutant in MUTANTS if mutant.name in NOTICED_BY]
FIRST_FAILURES = """
import sys
from smt_models.gathering.catalog import CONTRACTS
from smt_models.solve import counterexample_to
for contract in CONTRACTS:
    queries = contract.queries() if contract.name in sys.argv else ()
    if any(counterexample_to(query) is not None for query in queries):
        print(contract.name)
"""


def broken(scenario):
    return {violation.invariant for violation in check_run(scenario).violations}


@pytest.mark.parametrize("contract", catalog.REFUTED, ids=lambda contract: contract.name)
def test_a_refuted_contract_gives_a_run_that_only_the_paper_fails(contract):
    query = next(iter(contract.queries()))
    scenario = query.decode(counterexample_to(query))
    assert broken(scenario) & set(contract.invariants)
    assert not broken(evolve(scenario, variant=REPAIRED))


@pytest.mark.parametrize("name", INSTANCES)
def test_a_stored_run_is_as_small_as_stated(name):
    scenario, (side, robots, crashes, invariant) = (
        load_scenario(STORED / f"{name}.json"),
        INSTANCES[name],
    )
    assert (scenario.grid.width, scenario.grid.height) == (side, side)
    assert (len(scenario.robots), len(scenario.crashes)) == (robots, crashes)
    assert not has_lone_robot(scenario)
    assert invariant in broken(scenario)
    assert bounded_difference(scenario, epochs=1) is None


@pytest.mark.parametrize("name", INSTANCES)
def test_a_stored_run_does_not_depend_on_silence_in_the_middle_of_a_hop(name):
    scenario = load_scenario(STORED / f"{name}.json")
    run, start = Run(scenario), stage_of(scenario).times.tours[0]
    for number in range(start, stage_of(scenario).times.marches[0], HOP_ROUNDS):
        places = [
            {r: at for r, (at, _) in run.after(number + i).items()} for i in range(HOP_ROUNDS)
        ]
        assert places[0] == places[1] == places[2]


@pytest.mark.parametrize("mutant", OWN_MUTANTS, ids=lambda mutant: mutant.name)
def test_a_broken_stage_fails_the_small_and_the_general_proof(mutant, tmp_path):
    write_broken_copy(mutant, tmp_path)
    command = [sys.executable, "-c", FIRST_FAILURES, *NOTICED_BY[mutant.name]]
    printed = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert set(printed.stdout.split()) == set(NOTICED_BY[mutant.name])


def test_the_weights_need_every_epoch(monkeypatch):
    monkeypatch.setattr(timetable, "epoch_count", lambda log: 4 * log + 1)
    queries = epochs.faulty_queries(Stage(UNORIENTED_FAULTY, REPAIRED, Ring(3, 3)))
    assert [q.name for q in queries if counterexample_to(q) is not None] == ["budget-runs-out"]


def test_one_epoch_with_crashes_can_fail_in_the_model_in_counts():
    epoch = epochs.Epoch(Stage(UNORIENTED_FAULTY, REPAIRED, Ring(3, 3)))
    assert model_of(*epoch.facts, z3.Not(epochs.gathered(epoch.after))) is not None


def test_too_few_epochs_for_the_robots_are_noticed():
    *_, enough = small.by_epochs(Stage(UNORIENTED_FAULTY, REPAIRED, Ring(2, 2)), 13)
    assert counterexample_to(enough) is not None


@pytest.mark.parametrize("variant", [PAPER, REPAIRED])
@pytest.mark.parametrize("ring", [Ring(3, 3), Ring(4, 9), Ring(17, 5)], ids=str)
def test_the_symbolic_timetable_is_the_real_one(variant, ring):
    stage = Stage(UNORIENTED_FAULTY, variant, ring)

    def equal(times):
        pairs = [(times.gathering_end, stage.times.gathering_end)]
        for own, real in ((times.tours, stage.times.tours), (times.marches, stage.times.marches)):
            pairs += [(own.count, len(real)), (own[0], real[0]), (own[-1], real[-1])]
        return all_of([term_of(own) == real for own, real in pairs])

    sides = ring.sides
    size = (
        sides.short == schedule.SHORT,
        sides.long == schedule.LONG,
        sides.log_nodes == schedule.LOG,
    )
    assert sides.nodes <= 2**sides.log_nodes
    assert model_of(*size, z3.Not(schedule.of_timetable(stage, equal))) is None


@pytest.mark.skipif(not (shutil.which("spin") and shutil.which("cc")), reason="needs spin and cc")
@pytest.mark.parametrize(
    ("flags", "verdict"),
    [
        ((4,), "proved"),
        ((4, "EPOCHS=1"), "refuted"),
        ((5, "PAPER"), "proved"),
        ((6, "PAPER"), "refuted"),
    ],
)
def test_spin_reaches_the_same_verdict(flags, verdict):
    spin = runpy.run_path(str(ROOT / "benchmarks" / "spin_gathering.py"))["spin"]
    assert spin(*flags)[0] == verdict
