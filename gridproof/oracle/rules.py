"""The rules of docs/specification.md by name, and which of them some vectors cover."""

from collections.abc import Collection

from attrs import frozen

from gridproof.oracle.suite import catches, suite

SECTIONS = {
    "The model": ("crashes", "end", "ids"),
    "Notation": ("entry", "timetable"),
    "oriented": ("rot", "deadlines"),
    "To a corner": ("cross", "grope", "scout", "survey"),
    "Quadrants": ("capacity", "admission"),
    "The centre": ("centre",),
    "Columns": ("cells", "walk"),
    "The probe": ("probe", "marker"),
    "Grids two wide": ("ready", "rail"),
    "Boundary hops": ("hop",),
    "Teams": ("teams", "explorers", "anchors", "straight"),
    "Stage 1": ("start", "trail"),
    "Stage 2": ("epochs", "seekers", "label", "lone", "rivals", "home", "march"),
    "Stage 3": ("boundary", "base", "deal", "trip", "column", "count", "waves", "closed"),
    "unoriented-two-waves": ("schedule", "side", "send", "peek"),
    "Trials": ("muster", "course", "halves", "flank", "setbacks"),
    "Central epochs": ("crowd", "tour"),
    "Two waves": ("room", "sweep", "tickets", "filling"),
}
"""How each heading begins, and its rules. docs/oracle.md says what each stands for."""


@frozen
class Coverage:
    covered: tuple[str, ...]
    """Each known misreading of these rules fails on one of the vectors."""
    not_covered: tuple[str, ...]


def coverage(algorithm: str, passed: Collection[str]) -> Coverage:
    """`passed` are names of scenarios. Only vectors count: nobody knows what the others catch."""
    complete: dict[str, bool] = {}
    for name, scenario in suite().items():
        if scenario.algorithm == algorithm:
            for mutant in catches().get(name, ()):
                rule = mutant.partition("/")[0]
                complete[rule] = complete.get(rule, True) and name in passed
    rules = [rule for rules in SECTIONS.values() for rule in rules if rule in complete]
    return Coverage(
        tuple(rule for rule in rules if complete[rule]),
        tuple(rule for rule in rules if not complete[rule]),
    )
