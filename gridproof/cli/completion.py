"""`gridproof completion SHELL`."""

import argparse

from gridproof.cli.exit_codes import HOLDS
from gridproof.cli.printing import print_exactly


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("shell", type=str.lower, choices=("bash", "zsh", "tcsh"))
    parser.epilog = 'To use it in bash: eval "$(gridproof completion bash)"'


def execute(arguments: argparse.Namespace) -> int:
    import shtab

    print_exactly(shtab.complete(arguments.whole_parser(), arguments.shell))
    return HOLDS
