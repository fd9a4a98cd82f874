"""gridproof sweep: measure rounds and memory over grid sizes."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace

from gridproof.cli.exit_codes import HOLDS, UNDECIDED, VIOLATED
from gridproof.cli.options import (
    add_json_option,
    add_own_algorithm_options,
    count_argument,
    name_argument,
    size_argument,
)
from gridproof.cli.printing import print_json
from gridproof.errors import require_extra
from gridproof.files.in_use import saving
from gridproof.run_setup import algorithm_or_program
from gridproof.scenarios.generate import PLACEMENTS
from gridproof.sweeping.api import SIDES, Sweep
from gridproof.sweeping.folder import sweep_folder
from gridproof.sweeping.tables import summary
from gridproof.wording.text import aligned, counted
from reference.variants import REPAIRED, VARIANTS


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
    add("--unknown-size", action="store_true", help="do not tell the robots the grid's size")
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
    commands = arguments.program or [None]
    programs = [
        algorithm_or_program(None, command, arguments.timeout, arguments.uses)
        for command in dict.fromkeys(commands)
    ]
    planned = Sweep.of(
        [*(arguments.algorithm or ()), *filter(None, programs)],
        arguments.variant,
        arguments.sides,
        arguments.runs,
        arguments.placement,
        arguments.crashes,
        arguments.oriented,
        arguments.seed,
        arguments.max_rounds,
        arguments.max_bits,
        not arguments.unknown_size,
    )
    if not arguments.no_plots:
        require_extra("matplotlib", "plot", "plotting (which --no-plots leaves out)")
    folder = sweep_folder(arguments.out, not arguments.no_plots).path
    result = planned.measure(arguments.workers)
    written = []
    with saving(folder):
        written = list(map(str, result.save(folder, plots=not arguments.no_plots)))
    if arguments.json:
        print_json(result.to_json() | {"files": written})
    elif result.runs:
        print(aligned(summary(result.runs)))
        if failing := sum(bool(run.violations) for run in result.runs):
            print(f"{counted(failing, 'run')} broke an invariant; see the CSV file.")
        if written:
            print(f"Wrote {', '.join(written)}")
    problems = [*dict.fromkeys(result.problems)]
    if result.unfinished:
        problems.append(f"{counted(result.unfinished, 'run')} did not finish")
    if problems:
        print(f"gridproof: {'; '.join(problems)}", file=sys.stderr)
    return HOLDS if result.ok else UNDECIDED if result.counterexample is None else VIOLATED
