"""Each error shows in a stored run, each repair is needed, and together they are enough."""

import pytest
from attrs import evolve

import gridproof
from gridproof.verification.evidence.stored_runs import COUNTEREXAMPLES
from invariants.monitor import check_run
from reference.variants import REPAIRED, REPAIRS_OF
from tests.paths import ROOT

EXAMPLES = ROOT / "examples"
NEEDS = sorted(COUNTEREXAMPLES.glob("needs-*.json"))


def repaired(scenario):
    return evolve(scenario, variant=REPAIRED, without=frozenset(), readings=frozenset())


@pytest.mark.parametrize("path", sorted(COUNTEREXAMPLES.glob("*.json")), ids=lambda path: path.stem)
def test_a_stored_run_fails_and_passes_once_repaired(path):
    scenario = gridproof.load_scenario(path)
    assert check_run(scenario).violations
    assert check_run(repaired(scenario)).violations == ()


def test_every_repair_of_every_algorithm_has_a_run_that_needs_it_alone():
    shown = set()
    for path in NEEDS:
        scenario = gridproof.load_scenario(path)
        (repair,) = scenario.without
        assert scenario.variant == REPAIRED
        assert path.stem.removesuffix("-faulty") == f"needs-{repair}"
        shown.add((scenario.algorithm, repair))
    assert shown == {(name, repair) for name, repairs in REPAIRS_OF.items() for repair in repairs}


@pytest.mark.parametrize(
    "name", ["figure-1-full", "lone-corner", "one-odd-side", "stranded-survivor"]
)
def test_the_examples_disperse_when_repaired(name):
    report = check_run(repaired(gridproof.load_scenario(EXAMPLES / f"{name}.json")))
    assert report.dispersed
    assert report.violations == ()


@pytest.mark.parametrize(
    ("name", "stage", "rounds", "bound"),
    [("slowest-stage-1", 0, 8077, 8400), ("slowest-stage-3", 2, 3294, 4080)],
)
def test_the_true_constants_are_nearly_attained(name, stage, rounds, bound):
    report = check_run(gridproof.load_scenario(EXAMPLES / f"{name}.json"))
    assert report.violations == ()
    assert (report.stage_rounds[stage], report.bounds.stages[stage].rounds) == (rounds, bound)
