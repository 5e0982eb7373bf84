import subprocess
import sys
from pathlib import Path

import pytest

from installer import launch, system_needs, system_packages
from installer.environment import Environment

BOOTSTRAP = Path(launch.__file__).with_name("bootstrap.py")


def test_an_old_python_is_told_so():
    as_old = f"import runpy, sys; sys.version_info = (3, 9, 2); runpy.run_path({str(BOOTSTRAP)!r}, None, '__main__')"
    finished = subprocess.run([sys.executable, "-c", as_old], capture_output=True, text=True)
    assert finished.returncode == 1
    assert "needs Python 3.11 or later, and this is Python 3.9" in finished.stderr


def test_needs_only_the_standard_library_and_explains_itself(tmp_path):
    finished = subprocess.run([sys.executable, "-IS", BOOTSTRAP], cwd=tmp_path, capture_output=True, text=True)
    assert finished.returncode == 2
    assert "usage:" in finished.stderr


@pytest.mark.parametrize(
    ("arguments", "consent", "program", "passed_on"),
    [
        (["run", "--help"], False, "stillvoice", ["--help"]),
        (["run", "--yes", "--windowed"], True, "stillvoice", ["--windowed"]),
        (["--yes", "test", "-k", "a b"], True, "python", ["-m", "pytest", "-k", "a b"]),
    ],
)
def test_arguments_are_passed_on(monkeypatch, tmp_path, arguments, consent, program, passed_on):
    seen = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(system_packages, "install", lambda _, assume_yes: seen.append(assume_yes))
    monkeypatch.setattr(Environment, "prepare", lambda _, for_tests: None)
    monkeypatch.setattr(launch, "_hand_over", seen.append)
    launch.main(tmp_path, arguments, "")
    assert seen == [consent, [str(Environment(tmp_path).program(program)), *passed_on]]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system packages")
def test_a_bare_system_gets_only_what_the_command_needs(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("PULSE_SERVER")
    to_run, to_test = (set(system_needs.missing(for_tests=flag).values()) for flag in (False, True))
    assert {"espeak-ng", "pulseaudio", "pulseaudio-utils"} <= to_run
    assert to_test - to_run == {"git", "openbox", "xdotool", "xvfb"}
    (tmp_path / "pipewire-pulse").touch(0o755)
    assert "pulseaudio" not in system_needs.missing(for_tests=True)
