"""A network with only loopback, because LSL, knxd and Home Assistant listen on every interface or use multicast.

A test that uses the `lsl` fixture is moved there by itself. A module's tests that use `private_network` are moved
there together, so that they share their servers. To run anything else there:

    python -m tests.support.private_network PROGRAM [ARGUMENT...]
"""

import functools
import os
import shutil
import socket
import struct
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.support.needs import unavailable

MACHINE_ONLY = """\
[ports]
IPv6 = disable
[multicast]
ResolveScope = machine
ListenAddress = 127.0.0.1
[lab]
KnownPeers = {127.0.0.1}
"""
_ROOT = Path(__file__).resolve().parents[2]
_PRIVATE = "STILLVOICE_PRIVATE_NETWORK"
_LONGEST_SECONDS = 600
_SIOCSIFFLAGS, _IFF_UP = 0x8914, 1


def machine_only_config(folder: Path) -> str:
    """A value for LSLAPICFG."""
    path = folder / "lsl_api.cfg"
    path.write_text(MACHINE_ONLY, encoding="utf-8")
    return str(path)


def is_private() -> bool:
    return _PRIVATE in os.environ and os.environ[_PRIVATE] == _namespace()


class PrivateTests(pytest.Item):
    """Stands in for some tests, and runs them with all their fixtures in another pytest, inside the private network."""

    def __init__(self, *, tests: list[pytest.Item], **node: object) -> None:
        super().__init__(**node)
        self._tests = [f"{test.path}::{test.nodeid.partition('::')[2]}" for test in tests]

    def runtest(self) -> None:
        if not _unshare():
            unavailable("this needs a private network, and neither `unshare -n` nor `unshare -rn` works here")
        with tempfile.TemporaryDirectory() as folder:
            report = Path(folder) / "report.xml"
            options = ["-qs", "-n0", "-pno:cacheprovider", f"--junitxml={report}", f"--basetemp={folder}/tests"]
            options += ["-m", ""]  # these tests have been chosen already
            command = _privately([sys.executable, "-m", "pytest", *options, *self._tests])
            # A file, not a pipe: a process that the test left behind would hold a pipe open.
            with (Path(folder) / "output").open("w+", errors="replace") as output:
                status = subprocess.call(command, cwd=_ROOT, stdout=output, stderr=output, timeout=_LONGEST_SECONDS)
                output.seek(0)
                printed = output.read()
            if status:
                pytest.fail(printed, pytrace=False)
            print(printed)
            if skipped := [test.get("message", "") for test in ElementTree.parse(report).iterfind(".//skipped")]:
                pytest.skip(f"{len(skipped)} of {len(self._tests)}: {'; '.join(dict.fromkeys(skipped))}")

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.name


def with_stand_ins(items: list[pytest.Item]) -> list[pytest.Item]:
    if is_private():
        return items
    groups: dict[object, list[pytest.Item]] = {}
    for item in items:
        groups.setdefault(item.path if _uses(item, "private_network") else item, []).append(item)
    return [_stand_in(tests) for tests in groups.values()]


def _stand_in(tests: list[pytest.Item]) -> pytest.Item:
    first = tests[0]
    if not _uses(first, "lsl") and not _uses(first, "private_network"):
        return first
    name = first.name if len(tests) == 1 else f"{len(tests)}_tests_in_a_private_network"
    return PrivateTests.from_parent(first.getparent(pytest.Module), name=name, tests=tests)


def _uses(item: pytest.Item, fixture: str) -> bool:
    return fixture in getattr(item, "fixturenames", ())


def _namespace() -> str:
    return str(Path("/proc/self/ns/net").readlink())


@functools.cache
def _unshare() -> list[str]:
    ways = [["unshare", "-n"], ["unshare", "-rn"]] if shutil.which("unshare") else []
    return next((way for way in ways if subprocess.run([*way, "true"], capture_output=True).returncode == 0), [])


def _privately(command: list[str]) -> list[str]:
    return [*_unshare(), sys.executable, "-m", "tests.support.private_network", "--left", _namespace(), *command]


def _main(arguments: list[str]) -> int:
    if arguments[0] != "--left":
        if not _unshare():
            sys.exit("neither `unshare -n` nor `unshare -rn` works here")
        return subprocess.call(_privately(arguments))
    import fcntl  # Linux only

    assert arguments[1] != _namespace(), "still on the computer's own network"
    with socket.socket() as handle:
        fcntl.ioctl(handle, _SIOCSIFFLAGS, struct.pack("16sH22x", b"lo", _IFF_UP))
    with tempfile.TemporaryDirectory() as folder:
        private = {_PRIVATE: _namespace(), "LSLAPICFG": machine_only_config(Path(folder))}
        return subprocess.call(arguments[2:], env=os.environ | private)


if __name__ == "__main__":
    sys.exit(_main(sys.argv[1:]))
