"""The runs that a search may try."""

from collections.abc import Iterable
from itertools import product

from attrs import evolve, frozen

from gridproof.errors import InputError
from gridproof.formats.scenario_fields import parse_scenario, parse_size
from gridproof.inputs.limits import MAX_NODES
from gridproof.inputs.values import integer, listed, one_of
from gridproof.scenarios.edits import Size
from gridproof.scenarios.extras import (
    COINS,
    COMPASS,
    Uses,
    coin_seed_of,
    described,
    has_compass_labeling,
    with_coin_seed,
)
from gridproof.scenarios.generate import PLACEMENTS
from gridproof.wording.text import counted
from invariants.catalog import invariants_for
from invariants.monitor import setting_of
from reference.grid import CORNER, standard_grid, unoriented_node
from reference.scenario import Scenario
from reference.variants import ALGORITHMS, ORIENTED, REPAIRED, UNORIENTED


@frozen
class Space:
    pattern: Scenario
    """Gives the algorithm, its rules and the largest size."""
    min_size: Size
    robots: int
    crashes: int
    min_robots: int = 1
    placement: str | None = None
    oriented: bool = False
    fixed: bool = False
    """The pattern's labeling and robots are given too, and only the crashes vary."""
    floor: Size = (2, 2)
    """The least size that shrinking may reach."""
    uses: Uses = frozenset()
    compass: bool = False
    """Only the compass labeling."""

    def using(self, uses: Uses) -> "Space":
        """For an algorithm with these extras. A given scenario keeps a labeling of another kind."""
        pattern = self.pattern
        if COINS in uses:
            pattern = with_coin_seed(pattern, coin_seed_of(pattern) or 0)
        compass = COMPASS in uses and has_compass_labeling(pattern.grid)
        return evolve(self, pattern=pattern, uses=uses, compass=compass)

    @property
    def size(self) -> Size:
        return self.pattern.grid.width, self.pattern.grid.height

    @property
    def built_in(self) -> bool:
        return self.pattern.algorithm in ALGORITHMS

    def premises_hold(self, scenario: Scenario) -> bool:
        """Whether a scenario gives the algorithm the kind of start that was asked for."""
        if scenario.grid.width < self.floor[0] or scenario.grid.height < self.floor[1]:
            return False
        starts = {node for _, node in scenario.robots}
        if self.placement == "heap" and len(starts) > 1:
            return False
        if self.placement == "corners" and any(scenario.grid.degree(n) != CORNER for n in starts):
            return False
        if self.compass and not has_compass_labeling(scenario.grid):
            return False
        return not self.oriented or unoriented_node(scenario.grid) is None

    def invariant_names(self) -> list[str]:
        """Of those that bind some run. Which ones do depends on the grid's shape."""
        limits = zip(self.min_size, self.size, strict=True)
        shapes = product(*(range(least, most + 1)[:3] for least, most in limits))
        scenarios = [evolve(self.pattern, grid=standard_grid(*shape)) for shape in shapes]
        settings = [setting_of(scenario, built_in=self.built_in) for scenario in scenarios]
        return list(dict.fromkeys(i.name for each in settings for i in invariants_for(each)))

    def describe(self) -> str:
        crashes = (
            f"up to {counted(self.crashes, 'crash', 'crashes')}" if self.crashes else "no crashes"
        )
        crashes += ("" if self.pattern.knows_size else ", size unknown") + described(self.uses)
        size = "{}x{}".format(*self.size)
        if self.fixed:
            return f"the given {size} grid and {counted(self.robots, 'robot')}, {crashes}"
        if self.min_size != self.size:
            size = "{}x{} to ".format(*self.min_size) + size
        start = {"heap": " on one node", "corners": " on corners"}.get(self.placement or "", "")
        labelings = ", oriented labelings" if self.oriented else ""
        labelings = ", the compass labeling" if self.compass else labelings
        return f"{size}{labelings}, up to {counted(self.robots, 'robot')}{start}, {crashes}"


def space_of(
    algorithm: str,
    width: int,
    height: int,
    *,
    variant: str = REPAIRED,
    without: Iterable[str] = (),
    readings: Iterable[str] = (),
    knows_size: bool = True,
    min_size: Size | None = None,
    robots: int | None = None,
    min_robots: int = 1,
    crashes: int | None = None,
    placement: str | None = None,
    oriented: bool = False,
    any_algorithm: bool = False,
) -> Space:
    """Check the limits. By default any number of robots may crash, but none in `unoriented`."""
    data = {
        "algorithm": algorithm,
        "variant": variant,
        "without": listed(without),
        "readings": listed(readings),
        "knows_size": knows_size,
        "width": width,
        "height": height,
        "robots": [{"id": 1, "at": [0, 0]}],
    }
    pattern = parse_scenario(data, "search", any_algorithm=any_algorithm)
    size, nodes = (pattern.grid.width, pattern.grid.height), pattern.grid.sides.nodes
    least = size if min_size is None else parse_size(*min_size, "search: min-size")
    if least[0] > size[0] or least[1] > size[1]:
        raise InputError("search: min-size: {}x{} does not fit in {}x{}".format(*least, *size))
    most = nodes if robots is None else min(nodes, integer(robots, "search: robots", 1, MAX_NODES))
    return Space(
        pattern,
        least,
        most,
        _crash_limit(pattern, most, crashes, 0),
        integer(min_robots, "search: min-robots", 1, most),
        None if placement is None else one_of(placement, "search: placement", PLACEMENTS),
        oriented or pattern.algorithm == ORIENTED,
        floor=(2, 2) if min_size is None else least,
    )


def space_around(scenario: Scenario, crashes: int | None = None) -> Space:
    """The scenario's grid and robots, with other crashes in place of its own."""
    robots, size = len(scenario.robots), (scenario.grid.width, scenario.grid.height)
    limit = _crash_limit(scenario, robots, crashes, len(scenario.crashes))
    if len(scenario.crashes) > limit:
        scenario = evolve(scenario, crashes=())
    # The user's algorithm may rely on a common start, so shrinking must not take that away.
    heap = len({node for _, node in scenario.robots}) == 1
    oriented = scenario.algorithm == ORIENTED or (
        scenario.algorithm not in ALGORITHMS and unoriented_node(scenario.grid) is None
    )
    return Space(scenario, size, robots, limit, robots, "heap" if heap else None, oriented, True)


def _crash_limit(pattern: Scenario, robots: int, asked: int | None, unoriented: int) -> int:
    if asked is None:
        return unoriented if pattern.algorithm == UNORIENTED else robots
    return min(robots, integer(asked, "search: crashes", 0, MAX_NODES))
