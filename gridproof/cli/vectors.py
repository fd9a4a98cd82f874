"""`gridproof vectors`: write the conformance suite."""

from argparse import ArgumentParser, Namespace

from gridproof.cli.main import HOLDS
from gridproof.cli.options import add_json_option, print_json
from gridproof.oracle.vectors import MANIFEST, write_vectors


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("directory", metavar="DIR", help="a folder, which is made if need be")
    add_json_option(parser)


def execute(arguments: Namespace) -> int:
    manifest = write_vectors(arguments.directory)
    if arguments.json:
        print_json(manifest)
    else:
        print(
            f"Wrote version {manifest['suite']} of the suite to {arguments.directory}:"
            f" {len(manifest['vectors'])} scenarios with their traces, listed in {MANIFEST}."
        )
    return HOLDS
