"""Chooses a command, loads only that one, and turns errors into exit codes."""

import argparse
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout, suppress
from importlib import import_module
from typing import NoReturn

from gridproof import __version__
from gridproof.cli.epilogs import EPILOGS, ParagraphFormatter
from gridproof.cli.exit_codes import BAD_INPUT, BROKEN_PIPE, INTERRUPTED, UNDECIDED
from gridproof.errors import InputError, OutputError
from gridproof.files.in_use import files_in_use, guarded
from gridproof.wording.console import STANDARD_OUTPUT, consoles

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
        command = commands.add_parser(
            name,
            help=summary,
            description=summary,
            epilog=EPILOGS.get(name),
            formatter_class=ParagraphFormatter,
            allow_abbrev=False,
        )
        if name in configured:
            # Z3 prints a page of advice if there is no room to load it.
            with redirect_stdout(None):
                module = import_module(f"gridproof.cli.{name}")
            module.configure(command)
            command.set_defaults(execute=module.execute, whole_parser=whole_parser)
    return parser


def whole_parser() -> Parser:
    return build_parser(list(COMMANDS))


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    with consoles():
        try:
            return _execute(words)
        except SystemExit as ending:
            if not ending.code:
                raise
            status, message = _failure(ending)
        except BaseException as error:
            # The frames may hold the memory that has run out.
            if isinstance(error, MemoryError):
                error.__traceback__ = error.__context__ = None
            status, message = _failure(error)
        if message:
            print(f"gridproof: {message}", file=sys.stderr)
        return status


@guarded
def _execute(words: Sequence[str]) -> int:
    if sys.stdout is None:
        raise OutputError(f"cannot write {STANDARD_OUTPUT}: it is closed")
    with suppress(OSError, AttributeError):
        files_in_use().plan(STANDARD_OUTPUT, sys.stdout.fileno())
    try:
        arguments = build_parser(words[:1]).parse_args(words)
        status: int = arguments.execute(arguments)
        return status
    finally:
        sys.stdout.flush()


def _failure(error: BaseException) -> tuple[int, str]:
    """The exit code, which is never that of a verdict, and the message."""
    if isinstance(error, InputError):
        return UNDECIDED if isinstance(error, OutputError) else BAD_INPUT, str(error)
    if isinstance(error, KeyboardInterrupt):
        return INTERRUPTED, "interrupted"
    if isinstance(error, MemoryError):
        return UNDECIDED, "out of memory"
    if isinstance(error, OSError):
        if error.filename == STANDARD_OUTPUT:
            if isinstance(error, BrokenPipeError):
                return BROKEN_PIPE, ""
            return UNDECIDED, f"cannot write {STANDARD_OUTPUT}: {error.strerror}"
        place = f"{error.filename}: " if error.filename else ""
        mistaken = place and isinstance(error, FileNotFoundError | PermissionError)
        return BAD_INPUT if mistaken else UNDECIDED, f"{place}{error.strerror or error}"
    if sys.flags.dev_mode:
        sys.__excepthook__(type(error), error, error.__traceback__)
    trace, place = error.__traceback__, ""
    while trace is not None:
        place = f" ({trace.tb_frame.f_globals.get('__name__')}, line {trace.tb_lineno})"
        trace = trace.tb_next
    cause = " ".join(f"{type(error).__name__}: {error}".split())[:300]
    return UNDECIDED, f"failed, which is no verdict: {cause}{place}"
