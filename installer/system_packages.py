"""Installs system packages on Debian and Ubuntu, with consent; elsewhere, names what is missing."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterable

# --no-remove: nothing that the aid needs is worth taking something else off the computer.
_INSTALL = ["apt-get", "install", "--yes", "--no-install-recommends", "--no-remove", "-o", "DPkg::Lock::Timeout=120"]


def install(needs: dict[str, str], *, assume_yes: bool) -> None:
    """Take missing things with their Debian packages. What cannot be installed is named, never raised."""
    if not needs:
        return
    if shutil.which("apt-get") is None or shutil.which("dpkg") is None:
        _tell(f"Missing from this system: {', '.join(needs)}.\nInstall them with its package manager.")
        return
    packages = sorted(set(needs.values()))
    _tell(f"Stillvoice needs these system packages: {' '.join(packages)}")
    as_root = _way_to_root(assume_yes)
    if as_root is None or not _apt_install(as_root, packages):
        by_hand = f"apt-get update && apt-get install {' '.join(_local_names(packages))}"
        _tell(f"They were not installed, so the window or the sound may not work. As root, run:\n  {by_hand}")


def _way_to_root(assume_yes: bool) -> list[str] | None:
    """Return what to put before a command to run it as root, or None if we may not."""
    if sys.platform == "linux" and os.geteuid() == 0:
        return []
    if shutil.which("sudo") is None:
        return None
    if sys.stdin is None or not sys.stdin.isatty():
        return ["sudo", "--non-interactive"] if assume_yes else None
    if assume_yes:
        return ["sudo"]
    print("Install them with sudo? [y/N] ", end="", file=sys.stderr, flush=True)
    return ["sudo"] if sys.stdin.readline().strip().lower() in ("y", "yes") else None


def _apt_install(as_root: list[str], packages: list[str]) -> bool:
    def run(command: list[str]) -> bool:
        unattended = [*as_root, "env", "DEBIAN_FRONTEND=noninteractive", *command]
        return subprocess.call(unattended, stdin=subprocess.DEVNULL, stdout=sys.stderr) == 0

    run(["apt-get", "update"])  # one broken source fails this, and need not stop the install
    return run([*_INSTALL, *_local_names(packages)])


def _local_names(packages: Iterable[str]) -> list[str]:
    """Ubuntu 24.04 and Debian 13 added "t64" to the names of some libraries."""
    printed = subprocess.run(["apt-cache", "pkgnames", "lib"], capture_output=True, text=True).stdout
    known = set(printed.split())
    return [f"{package}t64" if f"{package}t64" in known else package for package in packages]


def _tell(message: str) -> None:
    print(message, file=sys.stderr)
