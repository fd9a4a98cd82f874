"""Puts a contract's queries to Z3, and if asked to a file and to cvc5."""

from collections.abc import Sequence
from pathlib import Path

import z3
from attrs import frozen

from gridproof.formats.output import whole_file
from gridproof.verify.finding import Finding, merged, replay_in_both_variants
from smt_models.query import Contract, Query
from smt_models.solve import OutOfResources, decided

CVC5_RESOURCES = 50_000_000
"""For each query, in cvc5's own units."""


@frozen
class SolverOptions:
    smtlib: Path | None = None
    cvc5: bool = False


def prove(contract: Contract, options: SolverOptions) -> Finding:
    findings = []
    try:
        for query in contract.queries():
            findings.append(_decide(contract, query, options))
            if findings[-1].failures:
                break
    except OutOfResources as error:
        # The remaining queries are skipped: on broken code each might use up its limit too.
        findings.append(Finding(doubt=str(error), unfinished=True))
    return merged(findings) if findings else Finding(doubt="it has no queries")


def compare_links(contract: Contract) -> Finding:
    for link in contract.links:
        try:
            difference = link.compare()
        except OutOfResources as error:
            return Finding(doubt=f"{link.name}: {error}", unfinished=True)
        if difference is not None:
            return Finding(doubt=f"the model and the code differ in {link.name}: {difference}")
    return Finding()


def _decide(contract: Contract, query: Query, options: SolverOptions) -> Finding:
    name = f"{contract.name}.{query.name}"
    answer, _ = _ask(f"{name}.witness", [*query.premises, *query.witness], options)
    if answer != "sat":
        return Finding(doubt=f"{query.name}: its premises were not shown to hold ({answer})")
    answer, solver = _ask(name, [*query.premises, z3.Not(query.goal)], options)
    if answer == "unsat":
        return Finding()
    if answer != "sat":
        return Finding(doubt=f"{query.name}: {answer}")
    if query.decode is None:
        return Finding(doubt=f"{query.name} fails, in a state that no run need reach")
    replayed = replay_in_both_variants(query.decode(solver.model()))
    if not any(failure.broken.intersection(contract.invariants) for failure in replayed):
        return Finding(doubt=f"{query.name} fails, but its model does not replay")
    return Finding(replayed, f"{query.name} fails")


def _ask(
    name: str, formulas: Sequence[z3.BoolRef], options: SolverOptions
) -> tuple[str, z3.Solver]:
    """The answer is "sat", "unsat", or the reason why there is neither."""
    # Both solvers are many times faster on a purely Boolean query if they are told so.
    boolean = _is_boolean(formulas)
    solver = z3.Then("simplify", "aig", "sat").solver() if boolean else z3.Solver()
    logic = "QF_UF" if boolean else "ALL"
    solver.add(*formulas)
    # Taken before solving, which rewrites the assertions.
    script = _script(solver, logic) if options.smtlib or options.cvc5 else ""
    if options.smtlib:
        _save(options.smtlib, name, script, "unknown")
    try:
        answer = str(decided(solver))
    except OutOfResources as error:
        raise OutOfResources(f"{name}: {error}") from None
    except z3.Z3Exception as error:
        return f"Z3 gave up ({error})", solver
    if answer == "unknown":
        return f"Z3 gave up ({solver.reason_unknown()})", solver
    if options.smtlib:
        _save(options.smtlib, name, script, answer)
    if options.cvc5 and (second := ask_cvc5(script)) != answer:
        if second.startswith("unknown"):
            raise OutOfResources(f"{name}: cvc5 gave up within {CVC5_RESOURCES:,} units of work")
        return f"Z3 answers {answer}, but cvc5 answers {second}", solver
    return answer, solver


def _is_boolean(formulas: Sequence[z3.BoolRef]) -> bool:
    goal = z3.Goal()
    goal.add(*formulas)
    return bool(z3.Probe("is-propositional")(goal))


def _script(solver: z3.Solver, logic: str) -> str:
    lines = solver.to_smt2().splitlines()
    body = [line for line in lines if not line.startswith((";", "(set-info"))]
    return "\n".join([f"(set-logic {logic})", *body, ""])


def _save(folder: Path, name: str, script: str, status: str) -> None:
    with whole_file(folder / f"{name}.smt2") as file:
        file.write(f"(set-info :smt-lib-version 2.6)\n(set-info :status {status})\n{script}")


def ask_cvc5(script: str) -> str:
    import cvc5

    terms = cvc5.TermManager()
    solver, symbols = cvc5.Solver(terms), cvc5.SymbolManager(terms)
    solver.setOption("rlimit-per", str(CVC5_RESOURCES))
    parser = cvc5.InputParser(solver, symbols)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "query")
    printed = ""
    while not (command := parser.nextCommand()).isNull():
        printed += command.invoke(solver, symbols)
    return printed.strip()
