import pytest
import z3
from hypothesis import given, settings
from hypothesis import strategies as st

from gridproof import strategies
from reference.grid import unoriented_node
from reference.parts import probe
from smt_models.lattice import Lattice, Point
from smt_models.probing.links import differs_from_lattice
from smt_models.solve import OutOfResources, model_of
from smt_models.symbolic import always, evaluate, number, paths, require, shadowed

X, Y = z3.Ints("x y")
FUNCTIONS = [
    lambda a, b: max(a, 2 - b) * 3 - (-a) // 2,
    lambda a, b: (a * b) % 2 + a % 3,
    lambda a, b: 7 // b if b > 0 else a >= b,
    lambda a, b: (a != b) + (not a) + (a < b),
]


@pytest.mark.parametrize("function", FUNCTIONS)
def test_a_term_computes_what_python_does(function):
    term = evaluate(function, X, Y)

    @settings(max_examples=40)
    @given(st.integers(-9, 9), st.integers(-9, 9))
    def agrees(a, b):
        value = z3.substitute(term, (X, z3.IntVal(a)), (Y, z3.IntVal(b)))
        assert z3.simplify(value).as_long() == function(a, b)

    agrees()


def test_a_path_that_raises_counts_against_the_goal():
    def claim():
        require(number(X) != 3)
        return z3.BoolVal(True)

    assert model_of(z3.Not(always(claim)))[X] == 3


def test_a_wrong_hint_cannot_prove_anything():
    goal = always(lambda: z3.BoolVal(number(X) > 0), [X > 0])
    assert model_of(z3.Not(goal))[X].as_long() <= 0


def test_a_loop_without_a_bound_is_stopped(monkeypatch):
    monkeypatch.setattr("smt_models.symbolic.MOST_FORKS", 20)

    def count_down():
        left = number(X)
        while left > 0:
            left -= 1

    with pytest.raises(OutOfResources):
        paths(count_down)


def test_shadowed_names_are_restored_after_a_fault():
    before = dict(vars(probe))
    with pytest.raises(ZeroDivisionError), shadowed([probe], DEPTH=0, len=None):
        probe.PROBE_ROUNDS // probe.DEPTH
    assert vars(probe) == before


@settings(max_examples=8)
@given(strategies.sizes(2, 5).flatmap(lambda size: strategies.labelings(*size)))
def test_the_lattice_is_the_grid(grid):
    assert differs_from_lattice(grid) is None


@settings(max_examples=12)
@given(strategies.labelings(3, 3) | strategies.oriented_labelings(3, 4))
def test_an_oriented_lattice_admits_exactly_the_oriented_grids(grid):
    lattice = Lattice(oriented=True)
    for node in grid.nodes():
        lattice.port(Point(*map(z3.IntVal, node)), 0)
    model = model_of(*lattice.facts, lattice.pinned(grid))
    assert (model is not None) == (unoriented_node(grid) is None)
    assert model is None or lattice.grid_in(model, grid.width, grid.height) == grid
