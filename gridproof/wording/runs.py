"""What the reports of `run`, `check`, `conform` and `search` say of a run."""

from collections.abc import Iterable, Mapping
from typing import Any

from gridproof.scenarios.extras import coin_seed_of
from gridproof.wording.text import counted
from invariants.invariant import Violation
from reference.scenario import Scenario
from reference.variants import ALGORITHMS, OF_THE_PAPER, OURS, UNORIENTED


def headline(scenario: Scenario) -> str:
    name = scenario.algorithm
    if name in ALGORITHMS:
        details = [scenario.variant if name in OF_THE_PAPER else OURS]
        details += [f"without {repair}" for repair in sorted(scenario.without)]
        details += [f"reading {reading}" for reading in sorted(scenario.readings)]
        name += f" ({', '.join(details)})"
    parts = [f"{name} on {scenario.grid.width}x{scenario.grid.height}"]
    if not scenario.knows_size:
        parts.append("size unknown to the robots")
    parts.append(counted(len(scenario.robots), "robot"))
    if scenario.crashes:
        parts.append(counted(len(scenario.crashes), "crash", "crashes"))
    if scenario.algorithm not in ALGORITHMS and (seed := coin_seed_of(scenario)) is not None:
        parts.append(f"coin seed {seed}")
    return ", ".join(parts)


def notes_on(scenario: Scenario, last_round: int) -> list[str]:
    """What a reader should know about the crashes of a run that ended in `last_round`."""
    notes = []
    if scenario.crashes and scenario.algorithm == UNORIENTED:
        notes.append(
            "The paper promises nothing for unoriented (Algorithm 2) when robots crash;"
            " unoriented-faulty is its algorithm for that."
        )
    if late := sum(number > last_round for _, number in scenario.crashes):
        notes.append(f"{counted(late, 'crash', 'crashes')} fell after the end, to no effect.")
    return notes


def violation_lines(violations: Iterable[Violation], cites: Mapping[str, str]) -> list[str]:
    lines = []
    for violation in violations:
        source = f" ({cited})" if (cited := cites.get(violation.invariant)) else ""
        lines.append(
            f"Violation of {violation.invariant}{source} in round {violation.round}:"
            f" {violation.message}"
        )
    return lines


def outcome(dispersed: bool, rounds: int, moves: int) -> str:
    verdict = "Dispersed" if dispersed else "Not dispersed"
    return f"{verdict} after {counted(rounds, 'round')} and {counted(moves, 'move')}."


def violation_to_json(violation: Violation, cites: Mapping[str, str]) -> dict[str, Any]:
    return {
        "invariant": violation.invariant,
        "round": violation.round,
        "message": violation.message,
        "robots": list(violation.robots),
        "node": violation.node and list(violation.node),
        "cites": cites.get(violation.invariant) or None,
    }
