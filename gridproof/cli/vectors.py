"""`gridproof vectors`: write the conformance suite, or measure what it catches."""

from argparse import ArgumentParser, Namespace

from gridproof.cli.exit_codes import HOLDS, UNDECIDED, VIOLATED
from gridproof.cli.options import add_json_option
from gridproof.cli.printing import print_json, status_line
from gridproof.errors import InputError
from gridproof.files.in_use import files_in_use
from gridproof.oracle.suite import SUITE_VERSION, USUAL_VERSION, suite
from gridproof.oracle.vectors import MANIFEST, write_vectors

_ADDS = "--suite 3 adds unoriented-two-waves, and the other unoriented ones with the size unknown"


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("directory", metavar="DIR", nargs="?", help="a folder, which is made if need be")
    add(
        "--suite",
        metavar="N",
        type=int,
        choices=range(1, SUITE_VERSION + 1),
        help=f"which version (default {USUAL_VERSION}; with --score, {SUITE_VERSION}). {_ADDS}",
    )
    add("--score", action="store_true", help="write nothing; try the suite on the mutants")
    add_json_option(parser)


def execute(arguments: Namespace) -> int:
    if arguments.score == (arguments.directory is not None):
        raise InputError("give either a folder DIR or --score (see 'gridproof vectors --help')")
    if arguments.score:
        return _score(arguments.suite or SUITE_VERSION, arguments.json)
    manifest = write_vectors(arguments.directory, version=arguments.suite or USUAL_VERSION)
    if files_in_use().unsaved:
        return UNDECIDED
    if arguments.json:
        print_json(manifest)
    else:
        print(
            f"Wrote version {manifest['suite']} of the suite to {arguments.directory}:"
            f" {len(manifest['vectors'])} scenarios with their traces, listed in {MANIFEST}."
        )
        if arguments.suite is None:
            print(f"{_ADDS}.")
    return HOLDS


def _score(version: int, as_json: bool) -> int:
    # Imported on demand, since making the mutants would slow every `--help`.
    from gridproof.mutation.score import all_mutants, score
    from gridproof.mutation.score_report import score_json, score_text

    with status_line() as show:
        marks = score(suite(version), all_mutants(), show)
    if as_json:
        print_json(score_json(version, marks))
    else:
        print(score_text(version, marks))
    return VIOLATED if any(mark.is_wrong for mark in marks) else HOLDS
