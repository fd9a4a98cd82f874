"""What ties the hand-written parts of the models to the interpreter."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice, permutations, product
from random import Random

from attrs import evolve

from reference.engine import Configuration, initial_configuration, step
from reference.grid import CORNER, SIDE, Port
from reference.model import Party, RobotId
from reference.parts.boundary import HOP_ROUNDS
from reference.parts.walker import walk_by
from reference.scenario import Scenario
from reference.unoriented.corners import Waiting
from reference.unoriented.gathering import Lead, Seeking, Stayer
from smt_models.gathering.bounded import WAYS, inputs_of
from smt_models.gathering.outcomes import collide
from smt_models.gathering.ring import CORNERS, corner_after
from smt_models.gathering.runs import sample
from smt_models.gathering.stage import Stage, errand_of, robots, walker

COMPARED_EPOCHS = 4
LARGEST_GROUP = 64


def in_runs(
    difference: Callable[[Scenario, int], str | None],
    stages: Sequence[Stage],
    most: int,
    runs: int,
    lone: bool = True,
) -> str | None:
    """Compare on sampled runs of up to `most` robots, if `lone` also with some that start alone."""
    samples = (sample(Random(seed), stages[seed % len(stages)], most) for seed in count())
    for scenario in islice((each for each in samples if lone or not has_lone_robot(each)), runs):
        if (found := difference(scenario, COMPARED_EPOCHS)) is not None:
            return f"{found}, in {scenario}"
    return None


def has_lone_robot(scenario: Scenario) -> bool:
    return 1 in Counter(node for _, node in scenario.robots).values()


def splits(stage: Stage) -> str | None:
    """A crowd splits as two robots do, with `seekers` of them leaving. A lone robot waits."""
    for size in range(1, LARGEST_GROUP + 1):
        ids, lead = robots(*range(1, size + 1)), Lead(RobotId(1), 0)
        orders = stage.at_tour_start([Party(ids, Waiting())])
        staying = size - stage.code.gathering.seekers(size) if size > 1 else 1
        waits = (Stayer(lead) if size > 1 else Waiting(), None)
        leaves = (walk_by(ids, Seeking(lead), 1).memory, 1)
        expected = [waits] * staying + [leaves] * (size - staying)
        if [(orders[robot].memory, orders[robot].port) for robot in ids] != expected:
            return f"a group of {size} splits otherwise"
    return None


def parties_are_independent(stage: Stage) -> str | None:
    """Two parties on one node do what each would do alone, and one of them takes a lone robot."""
    for (degree, backs), ids, leads, corner in product(
        _entries(), permutations((4, 5, 6)), permutations((1, 2, 3)), CORNERS
    ):
        parties = [
            walker(robots(ids[i], ids[i] + 3), Seeking(Lead(RobotId(leads[i]), corner), i), back)
            for i, back in enumerate(backs)
        ]
        memories = (Waiting(), Stayer(Lead(RobotId(leads[2]), 0))) if degree == CORNER else ()
        for hosts in [[], *[[Party(robots(ids[2]), memory)] for memory in memories]]:
            together = stage.after_hop(degree, parties + hosts)
            apart = [stage.after_hop(degree, [party, *hosts]) for party in parties]
            for robot, order in together.items():
                own = [(each[robot].memory, each[robot].port) for each in apart if robot in each]
                if (order.memory, order.port) not in own:
                    return f"robot {robot} among {parties + hosts}"
    return None


def collisions(stage: Stage) -> str | None:
    """`collide` against Stage 3 itself, for every two crowds that fit on the grid."""
    ring, nodes = stage.ring, stage.ring.sides.nodes
    sizes = [(a, b) for a in range(2, nodes) for b in range(2, nodes - a + 1)]
    for (first, second), corner, own, other in product(sizes, CORNERS[1:], WAYS, WAYS):
        grid = ring.grid((own, other, other, other))
        starts = [ring.corners[0]] * first + [ring.corners[corner]] * second
        scenario = evolve(stage.blank, grid=grid, robots=tuple(enumerate(starts, start=1)))
        crowds = initial_configuration(scenario.robots).nodes
        waiting = {node: (Party(here[0].ids, Waiting()),) for node, here in crowds.items()}
        state = Configuration(stage.times.gathering_end, waiting)
        for _ in range(HOP_ROUNDS * ring.length):
            state = step(grid, stage.code, state)[0]
        inputs = inputs_of(scenario)
        if collide(ring, inputs, inputs.placed) != (len(state.nodes) < len(starts)):
            return f"crowds of {first} and {second} in {scenario}"
    return None


def _entries() -> Iterator[tuple[int, tuple[Port, ...]]]:
    """Each degree, with the entry ports of a party going clockwise and one going the other way."""
    for degree in (CORNER, SIDE):
        for backs in permutations(range(1, degree + 1), 2):
            yield degree, backs


def leads_keep_their_corner(stage: Stage) -> str | None:
    """Whoever hears a lead on corner 0, or on the side after it, counts to the same corner."""
    for (degree, backs), teller, target, sides in product(_entries(), range(3), CORNERS, range(3)):
        # For each robot: its direction, and the corner that it counts from before and after.
        frames = [(True, 3, 0), (False, 1, 0), (backs[0] == 2, 0, 0)]
        if degree == SIDE:
            frames = [(True, 0, 0), (False, 1, 1)]
        if teller >= len(frames):
            continue
        parties = []
        for index, (way, origin, _) in enumerate(frames):
            ahead = next(n for n in CORNERS if corner_after(origin, way, n) == target)
            lead = Lead(RobotId(1), ahead) if index == teller else Lead(RobotId(2), ahead ^ 1)
            ids = robots(index + 3)
            seeks = index < len(WAYS)
            parties.append(
                walker(ids, Seeking(lead, sides), backs[index])
                if seeks
                else Party(ids, Stayer(lead))
            )
        orders = stage.after_hop(degree, parties)
        for party, (way, _, origin) in zip(parties, frames, strict=True):
            held = errand_of(orders[party.ids[0]])
            assert isinstance(held, Seeking | Stayer)
            if (held.lead.robot, corner_after(origin, way, held.lead.corner)) != (1, target):
                return f"robot {party.ids[0]} among {parties}"
    return None
