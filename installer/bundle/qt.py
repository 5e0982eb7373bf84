"""Keeps the few Qt modules that the aid uses. Even the Essentials wheel holds some that are GPL only."""

import re
from pathlib import Path

from installer.bundle.tools import BuildError, remove

# All under the LGPL. Check Qt's licensing page before adding one.
_MODULES = {"Core", "DBus", "Gui", "OpenGL", "Svg", "Widgets"}
# The web engine, and those that it cannot be imported or loaded without.
_MODULES |= {"Network", "PrintSupport", "WebChannel", "WebEngineCore", "WebEngineWidgets"}
_LIBRARIES = _MODULES | {"WaylandClient", "WlShellIntegration", "XcbQpa"}
_LIBRARIES |= {"Positioning", "Qml", "QmlMeta", "QmlModels", "QmlWorkerScript", "Quick", "QuickWidgets"}
_ENGINE_FILES = re.compile(
    r"(Qt/)?((libexec/)?(QtWebEngineProcess(\.exe)?|qt\.conf)|translations/qtwebengine_locales/(en-US|it)\.pak"
    r"|resources/(icudtl\.dat|qtwebengine_resources(_\d+p)?\.pak|v8_context_snapshot\.bin))"
)
_PLUGINS = re.compile(
    r"(lib)?(q(gif|ico|jpeg|webp|svg|svgicon|offscreen|windows|xcb|wayland|xdgdesktopportal)"
    r"|(compose|ibus)platforminputcontextplugin|xdg-shell|bradient"
    r"|qxcb-(glx|egl)-integration|qt-plugin-wayland-egl)\.(so|dll)"
)
_SUPPORT = re.compile(r"_\w+\.py|(lib)?pyside6\.abi3\.(so.*|dll)|libicu.*|(msvcp|vc|concrt).*\.dll")
_MODULE_FILE = re.compile(r"(?:lib)?Qt6?(\w+)\.(?:abi3\.so|pyd|dll|so\.6)")
_GPL_ONLY = re.compile(
    r"(lib)?q(t6?)?(canvaspainter|charts|coap|datavisualization|graphs|grpc|httpserver|lottie|mqtt|networkauth"
    r"|qmlcompiler|quick3d|quicktimeline|virtualkeyboard|wayland(egl)?compositor)",
    re.IGNORECASE,
)


def trim(packages: Path) -> None:
    pyside = packages / "PySide6"
    remove(path for path in pyside.rglob("*") if not path.is_dir() and not _is_wanted(path.relative_to(pyside)))
    remove(path for path in pyside.rglob("*") if path.is_dir() and not any(part.is_file() for part in path.rglob("*")))


def check(packages: Path) -> None:
    """Looks through every package, since another wheel may carry a Qt of its own."""
    # QtPy has a few lines of Python named after each module, with nothing of Qt in them.
    names = (path.name for path in packages.rglob("*") if path.parent.name != "qtpy")
    if found := sorted(filter(_GPL_ONLY.match, names)):
        raise BuildError(f"these parts of Qt are GPL only, and must not be shipped: {', '.join(found)}")
    source = "".join(path.read_text("utf-8") for path in (packages / "app").rglob("*.py"))
    if missing := set(re.findall(r"PySide6\.Qt(\w+)", source)) - _MODULES:
        raise BuildError(f"the aid uses Qt modules that installer/bundle/qt.py drops: {', '.join(sorted(missing))}")


def _is_wanted(path: Path) -> bool:
    if path.parts[0] == "support" or _ENGINE_FILES.fullmatch(path.as_posix()):
        return True
    if path.parent.parent.name == "plugins":
        return _PLUGINS.fullmatch(path.name) is not None
    if path.parent.as_posix() not in (".", "Qt/lib"):
        return False
    if module := _MODULE_FILE.fullmatch(path.name):
        return module[1] in (_LIBRARIES if "Qt6" in path.name else _MODULES)
    return _SUPPORT.fullmatch(path.name) is not None
