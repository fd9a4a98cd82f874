"""`gridproof run`: run a scenario from a file, or a random one, under the invariants."""

import sys
from argparse import ArgumentParser, Namespace

from attrs import evolve

from gridproof.cli.main import HOLDS, VIOLATED
from gridproof.cli.options import (
    add_json_option,
    add_own_algorithm_options,
    check_outputs,
    count_argument,
    name_argument,
    print_json,
    size_argument,
    status_line,
)
from gridproof.errors import InputError
from gridproof.formats.output import refuse_overwriting
from gridproof.formats.scenario_file import load_scenario, save_scenario, validated
from gridproof.formats.values import one_of
from gridproof.running.report import run_report
from gridproof.running.runner import Setup, algorithm_or_program
from gridproof.running.wording import violation_lines
from reference.grid import standard_grid
from reference.scenario import Scenario, as_variant
from reference.variants import ALGORITHMS, ORIENTED, VARIANTS

_LABELINGS = ("random", "oriented", "standard")
_RANDOM_OPTIONS = ("size", "robots", "crashes", "seed", "placement", "labeling")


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
        type=name_argument(_LABELINGS),
        help="random (default: any that the algorithm takes), oriented, or standard (WSEN)",
    )


def execute(arguments: Namespace) -> int:
    outputs = {"--trace": arguments.trace, "--out": arguments.out}
    quiet = check_outputs(arguments.json, outputs)
    algorithm = algorithm_or_program(arguments.algorithm, arguments.program, arguments.timeout)
    setup = Setup.of(algorithm, arguments.invariant, arguments.max_rounds, arguments.max_bits)
    setup.spare_program(*outputs.values())
    if arguments.variant and setup.name not in (None, *ALGORITHMS):
        raise InputError("--variant is for the built-in algorithms")
    read = arguments.scenario is not None
    with setup.session():
        scenario = _from_file(arguments, setup) if read else _at_random(arguments, setup)
        if arguments.out is not None:
            save_scenario(scenario, arguments.out)
        with status_line(not quiet) as show:
            run = setup.play(scenario, arguments.trace, show)
    if arguments.json:
        print_json(run.result().to_json())
    elif not quiet:
        print(run_report(run))
    elif arguments.program is not None:
        # Nothing else would show the program's standard error.
        for line in violation_lines(run.violations, run.cites):
            print(line, file=sys.stderr)
    return VIOLATED if run.violations else HOLDS


def _from_file(arguments: Namespace, setup: Setup) -> Scenario:
    for option in _RANDOM_OPTIONS:
        if getattr(arguments, option) is not None:
            raise InputError(f"--{option} is for a random scenario, and cannot go with SCENARIO")
    refuse_overwriting(arguments.scenario, arguments.trace, arguments.out)
    scenario = load_scenario(arguments.scenario, any_algorithm=setup.name is not None)
    return _adjusted(setup.adopt(scenario, arguments.scenario), arguments)


def _adjusted(scenario: Scenario, arguments: Namespace) -> Scenario:
    if arguments.variant is not None:
        scenario = as_variant(scenario, arguments.variant)
    if arguments.unknown_size:
        scenario = evolve(scenario, knows_size=False)
        scenario = validated(scenario, "--unknown-size", any_algorithm=True)
    return scenario


def _at_random(arguments: Namespace, setup: Setup) -> Scenario:
    from random import Random

    from gridproof.running.crashes import with_aimed_crashes
    from gridproof.scenarios.generate import PLACEMENTS, random_grid, random_robots

    if setup.name is None or arguments.size is None or arguments.robots is None:
        raise InputError(
            "give a SCENARIO file, or all of --algorithm (or --program), --size and --robots"
        )
    (width, height), count, crashes = arguments.size, arguments.robots, arguments.crashes or 0
    if count > width * height:
        raise InputError(f"--robots: more robots than nodes: {count} on a {width}x{height} grid")
    if crashes > count:
        raise InputError(f"--crashes: more crashes than robots: {crashes} of {count}")
    placement = one_of(arguments.placement or PLACEMENTS[0], "--placement", PLACEMENTS)
    rng = Random(arguments.seed or 0)
    if arguments.labeling == "standard":
        grid = standard_grid(width, height)
    else:
        grid = random_grid(rng, width, height, ORIENTED in (setup.name, arguments.labeling))
    robots = random_robots(rng, grid, count, placement)
    scenario = _adjusted(Scenario(setup.name, grid, robots), arguments)
    return with_aimed_crashes(rng, setup.monitor(scenario), crashes)
