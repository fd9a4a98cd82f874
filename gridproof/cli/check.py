"""`gridproof check`: judge a trace from any program."""

from argparse import ArgumentParser, Namespace

from gridproof.cli.exit_codes import HOLDS, VIOLATED
from gridproof.cli.options import add_json_option
from gridproof.cli.printing import print_json, status_line
from gridproof.formats.trace_reader import open_trace
from gridproof.oracle.check.api import judge
from gridproof.oracle.check.report import check_report


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("trace", metavar="TRACE", help="a trace file, or - for standard input")
    parser.add_argument(
        "--exact", action="store_true", help="also compare every action with the reference's"
    )
    add_json_option(parser)


def execute(arguments: Namespace) -> int:
    exact = arguments.exact
    with open_trace(arguments.trace, any_algorithm=not exact) as reader, status_line() as show:
        observe = (lambda events: show(f"round {events.round:,}")) if show else None
        result = judge(reader, exact=exact, observe=observe)
    if arguments.json:
        print_json(result.to_json())
    else:
        print(check_report(result))
    return HOLDS if result.ok else VIOLATED
