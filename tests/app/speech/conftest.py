import os
import shutil
import time
from pathlib import Path

import psutil
import pytest

from app.speech.bell import AlarmBell
from app.speech.contract import Outcome
from app.speech.speaker import ProcessSpeaker

TIMEOUT = 20.0


def _until(condition):
    deadline = time.monotonic() + TIMEOUT
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return value


@pytest.fixture
def until():
    """Wait, within a bound, for a function to return something true."""
    return _until


@pytest.fixture
def outcomes():
    """Poll a speaker until a message ends, or until the outcome given, and return all outcomes seen."""

    def collect(speaker, up_to=None):
        wanted = {up_to, Outcome.FINISHED, Outcome.FAILED}
        seen = []
        _until(lambda: seen.extend(report.outcome for report in speaker.poll()) or wanted & set(seen))
        return seen

    return collect


@pytest.fixture
def speaker(sound_server):
    speaker = ProcessSpeaker()
    yield speaker
    speaker.close()


@pytest.fixture
def bell(sound_server):
    bell = AlarmBell()
    yield bell
    bell.close()


@pytest.fixture
def children():
    """List the running descendants of this process that have a name."""

    def named(name):
        family = {child.pid for child in psutil.Process().children(recursive=True)}
        return [p for p in psutil.process_iter(["name"]) if p.pid in family and p.info["name"] == name]

    return named


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Put a shell script before a program on the path; "$real" in it is that program."""
    folder = tmp_path / "bin"
    folder.mkdir()
    path = os.environ["PATH"]
    monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{path}")

    def write(name: str, script: str) -> Path:
        draft = tmp_path / name
        draft.write_text(f"#!/bin/sh\nreal={shutil.which(name, path=path)}\n{script}\n")
        draft.chmod(0o755)
        return draft.rename(folder / name)

    return write
