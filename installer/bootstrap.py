"""Sets Stillvoice up from a checkout, then starts it or its tests.

usage: python3 installer/bootstrap.py [--yes] run  [arguments for stillvoice]
       python3 installer/bootstrap.py [--yes] test [arguments for pytest]

  --yes  install missing system packages without asking first
"""

# This file keeps to old syntax, so that an old Python gets as far as the message about its age.
import sys

_OLDEST_PYTHON = (3, 11)
_TOO_OLD = (
    "Stillvoice needs Python 3.11 or later, and this is Python {}.{}.\n"
    "Install a newer one (https://www.python.org/downloads/) and run this command with it."
)

if __name__ == "__main__":
    if sys.version_info[:2] < _OLDEST_PYTHON:
        sys.exit(_TOO_OLD.format(*sys.version_info[:2]))
    from pathlib import Path

    checkout = Path(__file__).resolve().parent.parent
    sys.path.insert(0, str(checkout))
    from installer.launch import main

    sys.exit(main(checkout, sys.argv[1:], __doc__))
