"""Who is asked what before packages are installed. apt and sudo are scripts that note how they were called."""

import io
import os
import shutil
import sys

import pytest

from installer import system_packages

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system packages")

NEEDS = {"espeak-ng": "espeak-ng", "libglib-2.0.so.0": "libglib2.0-0"}


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def calls(tmp_path, monkeypatch):
    log = tmp_path / "calls"
    log.touch()
    note = f'echo "${{0##*/}} $*" >>{log}'
    for name, script in {"apt-get": note, "sudo": note, "dpkg": "", "apt-cache": "echo libglib2.0-0t64"}.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    (tmp_path / "env").symlink_to(shutil.which("env"))
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    return lambda: log.read_text().splitlines()


def test_root_is_not_asked_and_renamed_packages_are_found(calls, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    system_packages.install(NEEDS, assume_yes=False)
    update, install = calls()
    assert update == "apt-get update"
    assert install.startswith("apt-get install")
    assert install.endswith(" espeak-ng libglib2.0-0t64")


@pytest.mark.parametrize(
    ("stdin", "assume_yes", "installs"),
    [
        (Terminal("y\n"), False, True),
        (Terminal("\n"), False, False),
        (Terminal(""), True, True),
        (io.StringIO("y\n"), False, False),
        (io.StringIO(""), True, True),
    ],
    ids=["agrees", "declines", "--yes", "no terminal", "no terminal, --yes"],
)
def test_sudo_needs_consent(calls, monkeypatch, capfd, stdin, assume_yes, installs):
    monkeypatch.setattr(sys, "stdin", stdin)
    system_packages.install(NEEDS, assume_yes=assume_yes)
    assert [call.split()[0] for call in calls()] == (["sudo", "sudo"] if installs else [])
    assert ("apt-get install espeak-ng libglib2.0-0t64" in capfd.readouterr().err) != installs


def test_other_systems_are_told_what_is_missing(calls, tmp_path, capfd):
    (tmp_path / "apt-get").unlink()
    system_packages.install(NEEDS, assume_yes=True)
    assert calls() == []
    assert "espeak-ng, libglib-2.0.so.0" in capfd.readouterr().err
