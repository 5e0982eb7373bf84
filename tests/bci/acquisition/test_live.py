"""Real processes in real time. Every wait is for a condition, with a deadline that only a failure reaches."""

import contextlib
import json
import os
import random
import subprocess
import sys
import time
from dataclasses import replace

import numpy as np
import psutil
import pytest

from bci.acquisition.headsets import SYNTHETIC_BOARD, HeadsetChoice, streams
from bci.acquisition.live import Link, LiveStream
from bci.acquisition.simulated import SMALL_CAP
from bci.erp.training import train
from bci.recordings import read_recording, write_recording
from tests.bci.simulation import ROWS_AND_COLUMNS, calibration, model
from tests.support.processes import children_named
from tests.support.shared_data import SHARED, needs_shared

SYNTHETIC = HeadsetChoice("brainflow", SYNTHETIC_BOARD)
FLASH_SECONDS = 0.16


@pytest.fixture
def connect():
    with contextlib.ExitStack() as stack:
        yield lambda choice: stack.enter_context(contextlib.closing(LiveStream(choice)))
    wait_for(lambda: not drivers())


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


def drivers(parent=None):
    return children_named("bci.acquisition.drivers.main", parent)


def streaming(stream):
    return wait_for(lambda: stream.link is Link.STREAMING and stream)


def complains(stream, words):
    return wait_for(lambda: words in str(stream.problem) and stream.link is not Link.STREAMING)


class Speller:
    """Flashes rows and columns in real time, and decodes the stream as the aid does."""

    def __init__(self, stream, trained):
        self.stream, self.decoder = stream, trained.decoder(stream.channels, stream.rate)
        self.samples = np.empty((len(stream.channels), 0))
        self.selected, self.flashes = [], 0
        self.show = lambda onset, items: None
        self._random, self._groups = random.Random(0), []
        self.decoder.begin(36)

    def flash_until(self, condition):
        wait_for(lambda: self._flash() or condition())

    def _flash(self):
        self._groups = self._groups or self._random.sample(ROWS_AND_COLUMNS, 12)
        onset, items = time.monotonic(), self._groups.pop()
        self.show(onset, items)
        self.decoder.flash(self.stream.stream_time(onset), items)
        self.flashes += 1
        time.sleep(FLASH_SECONDS - 0.02)
        chunk = self.stream.read()
        self.samples = np.hstack([self.samples, chunk])
        if decision := self.decoder.feed(chunk):
            self.selected.append(decision.selected)


def shortened(recording, seconds):
    """So much of each trial, from a second before its first flash, joined end to end."""
    length, pieces, events = round(seconds * recording.rate), [], []
    for number, trial in enumerate(recording.trials()):
        start = round((trial[0].onset - 1) * recording.rate)
        pieces.append(recording.samples[:, start : start + length])
        shift = (number * length - start) / recording.rate
        events += [replace(e, onset=e.onset + shift) for e in trial if e.onset < trial[0].onset + seconds - 1.75]
    return replace(recording, samples=np.hstack([*pieces, pieces[0]]), events=tuple(events))


@needs_shared
def test_a_recording_streamed_over_lsl_selects_what_replay_selects(lsl, connect, tmp_path):
    folder = SHARED / "data" / "p300" / "guger2009"
    calibration, run = folder / "s8_calibration-1_eeg.edf", tmp_path / "s8_run-1_eeg.edf"
    write_recording(shortened(read_recording(folder / run.name), 5.5), run)
    command = ["replay", "--json", "--calibration", calibration, "--run", run]
    printed = subprocess.check_output([sys.executable, "-c", "from app.cli.main import main; main()", *command])
    replayed = [json.loads(line)["selected"] for line in printed.splitlines()][:4]
    trained, recording = train([read_recording(calibration)]), read_recording(run)

    player = lsl(recording=run, speed=1.002, unit="volts")
    stream = streaming(connect(player.choice))
    assert (stream.channels, stream.rate, stream.simulated) == (recording.channels, recording.rate, False)
    decoder, chunks, selected = trained.decoder(stream.channels, stream.rate), [], []
    for events in recording.trials()[: len(replayed)]:
        decoder.begin(len(recording.labels))
        decision, end, fed = None, 0.0, 0.0
        while not decision and (events or fed < end):
            time.sleep(0.02)
            assert time.monotonic() < player.instant(recording.seconds)
            chunks.append(stream.read())
            while events and (instant := player.instant(events[0].onset)) <= time.monotonic():
                onset = stream.stream_time(instant)
                assert onset == pytest.approx(events[0].onset, abs=0.01)
                decoder.flash(onset, events.pop(0).items)
                end = decoder.evidence_complete_at(onset)
            decision, fed = decoder.feed(chunks[-1]), sum(chunk.shape[1] for chunk in chunks) / stream.rate
        selected.append(decision and decision.selected)

    assert selected == replayed
    assert None not in selected
    received = np.hstack(chunks)
    kept = np.isfinite(received)
    assert kept.mean() > 0.8  # all of it, unless the machine stood still
    assert np.allclose(received[kept], recording.samples[:, : received.shape[1]][kept], atol=0.01)


