"""The screening's try of the switches: each that the electrodes allow, a few times, in one recording."""

from collections.abc import Sequence
from pathlib import Path

from app.brain import probe
from app.brain.probe import Finding
from app.brain.stage import Stage
from app.brain.wizard_pages import STEP_ACTION
from app.brain_switch.cues import LESSONS
from app.i18n import tr
from app.inputs.advice import REACTION_SHARE
from app.inputs.switch_names import HEADSET_LABELS
from app.pages.matrix import matrix_page
from app.pages.model import Page
from bci.acquisition.simulated import Activity
from bci.errors import EegError
from bci.recordings import Recording
from bci.switches.calibration import Calibration, calibrate
from bci.switches.kinds import GESTURES, TIMINGS, Gesture
from bci.switches.placement import is_promising
from bci.switches.simulated import Gesturing
from input_devices.methods.recorder import CuedPeriods, Periods, Recorder, Subject
from input_devices.sources.headset import Headset

_EFFORTS = 4
_LEAD_SECONDS, _EFFORT_SECONDS, _REST_SECONDS = 2.0, 4.0, 4.0
# With so few efforts and several switches, more must be seen than in a calibration.
_LEAST_CAUGHT = 0.75
# The default scan with prediction, as measured in docs/inputs.md: a letter's presses, and its steps of the light.
_PRESSES, _STEPS = 0.86, 2.8
_QUICKEST_STEP_SECONDS = 1.0
# A missed press waits for the light to come round, and a false one is taken back.
_STEPS_A_LOOP, _LETTERS_A_FALSE_PRESS = 6, 2


class Probe(probe.Probe):
    def __init__(self, stage: Stage) -> None:
        super().__init__(stage)
        self._bodies: dict[Gesture, Gesturing] = {}
        self._gestures: list[Gesture] = []
        self._run: CuedPeriods | None = None
        self._said = ""

    def title(self) -> str:
        return tr("Switches from the headset")

    def instructions(self) -> str:
        return tr("Do what the voice asks, until it asks for something else. If you cannot, just rest.")

    def fits(self, channels: Sequence[str]) -> bool:
        return any(is_promising(gesture, channels) for gesture in GESTURES)

    def activities(self, channels: Sequence[str], seed: int) -> tuple[Activity, ...]:
        self._bodies = {gesture: Gesturing(gesture, channels, seed) for gesture in GESTURES}
        return tuple(self._bodies.values())

    def start(self, headset: Headset, path: Path) -> Recorder:
        self._gestures = [gesture for gesture in GESTURES if is_promising(gesture, headset.source.channels)]
        targets = tuple(place for place in range(len(self._gestures)) for _ in range(_EFFORTS))
        subject = Subject(labels=tuple(self._gestures))
        periods = Periods(subject, targets, _LEAD_SECONDS, _EFFORT_SECONDS, _REST_SECONDS)
        self._run, self._said = CuedPeriods(headset, path, self._stage.worker, periods), ""
        return self._run

    def page(self) -> Page:
        return matrix_page(self.title(), self._cue(), ["+"], 1, STEP_ACTION)

    def pretend(self) -> int | None:
        """Also speaks each cue, since the eyes may be shut."""
        run = self._run
        effort = None if run is None or run.effort is None else self._gestures[run.effort]
        for gesture, body in self._bodies.items():
            body.making = gesture == effort
        if (cue := self._cue()) != self._said:
            self._said = cue
            self._stage.speaking.announce(cue)
        return None

    def judge(self, recording: Recording) -> Finding:
        findings, problems = [], []
        for gesture in (gesture for gesture in GESTURES if gesture in recording.labels):
            try:
                findings.append(Finding(_speed(calibrate(gesture, [recording])), tr(HEADSET_LABELS[gesture])))
            except EegError as problem:
                problems.append(problem)
        if not findings:
            raise problems[0]
        best = max(findings, key=lambda finding: finding.letters_per_minute)
        return best if best.letters_per_minute else Finding(0.0)

    def _cue(self) -> str:
        if (run := self._run) is None or (run.trial == 0 and run.phase == "cue"):
            return tr("Relax")
        # Before an effort, the end of the last one still stands.
        trial = run.trial - (run.finished or run.phase == "cue")
        lesson = LESSONS[self._gestures[trial // _EFFORTS]]
        return tr(lesson.end if run.effort is None else lesson.begin)


def _speed(found: Calibration) -> float:
    """In letters a minute, by scanning."""
    caught, timing = found.caught / found.efforts, TIMINGS[found.switch.gesture]
    if not found.usable or caught < _LEAST_CAUGHT:
        return 0.0
    step = max(_QUICKEST_STEP_SECONDS, found.reaction / REACTION_SHARE)
    press = timing.hold + timing.lag + timing.refractory + _STEPS_A_LOOP * step * (1 - caught) / caught
    return max(0.0, 60 / (_STEPS * step + _PRESSES * press) - _LETTERS_A_FALSE_PRESS * found.false_per_minute)
