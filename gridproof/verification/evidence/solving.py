"""Puts a query to Z3, and if asked to a file and to cvc5."""

from functools import cache
from pathlib import Path

from attrs import frozen

from gridproof.verification.evidence.finding import Finding
from gridproof.verification.evidence.query_files import save_query
from smt_models.solvers import Z3_LIMIT, ask_cvc5, ask_z3

SAT, UNSAT = "sat", "unsat"


@frozen
class SolverOptions:
    smtlib: Path | None = None
    cvc5: bool = False
    seed: int = 0


@cache
def answer_to(
    name: str, script: str, options: SolverOptions, limit: int = Z3_LIMIT
) -> str | Finding:
    """SAT or UNSAT, or why there is neither. The algorithms share many queries, hence the cache."""
    answer = ask_z3(script, options.seed, limit)
    decided = answer in (SAT, UNSAT)
    if options.smtlib:
        save_query(options.smtlib, name, script, answer if decided else "unknown")
    if not decided:
        return _undecided(name, "Z3", answer)
    if options.cvc5 and (second := ask_cvc5(script, limit)) != answer:
        if second in (SAT, UNSAT):
            return Finding(doubt=f"{name}: Z3 answers {answer}, but cvc5 answers {second}")
        return _undecided(name, "cvc5", second)
    return answer


def _undecided(name: str, solver: str, answer: str) -> Finding:
    if answer.startswith("unknown") or "canceled" in answer or "resource limit" in answer:
        return Finding(doubt=f"{name}: {solver} gave up within its limit of work", unfinished=True)
    return Finding(
        doubt=f"{name}: {solver} failed: {answer.splitlines()[0] if answer else 'no answer'}"
    )
