"""`stillvoice`: opens the aid, or runs one of the other commands."""

import argparse
import sys
from collections.abc import Sequence

from app.cli import aid, replay
from bci.errors import EegError

BAD_INPUT = 2


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="stillvoice", description="Speak, write, call for help and run a home.")
    aid.add_command(parser)
    commands = parser.add_subparsers(title="other commands", metavar="COMMAND")
    replay.add_command(commands.add_parser("replay", help="decode recorded EEG as the aid would"))
    options = parser.parse_args(arguments)
    try:
        return int(options.command(options))
    except EegError as error:
        print(f"stillvoice: {error}", file=sys.stderr)
        return BAD_INPUT
