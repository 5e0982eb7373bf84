"""A network with only loopback, because LSL listens on every interface and looks for streams by multicast.

A test that uses the `lsl` fixture is moved there by itself. To run anything else there:

    python -m tests.support.lsl_network PROGRAM [ARGUMENT...]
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


class PrivateTest(pytest.Item):
    """Stands in for a test, and runs it with all its fixtures in another pytest, inside the private network."""

    def runtest(self) -> None:
        if not _unshare():
            refuse = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
            refuse("LSL needs a private network, and neither `unshare -n` nor `unshare -rn` works here")
        with tempfile.TemporaryDirectory() as folder:
            report = Path(folder) / "report.xml"
            test = f"{self.path}::{self.nodeid.partition('::')[2]}"
            options = ["-qs", "-n0", "-pno:cacheprovider", f"--junitxml={report}", f"--basetemp={folder}/tests"]
            command = _privately([sys.executable, "-m", "pytest", *options, test])
            # A file, not a pipe: a process that the test left behind would hold a pipe open.
            with (Path(folder) / "output").open("w+", errors="replace") as output:
                status = subprocess.call(command, cwd=_ROOT, stdout=output, stderr=output, timeout=_LONGEST_SECONDS)
                output.seek(0)
                printed = output.read()
            if status:
                pytest.fail(printed, pytrace=False)
            print(printed)
            if (skipped := ElementTree.parse(report).find(".//skipped")) is not None:
                pytest.skip(skipped.get("message", ""))

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.name


def stand_in_for(item: pytest.Item) -> pytest.Item:
    if "lsl" not in getattr(item, "fixturenames", ()) or is_private():
        return item
    stand_in = PrivateTest.from_parent(item.parent, name=item.name)
    stand_in.own_markers += [mark for mark in item.own_markers if mark.name != "xfail"]
    return stand_in


def _namespace() -> str:
    return str(Path("/proc/self/ns/net").readlink())


@functools.cache
def _unshare() -> list[str]:
    ways = [["unshare", "-n"], ["unshare", "-rn"]] if shutil.which("unshare") else []
    return next((way for way in ways if subprocess.run([*way, "true"], capture_output=True).returncode == 0), [])


def _privately(command: list[str]) -> list[str]:
    return [*_unshare(), sys.executable, "-P", __file__, "--left", _namespace(), *command]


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
