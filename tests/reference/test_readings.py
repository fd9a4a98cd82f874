"""Each reading does what its name says, on the run that shows the literal text at its worst."""

import pytest
from attrs import evolve

import gridproof
from gridproof.searching.running.one_run import hostile_run
from gridproof.verification.evidence.stored_runs import COUNTEREXAMPLES
from invariants.monitor import check_run
from reference.grid import standard_grid
from reference.scenario import Scenario
from reference.variants import ORIENTED, PAPER, UNORIENTED_FAULTY, Reading


def read_as(scenario, *readings):
    return evolve(scenario, readings=frozenset(map(Reading, readings)))


def stored(name, *readings):
    return read_as(gridproof.load_scenario(COUNTEREXAMPLES / f"{name}.json"), *readings)


def broken(scenario):
    return {violation.invariant for violation in check_run(scenario).violations}


@pytest.mark.parametrize(
    ("name", "reading"),
    [
        ("rectangle-boundary", "boundary-count"),
        ("rectangle-boundary-faulty", "boundary-count"),
        ("two-wide-oriented", "sense-of-direction"),
        ("lone-corner", "lone-listens"),
        ("lone-corner-faulty", "lone-listens"),
        ("lone-in-column", "settled-helps"),
        ("lone-in-column-faulty", "settled-helps"),
        ("two-wide", "probe-first"),
        ("two-wide-faulty", "probe-first"),
        ("stranded-survivor", "regroup"),
        ("lemma-9-crowded", "tour-on"),
    ],
)
def test_a_reading_mends_the_run_that_the_literal_text_fails(name, reading):
    assert broken(stored(name))
    assert not broken(stored(name, reading))


def test_lone_survivors_that_never_agreed_form_no_crowd():
    assert "one-crowd" in broken(stored("lemma-9-collision"))
    assert "one-crowd" not in broken(stored("lemma-9-collision", "agree-first"))
    assert "one-crowd" in broken(stored("lemma-9-collision", "agree-first", "lone-listens"))


@pytest.mark.parametrize(
    ("readings", "last_move"),
    [((), 549), (("march-at-once",), 429), (("march-at-once", "tour-on"), 531)],
)
def test_when_the_last_robot_of_stage_2_moves(readings, last_move):
    """Tours of 8 hops begin in rounds 402, 438, 474 and 510, and the march of 2 in round 546."""
    robots = ((1, (0, 0)), (2, (0, 0)), (3, (2, 0)), (4, (2, 0)))
    scenario = Scenario(UNORIENTED_FAULTY, standard_grid(3, 3), robots, variant=PAPER)
    report = check_run(read_as(scenario, *readings))
    assert report.violations == ()
    assert report.bounds.stages[0].last + report.stage_rounds[1] == last_move


@pytest.mark.parametrize("size", [(4, 2), (2, 6), (8, 2), (2, 2), (4, 4), (5, 3)])
def test_a_sense_of_direction_finds_the_true_turn(size):
    for seed in range(12):
        _, report = hostile_run(
            ORIENTED, *size, seed=seed, variant=PAPER, readings=["sense-of-direction"]
        )
        assert report.violations == ()


@pytest.mark.parametrize(("side", "more"), [(8, 16), (9, 36)])
def test_what_measuring_the_grid_costs(side, more):
    robots = tuple((robot + 1, (1, 1)) for robot in range(side * side))
    told = Scenario(ORIENTED, standard_grid(side, side), robots, variant=PAPER)
    assert check_run(evolve(told, knows_size=False)).rounds == check_run(told).rounds + more


def test_no_search_over_labelings_takes_a_sense_of_direction():
    with pytest.raises(gridproof.InputError, match="fixes one"):
        gridproof.search(
            algorithm=ORIENTED,
            variant=PAPER,
            readings=["sense-of-direction"],
            size=(4, 2),
            robots=2,
            exhaustive=True,
        )
