"""What the aid needs of a Linux system, and which of it is missing. Windows and macOS need nothing extra."""

import ctypes
import importlib.util
import os
import shutil
import sys
import sysconfig
from pathlib import Path

# What Qt's core, widgets and X11 plugin link against and its wheel does not carry, with the Debian package of each.
LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libX11.so.6": "libx11-6",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libstdc++.so.6": "libstdc++6",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxcb.so.1": "libxcb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libz.so.1": "zlib1g",
    "libzstd.so.1": "libzstd1",
}
# What Qt WebEngine links against besides.
LIBRARIES |= {
    "libXcomposite.so.1": "libxcomposite1",
    "libXdamage.so.1": "libxdamage1",
    "libXext.so.6": "libxext6",
    "libXfixes.so.3": "libxfixes3",
    "libXrandr.so.2": "libxrandr2",
    "libXtst.so.6": "libxtst6",
    "libasound.so.2": "libasound2",
    "libexpat.so.1": "libexpat1",
    "libgbm.so.1": "libgbm1",
    "libnspr4.so": "libnspr4",
    "libnss3.so": "libnss3",
    "libudev.so.1": "libudev1",
    "libxcb-dri3.so.0": "libxcb-dri3-0",
    "libxkbfile.so.1": "libxkbfile1",
}
PROGRAMS = {
    "espeak-ng": "espeak-ng",
    "pactl": "pulseaudio-utils",
    "paplay": "pulseaudio-utils",
    "setpriv": "util-linux",
}
_TEST_PROGRAMS = {"Xvfb": "xvfb", "git": "git", "openbox": "openbox", "parec": "pulseaudio-utils", "xdotool": "xdotool"}


def missing(*, for_tests: bool) -> dict[str, str]:
    """Return each missing library or program with its Debian package. Looking for the thing itself suits any Linux."""
    if sys.platform != "linux":
        return {}
    programs = PROGRAMS | (_TEST_PROGRAMS if for_tests else {})
    # PulseAudio is never put beside PipeWire: it would take the desktop's sound over.
    if shutil.which("pipewire-pulse") is None and (for_tests or "PULSE_SERVER" not in os.environ):
        programs["pulseaudio"] = "pulseaudio"
    needs = {program: package for program, package in programs.items() if shutil.which(program) is None}
    needs |= {library: package for library, package in LIBRARIES.items() if not _loads(library)}
    if importlib.util.find_spec("ensurepip") is None:
        needs["Python's venv"] = f"python3.{sys.version_info.minor}-venv"
    return needs | _compiler_needs()


def _compiler_needs() -> dict[str, str]:
    """pynput, which hears a switch behind other windows, depends on evdev, which is compiled as it is installed."""
    headers = {
        Path(sysconfig.get_paths()["include"], "Python.h"): f"python3.{sys.version_info.minor}-dev",
        Path("/usr/include/linux/input.h"): "linux-libc-dev",
        Path("/usr/include/stdio.h"): "libc6-dev",
    }
    needs = {header.name: package for header, package in headers.items() if not header.exists()}
    return needs | ({"gcc": "gcc"} if shutil.which("gcc") is None else {})


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
