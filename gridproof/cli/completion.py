"""`gridproof completion SHELL`."""

import argparse

from gridproof.cli.main import COMMANDS, HOLDS, build_parser


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("shell", type=str.lower, choices=("bash", "zsh", "tcsh"))
    parser.epilog = 'To use it in bash: eval "$(gridproof completion bash)"'


def execute(arguments: argparse.Namespace) -> int:
    import shtab

    print(shtab.complete(build_parser(list(COMMANDS)), arguments.shell))
    return HOLDS
