"""`gridproof conform`: test another implementation against the reference."""

import shlex
import sys
from argparse import ArgumentParser, Namespace
from html import escape
from pathlib import Path

from gridproof.cli.exit_codes import HOLDS, VIOLATED
from gridproof.cli.options import (
    add_json_option,
    count_argument,
    name_argument,
    seconds_argument,
    size_argument,
)
from gridproof.cli.printing import check_outputs, print_json, status_line, unsaved_lines
from gridproof.errors import InputError
from gridproof.files.folder import removable, remove
from gridproof.files.in_use import files_in_use, files_named
from gridproof.files.reading import content
from gridproof.files.writing import (
    check_writable,
    free_name,
    is_stdout,
    plan_outputs,
    was_saved,
    write_text,
)
from gridproof.formats.scenario_file import save_scenario, saved_scenario
from gridproof.oracle.conform.api import CASES, TIMEOUT, conform
from gridproof.oracle.conform.cases import MAX_SIDE, RANDOM_CASES, SHAPES
from gridproof.oracle.conform.examiner import NONDETERMINISTIC, Failure
from gridproof.oracle.conform.report import conformance_report, is_junit_xml, junit_xml
from gridproof.oracle.conform.result import EXACT, MODES
from gridproof.oracle.conform.saving import saves_twin, twin_path
from gridproof.oracle.conform.shrinking import SHRINK_SECONDS
from gridproof.signals import termination_as_interrupt
from gridproof.workers.local import available_cores
from invariants.model import TERMINATION
from reference.variants import ALGORITHMS

DEFAULT_OUT = "conform-failure.json"


