"""`stillvoice replay` on recordings of commands, as other people make them."""

import json
from dataclasses import replace

import numpy as np
import pytest

from app.cli.main import main
from bci.recordings import write_recording
from tests.support.motor import cued_run
from tests.support.ssvep import flicker_recording
from tests.support.switches import cued_recording

PAIRS = {
    "ssvep": lambda: (flicker_recording(), flicker_recording(each=1, seed=2)),
    "imagery": lambda: (cued_run(), cued_run(2, each=1)),
    "jaw": lambda: (cued_recording("jaw"), cued_recording("jaw", seed=3, efforts=3, rest=7.0)),
}


@pytest.fixture
def replay(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def command(calibration, run, *options):
        write_recording(calibration, tmp_path / "calibration_eeg.edf")
        write_recording(run, tmp_path / "run_eeg.edf")
        status = main(["replay", "--calibration", "calibration_eeg.edf", "--run", "run_eeg.edf", "--json", *options])
        out, err = capsys.readouterr()
        return status, [json.loads(line)["selected"] for line in out.splitlines()], err.splitlines()

    return command


def meant(run):
    return [None if event.target == "idle" else event.target for event in run.events]


def with_events(run, **changes):
    return replace(run, events=tuple(replace(event, **changes) for event in run.events))


def resampled(recording, rate):
    count = round(recording.seconds * rate)
    spectrum = np.fft.rfft(recording.samples, norm="forward")
    return replace(recording, samples=np.fft.irfft(spectrum, count, norm="forward"), rate=rate)


@pytest.mark.parametrize("family", PAIRS)
@pytest.mark.parametrize("rate", [125.0, 1000.0])
def test_other_rates_are_decoded(replay, family, rate):
    calibration, run = (resampled(recording, rate) for recording in PAIRS[family]())
    assert replay(calibration, run, "--adapt") == (0, meant(run), [])


@pytest.mark.parametrize("family", PAIRS)
def test_a_trial_ends_where_the_next_begins(replay, family):
    calibration, run = PAIRS[family]()
    assert replay(calibration, with_events(run, duration=4000.0)) == (0, meant(run), [])


@pytest.mark.parametrize(
    ("family", "labels", "places", "unlearned"),
    [
        ("imagery", ("Both hands", "tongue", "RIGHT_HAND", "left hand"), (3, 2, None, 0), "tongue"),
        ("jaw", ("Blink", "Clench teeth"), (1,), "Blink"),
    ],
)
def test_labels_are_matched_by_name_and_those_not_learned_are_named(replay, family, labels, places, unlearned):
    calibration, run = PAIRS[family]()
    status, selected, notes = replay(calibration, replace(run, labels=labels))
    assert (status, selected) == (0, [None if target is None else places[target] for target in meant(run)])
    assert notes == [f"stillvoice: note: run_eeg.edf has labels that were not learned: {unlearned}"]


@pytest.mark.parametrize(
    ("change", "options", "cause"),
    [
        (lambda run: with_events(run, trial=0), (), "trial 0 has more than one row"),
        (lambda run: with_events(run, duration=0.0), (), "trials have no duration"),
        (lambda run: replace(run, events=()), (), "no trials to replay"),
        (lambda run: replace(run, labels=tuple("wxyz")), (), "none of the commands"),
        (lambda run: replace(run, paradigm="rest"), (), "recording of rest, but motor_imagery is needed"),
        (lambda run: run, ("--method", "thesis"), "no method named thesis"),
    ],
)
def test_what_cannot_be_replayed_gets_one_line(replay, change, options, cause):
    calibration, run = PAIRS["imagery"]()
    status, selected, [line] = replay(calibration, change(run), *options)
    assert (status, selected) == (2, []) and cause in line
