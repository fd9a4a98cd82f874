"""The repaired algorithms keep every invariant, on runs that reach every role."""

from itertools import product
from random import Random

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from gridproof.scenarios.generate import random_robots
from gridproof.searching.generating.starts import hostile_grid
from gridproof.searching.running.one_run import attack, hostile_run
from gridproof.strategies import scenarios, sizes
from invariants.monitor import check_run
from reference.grid import standard_grid
from reference.memory import role_of
from reference.scenario import Scenario
from reference.variants import (
    ALGORITHMS,
    ORIENTED,
    SURVEYORS,
    TWO_WAVES,
    UNORIENTED,
    UNORIENTED_FAULTY,
)

LADDER = {"explorer", "rambler", "settled"}
LEARNING = {"scout", "two-wide", "surveying"}
"""The further roles of unoriented robots that are not told the size."""
STAGES = LADDER | {
    *("crossing", "anchor", "to-corner", "waiting", "seeking", "stayer", "marching"),
    *("measuring", "base", "outbound", "in-column", "homebound", "reporter", "filling"),
}
ROLES = {
    ORIENTED: LADDER
    | {
        *("crosser", "groper", "strayer", "skirter", "scout", "homer", "surveyor", "narrow"),
        *("cornered", "spiller", "keeper", "centred", "settler"),
    },
    UNORIENTED: STAGES | {"host"},
    UNORIENTED_FAULTY: STAGES | {"retracer"},
    TWO_WAVES: LADDER
    | {
        *("crossing", "prober", "resident", "to-corner", "measuring", "base", "outbound"),
        *("central", "seeker", "stayer", "marching", "homebound", "settling"),
    },
}
EXAMPLES = {ORIENTED: 150, UNORIENTED: 50, UNORIENTED_FAULTY: 70, TWO_WAVES: 10}


def any_run_of(algorithm):
    def runs(full, knows_size):
        size = sizes(2, 5) | sizes(4, 5)
        return scenarios(algorithm, size=size, full=full, knows_size=knows_size)

    knowledge = st.just(True) if algorithm == TWO_WAVES else st.booleans()
    return st.tuples(st.booleans(), knowledge).flatmap(lambda how: runs(*how))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_hostile_runs_keep_every_invariant_and_reach_every_role(algorithm):
    roles = set()

    def note_roles(played, driver):
        roles.update(role_of(o.memory, o.halts) for turn in played.turns for o in turn.orders)

    @settings(max_examples=EXAMPLES[algorithm])
    @given(any_run_of(algorithm))
    def disperses(scenario):
        report = check_run(scenario, observers=[note_roles])
        assert report.violations == ()
        assert report.dispersed

    # What Hypothesis draws changes with its version, so the rare roles get runs of their own.
    for seed, size in product(range(8), [(2, 5), (4, 5), (5, 5)]):
        knows_size = algorithm == TWO_WAVES or seed > 0
        run = hostile_run(algorithm, *size, seed=seed, knows_size=knows_size)[0]
        disperses = example(run)(disperses)
    disperses()
    assert roles == ROLES[algorithm] | (LEARNING if algorithm in SURVEYORS else set())


SHAPES = [(w, h) for w in range(2, 10) for h in range(2, 10)] + [(2, 40), (3, 40), (40, 4)]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_shape_disperses(algorithm):
    """One run a shape, the kinds of start in turn. benchmarks/soak.py plays them all."""
    for index, (width, height) in enumerate(SHAPES):
        if algorithm != ORIENTED and (width < height < 10) == (algorithm == UNORIENTED):
            continue  # The robots cannot tell W x H from H x W; each algorithm takes one.
        if algorithm == TWO_WAVES and width * height > 42:
            continue  # test_two_waves.py has larger ones.
        rng = Random(index)
        grid = hostile_grid(rng, width, height, algorithm == ORIENTED)
        count = width * height if index % 2 else rng.randint(1, width * height)
        robots = random_robots(rng, grid, count, "heap" if index % 4 < 2 else "scattered")
        knows_size = algorithm == TWO_WAVES or index % 3 > 0
        crashes = 0 if algorithm == UNORIENTED else count
        calm = Scenario(algorithm, grid, robots, knows_size=knows_size)
        scenario, report = attack(calm, seed=index, crashes=crashes)
        assert report.violations == (), scenario
        assert report.dispersed, scenario


def test_a_second_wave_fills_the_column_that_the_first_left_open():
    """Below 8x8, a first wave's teams are never too small for their columns."""
    grid = standard_grid(8, 8)
    singles = [(x, y) for x in range(1, 7) for y in range(2, 7)]
    starts = singles + [(0, 0)] * (64 - len(singles))
    scenario = Scenario(UNORIENTED_FAULTY, grid, tuple(enumerate(starts, start=1)))
    report = check_run(scenario)
    assert report.bounds.wave_ends[1] < report.last_move
    assert report.violations == ()
