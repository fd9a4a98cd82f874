"""`gridproof conform`: test another implementation against the reference."""

import os
import shlex
import signal
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from gridproof.cli.main import HOLDS, VIOLATED
from gridproof.cli.options import (
    add_json_option,
    check_outputs,
    count_argument,
    name_argument,
    print_json,
    seconds_argument,
    size_argument,
    status_line,
)
from gridproof.formats.output import whole_file
from gridproof.oracle import conformance
from gridproof.oracle.cases import SHAPES
from gridproof.oracle.conformance_report import conformance_report, junit_xml
from gridproof.oracle.trial import Failure
from reference.variants import ALGORITHMS


def configure(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s --algorithm A [options] -- COMMAND [ARG ...]"
    add = parser.add_argument
    add("command", metavar="COMMAND", nargs="+", help="reads a scenario, and writes its trace")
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
        type=name_argument(conformance.MODES),
        default=conformance.EXACT,
        help="exact (default): move for move; disperse: any deterministic algorithm, with tests"
        " for peeking; randomized: any algorithm, without them",
    )
    add("--seed", metavar="N", type=int, default=0, help="chooses the scenarios (default 0)")
    add(
        "--cases",
        metavar="N",
        type=count_argument(1),
        default=conformance.CASES,
        help="how many scenarios (default %(default)s)",
    )
    add(
        "--timeout",
        metavar="SECONDS",
        type=seconds_argument,
        default=conformance.TIMEOUT,
        help="for each run of the program (default %(default)g)",
    )
    add(
        "--out",
        metavar="FILE",
        default="conform-failure.json",
        help="where a failing scenario is saved (default %(default)s)",
    )
    add("--junit", metavar="FILE", help="also write a JUnit XML report")
    add_json_option(parser)
    add = parser.add_argument_group("limits, for a program that is not finished").add_argument
    add("--min-side", metavar="N", type=count_argument(2), default=2, help="default 2")
    add("--max-side", metavar="N", type=count_argument(2), help=f"default {conformance.MAX_SIDE}")
    add("--size", metavar="WxH", type=size_argument, action="append", help="only this (repeatable)")
    add("--shapes", metavar="S,S", help=f"only these of square, {', '.join(SHAPES)}")
    add("--robots", metavar="K", type=count_argument(1), help="at most K robots")
    add("--crashes", metavar="F", type=count_argument(0), help="at most F crashes")
    add("--known-size", action="store_true", help="never send knows_size: false")


def execute(arguments: Namespace) -> int:
    outputs = {"--out": arguments.out, "--junit": arguments.junit}
    quiet = check_outputs(arguments.json, outputs)
    with _ending_politely(), status_line() as show:
        result = conformance.conform(
            arguments.command,
            arguments.algorithm,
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
            out=arguments.out,
            progress=show,
        )
    if arguments.junit is not None:
        with whole_file(arguments.junit) as stream:
            stream.write(junit_xml(result))
    if arguments.json:
        print_json(result.to_json() | {"saved": None if result.ok else arguments.out})
    else:
        console = sys.stderr if quiet else sys.stdout
        print(conformance_report(result), file=console)
        if result.failure and arguments.out != "-":
            print(f"\n{_how_to_replay(result.failure, arguments)}", file=console)
    return HOLDS if result.ok else VIOLATED


def _how_to_replay(failure: Failure, arguments: Namespace) -> str:
    files, then = [arguments.out], " | gridproof check -"
    if conformance.saves_twin(failure, arguments.out):
        files, then = [arguments.out, conformance.twin_path(arguments.out)], ""
    elif arguments.mode == conformance.EXACT:
        then += " --exact"
    command = shlex.join(arguments.command)
    replays = [f"  {command} < {shlex.quote(file)}{then}" for file in files]
    return "\n".join([f"Saved as {' and '.join(files)}. To see it again:", *replays])


@contextmanager
def _ending_politely() -> Iterator[None]:
    """Treat a request to end like Ctrl-C, so that the program under test is ended too."""
    numbers = [signal.SIGTERM, signal.SIGHUP] if os.name == "posix" else []
    former = {
        number: signal.signal(number, signal.default_int_handler)
        for number in numbers
        if signal.getsignal(number) == signal.SIG_DFL
    }
    try:
        yield
    finally:
        for number, handler in former.items():
            signal.signal(number, handler)
