"""Chooses a command, loads only that one, and turns errors into exit codes."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from gridproof import __version__
from gridproof.errors import InputError

HOLDS, VIOLATED, BAD_INPUT, UNDECIDED = 0, 1, 2, 3
INTERRUPTED, BROKEN_PIPE = 130, 141

COMMANDS = {
    "verify": "check the paper's claims, and the repaired ones",
    "run": "run one scenario under the invariants",
    "search": "look for the smallest run that breaks an invariant",
    "check": "judge a trace from any program",
    "conform": "test another implementation against the reference",
    "vectors": "write the conformance suite",
    "view": "draw a run as a page or a figure",
    "sweep": "measure rounds and memory over grid sizes",
    "mutants": "break the interpreter on purpose, and see that verify notices",
    "completion": "print a shell completion script",
}


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see '{self.prog} --help')")


def build_parser(configured: Sequence[str]) -> Parser:
    """Only the `configured` commands are imported, since most of them are slow to load."""
    parser = Parser(
        prog="gridproof",
        description="Run and check the robot-dispersion algorithms of arXiv:2405.02002.",
        epilog="Exit codes: 0 it holds, 1 a violation, 2 bad input, 3 undecided.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"gridproof {__version__}")
    commands = parser.add_subparsers(dest="subcommand", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name in configured:
            module = import_module(f"gridproof.cli.{name}")
            module.configure(command)
            command.set_defaults(execute=module.execute)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    try:
        arguments = build_parser(words[:1]).parse_args(words)
        status: int = arguments.execute(arguments)
        sys.stdout.flush()
        return status
    except InputError as error:
        print(f"gridproof: {error}", file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:
        # Python flushes standard output once more on exit, which would fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BROKEN_PIPE
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(f"gridproof: {place}{error.strerror or error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("gridproof: interrupted", file=sys.stderr)
        return INTERRUPTED
