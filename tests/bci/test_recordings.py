import json
import os
from contextlib import suppress
from dataclasses import replace

import edfio
import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from bci.errors import EegError
from bci.recordings import Event, Recording, calibration_for, read_recording, write_recording

EVENTS = (Event(0.25, 0.125, 0, (0, 1), 1), Event(0.5, 0.125, 1, (2,), "idle"), Event(1.75, 0.5, 2, (), None))
SAMPLES = np.random.default_rng(0).normal(100, 20, (2, 512))
RECORDING = Recording("a_eeg.edf", SAMPLES, 256.0, ("Cz", "Pz"), "p300", ("sì", "no", "?"), 1, 3, 60, EVENTS, True)
EDF, JSON, TSV = "a_eeg.edf", "a_eeg.json", "a_events.tsv"
quick = settings(
    max_examples=200, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)


@pytest.fixture
def path(tmp_path):
    write_recording(RECORDING, tmp_path / EDF)
    return tmp_path / EDF


def edit(file, change):
    changed = change(file.read_bytes())
    file.write_bytes(changed)


def describe(**fields):
    return lambda content: json.dumps(json.loads(content) | fields).encode()


def test_what_is_written_is_read_back(path):
    read = read_recording(path)
    assert vars(read) | {"samples": None} == vars(RECORDING) | {"samples": None}
    np.testing.assert_allclose(read.samples, SAMPLES, atol=0.01)
    assert sorted(file.name for file in path.parent.iterdir()) == [EDF, JSON, TSV]


@pytest.mark.parametrize("rate", [125.0, 250.0, 199.7, 1000.0])
def test_any_rate_and_length_can_be_written_even_with_lost_samples(tmp_path, rate):
    samples = SAMPLES[:, :501].copy()
    samples[0, 7], samples[1] = np.inf, np.nan
    write_recording(replace(RECORDING, samples=samples, rate=rate), tmp_path / EDF)
    read = read_recording(tmp_path / EDF)
    assert read.rate == pytest.approx(rate, rel=1e-5)
    np.testing.assert_allclose(read.samples[0, 8:501], samples[0, 8:], atol=0.01)


@pytest.mark.parametrize("syncs_before_failure", range(5))
def test_an_interrupted_write_leaves_no_recording_and_can_be_repeated(tmp_path, monkeypatch, syncs_before_failure):
    left = iter(range(syncs_before_failure))

    def sync(_descriptor):
        if next(left, None) is None:
            raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch, suppress(EegError):
        patch.setattr(os, "fsync", sync)
        write_recording(RECORDING, tmp_path / EDF)
        pytest.skip("this system syncs fewer times")
    assert not (tmp_path / EDF).exists()
    write_recording(RECORDING, tmp_path / EDF)
    assert read_recording(tmp_path / EDF).events == EVENTS


def test_a_recording_is_never_overwritten(path):
    with pytest.raises(EegError, match="already exists"):
        write_recording(replace(RECORDING, events=()), path)
    assert read_recording(path).events == EVENTS


def test_a_description_without_a_version_is_the_first_version(path):
    path.with_name(JSON).write_text('{"paradigm": "p300", "labels": ["a", "b", "c"], "rows": 1, "columns": 3}')
    assert read_recording(path).simulated is False


@pytest.mark.parametrize(("unit", "microvolts"), [("mV", 1e3), ("V", 1e6), ("", 1)])
def test_units_become_microvolts_and_other_sensors_are_left_out(path, unit, microvolts):
    eeg = edfio.EdfSignal(SAMPLES[0] / microvolts, 256, label="Cz", physical_dimension=unit)
    edfio.Edf([eeg, edfio.EdfSignal(np.arange(2.0), 1, label="Skin", physical_dimension="degC")]).write(path)
    np.testing.assert_allclose(read_recording(path).samples, SAMPLES[:1], atol=0.01)


RESAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "semicolons and decimal commas": lambda text: text.replace("\t", ";").replace(".", ",").encode(),
    "quoted commas": lambda text: ('"' + text.replace("\t", '","').replace("\n", '"\n"')[:-1]).encode(),
    "capitals": lambda text: text.upper().encode(),
    "title and blank rows": lambda text: ("Sessione è\n" + text.replace("\n", "\n\t\t\t\t\n\n")).encode("cp1252"),
    "further columns": lambda text: text.replace("\n", "\tnote\t\n").encode(),
    "sorted otherwise": lambda text: "".join(sorted(text.splitlines(keepends=True), reverse=True)).encode(),
}


@pytest.mark.parametrize("form", RESAVED)
def test_events_saved_again_read_the_same(path, form):
    edit(path.with_name(TSV), lambda content: RESAVED[form](content.decode()))
    assert read_recording(path).events == EVENTS


@pytest.mark.parametrize("form", list(RESAVED)[:5])
def test_a_description_saved_again_reads_the_same(path, form):
    edit(path.with_name(JSON), lambda content: RESAVED[form](content.decode()))
    assert read_recording(path).labels == RECORDING.labels


