"""Chooses the vectors of a new suite: `python -m gridproof.mutation.choose ALGORITHM TRIES`.

It prints them packed, with the catches of the old and the new vectors, as one JSON object. With a
third word, `unknown-size`, it chooses only such vectors, by the mutants of the code for them.
"""

import json
import sys
from collections.abc import Hashable, Iterator
from random import Random

from attrs import evolve

from gridproof.formats.scenario_file import validated
from gridproof.inputs.limits import MAX_ID
from gridproof.mutation.against_scenarios import Run
from gridproof.mutation.misreadings import MISREADING
from gridproof.mutation.mutant import Mutant
from gridproof.mutation.rare_scenarios import constructed
from gridproof.mutation.role_crashes import ambushed
from gridproof.mutation.score import SMALL_RUN, all_mutants, hunt_for, key_of
from gridproof.oracle.suite import packed, suite
from gridproof.scenarios.edits import corners_of
from gridproof.scenarios.generate import PLACEMENTS, random_grid, random_robots
from gridproof.searching.generating.starts import hostile_robots
from invariants.bounds import bounds_of
from invariants.monitor import check_run
from reference.grid import INTERIOR, standard_grid
from reference.model import FOREVER
from reference.scenario import Scenario
from reference.variants import ORIENTED, TWO_WAVES, UNORIENTED, UNORIENTED_FAULTY

_SMALL = 30
"""Up to this many robots, long IDs do not swell a trace much."""
_SURVEY = ("unoriented/survey.py", "unoriented/unknown_size.py", "parts/informed.py")


