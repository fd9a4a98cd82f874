"""gridproof verify: a verdict on each claim, computed afresh."""

import shlex
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from gridproof.cli.exit_codes import HOLDS, UNDECIDED, VIOLATED
from gridproof.cli.options import add_json_option, count_argument, name_argument, seconds_argument
from gridproof.cli.printing import print_json
from gridproof.files.in_use import files_in_use, saving
from gridproof.verification.api import decide
from gridproof.verification.claim import Claim
from gridproof.verification.claims import choose_claims, every_claim
from gridproof.verification.explaining import explanations
from gridproof.verification.folder import CounterexampleFolder
from gridproof.verification.report import claim_table, verdict_line
from gridproof.verification.result import ClaimResult, VerifyResult
from gridproof.wording.text import paragraphs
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
    if arguments.out is None:
        # The default folder is shared by commands about different claims.
        chosen = {(claim.id, claim.variant) for claim in claims}
        folder = CounterexampleFolder(DEFAULT_OUT, chosen, indexed=False)
    else:
        folder = CounterexampleFolder(arguments.out, every_claim(), indexed=True)
    id_width = max(len(claim.id) for claim in claims)

    def begin() -> None:
        if arguments.out is not None or any(c.meant_to_fail or c.literal for c in claims):
            folder.open().clear()

    def announce(claim: ClaimResult) -> None:
        claim._save(folder)
        if sys.stderr.isatty():
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)  # erases the progress bar
        if not arguments.json or sys.stderr.isatty():
            stream = sys.stderr if arguments.json else sys.stdout
            print(verdict_line(claim._judged, id_width), file=stream, flush=True)

    options = (arguments.smtlib, arguments.cvc5, arguments.seed, arguments.workers)
    result = decide(claims, arguments.timeout, *options, announce, begin)
    _report(result, folder, arguments)
    return HOLDS if result.ok else VIOLATED if result._surprising else UNDECIDED


def _describe(claims: Sequence[Claim], arguments: Namespace) -> None:
    if arguments.json:
        print_json({"claims": [claim.description() for claim in claims]})
    else:
        print(explanations(claims) if arguments.explain else claim_table(claims))


def _report(result: VerifyResult, folder: CounterexampleFolder, arguments: Namespace) -> None:
    lines = [
        result._totals(),
        "For a verdict's scope and grounds: gridproof verify CLAIM --explain",
    ]
    names = [name for claim in result for name in claim._files()]
    if first := next((folder.saved[name] for name in names if name in folder.saved), None):
        replay = shlex.join(["gridproof", "run", str(first)])
        lines.append(f"Counterexamples are in {folder.path}. Replay one: {replay}")
    if arguments.json:
        print_json({"claims": [claim._row(folder.saved) for claim in result]})
    if arguments.out:
        with saving(folder.path):
            index = result._index(folder)
            if not files_in_use().unsaved:
                lines.append(f"Index page: {index}")
    if not arguments.json:
        print(f"\n{paragraphs(lines, [result._summary()])}")
