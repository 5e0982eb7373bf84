"""What the web costs, on pages served in a private network: python -m tests.benchmarks.web"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
import pytest

from tests.support.people import by_click
from tests.support.private_network import is_private
from tests.support.web import Site, Surfer, allow_root


def timed(what, act):
    started = time.monotonic()
    act()
    print(f"{what}: {time.monotonic() - started:.1f} s")


def main():
    with tempfile.TemporaryDirectory() as folder, Site() as site, pytest.MonkeyPatch.context() as patch:
        allow_root(patch)
        person = Surfer(Path(folder), site, by_click)
        timed("The first page, with the engine's start", lambda: person.open("/", "Start"))
        timed("A page of 1,000 links", lambda: person.open("/thousand", "Thousand"))
        timed("Finding its links", person.find)
        engine = psutil.Process(person.child.process.pid)
        family = [engine, *engine.children(recursive=True)]
        print(f"The engine's memory (PSS): {sum(one.memory_full_info().pss for one in family) / 1e6:.0f} MB")
        for page in ("/alerts", "/endless"):
            person.open(page)
            timed(f"From {page} to the bookmarks", lambda: person.until(lambda: person.rig.title == "Web"))


if __name__ == "__main__":
    if not is_private():
        again = [sys.executable, "-m", __spec__.name]
        sys.exit(subprocess.call([sys.executable, "-m", "tests.support.private_network", *again]))
    main()
