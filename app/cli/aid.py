"""`stillvoice` with no command: open the aid, under its watchdog."""

import argparse
import os
import sys
from functools import partial
from pathlib import Path
from typing import get_args

from app.profile.input_names import InputName

INPUTS = get_args(InputName)


def add_command(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--profile", type=Path, metavar="DIR", help="the person's folder, made if it is missing")
    parser.add_argument("--input", choices=INPUTS, metavar="NAME", help=f"start with one of: {', '.join(INPUTS)}")
    parser.add_argument("--windowed", action="store_true", help="do not fill the screen")
    parser.add_argument("--camera", metavar="SOURCE", help="a camera's number, or a video file, for this run only")
    parser.add_argument("--run", type=Path, metavar="F", dest="window_run", help="a recording to replay in the window")
    parser.add_argument(
        "--calibration",
        type=Path,
        nargs="+",
        default=[],
        metavar="F",
        dest="window_calibration",
        help="what to train on for --run (default: the subject's calibration in the same folder)",
    )
    parser.set_defaults(command=partial(_run, parser))


def _run(parser: argparse.ArgumentParser, options: argparse.Namespace) -> int:
    if options.window_run is None and (options.input == "replay" or options.window_calibration):
        parser.error("name the recording to replay with --run")
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"} & set(os.environ):
        parser.exit(2, "stillvoice: there is no screen to open the window on (DISPLAY is not set)\n")

    from app.watchdog.contract import Orders, Session
    from app.watchdog.watchdog import watch

    replay = [str(file) for file in (options.window_run, *options.window_calibration) if file]
    return watch(Orders(Session(str(options.profile or "")), options.windowed, options.camera, options.input, replay))