def test_killing_the_lsl_stream_in_mid_trial_selects_nothing_and_it_recovers(lsl, connect):
    trained, player = model(), lsl(seed=3)
    speller = Speller(stream := streaming(connect(player.choice)), trained)
    speller.show = lambda onset, items: player.stimulate(onset, 14 in items)
    speller.flash_until(lambda: speller.flashes == 8)

    player.kill()
    speller.show = lambda onset, items: None
    speller.flash_until(lambda: speller.flashes >= 32 and "cannot be found" in str(stream.problem))
    assert stream.link is Link.LOST
    assert speller.selected == []
    assert np.isnan(speller.samples[:, -256:]).all()

    player = lsl(seed=4)
    assert streaming(stream).problem is None
    speller.decoder.begin(36)
    speller.show = lambda onset, items: player.stimulate(onset, 21 in items)
    speller.flash_until(lambda: speller.selected)
    assert speller.selected == [21]


def test_a_stream_that_repeats_itself_goes_flat_or_comes_back_different_is_refused(lsl, connect):
    player = lsl(name="Anna's cap", seed=5)
    stream = streaming(connect(player.choice))
    wait_for(lambda: stream.stream_time(time.monotonic()) > 1.5)  # it repeats a second, all of which we must have seen
    for signal in ("repeats", "zeros"):
        player.send(signal)
        complains(stream, "flat or repeated")
        stream.read()
        assert np.isnan(wait_for(lambda: stream.read().ravel().tolist())).all()
        player.send("eeg")
        streaming(stream)
    (found,) = wait_for(lambda: streams(0.5))
    assert (found.name, found.electrodes, found.rate) == ("Anna's cap", SMALL_CAP, 256)

    player.kill()
    lsl(name="Anna's cap", channels=6)
    complains(stream, "other channels")
    assert stream.channels == SMALL_CAP


def test_two_streams_of_one_name_are_not_guessed_between(lsl, connect):
    players = [lsl(), lsl()]
    assert all(player.origin for player in players)
    complains(stream := connect(players[0].choice), "Several streams")
    assert stream.link is Link.CONNECTING


@pytest.mark.parametrize("mishap", ["kill", "suspend"])
def test_a_brainflow_session_that_dies_or_hangs_in_mid_trial_selects_nothing_and_recovers(connect, mishap):
    trained = train([replace(calibration(), rate=250.0)])
    electrodes = ("", *SMALL_CAP, *[""] * 7)
    stream = streaming(connect(HeadsetChoice("brainflow", SYNTHETIC_BOARD, electrodes=electrodes)))
    assert (stream.channels, stream.rate, stream.simulated) == (SMALL_CAP, 250, True)
    speller = Speller(stream, trained)
    speller.flash_until(lambda: speller.flashes == 6)

    (driver,) = drivers()
    getattr(driver, mishap)()
    wait_for(lambda: stream.link is Link.LOST and stream.problem)
    speller.flash_until(lambda: stream.link is Link.STREAMING and np.isfinite(speller.samples[:, -250:]).all())
    before = time.monotonic()
    speller.flash_until(lambda: speller.samples.shape[1] / stream.rate > stream.stream_time(before))

    assert speller.selected == []
    assert not driver.is_running()
    assert np.isnan(speller.samples).all(axis=0).sum() > 25
    assert speller.samples.shape[1] / stream.rate <= stream.stream_time(time.monotonic()) + 0.05


@pytest.mark.parametrize(
    ("choice", "words"),
    [
        (HeadsetChoice("brainflow", "NO_SUCH_BOARD"), "no EEG board named NO_SUCH_BOARD"),
        (HeadsetChoice("brainflow", SYNTHETIC_BOARD, electrodes=("Fz", "Cz", "Pz", "Oz")), "the 16 channels"),
        (HeadsetChoice("brainflow", SYNTHETIC_BOARD, electrodes=("Cz", "cz", "Pz", "Oz", *[""] * 12)), "of its own"),
        (HeadsetChoice("brainflow", SYNTHETIC_BOARD, electrodes=("Cz", *[""] * 15)), "1 channels at 250 Hz"),
    ],
)
def test_a_choice_that_cannot_work_says_why(connect, choice, words):
    complains(stream := connect(choice), words)
    assert (stream.link, stream.channels, stream.rate, stream.read().size) == (Link.CONNECTING, (), 0, 0)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_board_is_sought_on_its_port_and_closing_does_not_wait_for_it(connect):
    ours, boards = os.openpty()
    os.set_blocking(ours, False)

    def spoken_to():
        with contextlib.suppress(BlockingIOError):
            return os.read(ours, 1)

    stream = connect(HeadsetChoice("brainflow", "CYTON_BOARD", os.ttyname(boards)))
    wait_for(spoken_to)
    assert stream.link is Link.CONNECTING
    stream.close()
    wait_for(lambda: not drivers())
    os.close(ours)
    os.close(boards)


@pytest.mark.parametrize("hung", [False, True][: 1 + (sys.platform == "linux")])
def test_the_driver_dies_with_the_aid(hung):
    program = f"""
import time
from bci.acquisition.live import *
stream = LiveStream({SYNTHETIC!r})
while not stream.channels:
    time.sleep(0.02)
print(flush=True)
time.sleep(60)
"""
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as aid:
        aid.stdout.readline()
        (driver,) = drivers(aid.pid)
        if hung:
            driver.suspend()
        aid.kill()
    with contextlib.suppress(psutil.NoSuchProcess):
        wait_for(lambda: driver.status() == psutil.STATUS_ZOMBIE)
    assert not driver.is_running() or driver.status() == psutil.STATUS_ZOMBIE
