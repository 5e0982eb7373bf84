"""Puts the aid, its locked libraries, the face models and their licences beside a Python."""

import re
from pathlib import Path

from input_devices.camera.models import installed_folder
from installer import face_models
from installer.bundle import licences, qt
from installer.bundle.tools import CHECKOUT, LOCKS, PYTHON, BuildError, remove, run, tools_python

PACKAGES = "packages"
_PLATFORMS = {"linux": "x86_64-manylinux_2_36", "windows": "x86_64-pc-windows-msvc", "macos": "aarch64-apple-darwin"}
# A bundled Python has no pip with which to add the extra later.
_PROJECT = ("--extra", "listening", "pyproject.toml")
_UNWANTED = (
    "bin",  # scripts that name the builder's Python
    "*.dist-info/direct_url.json",
    "imageio_ffmpeg/binaries/ffmpeg*",  # GPL, and we do not have the source of that build to pass on
    "numpy/**/tests",
    "brainflow/lib/*.dylib",
)
_OF_OTHER_SYSTEMS = {"linux": "brainflow/lib/*.dll", "windows": "brainflow/lib/*.so"}
# Less to ship is less to license: SDL's codecs and the other icon fonts are never loaded.
_ONLY = {"sdl2dll/dll": r"SDL2\.dll|libSDL2-2\.0\.so", "qtawesome/fonts": r"materialdesignicons6-.*"}


def lock() -> Path:
    """Versions already locked stay, if pyproject.toml still allows them."""
    for system, platform in _PLATFORMS.items():
        target = ["--python-platform", platform, "--python-version", PYTHON, "--output-file", f"{LOCKS / system}.txt"]
        # Only on Linux is anything compiled. The oldest macOS is that of the workflow's runner.
        wheels = [] if system == "linux" else ["--only-binary", ":all:"]
        compile_ = ["-m", "uv", "pip", "compile", "--quiet", "--generate-hashes", "--no-header", "--no-annotate"]
        run("env", "MACOSX_DEPLOYMENT_TARGET=15.0", tools_python(), *compile_, *target, *wheels, *_PROJECT)
    return LOCKS


def install(root: Path, system: str) -> None:
    packages = root / PACKAGES
    python = tools_python()
    uv: list[str | Path] = [python, "-m", "uv", "pip", "install", "--quiet", "--python", python, "--target", packages]
    uv += ["--python-platform", _PLATFORMS[system], "--python-version", PYTHON, "--link-mode", "copy", "--no-deps"]
    uv += ["--build-constraints", LOCKS / "backends.txt"]
    run(*uv, "--require-hashes", "--requirements", LOCKS / f"{system}.txt")
    run(*uv, "--reinstall-package", "stillvoice", CHECKOUT)
    for pattern in (*_UNWANTED, _OF_OTHER_SYSTEMS[system]):
        remove(packages.glob(pattern))
    for folder, wanted in _ONLY.items():
        remove(path for path in (packages / folder).iterdir() if not re.fullmatch(wanted, path.name))
    qt.trim(packages)
    qt.check(packages)
    if not face_models.fetch(python, installed_folder(root)):
        raise BuildError("an installer must hold the face models.")
    licences.gather(packages, root / "licences")
