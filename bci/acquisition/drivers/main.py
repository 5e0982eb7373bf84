"""The child process: does the job named on its command line, and ends when its parent does."""

import ctypes
import json
import os
import signal
import sys
import threading
import time
import traceback
from dataclasses import asdict
from typing import IO

from bci.acquisition.drivers.device import Device
from bci.acquisition.headsets import Found
from bci.acquisition.wire import Note, send
from bci.errors import EegError

_POLL_SECONDS = 0.02
_PARTING_SECONDS = 1.0
_PR_SET_PDEATHSIG = 1


def main() -> None:
    job = json.loads(sys.argv[1])
    pipe = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what the libraries print must not get among the samples
    dismissed = _follow_parent()
    try:
        if job["job"] == "survey":
            send(pipe, {"found": [asdict(found) for found in _survey(job)]})
        else:
            _stream(_connect(job), pipe, dismissed)
    except EegError as error:
        send(pipe, {"template": error.template, "values": error.values})
    except Exception:  # noqa: BLE001 - for the parent's log, which is the only one
        send(pipe, {"trace": traceback.format_exc()})
    finally:
        os._exit(0)  # the libraries' own clean-up can hang


def _follow_parent() -> threading.Event:
    """However the parent ends, our input closes. On Linux the kernel also kills us, even if we stand still."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    dismissed = threading.Event()
    # On Windows, a read that waits on the standard input blocks the loading of any library that looks at it.
    lifeline = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def watch() -> None:
        os.read(lifeline, 1)
        dismissed.set()
        time.sleep(_PARTING_SECONDS)
        os._exit(0)

    threading.Thread(target=watch, daemon=True).start()
    return dismissed


def _survey(job: Note) -> list[Found]:
    if job["kind"] == "brainflow":
        from bci.acquisition.drivers import brainflow_board

        return brainflow_board.survey()
    from bci.acquisition.drivers import lsl_stream

    return lsl_stream.survey(job["seconds"])


def _connect(job: Note) -> Device:
    if job["kind"] == "brainflow":
        from bci.acquisition.drivers.brainflow_board import Board

        return Board(job["name"], job["port"])
    from bci.acquisition.drivers.lsl_stream import Stream

    return Stream(job["name"])


def _stream(device: Device, pipe: IO[bytes], dismissed: threading.Event) -> None:
    try:
        send(pipe, {"electrodes": device.found.electrodes, "rate": device.found.rate})
        while not dismissed.wait(_POLL_SECONDS):
            packet = device.pull()
            if packet.stamps.size:
                send(pipe, packet)
    finally:
        device.close()


if __name__ == "__main__":
    main()
