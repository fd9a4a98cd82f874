"""Why an obligation failed: the clauses that are false, and the robots in the solver's model."""

import re
from collections.abc import Sequence
from typing import Any

from smt_models.solvers import ask_z3
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import HEIGHT, WIDTH, entry, halted, live, memory, t, x, y
from smt_models.trusted.smtlib import script
from smt_models.trusted.terms import FALSE, ID, INT, Term, every, some
from smt_models.wording import spelled

_SMALL = (6, 12, 40)
"""Longest sides to try, so that the state shown is a small one if there is one."""
_LONGEST_CLAUSE = 300


def explain(fact: Fact, extra: Sequence[Term] = ()) -> str:
    """For a fact whose query has a model. `extra` are further terms to show the values of."""
    goal, variables = fact.statement.body, fact.statement.parameters
    assert goal is not None
    clauses = _conclusions(goal)
    timed = any(variable is t for variable in variables)
    robots = [variable for variable in variables if variable.sort is ID and timed]
    states = [(robot, time) for robot in robots for time in (t, t + 1)]
    facets = [facet(*state) for state in states for facet in (live, halted, x, y, entry, memory)]
    shown = [WIDTH, HEIGHT, *variables, *clauses, *facets, *extra]
    for limits in (
        *([every(n >= WIDTH, n >= HEIGHT, WIDTH >= 2, HEIGHT >= 2)] for n in _SMALL),
        [],
    ):
        answer, _, rest = ask_z3(script([*fact.query, *limits], shown)).partition("\n")
        if answer == "sat":
            break
    else:
        return f"step: {fact.name}"
    value = dict(zip(shown, (_plain(pair[0][-1], {}) for pair in _parsed(rest)), strict=True))
    lines = [f"step: {fact.name}"]
    lines += [
        f"clause: {spelled(clauses[c])[:_LONGEST_CLAUSE]}" for c in clauses if value[c] == "false"
    ]
    numbers = [f"{spelled(v)} = {value[v]}" for v in variables if v.sort in (INT, ID)]
    lines.append(f"state: {value[WIDTH]}x{value[HEIGHT]}, {', '.join(numbers)}")
    for state in states:
        how = (
            "crashed"
            if value[live(*state)] == "false"
            else "halted"
            if value[halted(*state)] == "true"
            else "active"
        )
        lines.append(
            f"  robot {spelled(state[0])} after round {spelled(state[1])}: {how}"
            f" on [{value[x(*state)]}, {value[y(*state)]}],"
            f" entry {value[entry(*state)]}, memory {value[memory(*state)]}"
        )
    return "\n".join(
        lines + [f"  {spelled(term)[:_LONGEST_CLAUSE]} = {value[term]}" for term in extra]
    )


def _conclusions(goal: Term, excuse: Term = FALSE) -> dict[Term, Term]:
    """Each conclusion, by a formula that is false just if it fails while its premises hold."""
    if goal.applies("and"):
        return {k: v for part in goal.arguments for k, v in _conclusions(part, excuse).items()}
    if goal.applies("or") and len(goal.arguments) == 2:
        return _conclusions(goal.arguments[1], some(excuse, goal.arguments[0]))
    return {some(excuse, goal): goal}


def _parsed(text: str) -> list[Any]:
    stack: list[list[Any]] = [[]]
    for token in re.findall(r"\|[^|]*\||[()]|[^\s()]+", text):
        if token == "(":
            stack.append([])
        elif token == ")":
            done = stack.pop()
            stack[-1].append(done)
        else:
            stack[-1].append(token)
    return stack[0]


def _plain(value: Any, names: dict[str, str]) -> str:
    if isinstance(value, str):
        return names.get(value, "()" if value == "Empty" else value)
    name, *parts = value
    if name == "let":
        return _plain(parts[1], names | {bound: _plain(part, names) for bound, part in parts[0]})
    words = [_plain(part, names) for part in parts]
    if name == "Push":
        return f"({words[0]}, {words[1][1:]}".replace(", )", ")")
    return (
        f"-{words[0]}"
        if name == "-"
        else words[0]
        if name.startswith("As")
        else f"{name}({', '.join(words)})"
    )