class Selection:
    def __init__(self, algorithm: str, knows_size: bool = True) -> None:
        self.algorithm, self.knows_size, self.rng = algorithm, knows_size, Random(algorithm)
        self.vectors: dict[str, Scenario] = {}
        self.catches: dict[str, list[str]] = {}
        self.situations: set[Hashable] = set()
        self.hunt = hunt_for(algorithm, filter(self._is_wanted, all_mutants()))
        self._mutants = dict(self.hunt.at_large)

    def _is_wanted(self, mutant: Mutant) -> bool:
        if not self.knows_size:
            return mutant.file in _SURVEY
        # The score tries the shared parts on the paper's algorithms first.
        shared = mutant.kind != MISREADING and len(mutant.algorithms) > 1
        return not (self.algorithm == TWO_WAVES and shared)

    def begin_with(self, old: dict[str, Scenario]) -> None:
        for name, scenario in old.items():
            if scenario.algorithm == self.algorithm:
                run = Run(scenario)
                self._note(name, self.hunt.try_all(run), every=run.work > SMALL_RUN)
            elif (self.algorithm, scenario.algorithm) == (TWO_WAVES, UNORIENTED_FAULTY):
                # On a grid two wide, both make the same moves.
                sides = scenario.grid.sides
                if sides.short == 2 and sides.long < 10:
                    run = Run(evolve(scenario, algorithm=TWO_WAVES))
                    if caught := self.hunt.try_all(run):
                        self._keep("two-wide", run.scenario, caught)

    def construct(self) -> None:
        made = constructed(self.rng, self.algorithm)
        runs = [(name, Run(self._disguised(scenario))) for name, scenario in made]
        for name, run in sorted(runs, key=lambda pair: pair[1].work):
            if name.startswith("second-wave"):
                # Slips in the waves change memory in every first wave, and have used up patience.
                for mutant in self.hunt.at_large.values():
                    if mutant.file.endswith(("dispersal.py", "column.py", "waves.py")):
                        del self.hunt.wasted[mutant.name]
            self._keep(name, run.scenario, self.hunt.try_all(run))

    def construct_for_the_survey(self) -> None:
        """Each kind of grid that the first look must tell apart, and sides that pass 256."""
        for size in ((2, 2), (2, 3), (5, 2), (3, 3), (4, 3), (3, 5), (5, 4), (3, 260), (1003, 3)):
            scenario = self._placed(size, 1, "scattered") if max(size) < 6 else self._pair_on(size)
            run = Run(self._disguised(scenario))
            self._keep("calm", run.scenario, self.hunt.try_all(run))

    def _pair_on(self, size: tuple[int, int]) -> Scenario:
        robots = ((1, (0, 1)), (2, (size[0] - 1, 1)))
        return Scenario(self.algorithm, standard_grid(*size), robots, knows_size=False)

    def search(self, tries: int) -> None:
        """Keep a drawn scenario if it catches a mutant, or has crashes in new situations."""
        for index, (scenario, rounds) in zip(range(tries), self._drawn(), strict=False):
            new: set[Hashable] = set()
            if self.algorithm != UNORIENTED and index % 8:
                # Later on, old situations come up again: a mutant may need two of them together.
                known = self.situations if index < tries // 2 or index % 3 == 0 else set()
                scenario, new = ambushed(self.rng, scenario, rounds, known)
                new -= self.situations
            if self.algorithm != UNORIENTED and index % 5 == 0:
                scenario = self._with_a_crash_at_the_end(scenario)
            run = Run(self._disguised(scenario))
            caught = self.hunt.try_all(run)
            # Asking for several at first keeps the suite small.
            if caught or len(new) >= max(1, 4 - 8 * index // tries):
                self.situations |= new
                self._keep("crashes" if scenario.crashes else "calm", run.scenario, caught)

    def _with_a_crash_at_the_end(self, scenario: Scenario) -> Scenario:
        """In the last round, or too late to happen."""
        number = Run(scenario).events[-1].round + self.rng.choice((0, 1, 1, 1000))
        spared = sorted(dict(scenario.robots).keys() - dict(scenario.crashes).keys())
        late = [(robot, number) for robot in self.rng.sample(spared, min(1, len(spared)))]
        return evolve(scenario, crashes=(*scenario.crashes, *late))

    def _keep(self, purpose: str, scenario: Scenario, caught: list[str]) -> None:
        assert not check_run(validated(scenario)).violations
        size = f"{scenario.grid.width}x{scenario.grid.height}"
        first, remark = (101, "") if self.knows_size else (401, "unknown-size-")
        name = f"{self.algorithm}-{len(self.vectors) + first}-{size}-{remark}{purpose}"
        self.vectors[name] = scenario
        self._note(name, caught, every=True)

    def _note(self, name: str, caught: list[str], every: bool) -> None:
        """The score finds unaided a generated mutant that falls at its first play, if small."""
        self.catches[name] = [
            key_of(self._mutants[mutant])
            for mutant in caught
            if every or self.hunt.wasted[mutant] or self._mutants[mutant].kind == MISREADING
        ]

    def _disguised(self, scenario: Scenario) -> Scenario:
        """The same run, listed in no order, with IDs that other languages may misorder."""
        rng, count = self.rng, len(scenario.robots)
        edge = rng.choice((10**9, 10**9, 10**9, 2**16, MAX_ID + 1)) if count <= _SMALL else 1
        room = MAX_ID - max(robot for robot, _ in scenario.robots)
        shift = min(max(0, edge - rng.randint(min(2, count), count)), room)
        robots = [(robot + shift, node) for robot, node in scenario.robots]
        crashes = [(robot + shift, number) for robot, number in scenario.crashes]
        return evolve(
            scenario,
            robots=tuple(rng.sample(robots, count)),
            crashes=tuple(rng.sample(crashes, len(crashes))),
        )

    def _drawn(self) -> Iterator[tuple[Scenario, range]]:
        """Small scenarios that keep one stage busy, each with the rounds of that stage."""
        rng, always = self.rng, range(FOREVER)
        while True:
            yield self._placed(rng.choice(((2, 3), (4, 2), (2, 5), (6, 2))), 0.6), always
            if self.algorithm == ORIENTED:
                for fullness in (0, 0.9):
                    yield self._placed((rng.randint(3, 7), rng.randint(3, 6)), fullness), always
                continue
            if self.algorithm == TWO_WAVES:
                yield from self._drawn_for_two_waves()
                continue
            teams = self._placed(rng.choice(((4, 4), (5, 3), (4, 5))), 0, "heaps", interior=True)
            yield teams, range(bounds_of(teams).stages[1].first + 1)
            for size in ((3, 3), rng.choice(((2, 2), (3, 3), (3, 4)))):
                groups = self._placed(size, 0.5, "corners")
                first = bounds_of(groups).stages[1].first
                yield groups, range(first, first + 36 * groups.grid.sides.long)
            crowd = self._crowded(rng.choice(((3, 3), (3, 4), (4, 4), (5, 3), (4, 4), (4, 5))))
            yield crowd, range(bounds_of(crowd).stages[2].first + rng.choice((0, 16)), FOREVER)

    def _drawn_for_two_waves(self) -> Iterator[tuple[Scenario, range]]:
        rng = self.rng
        for stage, sizes in ((0, ((5, 4), (4, 6))), (1, ((3, 5), (5, 5))), (2, ((4, 4), (3, 4)))):
            grid = random_grid(rng, *rng.choice(sizes))
            teams = Scenario(TWO_WAVES, grid, hostile_robots(rng, grid, rng.randint(6, 12)))
            first = bounds_of(teams).stages[stage].first
            yield teams, range(first, first + 100)
        crowd = self._crowded(rng.choice(((3, 4), (4, 4), (4, 5))))
        yield crowd, range(bounds_of(crowd).stages[rng.choice((3, 4, 4, 5))].first, FOREVER)

    def _placed(
        self, size: tuple[int, int], fullness: float, placement: str = "", interior: bool = False
    ) -> Scenario:
        rng, oriented = self.rng, self.algorithm == ORIENTED
        grid = random_grid(rng, *size, oriented=oriented)
        count = rng.randint(max(2, int(fullness * grid.sides.nodes)), grid.sides.nodes)
        robots = random_robots(rng, grid, count, placement or rng.choice(PLACEMENTS))
        if interior:
            robots = tuple(
                (robot, (1 + x % (grid.width - 2), 1 + y % (grid.height - 2)))
                for robot, (x, y) in robots[: grid.sides.perimeter]
            )
        knows_size = self.knows_size and (not oriented or rng.random() < 0.6)
        return Scenario(self.algorithm, grid, robots, knows_size=knows_size)

    def _crowded(self, size: tuple[int, int]) -> Scenario:
        """More robots gather than the boundary holds, and some interior nodes are taken."""
        rng = self.rng
        grid = random_grid(rng, *size)
        inner = [node for node in grid.nodes() if grid.degree(node) == INTERIOR]
        starts = rng.sample(inner, rng.randrange(len(inner)))
        crowd = rng.randint(grid.sides.perimeter + 1, grid.sides.nodes - len(starts))
        starts += [rng.choice(corners_of(grid))] * crowd
        rng.shuffle(starts)
        robots = tuple(enumerate(starts, start=1))
        return Scenario(self.algorithm, grid, robots, knows_size=self.knows_size)


if __name__ == "__main__":
    selection = Selection(sys.argv[1], knows_size=sys.argv[3:] != ["unknown-size"])
    if selection.knows_size:
        selection.begin_with(suite())
        selection.construct()
    else:
        selection.construct_for_the_survey()
    selection.search(int(sys.argv[2]))
    vectors = {name: packed(scenario) for name, scenario in selection.vectors.items()}
    print(json.dumps({"vectors": vectors, "catches": selection.catches}))
