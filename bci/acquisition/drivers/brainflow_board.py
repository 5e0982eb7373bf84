"""A board that BrainFlow drives."""

import importlib.resources
import re
import time
from typing import Any

from brainflow import board_shim
from brainflow.board_shim import BoardIds, BoardShim, BrainFlowInputParams
from brainflow.exit_codes import BrainFlowError

from bci.acquisition.drivers.device import electrode_names, to_monotonic
from bci.acquisition.headsets import SYNTHETIC_BOARD, Found, PortKind
from bci.acquisition.wire import Packet
from bci.errors import EegError

# Before Python 3.12 BrainFlow's own look-up of its library fails, and falls back on the retired pkg_resources.
board_shim.files = lambda _: importlib.resources.files("brainflow")

# BrainFlow cannot be asked how a board connects. The first pattern that fits its name counts.
_PORT_KINDS: dict[PortKind, str] = {
    "network": "WIFI|GALEA|BIOLISTENER",
    "serial": "BLED|CYTON|GANGLION_BOARD|FREEEEG|IRONBCI|NEUROPAWN",
    "bluetooth": "MUSE|GANGLION_NATIVE|ENOPHONE|EXPLORE|BRAINALIVE|AAVAA|SYNCHRONI|OB[0-9]",
}
_WIFI_SHIELD_PORT = 6789  # any free port of this computer, to which the shield then sends
_ANT_NEURO_RATE = 500  # most of its amplifiers start at 2,000 Hz or more
_BUFFER_SECONDS = 10


def survey() -> list[Found]:
    return [_found(board.name, layout) for board in BoardIds if (layout := _layout(board.name))]


class Board:
    def __init__(self, name: str, port: str) -> None:
        self._layout = _layout(name)
        if not self._layout:
            raise EegError("BrainFlow has no EEG board named {name}. Choose the headset again", name=name)
        self.found = _found(name, self._layout)
        try:
            self._board = BoardShim(BoardIds[name], _parameters(self.found, port))
            self._board.prepare_session()
            if self.found.rate != self._layout["sampling_rate"]:
                self._board.config_board(f"sampling_rate:{_ANT_NEURO_RATE}")
            self._board.start_stream(round(_BUFFER_SECONDS * self.found.rate))
        except BrainFlowError as error:
            raise EegError(
                "{name} does not connect ({code}). Check that it is on, charged and plugged in, that its port is "
                "right, and that no other program is using it",
                name=name,
                code=str(error).partition(":")[0],
            ) from error

    def pull(self) -> Packet:
        table, layout = self._board.get_board_data(), self._layout
        stamps = table[layout["timestamp_channel"]] + to_monotonic(time.time)
        return Packet(table[layout["eeg_channels"]], stamps, table[layout["package_num_channel"]], time.monotonic())

    def close(self) -> None:
        self._board.release_session()


def _layout(name: str) -> dict[str, Any]:
    """Which rows of the board's data hold what; empty unless it is a board with EEG."""
    try:
        layout = dict(BoardShim.get_board_descr(BoardIds[name]))
    except (KeyError, BrainFlowError):
        return {}
    return layout if layout.get("eeg_channels") else {}


def _found(name: str, layout: dict[str, Any]) -> Found:
    electrodes = electrode_names(layout.get("eeg_names", "").split(","), len(layout["eeg_channels"]))
    rate = layout["sampling_rate"]
    if name.startswith("ANT_NEURO") and rate > 2 * _ANT_NEURO_RATE:
        rate = _ANT_NEURO_RATE
    port_kind: PortKind = next((kind for kind, names in _PORT_KINDS.items() if re.search(names, name)), "none")
    return Found("brainflow", name, electrodes, float(rate), port_kind, name == SYNTHETIC_BOARD)


def _parameters(found: Found, port: str) -> Any:
    parameters, port = BrainFlowInputParams(), port.strip()
    if found.port_kind == "serial":
        parameters.serial_port = port
    elif found.port_kind == "bluetooth":
        parameters.mac_address = port
    elif found.port_kind == "network":
        parameters.ip_address, _, number = port.partition(":")
        parameters.ip_port = int(number) if number.isdecimal() else _WIFI_SHIELD_PORT * ("WIFI" in found.name)
    else:
        parameters.serial_number = port  # tells apart two headsets of a kind that finds its own way
    return parameters
