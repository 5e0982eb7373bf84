"""A recording replayed in the window. What it writes is shown and spoken, apart from the person's own message."""

from functools import partial

from app.brain.stage import BrainInput, ReplayFiles, Stage, Starter
from app.i18n import tr
from app.pages.matrix import matrix_page
from app.pages.model import Page
from bci.erp.training import train
from bci.recordings import Recording, calibration_for, read_recording
from bci.replay import Replay
from input_devices.methods.playback import Playback

_PAGE = "replay"
_WRITE = "replay.write"
# How P300 spellers label the space.
_SPACE_LABELS = ("_", "sp", "space")
# How RSVP keyboards label the backspace.
_BACKSPACE_LABELS = ("<", "backspace")
# An RSVP recording has no grid of its own.
_RSVP_COLUMNS = 10


def prepare(files: ReplayFiles) -> Starter:
    """Read and train. Runs on the worker."""
    recording = read_recording(files.run)
    model = train([read_recording(path) for path in files.calibration or calibration_for(files.run)])
    unused = model.unused_channels(recording.channels)
    return partial(ReplayInput, recording=recording, replay=Replay(model, recording), unused_channels=unused)


class ReplayInput(BrainInput):
    pages = (_PAGE,)

    def __init__(self, stage: Stage, recording: Recording, replay: Replay, unused_channels: list[str]) -> None:
        if unused_channels:
            channels = ", ".join(unused_channels)
            stage.notices.warn(tr("The calibration lacks {channels}. Is it the right one?", channels=channels))
        self._stage = stage
        self._recording = recording
        self._text = ""
        self._playback: Playback | None = Playback(recording, replay, stage.worker, stage.clock())
        stage.book.add_page(_PAGE, lambda _: self._page())
        stage.book.add_action(_WRITE, self._write)
        stage.book.open(_PAGE)
        stage.switchboard.set_guest(self._playback, stage.clock())

    def tick(self, now: float) -> bool:
        if self._stage.book.place.page != _PAGE:
            return False
        if self._playback is not None and self._playback.finished:
            self._playback, self._stage.book.stale = None, True
            self._stage.switchboard.set_guest(None, now)
            if self._text.strip():
                self._stage.speaking.say(self._text.strip())
        return True

    def _write(self, label: str) -> None:
        if label.casefold() in _SPACE_LABELS:
            self._text += " "
        elif label.casefold() in _BACKSPACE_LABELS and self._recording.paradigm == "rsvp":
            self._text = self._text[:-1]
        else:
            self._text += label if len(label) == 1 else label + " "

    def _page(self) -> Page:
        recording = self._recording
        title = tr("Replaying {name}", name=recording.name) if self._playback else tr("The recording has ended")
        columns = _RSVP_COLUMNS if recording.paradigm == "rsvp" else recording.columns or len(recording.labels)
        return matrix_page(title, self._text, recording.labels, columns, _WRITE)
