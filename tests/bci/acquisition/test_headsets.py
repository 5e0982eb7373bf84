import io
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bci.acquisition import headsets
from bci.acquisition.drivers.lsl_channels import eeg_channels
from bci.acquisition.wire import Packet, receive, send
from bci.electrodes import without_eog
from bci.errors import EegError


def description(*channels):
    entries = "".join(
        f"<channel><label>{label}</label><type>{kind}</type><unit>{unit}</unit></channel>"
        for label, kind, unit in channels
    )
    return f"<info><desc><channels>{entries}</channels></desc></info>"


def test_boards_are_listed_with_their_ports_and_electrodes():
    found = {board.name: board for board in headsets.boards()}
    assert [name for name, board in found.items() if board.simulated] == [headsets.SYNTHETIC_BOARD]
    assert not found.keys() & {"PLAYBACK_FILE_BOARD", "STREAMING_BOARD", "EMOTIBIT_BOARD"}
    assert found["GANGLION_BOARD"] == headsets.Found(
        "brainflow", "GANGLION_BOARD", ("Ch1", "Ch2", "Ch3", "Ch4"), 200, "serial", False
    )
    assert found["UNICORN_BOARD"].electrodes == ("Fz", "C3", "Cz", "C4", "Pz", "PO7", "Oz", "PO8")
    names = ("CYTON_WIFI_BOARD", "MUSE_2_BLED_BOARD", "MUSE_2_BOARD", "UNICORN_BOARD")
    assert [found[name].port_kind for name in names] == ["network", "serial", "bluetooth", "none"]


def test_a_driver_that_cannot_start_is_an_error_in_words(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "absent"))
    with pytest.raises(EegError, match="BrainFlow, has stopped"):
        headsets.boards()


def test_the_aid_itself_loads_no_native_driver():
    program = """
import sys
import bci.acquisition.headsets
assert "numpy" not in sys.modules
import bci.acquisition.live
bci.acquisition.headsets.boards()
print([name for name in ("brainflow", "pylsl", "scipy") if name in sys.modules])
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[]"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows lists its ports in the registry")
def test_a_serial_port_is_listed_once_under_its_lasting_name(tmp_path):
    for name in ("ttyUSB0", "ttyACM0", "tty1"):
        (tmp_path / name).touch()
    (lasting := tmp_path / "serial" / "by-id" / "usb-dongle").parent.mkdir(parents=True)
    lasting.symlink_to(tmp_path / "ttyUSB0")
    assert headsets._ports_in(tmp_path) == [str(lasting), str(tmp_path / "ttyACM0")]


@pytest.mark.parametrize(
    ("units", "microvolts"),
    [
        (["microvolts", "uV", "µV", "μV", "Microvolt", "-6", "", "counts"], 1),
        (["millivolts", "mV", "-3"], 1e3),
        (["volts", "V", "0"], 1e6),
        (["nanovolts", "nV"], 1e-3),
    ],
)
def test_lsl_units_become_microvolts(units, microvolts):
    assert {eeg_channels(description(("Cz", "EEG", unit)), 1)[0].microvolts for unit in units} == {microvolts}


def test_lsl_channels_that_are_not_eeg_are_left_out():
    text = description(("X", "Accelerometer", "g"), ("Cz", "eeg", "uV"), ("Battery", "", "%"), ("", "", ""))
    assert [(channel.row, channel.name) for channel in eeg_channels(text, 5)] == [(1, "Cz"), (3, "Ch4"), (4, "Ch5")]


def test_lsl_eog_channels_are_offered_but_not_used_unasked():
    names = [channel.name for channel in eeg_channels(description(("Cz", "EEG", "uV"), ("left", "EOG", "uV")), 2)]
    assert (names, without_eog(names)) == (["Cz", "EOG left"], ("Cz", ""))


@given(st.lists(st.tuples(st.text(), st.sampled_from(["", "EEG", "EOG"]), st.text()), max_size=6), st.integers(1, 6))
def test_any_lsl_description_gives_named_channels_that_exist(entries, count):
    channels = eeg_channels(description(*entries), count)
    assert all(channel.row < count and channel.name and channel.microvolts > 0 for channel in channels)


@given(st.integers(0, 300))
def test_a_driver_killed_in_mid_message_delivers_only_whole_ones(length):
    pipe, samples = io.BytesIO(), np.arange(12.0).reshape(4, 3)
    send(pipe, Packet(samples, np.ones(3), np.zeros(3), 7.0))
    packets = list(receive(io.BytesIO(pipe.getvalue()[:length])))
    assert [packet.samples.tolist() for packet in packets] == [samples.tolist()] * (length >= pipe.tell())
