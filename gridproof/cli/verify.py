"""gridproof verify: a verdict on each claim, computed afresh."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from gridproof.cli.main import HOLDS, UNDECIDED, VIOLATED
from gridproof.cli.options import (
    add_json_option,
    count_argument,
    name_argument,
    print_json,
    seconds_argument,
)
from gridproof.errors import import_extra
from gridproof.formats.output import make_folder
from gridproof.formats.scenario_file import save_scenario
from gridproof.verify.claim import REFUTED, UNKNOWN, Claim, Verdict
from gridproof.verify.claims import choose_claims
from gridproof.verify.report import claim_table, explanation, verdict_line, verdict_table
from gridproof.verify.solving import SolverOptions
from gridproof.verify.suite import Suite
from reference.variants import VARIANTS

DEFAULT_OUT = Path("out")


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("claims", metavar="CLAIM", nargs="*", help="an ID from --list (default: all)")
    add("--deep", action="store_true", help="more robots, more runs and the exhaustive searches")
    add("--variant", metavar="V", type=name_argument(VARIANTS), help="only paper or only repaired")
    add("--list", action="store_true", help="list the claims; compute nothing")
    add("--explain", action="store_true", help="say what the claims rest on; compute nothing")
    add("--timeout", metavar="SECONDS", type=seconds_argument, help="limit for the whole command")
    add("--out", metavar="DIR", help="folder for counterexamples, with an index page")
    add("--smtlib", metavar="DIR", help="write each query as SMT-LIB 2")
    add("--cvc5", action="store_true", help="have cvc5 re-check each query")
    add("--workers", metavar="N", type=count_argument(1), help="processes (default: all cores)")
    add_json_option(parser)


def execute(arguments: Namespace) -> int:
    claims = choose_claims(arguments.claims, arguments.deep, arguments.variant)
    if arguments.list or arguments.explain:
        _describe(claims, arguments)
        return HOLDS
    if arguments.cvc5:
        import_extra("cvc5", "cvc5", "--cvc5")
    folder = DEFAULT_OUT if arguments.out is None else make_folder(arguments.out)
    if any(claim.expected == REFUTED for claim in claims):
        make_folder(folder)
    smtlib = None if arguments.smtlib is None else make_folder(arguments.smtlib)
    id_width = max(len(claim.id) for claim in claims)

    def announce(verdict: Verdict) -> None:
        if verdict.counterexample is not None:
            make_folder(folder)
            save_scenario(verdict.counterexample, _path(folder, verdict))
        if sys.stderr.isatty():
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)  # erases the progress bar
        if not arguments.json or sys.stderr.isatty():
            stream = sys.stderr if arguments.json else sys.stdout
            print(verdict_line(verdict, id_width), file=stream, flush=True)

    options = SolverOptions(smtlib, arguments.cvc5)
    verdicts = Suite(claims, announce).run(options, arguments.timeout, arguments.workers)
    _report(verdicts, folder, arguments)
    if any(verdict.surprising for verdict in verdicts):
        return VIOLATED
    return UNDECIDED if any(verdict.verdict == UNKNOWN for verdict in verdicts) else HOLDS


def _describe(claims: Sequence[Claim], arguments: Namespace) -> None:
    if arguments.json:
        print_json({"claims": [claim.description() for claim in claims]})
    else:
        print("\n\n".join(map(explanation, claims)) if arguments.explain else claim_table(claims))


def _report(verdicts: Sequence[Verdict], folder: Path, arguments: Namespace) -> None:
    rows = [_row(verdict, folder) for verdict in verdicts]
    if arguments.json:
        print_json({"claims": rows})
    else:
        print(f"\n{verdict_table(verdicts)}")
        if paths := [row["counterexample"] for row in rows if row["counterexample"]]:
            print(f"Counterexamples are in {folder}. Replay one: gridproof run {paths[0]}")
    if arguments.out:
        from gridproof.viewer.index import write_index

        index = write_index(folder, rows)
        if not arguments.json:
            print(f"Index page: {index}")


def _path(folder: Path, verdict: Verdict) -> Path:
    return folder / f"{verdict.claim.id}-{verdict.claim.variant}.json"


def _row(verdict: Verdict, folder: Path) -> dict[str, Any]:
    return {
        **verdict.claim.description(),
        "verdict": verdict.verdict,
        "method": verdict.method,
        "scope": verdict.scope,
        "counterexample": verdict.counterexample and str(_path(folder, verdict)),
        "invariant": verdict.invariant,
        "detail": verdict.detail,
        "unfinished": verdict.unfinished,
        "seconds": round(verdict.seconds, 2),
    }
