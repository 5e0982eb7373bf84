"""Gathers the licence of every bundled package into one folder, and refuses a package that has none."""

import re
import shutil
from importlib.metadata import Distribution, distributions
from pathlib import Path

from installer.bundle.tools import CHECKOUT, BuildError

_TEXTS = Path(__file__).with_name("licences")
_LICENCE_FILE = re.compile(r"(?!.*\.py[ci]?$).*(licen[cs]e|copying|notice|sboms/)", re.IGNORECASE)
# These wheels leave their text out, or hold nothing. licences/README.txt speaks for them.
_IN_OUR_README = {"ctranslate2", "fontpkg", "pylsl", "pypiwin32", "pyserial", "shiboken6"}
_IN_OUR_README |= {"pyside6_addons", "pyside6_essentials", "pyside6_webengine"}


def gather(packages: Path, folder: Path) -> None:
    shutil.copytree(_TEXTS, folder, dirs_exist_ok=True)
    shutil.copy(CHECKOUT / "CREDITS.md", folder)
    shutil.copy(CHECKOUT / "resources" / "models" / "CREDITS.md", folder / "CREDITS-language-models.md")
    for package in distributions(path=[str(packages)]):
        _copy(package, packages, folder / f"{package.name}-{package.version}")


def _copy(package: Distribution, packages: Path, folder: Path) -> None:
    texts = [file for file in package.files or () if _LICENCE_FILE.match(str(file)) and (packages / file).is_file()]
    if not texts and package.name.lower() not in _IN_OUR_README:
        raise BuildError(f"{package.name} comes with no licence. Add it to installer/bundle/licences.")
    folder.mkdir()
    (folder / "METADATA.txt").write_text(package.read_text("METADATA") or "", "utf-8")
    for file in texts:
        # One flat name, without the folder of metadata: Windows limits the length of a path.
        parts = file.parts[1:] if file.parts[0].endswith(".dist-info") else file.parts
        shutil.copy(packages / file, folder / "-".join(parts))
