from itertools import permutations
from random import Random

import pytest

from gridproof.scenarios.generate import random_grid
from reference.grid import INTERIOR, OPPOSITE, SIDE, standard_grid
from reference.parts.boundary import begin_hop, continue_hop
from reference.parts.probe import Probe, advance, first_port, rail_port, straight_port


def probe(grid, home, port):
    """The closures of a whole probe, and its number of rounds."""
    state, node, rounds = Probe(), home, 0
    while not state.is_over:
        node, entry = grid.follow(node, port)
        rounds += 1
        state, port = advance(state, grid.degree(node), entry, state.ends_a_walk and node == home)
    node, rounds = grid.follow(node, port)[0], rounds + 1
    assert node == home
    return state.closures, rounds


def interior(grid):
    return [node for node in grid.nodes() if grid.degree(node) == INTERIOR]


@pytest.mark.parametrize(("side", "rounds"), [(3, 18), (4, 48), (5, 74), (6, 78), (7, 80), (9, 80)])
def test_the_longest_probe_on_each_side(side, rounds):
    grid = standard_grid(side, side)
    assert max(probe(grid, n, port)[1] for n in interior(grid) for port in range(1, 5)) == rounds


@pytest.mark.parametrize("seed", range(5))
def test_the_probe_finds_the_opposite_port(seed):
    grid = random_grid(Random(seed), 5, 4)
    for node in interior(grid):
        for back, came_from in enumerate(grid.directions(node), start=1):
            ahead = straight_port(back, probe(grid, node, first_port(back))[0])
            assert grid.directions(node)[ahead - 1] == OPPOSITE[came_from]


def test_a_probe_that_missed_a_closure_infers_nothing():
    assert straight_port(1, ()) is None
    assert all(straight_port(back, (seen,)) is None for back, seen in permutations(range(1, 5), 2))


@pytest.mark.parametrize("seed", range(5))
def test_two_wide_the_probe_finds_a_rail(seed):
    grid = random_grid(Random(seed), 6, 2)
    for node in grid.nodes():
        if grid.degree(node) == SIDE:
            directions = grid.directions(node)
            west, east = directions.index("W") + 1, directions.index("E") + 1
            assert rail_port(None, probe(grid, node, 1)[0]) in (west, east)
            assert rail_port(west, probe(grid, node, first_port(west))[0]) == east


@pytest.mark.parametrize("inward", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_a_hop_takes_three_rounds_and_arrives_by_the_way_back(seed, inward):
    grid = random_grid(Random(seed), 4, 3)
    node, entry = grid.follow((0, 0), grid.directions((0, 0)).index("E") + 1)
    hop, port = begin_hop(entry, inward)
    for _ in range(2):
        if port is not None:
            node, entry = grid.follow(node, port)
        assert not hop.done
        hop, port = continue_hop(hop, grid.degree(node), entry)
    if port is not None:
        node, entry = grid.follow(node, port)
    assert hop.done
    assert node == ((1, 1) if inward else (2, 0))
    assert grid.follow(node, entry)[0] == (1, 0)


def test_no_team_misses_59_root_n_on_a_square_below_11():
    """A team's time depends on its row and on which way each of its probes leaves."""

    def slowest(side):
        grid = standard_grid(side, side)
        return max(
            1
            + sum(max(probe(grid, (x, y), p)[1] for p in (2, 3, 4)) + 1 for x in range(2, side - 1))
            + 3 * max(y, side - 1 - y)
            for y in range(1, side - 1)
        )

    assert all(slowest(side) <= 59 * side for side in range(3, 11))
    assert [slowest(side) for side in range(7, 13)] == [84 * side - 266 for side in range(7, 13)]
