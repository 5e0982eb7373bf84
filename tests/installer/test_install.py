"""An ordinary pip install gives a command that needs no checkout."""

import os
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[2]


def run(*command, cwd=CHECKOUT):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    finished = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True, timeout=300)
    assert finished.returncode == 0, finished.stdout + finished.stderr
    return finished.stdout


@pytest.fixture(scope="module", autouse=True)
def _can_build(tmp_path_factory):
    if os.environ.get("CI") == "true":
        return
    if not (CHECKOUT / ".git").exists():
        pytest.skip("not a git checkout")
    download = [sys.executable, "-m", "pip", "download", "--no-deps", "--retries=0", "--timeout=5", "hatchling"]
    if subprocess.run(download, cwd=tmp_path_factory.mktemp("download"), capture_output=True).returncode:
        pytest.skip("offline: the build backend cannot be fetched")


@pytest.mark.parametrize(
    ("source", "list_files"),
    [(str(CHECKOUT), ["ls-files"]), (f"git+{CHECKOUT.as_uri()}", ["ls-tree", "-r", "--name-only", "HEAD"])],
    ids=["folder", "git URL"],
)
def test_installed_command_works_outside_the_checkout(tmp_path, source, list_files):
    scratch = tmp_path / "venv"
    venv.create(scratch, symlinks=sys.platform != "win32")
    paths = sysconfig.get_paths("venv", vars={"base": scratch, "platbase": scratch})
    packages, scripts = Path(paths["purelib"]), Path(paths["scripts"])
    # Lends our libraries. Python reads no .pth files there, so the editable checkout stays out of reach.
    (packages / "libraries.pth").write_text(sysconfig.get_path("purelib"))

    run(scripts / "python", "-m", "pip", "install", "--no-deps", "--ignore-installed", source, cwd=tmp_path)

    assert "usage: stillvoice" in run(scripts / "stillvoice", "--help", cwd=tmp_path)
    resources = run("git", *list_files, "-z", "--", "resources").strip("\0").split("\0")
    assert resources[0]
    assert [name for name in resources if not (packages / name).is_file()] == []
