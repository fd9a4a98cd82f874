"""`gridproof check`: judge a trace from any program."""

from argparse import ArgumentParser, Namespace

from gridproof.cli.main import HOLDS, VIOLATED
from gridproof.cli.options import add_json_option, print_json
from gridproof.oracle.checking import check
from gridproof.oracle.wording import check_report


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("trace", metavar="TRACE", help="a trace file, or - for standard input")
    parser.add_argument(
        "--exact", action="store_true", help="also compare every action with the reference's"
    )
    add_json_option(parser)


def execute(arguments: Namespace) -> int:
    result = check(arguments.trace, exact=arguments.exact)
    if arguments.json:
        print_json(result.to_json())
    else:
        print(check_report(result))
    return HOLDS if result.ok else VIOLATED
