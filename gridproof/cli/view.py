"""gridproof view: draw a run as a page or a figure."""

import sys
from argparse import ArgumentParser, Namespace

from gridproof.cli.exit_codes import HOLDS
from gridproof.cli.options import (
    add_json_option,
    add_own_algorithm_options,
    count_argument,
    name_argument,
    own_algorithm_options,
)
from gridproof.cli.printing import check_outputs, print_json, status_line
from gridproof.files.writing import was_saved, write_text
from gridproof.viewer.api import FORMATS, format_of, view


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a scenario or any program's trace; - is standard input")
    add("--out", required=True, metavar="FILE", help="page.html, figure.svg, or - for stdout")
    add(
        "--compare",
        nargs="?",
        const=True,
        default=False,
        metavar="OTHER",
        help="show a second run beside it. OTHER is a scenario, a trace, FILE.py:NAME, a built-in"
        " algorithm or a variant (default: the other variant, or else a built-in algorithm)",
    )
    add("--compare-program", metavar="COMMAND", help="the same, with a program as the other")
    add(
        "--at",
        action="append",
        default=[],
        metavar="WHEN[,WHEN...]",
        help="the rounds of a figure, or the one that a page opens at: a number, a stage, a broken"
        " invariant, start, end, violation or difference",
    )
    add("--robot", type=count_argument(1), metavar="ID", help="show this robot's path")
    add("--no-caption", action="store_true", help="leave out the sentences under a figure")
    add(
        "--format",
        type=name_argument(FORMATS),
        metavar="|".join(FORMATS),
        help="default: as the name after --out ends",
    )
    add("--algorithm", metavar="NAME", help="run this instead: a built-in name, or FILE.py:NAME")
    add(
        "--invariant",
        action="append",
        default=[],
        metavar="FILE.py:NAME",
        help="check an invariant of your own as well; may be repeated",
    )
    add_json_option(parser)
    add_own_algorithm_options(parser)


def execute(arguments: Namespace) -> int:
    out = arguments.out
    to_stdout = check_outputs(arguments.json, {"--out": out})
    kind = arguments.format or format_of(out)
    with status_line() as progress:
        shown = view(
            arguments.file,
            compare=arguments.compare,
            compare_program=arguments.compare_program,
            at=[when for listed in arguments.at for when in listed.split(",")],
            robot=arguments.robot,
            algorithm=arguments.algorithm,
            invariants=arguments.invariant,
            progress=progress,
            **own_algorithm_options(arguments),
        )
    write_text(out, shown.svg(caption=not arguments.no_caption) if kind == "svg" else shown.html())
    for message in shown._faults():
        print(f"gridproof: {message}", file=sys.stderr)
    crashes = shown._crashes()
    if arguments.json:
        print_json(
            {"out": out if was_saved(out) else None, "format": kind}
            | (crashes.to_json() if crashes else {})
        )
        return HOLDS
    if crashes:
        print(*crashes.in_brief(), sep="\n  ", file=sys.stderr if to_stdout else sys.stdout)
    if not to_stdout and was_saved(out):
        print(f"Wrote {out}" + ("; open it in a browser." if kind == "html" else "."))
    return HOLDS
