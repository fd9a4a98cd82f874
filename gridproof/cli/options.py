"""Argument types and options that several commands share."""

import math
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Collection
from typing import Any

from gridproof.errors import InputError
from gridproof.formats.scenario_fields import parse_size
from gridproof.inputs.values import describe, folded, suggestion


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