def configure(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s --algorithm A [options] (--program COMMAND | -- COMMAND [ARG ...])"
    add = parser.add_argument
    add("command", metavar="COMMAND", nargs="*", help="reads a scenario, and writes its trace")
    add("--program", metavar="COMMAND", help="reads what a node shows, and answers with orders")
    add(
        "--algorithm",
        metavar="A",
        type=name_argument(ALGORITHMS),
        required=True,
        help=", ".join(ALGORITHMS),
    )
    add(
        "--mode",
        metavar="M",
        type=name_argument(MODES),
        default=EXACT,
        help="exact (default): move for move; disperse: any deterministic algorithm, with tests"
        " for peeking; randomized: any algorithm, without them",
    )
    add("--seed", metavar="N", type=int, default=0, help="chooses the scenarios (default 0)")
    add(
        "--cases",
        metavar="N",
        type=count_argument(1),
        help=f"how many scenarios (default: in the mode exact, every vector and {RANDOM_CASES}"
        f" random ones; otherwise {CASES})",
    )
    add("--scenario", metavar="FILE", help="send only this scenario, and shrink it if it fails")
    add(
        "--shrink-seconds",
        metavar="S",
        type=seconds_argument,
        default=SHRINK_SECONDS,
        help="how long a failure is shrunk (default %(default)g)",
    )
    add(
        "--timeout",
        metavar="SECONDS",
        type=seconds_argument,
        default=TIMEOUT,
        help="for each run of the program (default %(default)g); more for a large vector;"
        " with --program, for each answer",
    )
    add("--max-rounds", metavar="N", type=count_argument(1), help="a run must end by this round")
    add("--max-bits", metavar="N", type=count_argument(1), help="with --program: a robot's most")
    add(
        "--out",
        metavar="FILE",
        help=f"where a failing scenario is saved (default {DEFAULT_OUT})",
    )
    add(
        "--workers",
        metavar="N",
        type=count_argument(1),
        help="processes that play the reference (default: all cores); the program runs alone",
    )
    add(
        "--unknown-size",
        action="store_true",
        help="also send knows_size: false, as is done unasked only for oriented",
    )
    add("--junit", metavar="FILE", help="also write a JUnit XML report")
    add_json_option(parser)
    add = parser.add_argument_group("limits, for a program that is not finished").add_argument
    add("--min-side", metavar="N", type=count_argument(2), default=2, help="default 2")
    add(
        "--max-side",
        metavar="N",
        type=count_argument(2),
        help=f"default {MAX_SIDE} for random scenarios, and none for vectors",
    )
    add("--size", metavar="WxH", type=size_argument, action="append", help="only this (repeatable)")
    add("--shapes", metavar="S,S", help=f"only these of square, {', '.join(SHAPES)}")
    add("--robots", metavar="K", type=count_argument(1), help="at most K robots")
    add("--crashes", metavar="F", type=count_argument(0), help="at most F crashes")
    add("--known-size", action="store_true", help="never send knows_size: false")


def execute(arguments: Namespace) -> int:
    if arguments.scenario not in (None, "-") and arguments.out == arguments.scenario:
        # This is how a failure is replayed, or shrunk further. The result goes beside it.
        arguments.out = free_name(arguments.out)
    outputs = {"--out": arguments.out, "--junit": arguments.junit}
    quiet = check_outputs(arguments.json, outputs)
    if arguments.scenario is not None:
        files_in_use().read(0 if arguments.scenario == "-" else arguments.scenario)
    files_in_use().read(*(files_named(arguments.command) if arguments.command else ()))
    out = arguments.out = _default_out() if arguments.out is None else arguments.out
    try:
        if not is_stdout(out):
            check_writable(out)
    except InputError:
        # Only the default can fail here, and a program that passes does not need it.
        out = None
    plan_outputs({"--out": out})
    earlier = _withdraw_report(arguments.junit)
    with termination_as_interrupt(), status_line() as show:
        result = conform(
            arguments.command or None,
            arguments.algorithm,
            program=arguments.program,
            max_rounds=arguments.max_rounds,
            max_bits=arguments.max_bits,
            mode=arguments.mode,
            seed=arguments.seed,
            cases=arguments.cases,
            timeout=arguments.timeout,
            min_side=arguments.min_side,
            max_side=arguments.max_side,
            sizes=arguments.size,
            shapes=None if arguments.shapes is None else arguments.shapes.split(","),
            robots=arguments.robots,
            crashes=arguments.crashes,
            unknown_size=not arguments.known_size,
            ask_unknown_size=arguments.unknown_size,
            scenario=arguments.scenario,
            shrink_seconds=arguments.shrink_seconds,
            out=out,
            progress=show,
            workers=arguments.workers or available_cores(),
        )
    if result.failure and out is None:
        save_scenario(result.failure.scenario, arguments.out)
    elif result.ok and out not in (None, "-") and _reports(earlier, Path(out)):
        remove([Path(out), Path(twin_path(out))])
    saved = not result.ok and was_saved(arguments.out)
    if arguments.junit is not None:
        write_text(arguments.junit, junit_xml(result))
    if arguments.json:
        print_json(result.to_json() | {"saved": arguments.out if saved else None})
    else:
        console = sys.stderr if quiet else sys.stdout
        print(conformance_report(result), file=console)
        if result.failure and not saved:
            print("", *unsaved_lines(result.failure.scenario), sep="\n", file=console)
        elif result.failure and not is_stdout(arguments.out):
            print(f"\n{_how_to_replay(result.failure, arguments)}", file=console)
            if result.shrinking_stopped:
                seconds = 10 * max(arguments.shrink_seconds, SHRINK_SECONDS)
                again = _from_the_saved(arguments, seconds)
                print(f"To shrink it further:\n  {again}", file=console)
    return HOLDS if result.ok else VIOLATED


def _default_out() -> str:
    """It takes the place of an earlier failure, but of no other file."""
    file = Path(DEFAULT_OUT)
    return DEFAULT_OUT if removable([file]) and saved_scenario(file) else free_name(file)


def _withdraw_report(junit: str | None) -> str:
    """Remove an earlier report, which would pass for this run's if that ends without a verdict."""
    if junit is None or is_stdout(junit) or not is_junit_xml(text := content(Path(junit))):
        return ""
    remove([Path(junit)])
    return text


def _reports(junit: str, file: Path) -> bool:
    """Whether `file` holds the failure of that report."""
    return saved_scenario(file) is not None and escape(content(file).strip(), quote=False) in junit


def _how_to_replay(failure: Failure, arguments: Namespace) -> str:
    if arguments.program is not None and failure.kind == NONDETERMINISTIC:
        return f"Saved as {arguments.out}. It may take the scenarios before it to see this again."
    if arguments.program is not None or (arguments.max_rounds and failure.kind == TERMINATION.name):
        return f"Saved as {arguments.out}. To see it again:\n  {_from_the_saved(arguments)}"
    files, then = [arguments.out], " | gridproof check -"
    if saves_twin(failure, arguments.out):
        files, then = [arguments.out, twin_path(arguments.out)], ""
    elif arguments.mode == EXACT:
        then += " --exact"
    command = shlex.join(arguments.command)
    replays = [f"  {command} < {shlex.quote(file)}{then}" for file in files]
    return "\n".join([f"Saved as {' and '.join(files)}. To see it again:", *replays])


def _from_the_saved(arguments: Namespace, shrink_seconds: float | None = None) -> str:
    """The same test and the same limits, on the saved scenario."""
    options = {
        "--algorithm": arguments.algorithm,
        "--mode": arguments.mode != EXACT and arguments.mode,
        "--timeout": arguments.timeout != TIMEOUT and arguments.timeout,
        "--min-side": arguments.min_side > 2 and arguments.min_side,
        "--max-side": arguments.max_side,
        "--shapes": arguments.shapes,
        "--scenario": arguments.out,
        "--out": arguments.out,
        "--shrink-seconds": shrink_seconds and f"{shrink_seconds:g}",
        "--max-rounds": arguments.max_rounds,
        "--max-bits": arguments.max_bits,
        "--program": arguments.program,
    }
    words = [str(word) for pair in options.items() if pair[1] for word in pair]
    words += [f"--size={width}x{height}" for width, height in arguments.size or ()]
    # Shrinking never adds a robot or a crash, or withholds the size, so those limits can go.
    command = ["--", *arguments.command] if arguments.command else []
    return shlex.join(["gridproof", "conform", *words, *command])
