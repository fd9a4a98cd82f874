"""gridproof sweep: measure rounds and memory over grid sizes."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from attrs import asdict

from gridproof.cli.main import HOLDS, UNDECIDED, VIOLATED
from gridproof.cli.options import (
    add_json_option,
    add_own_algorithm_options,
    count_argument,
    name_argument,
    print_json,
    size_argument,
)
from gridproof.errors import InputError, import_extra
from gridproof.formats.output import make_folder
from gridproof.formats.scenario_file import save_scenario
from gridproof.plugins.loading import Plugins, is_spec
from gridproof.running.runner import Setup, algorithm_or_program
from gridproof.running.wording import counted
from gridproof.scenarios.generate import PLACEMENTS
from gridproof.sweeping.measure import Measured, Measurement, Series
from gridproof.sweeping.tables import summary, write_csv
from gridproof.workers.local import LocalPool
from gridproof.workers.pool import DONE, REFUSED
from gridproof.workers.progress import progress_bar
from reference.scenario import Scenario
from reference.variants import ALGORITHMS, REPAIRED, VARIANTS

SIDES = (4, 5, 6, 8, 11, 16, 23, 32, 45, 64)
MAX_RUNS = 10_000


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--algorithm",
        metavar="A",
        action="append",
        help="a built-in one, or yours as file.py:Name (repeatable; default: the three built in)",
    )
    add("--variant", metavar="V", type=name_argument(VARIANTS), default=REPAIRED)
    add("--sides", metavar="S", nargs="+", type=_side, default=SIDES, help="default: ten, 4 to 64")
    add("--runs", metavar="N", type=count_argument(1), default=3, help="for each side (default 3)")
    add("--placement", metavar="P", type=name_argument(PLACEMENTS), help=", ".join(PLACEMENTS))
    add("--crashes", metavar="F", type=count_argument(0), help="at most this many crashes")
    add("--oriented", action="store_true", help="use oriented labelings only")
    add("--seed", metavar="N", type=int, default=0)
    add("--workers", metavar="N", type=count_argument(1), help="processes (default: all cores)")
    add("--out", metavar="DIR", default="out/sweep", help="folder for the results (out/sweep)")
    add("--no-plots", action="store_true", help="write only the CSV file")
    add_json_option(parser)
    add_own_algorithm_options(parser, repeatable=True)


def _side(text: str) -> int:
    if not text.strip().isdecimal():
        raise ArgumentTypeError(f"expected the side of a square, such as 16, found {text[:40]!r}")
    return size_argument(f"{text}x{text}")[0]


def execute(arguments: Namespace) -> int:
    if arguments.runs > MAX_RUNS:
        raise InputError(f"--runs: at most {MAX_RUNS:,}, found {arguments.runs:,}")
    if not arguments.no_plots:
        import_extra("matplotlib", "plot", "plotting (which --no-plots leaves out)")
    chosen = _algorithms(arguments)
    # Beside an algorithm that takes the limits, a built-in one need not refuse them.
    limited = [given for given in chosen if not isinstance(given, str) or is_spec(given)] or chosen
    series = [_series(given, arguments, given in limited) for given in chosen]
    folder = make_folder(arguments.out)
    results, missing = _measure(series, arguments)
    rows = [result.row for result in results]
    failing = [result.scenario for result in results if result.row.violations]
    written = _write(rows, failing, folder, arguments) if rows else []
    if arguments.json:
        files = list(map(str, written))
        print_json({"runs": list(map(asdict, rows)), "complete": not missing, "files": files})
    elif rows:
        print(summary(rows))
        if failing:
            print(f"{counted(len(failing), 'run')} broke an invariant; see the CSV file.")
        print(f"Wrote {', '.join(map(str, written))}")
    if missing:
        print(f"gridproof: {counted(missing, 'run')} did not finish", file=sys.stderr)
    return VIOLATED if failing else UNDECIDED if missing else HOLDS


def _algorithms(arguments: Namespace) -> list[object]:
    commands = dict.fromkeys(arguments.program or [None])
    programs = [algorithm_or_program(None, command, arguments.timeout) for command in commands]
    return [*dict.fromkeys(arguments.algorithm or ()), *filter(None, programs)] or [*ALGORITHMS]


def _series(given: object, arguments: Namespace, limited: bool) -> Series:
    setup = Setup.of(given, (), *((arguments.max_rounds, arguments.max_bits) if limited else ()))
    assert setup.name is not None
    return Series(
        setup.name,
        setup.plugins or Plugins(),
        REPAIRED if setup.plugins else arguments.variant,
        arguments.placement,
        arguments.crashes,
        arguments.oriented,
        arguments.seed,
    )


def _measure(series: list[Series], arguments: Namespace) -> tuple[list[Measured], int]:
    """The runs that finished, in order, and how many did not. Ctrl-C keeps the former."""
    sides, runs = sorted(set(arguments.sides)), range(arguments.runs)
    keys = [(index, side, run) for index in range(len(series)) for side in sides for run in runs]
    done = {}
    try:
        with ExitStack() as stack:
            for one in series:
                stack.enter_context(one.plugins.session())
            pool = stack.enter_context(LocalPool(arguments.workers))
            show = stack.enter_context(progress_bar("sweeping", len(keys), 0))
            # Small grids first, so that a sweep cut short has all of those.
            for index, side, run in sorted(keys, key=lambda key: key[1]):
                pool.submit((index, side, run), partial(series[index].measure, side, run))
            for outcome in pool.outcomes():
                if outcome.status == DONE:
                    done[outcome.key] = outcome.value
                    if outcome.value.fault:
                        # Every further run might take a whole timeout to say the same.
                        print(f"gridproof: {outcome.value.fault}", file=sys.stderr)
                        break
                elif outcome.status == REFUSED:
                    raise InputError(outcome.error)
                else:
                    print(f"gridproof: a run was lost: {outcome.error}", file=sys.stderr)
                show(len(done))
    except KeyboardInterrupt:
        pass
    return [done[key] for key in keys if key in done], len(keys) - len(done)


def _write(
    rows: list[Measurement], failing: list[Scenario], folder: Path, arguments: Namespace
) -> list[Path]:
    written = [folder / "sweep.csv"]
    write_csv(rows, written[0])
    if failing:
        written.append(folder / "violation.json")
        save_scenario(min(failing, key=lambda scenario: scenario.grid.width), written[-1])
    if not arguments.no_plots:
        from gridproof.sweeping.plots import write_plots

        written += write_plots(rows, folder)
    return written
