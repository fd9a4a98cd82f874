"""`sweep`, as a Python function."""

from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from functools import partial
from typing import NamedTuple

from gridproof.errors import InputError
from gridproof.formats.scenario_fields import knows_size_of, needs_size, parse_size, variant_of
from gridproof.inputs.values import LARGEST, integer, is_spec, listed, one_of
from gridproof.plugins.loading import Plugins
from gridproof.run_setup import Command, Setup, algorithm_or_program
from gridproof.scenarios.generate import PLACEMENTS
from gridproof.sweeping.measure import Measured, Series
from gridproof.sweeping.result import SweepResult
from gridproof.workers.local import MAX_WORKERS, LocalPool
from gridproof.workers.pool import DONE, REFUSED
from gridproof.workers.progress import progress_bar
from reference.variants import ALGORITHMS, REPAIRED, VARIANTS, VARIANTS_OF

SIDES = (4, 5, 6, 8, 11, 16, 23, 32, 45, 64)
MAX_RUNS = 10_000


def sweep(
    algorithm: object = None,
    *,
    variant: str = REPAIRED,
    sides: int | Iterable[int] = SIDES,
    runs: int = 3,
    placement: str | None = None,
    crashes: int | None = None,
    oriented: bool = False,
    knows_size: bool = True,
    seed: int = 0,
    workers: int | None = None,
    program: Command | None = None,
    timeout: float | None = None,
    uses: Iterable[str] = (),
    max_rounds: int | None = None,
    max_bits: int | None = None,
) -> SweepResult:
    """Measure rounds and memory in `runs` hostile runs on the square of each side.

    `algorithm` is as for `run`, or a list of such; by default, the built-in ones that have the
    variant, and with `knows_size=False` those that need no size. The other arguments are the
    options of `gridproof sweep`. Ctrl-C keeps the runs that have finished. Bad input raises
    InputError.
    """
    given = [*listed(algorithm), *listed(algorithm_or_program(None, program, timeout, uses))]
    return Sweep.of(
        given,
        variant,
        sides,
        runs,
        placement,
        crashes,
        oriented,
        seed,
        max_rounds,
        max_bits,
        knows_size,
    ).measure(workers)


class Sweep(NamedTuple):
    """The runs to make, with every argument checked."""

    series: list[Series]
    sides: list[int]
    runs: int

    @classmethod
    def of(
        cls,
        algorithms: Sequence[object],
        variant: str,
        sides: int | Iterable[int],
        runs: int,
        placement: str | None,
        crashes: int | None,
        oriented: bool,
        seed: int,
        max_rounds: int | None,
        max_bits: int | None,
        knows_size: bool = True,
    ) -> "Sweep":
        runs = integer(runs, "sweep: runs", 1, LARGEST)
        if runs > MAX_RUNS:
            raise InputError(f"--runs: at most {MAX_RUNS:,}, found {runs:,}")
        squares = sorted({parse_size(side, side, "sweep: sides")[0] for side in listed(sides)})
        if not squares:
            raise InputError("sweep: sides: give at least one")
        variant = one_of(variant, "sweep: variant", VARIANTS)
        if placement is not None:
            placement = one_of(placement, "sweep: placement", PLACEMENTS)
        if crashes is not None:
            crashes = integer(crashes, "sweep: crashes", 0, LARGEST)
        if type(seed) is not int:
            seed = integer(seed, "sweep: seed", -LARGEST, LARGEST)
        usual = (name for name in ALGORITHMS if variant in VARIANTS_OF[name])
        chosen = list(algorithms or (x for x in usual if knows_size or not needs_size(x, variant)))
        # Beside an algorithm that takes the limits, a built-in one need not refuse them.
        limited = [one for one in chosen if not isinstance(one, str) or is_spec(one)] or chosen
        series: dict[str, Series] = {}
        for given in chosen:
            setup = Setup.of(given, (), *((max_rounds, max_bits) if given in limited else ()))
            if setup.name is None:
                raise InputError("sweep: algorithm: expected an algorithm, found None")
            plugins, its_variant = (
                (setup.plugins, REPAIRED) if setup.plugins else (Plugins(), variant)
            )
            variant_of(setup.name, its_variant, "sweep: variant")
            told = knows_size_of(knows_size, "sweep: knows_size", setup.name, its_variant)
            one = Series(setup.name, plugins, its_variant, placement, crashes, oriented, seed, told)
            if series.setdefault(setup.name, one) != one:
                raise InputError(f"sweep: two algorithms are called {setup.name}; rename one")
        return cls(list(series.values()), squares, runs)

    def measure(self, workers: int | None) -> SweepResult:
        if workers is not None:
            workers = integer(workers, "workers", 1, MAX_WORKERS)
        series, runs = self.series, range(self.runs)
        keys = [(i, side, run) for i in range(len(series)) for side in self.sides for run in runs]
        done: dict[object, Measured] = {}
        problems = []
        try:
            with ExitStack() as stack:
                for one in series:
                    stack.enter_context(one.plugins.session())
                pool = stack.enter_context(LocalPool(workers))
                show = stack.enter_context(progress_bar("sweeping", len(keys), 0))
                # Small grids first, so that a sweep cut short has all of those.
                for index, side, run in sorted(keys, key=lambda key: key[1]):
                    pool.submit((index, side, run), partial(series[index].measure, side, run))
                for outcome in pool.outcomes():
                    if outcome.status == DONE:
                        done[outcome.key] = outcome.value
                        if outcome.value.fault:
                            # Every further run might take a whole timeout to say the same.
                            problems.append(outcome.value.fault)
                            break
                    elif outcome.status == REFUSED:
                        raise InputError(outcome.error)
                    else:
                        problems.append(f"a run was lost: {outcome.error}")
                    show(len(done))
        except KeyboardInterrupt:
            pass
        finished = [(done[key], series[key[0]].plugins) for key in keys if key in done]
        failing = [(run.scenario, plugins) for run, plugins in finished if run.row.violations]
        return SweepResult(
            tuple(run.row for run, _ in finished),
            len(keys) - len(done),
            tuple(problems),
            *min(failing, key=lambda run: run[0].grid.width, default=(None, None)),
        )
