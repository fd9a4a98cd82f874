"""The same questions as the exhaustive search answers, with none of its reductions."""

from itertools import combinations, permutations, product

from attrs import evolve

from gridproof.exhaustive.scope import Start
from gridproof.plugins.memories import ids_in, renamed
from reference.engine import Configuration, initial_configuration, step
from reference.grid import Grid, directions_at, unoriented_node
from reference.model import RobotId, ids_of


def labelings(width, height, oriented=False):
    nodes = [(x, y) for y in range(height) for x in range(width)]
    options = [list(map("".join, permutations(directions_at(width, height, n)))) for n in nodes]
    for orders in product(*options):
        rows = tuple(orders[y * width : (y + 1) * width] for y in range(height))
        grid = Grid(width, height, rows)
        if not oriented or unoriented_node(grid) is None:
            yield grid


def placements(grid, robots):
    return [tuple(enumerate(nodes, start=1)) for nodes in product(grid.nodes(), repeat=robots)]


def subsets(robots, most):
    return [chosen for size in range(most + 1) for chosen in combinations(robots, size)]


def scenarios(scope, last_round):
    """Every run of the scope whose crashes come by `last_round`."""
    grid = scope.scenario.grid
    grids = labelings(grid.width, grid.height, scope.oriented) if scope.all_labelings else [grid]
    starts = [scope.scenario.robots]
    if scope.robots:
        starts = [start for k in range(1, scope.robots + 1) for start in placements(grid, k)]
    if scope.start == Start.HEAP:
        starts = [start for start in starts if len({node for _, node in start}) == 1]
    for grid, robots in product(grids, starts):
        for victims in subsets([robot for robot, _ in robots], scope.crashes):
            for rounds in product(range(1, last_round + 1), repeat=len(victims)):
                crashes = tuple(zip(victims, rounds, strict=True))
                yield evolve(scope.scenario, grid=grid, robots=robots, crashes=crashes)


def broken_invariants(scope, last_round):
    """Plays each run on its own, as `gridproof run` does."""
    return {
        violation.invariant
        for scenario in scenarios(scope, last_round)
        for violation in scope.plugins.check_run(scenario).violations
    }


def history(grid, algorithm, starts, crashes):
    """For each round, the configurations that begin it; and all those in which a run ends.

    `step` is called for every configuration, every set of crashes and every round.
    """
    going = {(frozenset(initial_configuration(robots).nodes.items()), crashes) for robots in starts}
    rounds, ended = {}, set()
    while going:
        number = len(rounds) + 1
        rounds[number] = {nodes for nodes, _ in going}
        before, going = going, set()
        for nodes, allowed in before:
            live = ids_of(party for _, parties in nodes for party in parties)
            for victims in subsets(live, allowed):
                after, _ = step(grid, algorithm, Configuration(number - 1, dict(nodes)), victims)
                if after.finished:
                    ended.add(frozenset(after.nodes.items()))
                else:
                    going.add((frozenset(after.nodes.items()), allowed - len(victims)))
    return rounds, ended


def ranked(nodes):
    """The configuration with its IDs renamed 1, 2, ... in their order."""
    names = {old: RobotId(new) for new, old in enumerate(sorted(ids_in(nodes)), start=1)}
    return renamed(nodes, names)


def by_robot(nodes):
    """The configuration without its entry ports."""
    return frozenset(
        (robot, node, party.memory, party.halted)
        for node, parties in nodes
        for party in parties
        for robot in party.ids
    )
