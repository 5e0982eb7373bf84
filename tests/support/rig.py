"""The whole aid without a window, on a clock that the test turns."""

import logging
import random
import time
from concurrent.futures import Executor, Future
from datetime import datetime

from app.aid.aid import Aid
from app.aid.world import World
from app.brain.stage import Opening
from app.home.joined import build_hub
from app.home.virtual import VirtualApartment
from app.profile.profile import Profile
from app.speech.contract import Outcome, Output, SpeechReport, Voice
from tests.support.body import Head, PluggedDevices
from tests.support.tiny_model import tiny_model

STEP = 0.025


class Clock:
    def __init__(self):
        self.now = 1000.0

    def __call__(self):
        return self.now


class Inline(Executor):
    """Runs each job at once, so that a test is the same every time."""

    def submit(self, job, /, *arguments, **options):
        future = Future()
        try:
            future.set_result(job(*arguments, **options))
        except Exception as error:  # noqa: BLE001 - handed on, as a thread pool would
            future.set_exception(error)
        return future


class NoDisk(Executor):
    """Drops every save, for walks in which storage plays no part."""

    def submit(self, job, /, *arguments, **options):
        return Future()


class NotingSpeaker:
    """Real sound is tested in tests/app/speech and tests/end_to_end."""

    def __init__(self):
        self.healthy, self.said, self.stops, self._reports = True, [], 0, []

    def speak(self, text, choice):
        self.said.append(text)
        self.choice = choice
        self._reports.append(SpeechReport(text, Outcome.STARTED if self.healthy else Outcome.FAILED))
        self._reports += [SpeechReport(text, Outcome.FINISHED)] * self.healthy

    def stop(self):
        self.stops += 1

    def poll(self):
        reports, self._reports = self._reports, []
        return reports

    def voices(self, language):
        return [Voice(f"{language}-low", "Low", language), Voice(f"{language}-high", "High", language)]

    def outputs(self):
        return [Output("earpiece", "Earpiece")]


class NotingBell:
    healthy, volume, gentle = True, None, False

    def ring(self, volume, gentle=False):
        self.volume, self.gentle = volume, gentle

    def silence(self):
        self.volume = None


class ErrorLog(logging.Handler):
    """Inside a `with` block, keeps the errors that the aid caught and only logged."""

    def __init__(self):
        super().__init__(logging.ERROR)
        self.records = []

    def __enter__(self):
        logging.getLogger().addHandler(self)
        return self

    def __exit__(self, *_):
        logging.getLogger().removeHandler(self)

    def emit(self, record):
        self.records.append(self.format(record))


class Rig:
    def __init__(
        self,
        folder,
        saving=True,
        hub=VirtualApartment,
        model=tiny_model,
        worker=None,
        connect=None,
        speakers=None,
        build_hub=build_hub,
        hour=10,
        backs_up=False,
        reaches_out=False,
        calendar=None,
        **settings,
    ):
        self.clock, self.speaker, self.bell = Clock(), NotingSpeaker(), NotingBell()
        self.cue_speaker, self.devices, self.head = NotingSpeaker(), PluggedDevices(), Head(self.clock)
        if speakers is not None:
            self.speaker, self.cue_speaker = speakers(self.clock), speakers(self.clock)
        self.profile = Profile(folder, Inline() if saving else NoDisk())
        self.profile.settings.change(**settings)
        self.hub = hub(self.clock)
        self.profile.records.hands_off = not saving
        self.hour, self.charge = hour, None
        world = World(
            self.profile,
            self.speaker,
            self.cue_speaker,
            self.bell,
            self.devices,
            self.hub,
            eeg_worker=Inline(),
            training_worker=Inline(),
            connect=connect,
            learning_worker=worker or Inline(),
            clock=self.clock,
            calendar=(lambda: calendar(self.clock.now)) if calendar else lambda: datetime(2030, 1, 1, self.hour),
            language_model=model,
            open_camera=self.head.open_camera,
            chance=random.Random(1),
            backs_up=backs_up,
            reaches_out=reaches_out,
            build_hub=build_hub,
            read_charge=lambda: Inline().submit(lambda: self.charge),
        )
        self.aid = Aid(world)
        self.step = self._step_without_window
        self.wait(2 * STEP)

    @property
    def title(self):
        return self.aid.screen.page.title

    @property
    def cells(self):
        return [placed.cell for placed in self.aid.screen.cells]

    @property
    def labels(self):
        return [cell.label for cell in self.cells]

    @property
    def text(self):
        return self.aid.message.text

    @property
    def notice(self):
        return self.aid.notices.current.text if self.aid.notices.current else ""

    def index(self, label):
        return [shown.casefold() for shown in self.labels].index(label.casefold())

    def click(self, *labels):
        for label in labels:
            self.aid.click(self.index(label))
            self.wait(STEP)

    def wait(self, seconds):
        for _ in range(round(seconds / STEP)):
            self.clock.now += STEP
            self.step()

    def skip(self, seconds):
        """Let time pass in one step, where nothing is waiting for a tick."""
        self.clock.now += seconds
        self.step()

    def wait_until(self, condition, seconds=120):
        deadline = self.clock.now + seconds
        while not condition():
            assert self.clock.now < deadline, f"still waiting on {self.title}: {self.labels}"
            self.wait(STEP)

    def run_in_real_time(self):
        """For a device that keeps its own time."""

        def step():
            time.sleep(0.005)
            self.clock.now = time.monotonic()
            self._step_without_window()

        self.step = step
        step()

    def calibrate(self):
        """Run the guided calibration, as far as its result page."""
        self.aid.use_headset("simulated", Opening.QUICK_CALIBRATION)
        self.wait(STEP * 2)
        self.aid.click(1)
        self.wait_until(lambda: self.aid.switchboard.lent, seconds=300)
        self.wait(STEP)

    def _step_without_window(self):
        self.aid.tick()
        for highlight in self.aid.highlights:
            self.aid.appeared(highlight)
