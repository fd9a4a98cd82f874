"""The rules of docs/specification.md by name, and which of them some vectors cover."""

from collections.abc import Collection

from attrs import frozen

from gridproof.oracle.suite import catches, suite

UNKNOWN_SIZE = "With the size unknown"
SECTIONS = {
    # crashes come first, and take halted robots too; ids are compared as numbers
    "The model": ("crashes", "end", "ids"),
    # entry is kept while waiting; timetable is L, and large round numbers
    "Notation": ("entry", "timetable"),
    "oriented": ("rot", "deadlines"),
    "To a corner": ("cross", "grope", "scout", "survey"),
    # admission is who is kept, and where the others go
    "Quadrants": ("capacity", "admission"),
    "The centre": ("centre",),
    "Columns": ("cells", "walk"),
    # probe is its order and its end; marker is who counts as one
    "The probe": ("probe", "marker"),
    # ready is who halts; rail is RAIL, and what follows a failed probe
    "Grids two wide": ("ready", "rail"),
    "Boundary hops": ("hop",),
    # teams never mix; explorers is how many, and who; anchors is how long they wait
    "Teams": ("teams", "explorers", "anchors", "straight"),
    # start is who sets out, and who goes on to a corner; trail is the way back
    "Stage 1": ("start", "trail"),
    # rivals is which of two parties takes a lone robot; home is the target told
    "Stage 2": ("epochs", "seekers", "label", "lone", "rivals", "home", "march"),
    # base is side and columns; count is vacancies; closed is the set of closed columns
    "Stage 3": ("boundary", "base", "deal", "trip", "column", "count", "waves", "closed"),
    # look is the test for a grid two wide; learn is LEARN_SIDES, and the later deadline
    UNKNOWN_SIZE: ("look", "learn"),
    # schedule is its deadlines; side is TO_BASE; send includes the way home
    "unoriented-two-waves": ("schedule", "side", "send", "peek"),
    # muster is who is in a team; course is whose it takes; halves is who marks
    "Trials": ("muster", "course", "halves", "flank", "setbacks"),
    "Central epochs": ("crowd", "tour"),
    # room is when to fill; sweep is the shares, and the rest
    "Two waves": ("room", "sweep", "tickets", "filling"),
}
"""How each heading begins, and its rules. Most are named for a procedure or a variable there."""


@frozen
class Coverage:
    covered: tuple[str, ...]
    """Each known misreading of these rules fails on one of the vectors."""
    not_covered: tuple[str, ...]


def coverage(algorithm: str, passed: Collection[str], unknown_size: bool = False) -> Coverage:
    """`passed` are names of scenarios. Only vectors count: nobody knows what the others catch.

    The rules for an unknown size are optional, so they are listed only with `unknown_size`.
    """
    complete: dict[str, bool] = {}
    for name, scenario in suite().items():
        if scenario.algorithm == algorithm:
            for mutant in catches().get(name, ()):
                rule = mutant.partition("/")[0]
                complete[rule] = complete.get(rule, True) and name in passed
    asked = (own for section, own in SECTIONS.items() if unknown_size or section != UNKNOWN_SIZE)
    rules = [rule for own in asked for rule in own if rule in complete]
    return Coverage(
        tuple(rule for rule in rules if complete[rule]),
        tuple(rule for rule in rules if not complete[rule]),
    )
