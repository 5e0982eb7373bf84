"""What a build keeps and refuses. The built installers are tried by the scripts in tests/installed."""

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from installer.bundle import licences, qt
from installer.bundle.tools import LOCKS, PROJECT, BuildError


def lay_out(folder, *names, text=""):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


@pytest.mark.parametrize(("system", "platform"), [("linux", "linux"), ("windows", "win32"), ("macos", "darwin")])
def test_locks_satisfy_the_project_and_name_no_host(system, platform):
    text = (LOCKS / f"{system}.txt").read_text()
    locked = dict(line.split()[0].split("==") for line in text.splitlines() if "==" in line)
    for needed in map(Requirement, PROJECT["dependencies"]):
        if needed.marker is None or needed.marker.evaluate({"sys_platform": platform}):
            version = locked.get(canonicalize_name(needed.name))
            assert version and version in needed.specifier, f"{needed}: run python3 -m installer.build locks"
    assert "://" not in text


def test_only_the_qt_that_is_used_is_kept(tmp_path):
    kept = ["__init__.py", "QtGui.abi3.so", "Qt6Core.dll", "Qt/lib/libQt6XcbQpa.so.6", "plugins/platforms/qwindows.dll"]
    kept += ["Qt/libexec/QtWebEngineProcess", "QtWebEngineProcess.exe", "resources/icudtl.dat", "Qt6Quick.dll"]
    dropped = ["Qt6Lottie.dll", "Qt/lib/libQt6WaylandCompositor.so.6", "qmlls.exe", "Qt/qml/QtQuick/Timeline/qmldir"]
    dropped += ["Qt/plugins/platforminputcontexts/libqtvirtualkeyboardplugin.so", "Qt6Quick3D.dll"]
    dropped += ["resources/qtwebengine_devtools_resources.pak"]
    pyside = tmp_path / "PySide6"
    lay_out(pyside, *kept, *dropped)

    qt.trim(tmp_path)

    assert {file.relative_to(pyside).as_posix() for file in pyside.rglob("*") if file.is_file()} == set(kept)


@pytest.mark.parametrize("name", ["Qt6Charts.dll", "libQt6QuickTimeline.so.6", "libqtvirtualkeyboardplugin.so"])
def test_gpl_only_qt_stops_the_build_wherever_it_is(tmp_path, name):
    lay_out(tmp_path, f"other/libs/{name}")
    with pytest.raises(BuildError, match=name):
        qt.check(tmp_path)


def test_a_qt_module_that_the_aid_uses_cannot_be_dropped(tmp_path):
    lay_out(tmp_path, "app/page.py", text="from PySide6.QtSql import QSql")
    with pytest.raises(BuildError, match="Sql"):
        qt.check(tmp_path)


def test_every_package_brings_its_licence(tmp_path):
    packages = tmp_path / "packages"
    lay_out(packages, "new-1.dist-info/METADATA", text="Name: new\nVersion: 1\n")
    with pytest.raises(BuildError, match="new comes with no licence"):
        licences.gather(packages, tmp_path / "first")

    lay_out(packages, "new-1.dist-info/RECORD", text="new/COPYING,,\n")
    lay_out(packages, "new/COPYING", text="terms")
    licences.gather(packages, tmp_path / "second")
    assert (tmp_path / "second/new-1/new-COPYING").read_text() == "terms"
