"""gridproof mutants: break the algorithms on purpose, and see that the proofs notice."""

from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Sequence
from random import Random

from attrs import asdict

from gridproof.cli.exit_codes import HOLDS, UNDECIDED, VIOLATED
from gridproof.cli.options import add_json_option, count_argument, seconds_argument
from gridproof.cli.printing import print_json
from gridproof.errors import InputError
from gridproof.inputs.values import describe, folded, suggestion
from gridproof.mutation import reprove
from gridproof.mutation.against_proofs import Trial, theorem_id, trials
from gridproof.mutation.generate import generated_mutants
from gridproof.mutation.mutant import Mutant
from gridproof.mutation.named import HARMLESS, NAMED
from gridproof.wording.text import aligned

SAMPLE = 24
OUTCOMES = (reprove.NOTICED, reprove.SURVIVES, reprove.MISSED, reprove.UNDECIDED)


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("names", metavar="EDIT", nargs="*", help="names from --list (default: a sample)")
    add(
        "--sample",
        metavar="N",
        type=count_argument(1),
        default=SAMPLE,
        help=f"how many generated edits (default {SAMPLE})",
    )
    add("--seed", metavar="N", type=count_argument(0), default=0, help="chooses the sample")
    add("--list", action="store_true", help="list the edits; run nothing")
    add(
        "--timeout",
        metavar="SECONDS",
        type=seconds_argument,
        default=300,
        help="for each trial (default 300)",
    )
    add("--workers", metavar="N", type=count_argument(1), help="processes (default: all cores)")
    add_json_option(parser)


def execute(arguments: Namespace) -> int:
    generated = generated_mutants()
    known = {mutant.name: mutant for mutant in (*NAMED, *generated)}
    mutants = [
        known[name] for name in dict.fromkeys(_name(given, known) for given in arguments.names)
    ]
    if arguments.list:
        _list(mutants or list(known.values()), arguments.json)
        return HOLDS
    mutants = mutants or Random(arguments.seed).sample(
        generated, min(arguments.sample, len(generated))
    )
    width, done = max(len(mutant.name) for mutant in mutants), []
    for trial in trials(mutants, arguments.timeout, arguments.workers):
        done.append(trial)
        if not arguments.json:
            outcome = trial.outcome.upper() if trial.is_wrong else trial.outcome
            print(
                f"{trial.name:<{width}}  {trial.claim:<10}  {outcome}: {trial.detail}", flush=True
            )
    order = [mutant.name for mutant in mutants]
    done.sort(key=lambda trial: (order.index(trial.name), trial.algorithm))
    if arguments.json:
        print_json({"mutants": [trial.to_json() for trial in done]})
    else:
        print(f"\n{_tally(done)}")
    if any(trial.is_wrong for trial in done):
        return VIOLATED
    return UNDECIDED if any(trial.outcome == reprove.UNDECIDED for trial in done) else HOLDS


def _name(given: str, known: dict[str, Mutant]) -> str:
    if (name := folded(given)) not in known:
        hint = suggestion(name, known)
        hint = hint if hint.endswith("?") else "--list shows them"
        raise InputError(f"there is no edit {describe(given)}; {hint}")
    return name


def _list(mutants: Sequence[Mutant], as_json: bool) -> None:
    if as_json:
        print_json({"mutants": list(map(_described, mutants))})
    else:
        print(aligned([(m.name, m.file, " ".join(f"{m.old} -> {m.new}".split())) for m in mutants]))


def _described(mutant: Mutant) -> dict[str, object]:
    first, harmless = mutant.algorithms[0], mutant.name in HARMLESS
    return asdict(mutant) | {"algorithm": first, "claim": theorem_id(first), "harmless": harmless}


def _tally(done: Sequence[Trial]) -> str:
    counts = Counter((kind, trial.outcome) for trial in done for kind in (trial.kind, "all"))
    kinds = [*sorted({trial.kind for trial in done}), "all"]
    rows = [(kind, *(str(counts[kind, outcome]) for outcome in OUTCOMES)) for kind in kinds]
    return aligned([("trials", *OUTCOMES), *rows])
