"""Small files made here; test_real_files.py has those that other programs wrote."""

import contextlib
import sys

import edfio
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bci.errors import EegError
from bci.importing.convert import Overrides, convert
from bci.recordings import Event, read_recording

EEG = np.random.default_rng(0).normal(0, 20, (3, 750)).round(2)


def table(names="Fz,Cz,Pz", samples=EEG):
    rows = [[f"{100 + at / 250:.3f}", *map(str, row), "7" if at == 500 else "0"] for at, row in enumerate(samples.T)]
    return "\n".join([f"timestamps,{names},Marker0", *map(",".join, rows)]) + "\n"


def speller_file():
    """BCI2000 with a grid of 2 by 3: B is spelled, and then a trial has no target."""
    states = np.zeros(750, "u1")
    for flash, code in enumerate([1, 2, 3, 4, 5] * 2):
        at = 25 + 25 * flash + 300 * (flash >= 5)
        states[at : at + 10] = code << 1 | (flash < 5 and code in (1, 4))
    header = (
        "BCI2000V= 1.1 HeaderLen= 1000 SourceCh= 3 StatevectorLen= 1 DataFormat= float32\r\n"
        "[ State Vector Definition ]\r\nStimulusType 1 0 0 0\r\nStimulusCode 4 0 0 1\r\n[ Parameter Definition ]\r\n"
        "Source int SamplingRate= 250Hz // rate\r\nSource list ChannelNames= 3 Fz Cz Pz\r\n"
        "Source floatlist SourceChOffset= 3 5 5 5\r\nSource floatlist SourceChGain= 3 2 2muV 0.002mV\r\n"
        "App matrix TargetDefinitions= 6 { Display Enter } A A B B C C D D %% %% %20 % // cells\r\n"
        "App intlist NumMatrixColumns= 1 3\r\nApp intlist NumMatrixRows= 1 2\r\n"
    )
    frames = np.zeros(750, [("eeg", "<f4", (3,)), ("states", "u1")])
    frames["eeg"], frames["states"] = EEG.T / 2 + 5, states
    return header.encode().ljust(1000) + frames.tobytes()


def edf_file():
    signals = [
        edfio.EdfSignal(row / 1000, 250, label=f"EEG {name}-Ref", physical_dimension="mV")
        for name, row in zip(("FZ", "T3", "Pz"), EEG, strict=True)
    ]
    signals.append(edfio.EdfSignal(np.arange(3.0), 1, label="SpO2", physical_dimension="%"))
    return edfio.Edf(signals, annotations=[edfio.EdfAnnotation(1.5, 0.5, "eyes shut")]).to_bytes()


def converted(folder, content, name="in.csv", **overrides):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_recording(convert(folder / name, folder / "out", Overrides(**overrides)).path)


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text,
        lambda text: text.replace(",", ";").replace(".", ",").replace("\n", "\r\n").encode("utf-16"),
        lambda text: "\ufeffMy session,,,,\n\n" + text.replace(",", ", ") + ",,,,\n",
        lambda text: text.replace(",", "\t").replace("\n", "\t\r"),
        lambda text: "".join('"' + line.replace(",", '","') + '"\n' for line in text.splitlines()),
        lambda text: text.replace("Marker0\n", "Marker0\ns,uV,uV,uV,code\n"),
        lambda text: text.replace("\n", ",fine\n"),
        lambda text: text + "103.000,4.2",
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(tmp_path, saved):
    recording = converted(tmp_path, saved(table()))
    assert (recording.channels, recording.rate, recording.labels) == (("Fz", "Cz", "Pz"), 250, ("7",))
    assert recording.events == (Event(2.0, 0.004, 0, (), 0),)
    np.testing.assert_allclose(recording.samples, EEG, atol=0.01)


def test_a_speller_gives_flashes_trials_and_targets(tmp_path):
    recording = converted(tmp_path, speller_file(), "in.dat")
    assert (recording.paradigm, recording.labels, recording.rows) == ("p300", tuple("ABCD% "), 2)
    first, second = recording.trials()
    assert [flash.items for flash in first] == [(0, 1, 2), (3, 4, 5), (0, 3), (1, 4), (2, 5)]
    assert (first[0], second[0]) == (Event(0.1, 0.04, 0, (0, 1, 2), 1), Event(1.8, 0.04, 1, (0, 1, 2), None))
    np.testing.assert_allclose(recording.samples, EEG, atol=0.01)


def test_a_corrected_rate_keeps_flashes_at_their_samples(tmp_path):
    assert converted(tmp_path, speller_file(), "in.dat", rate=125).events[0].onset == 0.2


