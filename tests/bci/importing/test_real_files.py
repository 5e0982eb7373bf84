import numpy as np
import pytest

from bci.erp.training import train
from bci.errors import EegError
from bci.importing.convert import Overrides, convert
from bci.recordings import read_recording
from bci.replay import Replay
from tests.support.shared_data import SHARED, needs_shared

pytestmark = needs_shared
FORMATS, P300 = SHARED / "data/formats", SHARED / "data/p300"
OPENBCI = ("Fp1", "Fp2", "C3", "C4", "P7", "P8", "O1", "O2")


def converted(path, folder, **overrides):
    if package := {".vhdr": "mne", ".gdf": "mne", ".fif": "mne", ".xdf": "pyxdf"}.get(path.suffix):
        pytest.importorskip(package, reason="needs the formats extra")
    return read_recording(convert(path, folder, Overrides(**overrides)).path)


@pytest.mark.parametrize(
    ("name", "refusal", "overrides", "expected"),
    [
        ("edf/bci2000-edfplus-c.edf", None, {}, (64, 160, 61, 1)),
        ("edf/nihon-kohden-edfplus-d.edf", None, {}, (21, 200, 29, 4)),
        ("bdf/biosemi-73ch.bdf", None, {}, (66, 2048, 1, 1)),
        ("bdf/biosemi-status.bdf", None, {}, (3, 500, 10, 9)),
        ("brainvision/test.vhdr", None, {}, (26, 1000, 8, 13)),
        ("brainvision/test_old_layout_latin1_software_filter.vhdr", None, {}, (25, 250, 1, 1)),
        ("muse-lsl/muse-ssvep.csv", None, {}, (4, 256, 30, 8)),
        ("gdf/openvibe-gdf1.gdf", "--scale 1000,", {"scale": 1000}, (8, 256, 216, 97)),
        ("fif/ssvep_raw.fif", "--scale 0.001,", {"scale": 0.001}, (8, 256, 216, 32)),
        ("gdf/one-channel-gdf2.gdf", "no EEG.*--channels", {"channels": ("Cz",)}, (1, 150, 30, 0)),
        ("xdf/dsi7-ssvep.xdf", r"\(S2, S3, S1\).*--unknown", {"unknown": "drop"}, (4, 300, 110, 258)),
        ("openbci/gui-v6.txt", "--channels", {"channels": OPENBCI}, (8, 250, 20, 0)),
        ("openbci/gui-2019.txt", "--channels", {"channels": OPENBCI}, (8, 250, 15, 0)),
        ("brainflow/cyton.csv", "--channels", {"channels": OPENBCI}, (8, 250, 10, 0)),
    ],
)
def test_each_format(tmp_path, name, refusal, overrides, expected):
    if refusal:
        with pytest.raises(EegError, match=refusal):
            converted(FORMATS / name, tmp_path)
    recording = converted(FORMATS / name, tmp_path, **overrides)
    assert (len(recording.channels), recording.rate, round(recording.seconds), len(recording.events)) == expected


def test_one_recording_in_two_formats_comes_out_the_same(tmp_path):
    gdf = converted(FORMATS / "gdf/openvibe-gdf1.gdf", tmp_path, scale=1000)
    fif = converted(FORMATS / "fif/ssvep_raw.fif", tmp_path, scale=0.001)
    np.testing.assert_allclose(gdf.samples, fif.samples, atol=0.01)
    starts = [event.onset for event in gdf.events if gdf.labels[event.target] == "32779"]
    assert [event.onset for event in fif.events] == pytest.approx(starts, abs=0.01)


@pytest.mark.parametrize("name", ["biosemi-status.bdf", "biosemi-73ch.bdf"])
def test_bdf_agrees_with_mne(tmp_path, name):
    mne = pytest.importorskip("mne", reason="needs the formats extra")
    raw, recording = mne.io.read_raw_bdf(FORMATS / "bdf" / name), converted(FORMATS / "bdf" / name, tmp_path)
    np.testing.assert_allclose(recording.samples, raw.get_data(list(recording.channels)) * 1e6, atol=0.05)
    triggers = [
        (round(event.onset * recording.rate), int(recording.labels[event.target])) for event in recording.events
    ]
    assert triggers == [(at, code) for at, _, code in mne.find_events(raw, initial_event=True, mask=0xFFFF) if code]


@pytest.mark.parametrize(
    ("native", "twin", "calibration"),
    [
        ("J_01_SE001_RC_Test01.edf", "bigp3bci/J01_run-1", "bigp3bci/J01_calibration-1"),
        ("eeg3_1.dat", "bci2000/s1_run-1", "bci2000/s1_run-2"),
        ("eeg3_2.dat", "bci2000/s1_run-2", "bci2000/s1_run-1"),
    ],
)
def test_native_files_match_their_twins(tmp_path, native, twin, calibration):
    ours, theirs = converted(P300 / "native" / native, tmp_path), read_recording(P300 / f"{twin}_eeg.edf")
    for field in ("events", "labels", "rows", "columns", "channels", "rate", "line_frequency"):
        assert getattr(ours, field) == getattr(theirs, field)
    model = train([read_recording(P300 / f"{calibration}_eeg.edf")])
    answers = Replay(model, ours).advance(ours.seconds)
    assert answers == Replay(model, theirs).advance(theirs.seconds)
    assert any(answer.selected is not None for answer in answers)


@pytest.mark.parametrize(
    "name", ["gdf/openvibe-gdf1.gdf", "fif/ssvep_raw.fif", "xdf/dsi7-ssvep.xdf", "bdf/biosemi-status.bdf"]
)
def test_a_file_cut_inside_its_header_is_refused_quietly(tmp_path, capfd, name):
    path = tmp_path / (FORMATS / name).name
    path.write_bytes((FORMATS / name).read_bytes()[:300])
    with pytest.raises(EegError, match=r"damaged|cut off|no EEG"):
        converted(path, tmp_path)
    assert capfd.readouterr() == ("", "")
