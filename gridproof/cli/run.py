"""`gridproof run`: run a scenario from a file, or a random one, under the invariants."""

import sys
from argparse import ArgumentParser, Namespace

from gridproof.cli.exit_codes import HOLDS, UNDECIDED, VIOLATED
from gridproof.cli.options import (
    add_json_option,
    add_own_algorithm_options,
    count_argument,
    name_argument,
    size_argument,
)
from gridproof.cli.printing import check_outputs, print_json, status_line
from gridproof.errors import InputError
from gridproof.formats.scenario_file import save_scenario
from gridproof.garbage_collection import rare_collections
from gridproof.inputs.values import integer
from gridproof.run_setup import Setup, algorithm_or_program
from gridproof.running.api import play
from gridproof.running.report import run_report
from gridproof.scenarios.extras import COINS, MAX_COIN_SEED, with_coin_seed
from gridproof.wording.runs import violation_lines
from reference.scenario import Scenario
from reference.variants import ALGORITHMS, VARIANTS

_RANDOM_OPTIONS = ("size", "robots", "crashes", "placement", "labeling")


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("scenario", metavar="SCENARIO", nargs="?", help="a scenario file, or - for standard input")
    add("--algorithm", metavar="A", help=f"{', '.join(ALGORITHMS)}, or your own as file.py:Name")
    add("--variant", metavar="V", type=name_argument(VARIANTS), help="repaired or paper")
    add("--unknown-size", action="store_true", help="do not tell the robots the grid's size")
    add(
        "--invariant",
        metavar="NAME",
        action="append",
        default=[],
        help="add your own as file.py:name, or count only the built-in ones named (repeatable)",
    )
    add("--trace", metavar="FILE", help="write the trace; with -, in place of the report")
    add("--out", metavar="FILE", help="save the scenario that is run")
    add_json_option(parser)
    add_own_algorithm_options(parser)
    add = parser.add_argument_group("a random scenario, in place of SCENARIO").add_argument
    add("--size", metavar="WxH", type=size_argument, help="the grid")
    add("--robots", metavar="K", type=count_argument(1), help="how many robots")
    add("--crashes", metavar="F", type=count_argument(0), help="how many crash (default 0)")
    add("--seed", metavar="N", type=int, help="the same seed gives the same run (default 0)")
    add("--placement", metavar="P", help="scattered (default), heap, heaps, pairs or corners")
    add(
        "--labeling",
        metavar="L",
        help="random (default: any that the algorithm takes), oriented, or compass (WSEN)",
    )


def execute(arguments: Namespace) -> int:
    outputs = {"--trace": arguments.trace, "--out": arguments.out}
    quiet = check_outputs(arguments.json, outputs)
    algorithm = algorithm_or_program(
        arguments.algorithm, arguments.program, arguments.timeout, arguments.uses
    )
    setup = Setup.of(algorithm, arguments.invariant, arguments.max_rounds, arguments.max_bits)
    read = arguments.scenario is not None
    with setup.session(), rare_collections(20_000):
        scenario = _from_file(arguments, setup) if read else _at_random(arguments, setup)
        if arguments.out is not None:
            save_scenario(scenario, arguments.out)
        with status_line(not quiet) as show:
            run = play(setup, scenario, arguments.trace, show)
    if arguments.json:
        print_json(run.to_json())
    elif not quiet:
        print(run_report(run))
    elif arguments.program is not None:
        # Nothing else would show the program's standard error.
        for line in violation_lines(run.violations, run._cites):
            print(line, file=sys.stderr)
    return HOLDS if run.ok else VIOLATED if run.violations else UNDECIDED


def _from_file(arguments: Namespace, setup: Setup) -> Scenario:
    for option in _RANDOM_OPTIONS:
        if getattr(arguments, option) is not None:
            raise InputError(f"--{option} is for a random scenario, and cannot go with SCENARIO")
    scenario = setup.read(arguments.scenario)
    scenario = setup.adjusted(scenario, arguments.variant, not arguments.unknown_size)
    if arguments.seed is None:
        return scenario
    if COINS not in setup.uses(scenario):
        raise InputError("--seed is for a random scenario or coins, and cannot go with SCENARIO")
    return with_coin_seed(scenario, integer(arguments.seed, "--seed", 0, MAX_COIN_SEED))


def _at_random(arguments: Namespace, setup: Setup) -> Scenario:
    from gridproof.running.random_scenario import drawn

    if setup.name is None or arguments.size is None or arguments.robots is None:
        raise InputError(
            "give a SCENARIO file, or all of --algorithm (or --program), --size and --robots"
        )
    return drawn(
        setup,
        arguments.size,
        arguments.robots,
        arguments.variant,
        not arguments.unknown_size,
        arguments.crashes or 0,
        arguments.seed or 0,
        arguments.placement,
        arguments.labeling,
        dashes="--",
    )
