"""What several commands print, and who gets standard output."""

import json
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from gridproof.errors import InputError
from gridproof.files.writing import is_stdout, plan_outputs, write_text
from gridproof.formats.scenario_file import scenario_text
from gridproof.wording.console import columns
from reference.scenario import Scenario

_REDRAW_SECONDS = 0.25


def print_json(value: object) -> None:
    print_exactly(json.dumps(value))


def print_exactly(text: str) -> None:
    """For a program to read: in UTF-8 and never folded, whatever the console."""
    write_text("-", f"{text}\n")


def unsaved_lines(scenario: Scenario) -> list[str]:
    """For a find whose file could not be written. It may have taken hours."""
    return ["It could not be saved. This is the scenario:", scenario_text(scenario).rstrip()]


@contextmanager
def status_line(wanted: bool = True) -> Iterator[Callable[[str], None] | None]:
    """Gives a function that shows a line of progress, if standard error is a terminal.

    It is plain text, because loading a progress bar takes longer than a small run.
    """
    if not wanted or not sys.stderr.isatty():
        yield None
        return
    due = time.monotonic() + _REDRAW_SECONDS

    def show(text: str) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + _REDRAW_SECONDS
            print(f"\r\033[K{text[: columns(sys.stderr) - 1]}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        print("\r\033[K", end="", file=sys.stderr, flush=True)


def check_outputs(as_json: bool, outputs: dict[str, str | None]) -> bool:
    """Plan the `outputs`, keyed by option. Returns whether one of them is standard output."""
    users = [f"{option} {path}" for option, path in outputs.items() if is_stdout(path)]
    if len(users) + as_json > 1:
        names = " and ".join([*users, "--json"] if as_json else users)
        raise InputError(f"{names} cannot share standard output; give a file name")
    plan_outputs(outputs)
    return bool(users)