@pytest.mark.parametrize(
    ("name", "damage", "cause"),
    [
        (EDF, lambda content: b"", "is empty"),
        (EDF, lambda content: content[:300], "cut off inside its header"),
        (EDF, lambda content: content[:-1], "is cut off"),
        (EDF, lambda content: content[:-128], "is cut off"),  # exactly one data record
        (EDF, lambda content: content + b"more", "is damaged"),
        (EDF, lambda content: b"PK" + content, "not an EDF file"),
        (EDF, lambda content: content[:252] + b"many" + content[256:], "header cannot be read"),
        (EDF, lambda content: content.replace(b"Pz ", b"CZ ", 1), "two channels named"),
        (EDF, lambda content: content.replace(b"uV ", b"kg ", 2), "holds no EEG"),
        (EDF, lambda content: content.replace(b"32767 ", b"-32768", 1), "no valid scale"),
        (JSON, lambda content: content[:-9], "not valid JSON"),
        (JSON, lambda content: b"[" * 100_000, "does not describe"),
        (JSON, lambda content: content + b" " * 1_000_000, "too large"),
        (JSON, lambda content: content.decode().encode("cp1252"), "as UTF-8"),
        (JSON, describe(FormatVersion=2), "newer Stillvoice"),
        (JSON, describe(paradigm="dreams"), "entry paradigm"),
        (JSON, describe(labels="abc"), "entry labels"),
        (JSON, describe(rows=None), "entry rows"),
        (JSON, describe(columns=2), "do not fit"),
        (TSV, lambda content: content[:-9], "line 4: the row has 3 columns"),
        (TSV, lambda content: content.replace(b"items", b"lit"), "no column named items"),
        (TSV, lambda content: content.replace(b"0 1", b"0 3"), "line 2: there is no item 3"),
        (TSV, lambda content: content.replace(b"idle", b"7"), "line 3: there is no item 7"),
        (TSV, lambda content: content.replace(b"0 1", b"-1"), "not valid in the column items"),
        (TSV, lambda content: content.replace(b"0.250000", b"nan"), "not valid in the column onset"),
        (TSV, lambda content: content.replace(b"0.250000", b"#VALUE!"), "not valid in the column onset"),
        (TSV, lambda content: content.replace(b".", b""), "does not match its EEG"),
    ],
)
def test_damage_is_named_with_its_file(path, name, damage, cause):
    edit(path.with_name(name), damage)
    with pytest.raises(EegError, match=f"{name}.*{cause}"):
        read_recording(path)


@pytest.mark.parametrize("name", [EDF, JSON, TSV])
def test_a_missing_file_is_named(path, name):
    path.with_name(name).unlink()
    with pytest.raises(EegError, match=f"{name} is missing"):
        read_recording(path)


PIECES = st.binary(max_size=8) | st.sampled_from([b"0", b"-1", b"1e308", b"nan", b"inf", b'"', b"\t", b"\n", b"null"])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", [EDF, JSON, TSV])
@quick
@given(patches=st.lists(st.tuples(st.integers(0, 767), PIECES), min_size=1, max_size=3))
def test_any_damage_gives_a_sound_recording_or_one_line(path, name, patches):
    file = path.with_name(name)
    original = content = file.read_bytes()
    for place, piece in patches:
        place %= len(content)
        content = content[:place] + piece + content[place + len(piece) :]
    file.write_bytes(content)
    try:
        read = read_recording(path)
    except EegError as error:
        assert len(str(error).splitlines()) == 1
    else:
        assert np.isfinite(read.samples).all()
        assert all(0 <= item < len(read.labels) for event in read.events for item in event.items)
    finally:
        file.write_bytes(original)


@quick
@given(
    rows=st.lists(
        st.tuples(
            st.integers(0, 1999),
            st.integers(0, 500),
            st.lists(st.integers(0, 2), unique=True).map(tuple),
            st.sampled_from([0, 2, "idle", None]),
        )
    ),
    labels=st.tuples(st.text(), st.text(), st.text()),
)
def test_any_events_and_labels_survive_writing(tmp_path, rows, labels):
    events = tuple(Event(row[0] / 1000, 0.1, *row[1:]) for row in sorted(rows, key=lambda row: row[0]))
    (tmp_path / EDF).unlink(missing_ok=True)
    write_recording(replace(RECORDING, events=events, labels=labels), tmp_path / EDF)
    read = read_recording(tmp_path / EDF)
    assert (read.events, read.labels) == (events, labels)


@pytest.mark.parametrize(
    ("others", "expected"),
    [
        (
            ["A_calibration-10", "A_calibration-2", "A_run-1", "AB_calibration-1"],
            ["A_calibration-2", "A_calibration-10"],
        ),
        (["A_day-10_run-1", "A_day-1_run-2", "B_day-1_run-1"], ["A_day-1_run-2"]),
        (["A_day-3_run-1", "B_calibration-1"], None),
    ],
)
def test_calibration_for_a_run(tmp_path, others, expected):
    run, *_ = files = [tmp_path / f"{name}_eeg.edf" for name in ["A_day-2_run-1", *others]]
    for file in files:
        file.touch()
    if expected:
        assert calibration_for(run) == [tmp_path / f"{name}_eeg.edf" for name in expected]
    else:
        with pytest.raises(EegError, match="no calibration"):
            calibration_for(run)
