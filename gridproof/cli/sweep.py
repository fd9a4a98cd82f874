"""gridproof sweep: measure rounds and memory over grid sizes."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from functools import partial
from pathlib import Path

from attrs import asdict

from gridproof.cli.main import HOLDS, UNDECIDED, VIOLATED
from gridproof.cli.options import (
    add_json_option,
    count_argument,
    name_argument,
    print_json,
    size_argument,
)
from gridproof.errors import InputError, import_extra
from gridproof.formats.output import make_folder
from gridproof.formats.scenario_file import save_scenario
from gridproof.plugins.loading import Plugins, is_spec
from gridproof.running.runner import Setup
from gridproof.running.wording import counted
from gridproof.scenarios.generate import PLACEMENTS
from gridproof.sweep.measure import Measurement, Series
from gridproof.sweep.tables import summary, write_csv
from gridproof.workers.local import LocalPool
from gridproof.workers.pool import DONE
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


def _side(text: str) -> int:
    if not text.strip().isdecimal():
        raise ArgumentTypeError(f"expected the side of a square, such as 16, found {text[:40]!r}")
    return size_argument(f"{text}x{text}")[0]


def execute(arguments: Namespace) -> int:
    if arguments.runs > MAX_RUNS:
        raise InputError(f"--runs: at most {MAX_RUNS:,}, found {arguments.runs:,}")
    if not arguments.no_plots:
        import_extra("matplotlib", "plot", "plotting (which --no-plots leaves out)")
    series = [
        _series(given, arguments) for given in dict.fromkeys(arguments.algorithm or ALGORITHMS)
    ]
    folder = make_folder(arguments.out)
    results, missing = _measure(series, arguments)
    rows = [row for row, _ in results]
    failing = [scenario for row, scenario in results if row.violations]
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


def _series(given: str, arguments: Namespace) -> Series:
    name = Setup.of(given, ()).name
    assert name is not None
    own = is_spec(given)
    return Series(
        name,
        Plugins.load(given if own else None),
        REPAIRED if own else arguments.variant,
        arguments.placement,
        arguments.crashes,
        arguments.oriented,
        arguments.seed,
    )


def _measure(
    series: list[Series], arguments: Namespace
) -> tuple[list[tuple[Measurement, Scenario]], int]:
    """The runs that finished, in order, and how many did not. Ctrl-C keeps the former."""
    sides, runs = sorted(set(arguments.sides)), range(arguments.runs)
    keys = [(index, side, run) for index in range(len(series)) for side in sides for run in runs]
    done = {}
    try:
        with LocalPool(arguments.workers) as pool, progress_bar("sweeping", len(keys), 0) as show:
            # Small grids first, so that a sweep cut short has all of those.
            for index, side, run in sorted(keys, key=lambda key: key[1]):
                pool.submit((index, side, run), partial(series[index].measure, side, run))
            for outcome in pool.outcomes():
                if outcome.status == DONE:
                    done[outcome.key] = outcome.value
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
        from gridproof.sweep.plots import write_plots

        written += write_plots(rows, folder)
    return written
