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
from gridproof.running.wording import paragraphs
from gridproof.verification.claim import UNKNOWN, Claim
from gridproof.verification.claims import choose_claims
from gridproof.verification.explaining import explanations
from gridproof.verification.judging import Counterexample, Verdict
from gridproof.verification.report import claim_table, summary, totals, verdict_line
from gridproof.verification.solving import SolverOptions
from gridproof.verification.suite import Suite
from reference.variants import VARIANTS

DEFAULT_OUT = Path("out")


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("claims", metavar="CLAIM", nargs="*", help='an ID from --list, or a name such as "Lemma 9"')
    add("--deep", action="store_true", help="more robots, more runs and the exhaustive searches")
    add("--variant", metavar="V", type=name_argument(VARIANTS), help="only paper or only repaired")
    add("--list", action="store_true", help="list the claims; compute nothing")
    add("--explain", action="store_true", help="say what the claims rest on; compute nothing")
    add("--timeout", metavar="SECONDS", type=seconds_argument, help="limit for the whole command")
    add("--out", metavar="DIR", help="folder for counterexamples, with an index page")
    add("--smtlib", metavar="DIR", help="write each query as SMT-LIB 2")
    add("--cvc5", action="store_true", help="have cvc5 re-check each query")
    add("--seed", metavar="N", type=count_argument(0), default=0, help="Z3's random seed")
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
    if any(claim.meant_to_fail or claim.literal for claim in claims):
        make_folder(folder)
    smtlib = None if arguments.smtlib is None else make_folder(arguments.smtlib)
    id_width = max(len(claim.id) for claim in claims)

    def announce(verdict: Verdict) -> None:
        for path, run in _files(folder, verdict).items():
            make_folder(folder)
            save_scenario(run.scenario, path)
        if sys.stderr.isatty():
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)  # erases the progress bar
        if not arguments.json or sys.stderr.isatty():
            stream = sys.stderr if arguments.json else sys.stdout
            print(verdict_line(verdict, id_width), file=stream, flush=True)

    options = SolverOptions(smtlib, arguments.cvc5, arguments.seed)
    verdicts = Suite(claims, announce).run(options, arguments.timeout, arguments.workers)
    _report(verdicts, folder, arguments)
    if any(verdict.surprising for verdict in verdicts):
        return VIOLATED
    return UNDECIDED if any(verdict.verdict == UNKNOWN for verdict in verdicts) else HOLDS


def _describe(claims: Sequence[Claim], arguments: Namespace) -> None:
    if arguments.json:
        print_json({"claims": [claim.description() for claim in claims]})
    else:
        print(explanations(claims) if arguments.explain else claim_table(claims))


def _report(verdicts: Sequence[Verdict], folder: Path, arguments: Namespace) -> None:
    rows = [_row(verdict, folder) for verdict in verdicts]
    lines = [
        totals(verdicts),
        "For a verdict's scope and grounds: gridproof verify CLAIM --explain",
    ]
    if paths := [path for verdict in verdicts for path in _files(folder, verdict)]:
        lines.append(f"Counterexamples are in {folder}. Replay one: gridproof run {paths[0]}")
    if arguments.json:
        print_json({"claims": rows})
    if arguments.out:
        from gridproof.viewer.index import write_index

        lines.append(f"Index page: {write_index(folder, rows)}")
    if not arguments.json:
        by_statement = summary([(verdict.claim, verdict.verdict) for verdict in verdicts])
        print(f"\n{paragraphs(lines, [by_statement])}")


def _files(folder: Path, verdict: Verdict) -> dict[Path, Counterexample]:
    stem = f"{verdict.claim.id}-{verdict.claim.variant}"
    if verdict.literal is not None:
        return {folder / f"{stem}-literal.json": verdict.literal}
    runs = enumerate(verdict.counterexamples, start=1)
    return {folder / f"{stem}{f'-{number}' * (number > 1)}.json": run for number, run in runs}


def _row(verdict: Verdict, folder: Path) -> dict[str, Any]:
    runs = [
        {"scenario": str(path), "invariant": run.violation.invariant, "detail": run.detail}
        for path, run in _files(folder, verdict).items()
    ]
    literal = runs.pop() if verdict.literal else None
    return {
        **verdict.claim.description(),
        "verdict": verdict.verdict,
        "method": verdict.method,
        "scope": verdict.scope,
        "counterexample": runs[0]["scenario"] if runs else None,
        "invariant": runs[0]["invariant"] if runs else None,
        "counterexamples": runs,
        "literal": literal,
        "detail": verdict.detail,
        "unfinished": verdict.unfinished,
        "seconds": round(verdict.seconds, 2),
    }
