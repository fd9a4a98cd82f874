"""Checks every field of a scenario, and makes a `Scenario` of them."""

import re
from collections.abc import Collection
from itertools import permutations

from gridproof.errors import InputError
from gridproof.inputs.limits import MAX_ID, MAX_NAME, MAX_NODES, MAX_ROUND, MAX_SIDE
from gridproof.inputs.strict_json import check_format, fields
from gridproof.inputs.values import describe, folded, integer, items, one_of, pair, suggestion
from gridproof.scenarios.extras import MAX_COIN_SEED, with_coin_seed
from reference.grid import Grid, Node, directions_at, standard_grid, unoriented_node
from reference.scenario import Scenario
from reference.variants import (
    ALGORITHMS,
    ORIENTED,
    OURS,
    PAPER,
    READINGS_OF,
    REPAIRED,
    REPAIRS_OF,
    SURVEYORS,
    TWO_WAVES,
    VARIANTS,
    VARIANTS_OF,
    Reading,
    Repair,
)

PROGRAM_PREFIX = "program: "
"""Begins what a scenario calls an algorithm that was given with --program."""

NO_ALGORITHM = ""
"""What a Scenario calls its algorithm if it names none. One must then be given to run it."""

_REQUIRED = ("width", "height", "robots")
_OPTIONAL = (
    "format",
    "algorithm",
    "variant",
    "ports",
    "crashes",
    "knows_size",
    "without",
    "readings",
    "coin_seed",
)
_INTERIOR_LABELS = frozenset(map("".join, permutations("WSEN")))
LIKE_BUILT_IN = re.compile("[a-z-]+")
"""The schema takes any other name for the label of a user's algorithm."""


def parse_scenario(
    data: object, source: str = "scenario", *, any_algorithm: bool = False
) -> Scenario:
    """Check parsed JSON. With `any_algorithm`, a name that is not built in is kept as a label."""
    check_format(data, source)
    found = fields(data, source, _REQUIRED, _OPTIONAL)
    algorithm = NO_ALGORITHM
    if "algorithm" in found:
        algorithm = _algorithm(found["algorithm"], f"{source}: algorithm", any_algorithm)
    variant = variant_of(algorithm, found.get("variant", REPAIRED), f"{source}: variant")
    width, height = parse_size(found["width"], found["height"], source)
    robots = _robots(found["robots"], f"{source}: robots", width, height)
    crashes = _crashes(found.get("crashes", ()), f"{source}: crashes", dict(robots))
    if "ports" in found:
        grid = _grid(found["ports"], f"{source}: ports", width, height)
    else:
        grid = standard_grid(width, height)
    if algorithm == ORIENTED and (node := unoriented_node(grid)) is not None:
        x, y = node
        raise InputError(
            f'{source}: ports[{y}][{x}]: "oriented" needs the ports of all nodes to follow the'
            f" cycle W, S, E, N, or of all the reverse cycle, but node [{x}, {y}] has"
            f' "{grid.directions(node)}"'
        )
    knows_size = knows_size_of(
        found.get("knows_size", True), f"{source}: knows_size", algorithm, variant
    )
    repairs = REPAIRS_OF.get(algorithm, ()) if algorithm else tuple(Repair)
    readings = READINGS_OF.get(algorithm, ()) if algorithm else tuple(Reading)
    repairs, readings = (repairs, ()) if variant == REPAIRED else ((), readings)
    owner = f"the {variant} variant" + (f" of {describe(algorithm)}" if algorithm else "")
    without = _names(
        found.get("without", ()), f"{source}: without", repairs, f"{owner} has no repairs"
    )
    read_as = _names(
        found.get("readings", ()), f"{source}: readings", readings, f"{owner} has none"
    )
    scenario = Scenario(
        algorithm,
        grid,
        robots,
        crashes,
        variant,
        knows_size,
        frozenset(map(Repair, without)),
        frozenset(map(Reading, read_as)),
    )
    if "coin_seed" not in found:
        return scenario
    seed = integer(found["coin_seed"], f"{source}: coin_seed", 0, MAX_COIN_SEED)
    return with_coin_seed(scenario, seed)


def parse_size(width: object, height: object, source: str) -> tuple[int, int]:
    sides = []
    for name, value in (("width", width), ("height", height)):
        if value == 1 and value is not True:
            raise InputError(
                f"{source}: {name}: a grid one wide is outside the paper; both sides must be"
                " at least 2"
            )
        sides.append(integer(value, f"{source}: {name}", 2, MAX_SIDE))
    if sides[0] * sides[1] > MAX_NODES:
        size = f"{sides[0]}x{sides[1]}"
        raise InputError(f"{source}: a {size} grid has more than the limit of {MAX_NODES:,} nodes")
    return sides[0], sides[1]


def variant_of(algorithm: str, value: object, place: str) -> str:
    variant = one_of(value, place, VARIANTS)
    if variant not in VARIANTS_OF.get(algorithm, VARIANTS):
        raise InputError(f'{place}: "{algorithm}" is {OURS}, so it has no {variant} variant')
    return variant


