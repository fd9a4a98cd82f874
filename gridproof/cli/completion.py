"""`gridproof completion SHELL`."""

import argparse

from gridproof.cli.main import COMMANDS, HOLDS, build_parser
from gridproof.cli.options import print_exactly


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("shell", type=str.lower, choices=("bash", "zsh", "tcsh"))
    parser.epilog = 'To use it in bash: eval "$(gridproof completion bash)"'


def execute(arguments: argparse.Namespace) -> int:
    import shtab

    print_exactly(shtab.complete(build_parser(list(COMMANDS)), arguments.shell))
    return HOLDS
