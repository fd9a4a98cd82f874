"""Argument types and output that several commands share."""

import json
import math
import re
import sys
import time
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from typing import Any

from gridproof.console import columns
from gridproof.errors import InputError
from gridproof.formats.output import is_stdout, plan_outputs, whole_file
from gridproof.formats.scenario_file import parse_size, scenario_text
from gridproof.formats.values import describe, folded, suggestion
from reference.scenario import Scenario

_REDRAW_SECONDS = 0.25


def size_argument(text: str) -> tuple[int, int]:
    """WxH, within the limits for scenarios."""
    match = re.fullmatch(r"\s*(\d{1,18})\s*[xX×]\s*(\d{1,18})\s*", text)
    if match is None:
        raise ArgumentTypeError(f"expected WIDTHxHEIGHT, such as 4x6, found {describe(text)}")
    try:
        return parse_size(int(match[1]), int(match[2]), text)
    except InputError as error:
        raise ArgumentTypeError(str(error)) from None


def count_argument(least: int) -> Callable[[str], int]:
    def count(text: str) -> int:
        if not re.fullmatch(r"\d{1,18}", text.strip()) or int(text) < least:
            raise ArgumentTypeError(f"expected a whole number from {least}, found {describe(text)}")
        return int(text)

    return count


def seconds_argument(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise ArgumentTypeError(f"expected a number of seconds above 0, found {describe(text)}")
    return seconds


def name_argument(choices: Collection[str]) -> Callable[[str], str]:
    """One of the `choices` in any letter case; otherwise the nearest is suggested."""

    def name(text: str) -> str:
        if folded(text) not in choices:
            raise ArgumentTypeError(f"unknown name {describe(text)}; {suggestion(text, choices)}")
        return folded(text)

    return name


def add_json_option(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object, nothing else")


def add_own_algorithm_options(parser: ArgumentParser, repeatable: bool = False) -> None:
    add = parser.add_argument_group("your own algorithm").add_argument
    add(
        "--program",
        metavar="COMMAND",
        action="append" if repeatable else "store",
        help="in any language: it reads what a node shows and answers with orders, a line each",
    )
    add("--timeout", metavar="SECONDS", type=seconds_argument, help="for an answer (default 10)")
    add(
        "--uses",
        metavar="EXTRA",
        action="append",
        help="show the program more: robot-count, coins or compass (repeatable)",
    )
    add(
        "--max-rounds",
        metavar="N",
        type=count_argument(1),
        help="a run must end by this round (default: 1,000 for each node)",
    )
    add("--max-bits", metavar="N", type=count_argument(1), help="the most that a robot may hold")


def own_algorithm_options(arguments: Namespace) -> dict[str, Any]:
    """Those that were given, as keywords."""
    names = ("program", "timeout", "uses", "max_rounds", "max_bits")
    return {name: value for name in names if (value := getattr(arguments, name)) is not None}


def print_json(value: object) -> None:
    print_exactly(json.dumps(value))


def print_exactly(text: str) -> None:
    """For a program to read: in UTF-8 and never folded, whatever the console."""
    with whole_file("-") as stream:
        stream.write(f"{text}\n")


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