def test_edf_gives_microvolts_standard_names_and_annotations(tmp_path):
    recording = converted(tmp_path, edf_file(), "in.EDF")
    assert (recording.channels, recording.labels) == (("Fz", "T7", "Pz"), ("eyes shut",))
    assert recording.events == (Event(1.5, 0.5, 0, (), 0),)
    np.testing.assert_allclose(recording.samples, EEG, atol=0.01)


@pytest.mark.parametrize(
    ("overrides", "channels", "rows"),
    [
        ({"unknown": "keep"}, ("S1", "Cz"), [0, 1]),
        ({"unknown": "drop"}, ("Cz",), [1]),
        ({"channels": ("oz", "")}, ("Oz",), [0]),
        ({"channels": ("s1=Pz", "ECG=O1")}, ("Pz", "Cz", "O1"), [0, 1, 2]),
    ],
)
def test_channels_can_be_named_kept_and_dropped(tmp_path, overrides, channels, rows):
    recording = converted(tmp_path, table("S1,Cz,ECG"), **overrides)
    assert recording.channels == channels
    np.testing.assert_allclose(recording.samples, EEG[rows], atol=0.01)


@pytest.mark.parametrize(
    ("text", "overrides", "message"),
    [
        (table("S1,Cz,Pz"), {}, r"unknown electrode names \(S1\).*--channels"),
        (table("ECG,EMG,EOG"), {}, "no EEG.*--channels"),
        (table("T3,T7,Pz"), {}, "two channels named 'T7'"),
        (table(), {"channels": ("Fz", "Cz")}, "needs 3 names"),
        (table(), {"channels": ("Oz=Pz",)}, "needs 3 names"),
        (table(samples=EEG / 1e6), {}, r"implausible scale.*--scale 1e\+06"),
        (table(samples=EEG * 1000), {}, "implausible scale.*--scale 0.001"),
        (table(samples=EEG * 0), {}, "flat.*--scale 1"),
        (table().replace("timestamps", "other"), {}, "--rate"),
        (table(), {"rate": 5}, "outside 60 to 20000"),
        (table().replace("100.004,", "#VALUE!,"), {}, "line 3: '#VALUE!' is not valid in the column timestamps"),
        (table().replace("100.004,", ""), {}, "line 3: the row has 4 columns"),
        ("Dear diary", {}, "not a table"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_refusal_names_its_cause_and_writes_nothing(tmp_path, text, overrides, message):
    with pytest.raises(EegError, match=message):
        converted(tmp_path, text, **overrides)
    assert [path.name for path in tmp_path.iterdir()] == ["in.csv"]


def test_the_scale_can_be_corrected(tmp_path):
    np.testing.assert_allclose(converted(tmp_path, table(samples=EEG / 1e6), scale=1e6).samples, EEG, atol=0.01)


@pytest.mark.parametrize("hertz", [50, 60])
def test_the_mains_frequency_is_found_from_its_hum(tmp_path, hertz):
    hum = 30 * np.sin(2 * np.pi * hertz * np.arange(750) / 250)
    assert converted(tmp_path, table(samples=EEG + hum)).line_frequency == hertz


@pytest.mark.parametrize("taken", ["out_eeg.edf", "out_eeg.json", "out_events.tsv"])
def test_nothing_is_overwritten(tmp_path, taken):
    (tmp_path / taken).write_text("mine")
    with pytest.raises(EegError, match="already exists"):
        converted(tmp_path, table())
    assert (tmp_path / taken).read_text() == "mine"


@pytest.mark.parametrize(("name", "package"), [("in.fif", "mne"), ("in.xdf", "pyxdf")])
def test_a_missing_extra_says_how_to_install_it(tmp_path, monkeypatch, name, package):
    monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(EegError, match=rf"needs {package}.*pip install.*\[formats\]"):
        converted(tmp_path, "anything", name)


@pytest.mark.parametrize("name", ["in.csv", "in.dat", "in.edf"])
@settings(max_examples=60, deadline=None, derandomize=True)
@given(at=st.integers(0, 1500), damage=st.text('0123456789-.,e% \n"{\0', max_size=4), cut=st.booleans())
def test_a_damaged_file_is_refused_or_gives_a_recording_that_opens(tmp_path_factory, name, at, damage, cut):
    content = {"in.csv": lambda: table().encode(), "in.dat": speller_file, "in.edf": edf_file}[name]()
    folder = tmp_path_factory.mktemp("damaged")
    (folder / name).write_bytes(content[:at] + damage.encode() + (b"" if cut else content[at + len(damage) :]))
    with contextlib.suppress(EegError):
        convert(folder / name, folder / "out", Overrides(unknown="keep"))
    assert len(list(folder.iterdir())) == 1 or np.isfinite(read_recording(folder / "out_eeg.edf").samples).all()
