"""The bootstrap's steps: system packages, the virtual environment, then the program asked for."""

import os
import subprocess
import sys
from pathlib import Path

from installer import system_needs, system_packages
from installer.environment import Environment, SetupError

_BAD_USAGE = 2
_INTERRUPTED = 130


def main(checkout: Path, arguments: list[str], usage: str) -> int:
    # Not argparse: whatever follows the command, --help included, belongs to the program that it starts.
    assume_yes = "--yes" in arguments[:2]
    if assume_yes:
        arguments.remove("--yes")
    command, *passed_on = arguments or [""]
    if command in ("-h", "--help"):
        print(usage)
        return 0
    if command not in ("run", "test"):
        print(usage, file=sys.stderr)
        return _BAD_USAGE

    for_tests = command == "test"
    environment = Environment(checkout)
    try:
        # The aid starts even if a package stays missing: without a voice it can still show a message.
        system_packages.install(system_needs.missing(for_tests=for_tests), assume_yes=assume_yes)
        environment.prepare(for_tests=for_tests)
        if for_tests:
            os.chdir(checkout)
            return _hand_over([str(environment.python), "-m", "pytest", *passed_on])
        return _hand_over([str(environment.program("stillvoice")), *passed_on])
    except (SetupError, OSError) as error:
        print(f"Set-up failed: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return _INTERRUPTED


def _hand_over(command: list[str]) -> int:
    if sys.platform != "win32":  # on Windows, exec returns to the shell at once and loses the exit status
        os.execv(command[0], command)
    return subprocess.call(command)
