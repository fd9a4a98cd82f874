"""`gridproof search`: look for the smallest run that breaks an invariant."""

import os
import shlex
import sys
from argparse import ArgumentParser, Namespace

from gridproof.cli.exit_codes import HOLDS, INTERRUPTED, UNDECIDED, VIOLATED
from gridproof.cli.options import (
    add_json_option,
    add_own_algorithm_options,
    count_argument,
    name_argument,
    own_algorithm_options,
    seconds_argument,
    size_argument,
)
from gridproof.cli.printing import check_outputs, print_json, unsaved_lines
from gridproof.errors import InputError
from gridproof.files.writing import free_name, is_stdout, was_saved
from gridproof.formats.scenario_file import save_scenario
from gridproof.inputs.values import is_spec, listed
from gridproof.searching.api import DEFAULT_SECONDS, STARTS, search
from gridproof.searching.objective import MEASURES
from gridproof.searching.reporting.result import SearchResult, search_report
from gridproof.wording.verdicts import UNKNOWN
from gridproof.workers import shards
from reference.scenario import Scenario
from reference.variants import ALGORITHMS, VARIANTS, Reading, Repair


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "scenario", metavar="SCENARIO", nargs="?", help="keep its grid and robots; vary the crashes"
    )
    add("--out", metavar="FILE", help="where to save a find (default: counterexample.json)")
    add("--no-shrink", action="store_true", help="keep a find as it was found")
    add_json_option(parser)

    add = parser.add_argument_group("the algorithm").add_argument
    add("--algorithm", metavar="A", help=f"{', '.join(ALGORITHMS)}, or your own as file.py:Name")
    add("--variant", metavar="V", type=name_argument(VARIANTS), help="repaired or paper")
    for option, metavar, names, purpose in (
        ("--without", "REPAIR", Repair, "switch off a repair"),
        ("--reading", "READING", Reading, "read the paper another way"),
    ):
        choices = list(map(str, names))
        text = f"{purpose} (repeatable): {', '.join(choices)}"
        add(option, metavar=metavar, type=name_argument(choices), action="append", help=text)
    add("--unknown-size", action="store_true", help="do not tell the robots the grid's size")
    add_own_algorithm_options(parser)

    add = parser.add_argument_group("the runs to try").add_argument
    add("--size", metavar="WxH", type=size_argument, help="the grid")
    add(
        "--min-size",
        metavar="WxH",
        type=size_argument,
        help="try sizes down to this; shrink no lower",
    )
    add("--robots", metavar="K", type=count_argument(1), help="at most K (default: one a node)")
    add(
        "--crashes",
        metavar="F",
        type=count_argument(0),
        help="at most F (default: any number, but none for unoriented)",
    )
    add("--placement", metavar="P", type=name_argument(STARTS), help="only heap, or only corners")
    add("--oriented", action="store_true", help="only oriented labelings")

    add = parser.add_argument_group("what to look for").add_argument
    add(
        "--invariant",
        metavar="NAME",
        action="append",
        default=[],
        help="add your own as file.py:name, or count only the ones named (repeatable)",
    )
    add(
        "--finds",
        metavar="N",
        type=count_argument(1),
        default=1,
        help="go on after a find, and report up to N different faults",
    )
    add("--maximize", metavar="M", type=name_argument(MEASURES), help="the most rounds, or bits")

    add = parser.add_argument_group("how to search").add_argument
    add("--exhaustive", action="store_true", help="try every run, not a sample")
    add(
        "--seconds",
        metavar="S",
        type=seconds_argument,
        help=f"time limit (random: {DEFAULT_SECONDS})",
    )
    add(
        "--runs", metavar="N", type=count_argument(1), help="make exactly N runs, or stop at a find"
    )
    add("--seed", metavar="N", type=int, default=0, help="the same seed gives the same runs")
    add("--workers", metavar="N", type=count_argument(1), help="processes (default: one a core)")
    add("--checkpoint", metavar="FILE", help="keep finished work here, and resume from it")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask distributed scheduler")


def execute(arguments: Namespace) -> int:
    outputs = {"--out": arguments.out, "--checkpoint": arguments.checkpoint}
    quiet = check_outputs(arguments.json, outputs)
    if arguments.finds > 1 and is_stdout(arguments.out):
        raise InputError("--out: several finds cannot share standard output; --json gives them all")
    result = search(
        arguments.scenario,
        algorithm=arguments.algorithm,
        variant=arguments.variant,
        without=arguments.without or (),
        readings=arguments.reading or (),
        knows_size=not arguments.unknown_size,
        size=arguments.size,
        min_size=arguments.min_size,
        robots=arguments.robots,
        crashes=arguments.crashes,
        placement=arguments.placement,
        oriented=arguments.oriented,
        invariants=arguments.invariant,
        maximize=arguments.maximize,
        finds=arguments.finds,
        exhaustive=arguments.exhaustive,
        seconds=arguments.seconds,
        runs=arguments.runs,
        seed=arguments.seed,
        shrink=not arguments.no_shrink,
        workers=arguments.workers,
        checkpoint=arguments.checkpoint,
        scheduler=arguments.scheduler,
        **own_algorithm_options(arguments),
    )
    scenarios = [find.scenario for find in result.finds] or [*filter(None, [result.scenario])]
    files = _save(result, scenarios, arguments)
    replays = [file and shlex.join(_replay(file, arguments)) for file in files]
    if arguments.json:
        saved = [{"file": f, "replay": replay} for f, replay in zip(files, replays, strict=True)]
        data = result.to_json()
        data.update(saved[0] if saved else {"file": None, "replay": None})
        data["finds"] = [find | where for find, where in zip(data["finds"], saved, strict=False)]
        print_json(data)
    else:
        closings = list(map(_closing, scenarios, files, replays))
        print(search_report(result, closings), file=sys.stderr if quiet else sys.stdout)
    if result.found:
        return VIOLATED
    if result.stopped == shards.INTERRUPTED and not arguments.exhaustive:
        return INTERRUPTED
    return UNDECIDED if result.verdict == UNKNOWN else HOLDS


def _specs(arguments: Namespace) -> list[tuple[str, str]]:
    named = [("--algorithm", arguments.algorithm or "")]
    named += [("--invariant", name) for name in arguments.invariant]
    return [(option, name) for option, name in named if is_spec(name)]


def _save(
    result: SearchResult, scenarios: list[Scenario], arguments: Namespace
) -> list[str | None]:
    """Only the first may replace a file, and only one that --out names."""
    stem = "counterexample" if result.violation else f"most-{arguments.maximize}"
    if result.rounds is None:
        stem = "gridproof-failure"
    files: list[str | None] = []
    for scenario in scenarios:
        named = arguments.out and not (files and os.path.isfile(arguments.out))
        file = arguments.out if named else free_name(arguments.out or f"{stem}.json")
        save_scenario(scenario, file)
        files.append(file if was_saved(file) else None)
    return files


def _replay(file: str, arguments: Namespace) -> list[str]:
    words = ["gridproof", "run", f"./{file}" if file.startswith("-") and file != "-" else file]
    own = own_algorithm_options(arguments).items()
    more = [(f"--{name.replace('_', '-')}", str(v)) for name, given in own for v in listed(given)]
    for option, spec in _specs(arguments) + more:
        words += [f"{option}={spec}"] if spec.startswith("-") else [option, spec]
    return words


def _closing(scenario: Scenario, file: str | None, replay: str | None) -> list[str]:
    if file is None:
        return unsaved_lines(scenario)
    return [] if file == "-" else [f"Saved as {file}. Replay it with:", f"  {replay}"]
