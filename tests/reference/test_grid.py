from itertools import permutations, product

import pytest

from reference.grid import Grid, Sides, directions_at, relabeled, standard_grid, unoriented_node


def test_the_standard_labeling_is_that_of_figure_1():
    assert standard_grid(3, 3).ports == (
        ("SE", "WSE", "WS"),
        ("SEN", "WSEN", "WSN"),
        ("EN", "WEN", "WN"),
    )


def test_relabeling_changes_only_the_nodes_named():
    assert relabeled(standard_grid(2, 2), {(1, 0): "SW"}).ports == (("SE", "SW"), ("EN", "WN"))


def test_following_a_port_and_then_the_entry_port_leads_back():
    grid = Grid(3, 2, (("ES", "SEW", "SW"), ("NE", "ENW", "WN")))
    assert grid.follow((1, 0), 1) == ((1, 1), 2)
    for node in grid.nodes():
        for port in range(1, grid.degree(node) + 1):
            assert grid.follow(*grid.follow(node, port)) == (node, port)


@pytest.mark.parametrize(("short", "long", "log"), [(2, 2, 2), (3, 3, 4), (4, 4, 4), (3, 6, 5)])
def test_log_n_is_base_two_rounded_up(short, long, log):
    assert Sides(short, long).log_nodes == log


def test_oriented_labelings_are_two_senses_times_a_start_for_each_node():
    nodes = standard_grid(3, 2).nodes()
    choices = [map("".join, permutations(directions_at(3, 2, node))) for node in nodes]
    grids = [Grid(3, 2, (ports[:3], ports[3:])) for ports in product(*choices)]
    assert sum(unoriented_node(grid) is None for grid in grids) == 2 * 2**4 * 3**2


def test_the_node_against_the_majority_is_the_one_named():
    rows = list(standard_grid(3, 3).ports)
    rows[1] = ("SEN", "WNES", "WSN")
    assert unoriented_node(Grid(3, 3, tuple(rows))) == (1, 1)
