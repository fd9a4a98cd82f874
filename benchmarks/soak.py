"""Many seeded hostile runs of the repaired algorithms. Exits 1 if any breaks an invariant.

python benchmarks/soak.py random    2,000 runs of each algorithm, on sides 2 to 12
python benchmarks/soak.py shapes    every shape to 9x9, and three long ones, from four starts
"""

import argparse
import sys
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import product
from random import Random
from typing import Any

from gridproof.formats.scenario_file import scenario_text
from gridproof.searching.running.one_run import hostile_run
from gridproof.workers.local import LocalPool
from gridproof.workers.pool import DONE, Task
from gridproof.workers.progress import progress_bar
from reference.variants import ALGORITHMS, TWO_WAVES

RUNS = 2000
SHAPES = (*product(range(2, 10), repeat=2), (2, 40), (3, 40), (40, 4))


def failure(algorithm: str, width: int, height: int, **options: Any) -> str | None:
    scenario, report = hostile_run(algorithm, width, height, **options)
    return scenario_text(scenario) if report.violations or not report.dispersed else None


def random_runs(algorithm: str) -> Iterator[Task]:
    """Every other grid is a square."""
    for seed in range(RUNS):
        rng = Random(seed)
        width = rng.randint(2, 12)
        height = width if seed % 2 else rng.randint(2, 12)
        knows_size = algorithm == TWO_WAVES or rng.random() < 0.5
        yield partial(failure, algorithm, width, height, seed=seed, knows_size=knows_size)


def shape_runs(algorithm: str) -> Iterator[Task]:
    knowledge = (True,) if algorithm == TWO_WAVES else (True, False)
    kinds = product(SHAPES, (True, False), ("heap", "scattered"), knowledge)
    for seed, ((width, height), full, placement, knows_size) in enumerate(kinds):
        count = width * height if full else Random(seed).randint(1, width * height)
        options = {"robots": count, "min_robots": count, "placement": placement}
        yield partial(
            failure, algorithm, width, height, seed=seed, knows_size=knows_size, **options
        )


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("kind", choices=("random", "shapes"))
    runs_of = random_runs if parser.parse_args().kind == "random" else shape_runs
    played: Counter[object] = Counter()
    failed: Counter[object] = Counter()
    with LocalPool() as pool:
        for algorithm in ALGORITHMS:
            for task in runs_of(algorithm):
                pool.submit(algorithm, task)
        with progress_bar("playing", pool.pending, 0) as show:
            for outcome in pool.outcomes():
                played[outcome.key] += 1
                if outcome.status != DONE or outcome.value:
                    failed[outcome.key] += 1
                    print(outcome.value or outcome.error, flush=True)
                show(played.total())
    for algorithm in ALGORITHMS:
        print(f"{algorithm}: {played[algorithm]:,} runs, {failed[algorithm]} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
