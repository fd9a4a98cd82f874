"""gridproof mutants: break the interpreter on purpose, and see that `verify` notices."""

from argparse import ArgumentParser, Namespace

from attrs import asdict

from gridproof.cli.main import HOLDS, UNDECIDED, VIOLATED
from gridproof.cli.options import add_json_option, name_argument, print_json, seconds_argument
from gridproof.running.wording import aligned
from gridproof.verify.mutants import MUTANTS
from gridproof.verify.mutation import Trial, try_mutant
from gridproof.workers.pool import termination_as_interrupt

BY_NAME = {mutant.name: mutant for mutant in MUTANTS}


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("names", metavar="EDIT", nargs="*", type=name_argument(BY_NAME), help="default: all")
    add("--list", action="store_true", help="list the edits; run nothing")
    add(
        "--timeout",
        metavar="SECONDS",
        type=seconds_argument,
        default=300,
        help="for each run of verify (default 300)",
    )
    add_json_option(parser)


def execute(arguments: Namespace) -> int:
    mutants = [BY_NAME[name] for name in dict.fromkeys(arguments.names or BY_NAME)]
    if arguments.list:
        if arguments.json:
            print_json({"mutants": list(map(asdict, mutants))})
        else:
            print(
                aligned(
                    [(m.name, m.file, f"{m.old.strip()}  ->  {m.new.strip()}") for m in mutants]
                )
            )
        return HOLDS
    width = max(len(mutant.name) for mutant in mutants)
    trials: list[Trial] = []
    with termination_as_interrupt():
        for mutant in mutants:
            trials.append(trial := try_mutant(mutant, arguments.timeout))
            if not arguments.json:
                print(f"{mutant.name:<{width}}  {trial.describe()}", flush=True)
    wrong = [trial.name for trial in trials if trial.noticed == trial.harmless]
    undecided = [trial.name for trial in trials if trial.noticed is None]
    if arguments.json:
        print_json({"mutants": list(map(asdict, trials))})
    else:
        harmful = [trial for trial in trials if not trial.harmless]
        print(f"\nNoticed {sum(bool(t.noticed) for t in harmful)} of {len(harmful)} harmful edits.")
    return VIOLATED if wrong else UNDECIDED if undecided else HOLDS
