"""The verdict on a trace, in words."""

from gridproof.oracle.check.api import CITES, TraceResult
from gridproof.oracle.check.exact import EXACT, Difference
from gridproof.wording.runs import headline, notes_on, outcome, violation_lines
from gridproof.wording.text import paragraphs
from invariants.invariant import name_node

_BLIND_SPOT = (
    "A trace shows what the robots did, not what they knew: it cannot show that they used only",
    "what the model lets them see, nor how much memory they held. `gridproof conform` runs the",
    "program itself, and can catch some peeking.",
)


def check_report(result: TraceResult) -> str:
    verdict = [outcome(result.dispersed, result.rounds, result.moves)]
    if all(violation.invariant == EXACT for violation in result.violations):
        verdict.append("Every move is legal, the crashes are as scheduled, and all robots halt.")
        verdict += notes_on(result.scenario, result.rounds)
    if result.exact and result.difference is None and result.ok:
        verdict.append("Every action is the same as the reference's.")
    return paragraphs([headline(result.scenario)], findings(result), verdict, _BLIND_SPOT)


def findings(result: TraceResult) -> list[str]:
    lines = difference_lines(result.difference) if result.difference else []
    others = [violation for violation in result.violations if violation.invariant != EXACT]
    return lines + violation_lines(others, CITES)


def difference_lines(difference: Difference) -> list[str]:
    where = "" if difference.node is None else f" at {name_node(difference.node)}"
    rows: dict[str, str | None] = {"expected": difference.expected, "actual": difference.actual}
    if place := difference.specification:
        values = [f"{name} = {str(value).lower()}" for name, value in place.variables.items()]
        rows |= {
            "section": f'"{place.section}" in docs/specification.md',
            "procedure": place.procedure,
            "role": place.role,
            "variables": ", ".join(values) or None,
        }
    return [
        f"First difference from the reference: round {difference.round},"
        f" robot {difference.robot}{where}",
        *(f"  {name + ':':<12}{value}" for name, value in rows.items() if value is not None),
    ]