def _algorithm(value: object, place: str, any_algorithm: bool) -> str:
    if isinstance(value, str) and folded(value) not in ALGORITHMS:
        if any_algorithm:
            if not 0 < len(value) <= MAX_NAME or not value.isprintable():
                raise InputError(f"{place}: expected 1 to {MAX_NAME} printable characters")
            return value
        misspelt = ":" not in value and suggestion(value, ALGORITHMS).endswith("?")
        if value.strip() and not misspelt and not LIKE_BUILT_IN.fullmatch(value):
            option = "--program" if value.startswith(PROGRAM_PREFIX) else "--algorithm"
            raise InputError(
                f"{place}: {describe(value)} is not built in, and opening a file never loads code;"
                f" pass it with {option}"
            )
    return one_of(value, place, ALGORITHMS)


def _grid(value: object, place: str, width: int, height: int) -> Grid:
    rows = items(value, place, MAX_SIDE)
    if len(rows) != height:
        raise InputError(f"{place}: has {len(rows)} rows, but the height is {height}")
    labeling = []
    for y, row in enumerate(rows):
        if len(items(row, f"{place}[{y}]", MAX_SIDE)) != width:
            raise InputError(f"{place}[{y}]: has {len(row)} nodes, but the width is {width}")
        labels, inner = [], range(1, width - 1 if 0 < y < height - 1 else 0)
        for x, label in enumerate(row):
            if x in inner and type(label) is str and label in _INTERIOR_LABELS:
                labels.append(label)
                continue
            needed = directions_at(width, height, (x, y))
            given = label.strip().upper() if isinstance(label, str) and label.isascii() else ""
            if len(given) != len(needed) or set(given) != set(needed):
                raise InputError(
                    f"{place}[{y}][{x}]: node [{x}, {y}] needs each of the directions"
                    f" {', '.join(needed)} once, found {describe(label)}"
                )
            labels.append(given)
        labeling.append(tuple(labels))
    return Grid(width, height, tuple(labeling))


def _robots(value: object, place: str, width: int, height: int) -> tuple[tuple[int, Node], ...]:
    entries, nodes = items(value, place, MAX_NODES), width * height
    size = f"{width}x{height}"
    if not entries:
        raise InputError(f"{place}: there must be at least one robot")
    if len(entries) > nodes:
        raise InputError(
            f"{place}: more robots than nodes: {len(entries)} on a {size} grid of {nodes}"
        )
    starts: dict[int, Node] = {}
    for index, entry in enumerate(entries):
        # There can be 100,000 robots, so the usual case builds no place name.
        if type(entry) is dict and len(entry) == 2:
            robot, at = entry.get("id"), entry.get("at")
            if type(robot) is int and type(at) is list and len(at) == 2:
                x, y = at
                on_grid = type(x) is type(y) is int and 0 <= x < width and 0 <= y < height
                if on_grid and 0 < robot <= MAX_ID and robot not in starts:
                    starts[robot] = (x, y)
                    continue
        here = f"{place}[{index}]"
        found = fields(entry, here, ("id", "at"))
        robot = integer(found["id"], f"{here}.id", 1, MAX_ID)
        if robot in starts:
            earlier = list(starts).index(robot)
            raise InputError(f"{here}.id: the ID {robot} is repeated from robots[{earlier}]")
        x, y = (
            integer(part, f"{here}.at", -MAX_ID, MAX_ID)
            for part in pair(found["at"], f"{here}.at", "[x, y]")
        )
        if not (0 <= x < width and 0 <= y < height):
            raise InputError(
                f"{here}.at: robot {robot} at [{x}, {y}] is off the {size} grid, which runs from"
                f" [0, 0] to [{width - 1}, {height - 1}]"
            )
        starts[robot] = (x, y)
    return tuple(starts.items())


def _crashes(value: object, place: str, robots: Collection[int]) -> tuple[tuple[int, int], ...]:
    rounds: dict[int, int] = {}
    for index, entry in enumerate(items(value, place, MAX_NODES)):
        here = f"{place}[{index}]"
        found = fields(entry, here, ("id", "round"))
        robot = integer(found["id"], f"{here}.id", 1, MAX_ID)
        if robot not in robots:
            raise InputError(f"{here}.id: unknown robot {robot}: it is not among the robots")
        if robot in rounds:
            raise InputError(f"{here}.id: robot {robot} already crashes in round {rounds[robot]}")
        rounds[robot] = integer(found["round"], f"{here}.round", 1, MAX_ROUND)
    return tuple(rounds.items())


def needs_size(algorithm: str, variant: str) -> str | None:
    """Why a built-in algorithm cannot run with the size unknown, if it cannot."""
    if algorithm == TWO_WAVES:
        reason = "a robot that nobody visits could not learn when to halt"
        return f'"{algorithm}" needs the size, since {reason}'
    if algorithm in SURVEYORS and variant == PAPER:
        return f'"{algorithm}" needs the size in the variant "paper"; "repaired" works without it'
    return None


def knows_size_of(value: object, place: str, algorithm: str, variant: str) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{place}: expected true or false, found {describe(value)}")
    if not value and (reason := needs_size(algorithm, variant)):
        raise InputError(f"{place}: {reason}")
    return value


def _names(value: object, place: str, choices: Collection[str], if_none: str) -> list[str]:
    entries = items(value, place, MAX_NAME)
    if entries and not choices:
        raise InputError(f"{place}: {if_none}")
    return [one_of(entry, f"{place}[{i}]", sorted(choices)) for i, entry in enumerate(entries)]
