"""Puts SMT-LIB text to Z3 or cvc5, with a limit in the solver's own units of work."""

import z3

Z3_LIMIT = 60_000_000
CVC5_LIMIT = 60_000_000
"""For one query. Unlike seconds, these give the same answer on a slow machine."""


def ask_z3(script: str, seed: int = 0, limit: int = Z3_LIMIT) -> str:
    """All that Z3 prints: `unsat`, `sat`, `unknown` or an error, and any values asked for."""
    context = z3.Context()
    options = f"(set-option :rlimit {limit})(set-option :random-seed {seed})\n"
    query = script.replace(
        "(check-sat)", f"(check-sat-using (then simplify solve-eqs (! smt :random_seed {seed})))"
    )
    try:
        return str(z3.Z3_eval_smtlib2_string(context.ref(), options + query)).strip()
    except z3.Z3Exception as error:
        return f"error: {error.value.decode() if isinstance(error.value, bytes) else error}".strip()


def ask_cvc5(script: str, limit: int = CVC5_LIMIT) -> str:
    import cvc5

    terms = cvc5.TermManager()
    solver, symbols = cvc5.Solver(terms), cvc5.SymbolManager(terms)
    solver.setOption("rlimit-per", str(limit))
    parser = cvc5.InputParser(solver, symbols)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "query")
    printed = ""
    while not (command := parser.nextCommand()).isNull():
        printed += command.invoke(solver, symbols)
    return printed.strip()
