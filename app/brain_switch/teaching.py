"""The wizard of a switch from the headset: connect, rest, cued efforts, and an honest verdict."""

import logging
from collections.abc import Callable, Generator
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import TypeVar

from app.brain import calibrations
from app.brain.advice import advise, why_not_streaming
from app.brain.calibrations import CalibrationFolder
from app.brain_switch.cues import LESSONS, Level
from app.brain_switch.gauge import GaugedHeadset
from app.brain_switch.live import LiveSwitch, calibration_in
from app.brain_switch.simulation import SIMULATED, Simulation
from app.i18n import tr
from app.inputs.advice import REACTION_SHARE
from app.inputs.handover import Fault
from app.inputs.kinds import Slot, switch_in, switch_role, switch_slots, with_switch, within_limits
from app.inputs.own import Loan
from app.inputs.switch_names import HEADSET_LABELS
from app.inputs.wizards.bench import Bench, GiveUpError, Result, Wizard
from app.pages.book import BACK
from app.pages.model import Cell, Page, Panel, Tone
from app.profile.input_settings import SwitchSettings, Taught
from bci.acquisition.simulated import SMALL_CAP
from bci.errors import EegError
from bci.switches.calibration import Calibration
from bci.switches.kinds import Gesture
from bci.switches.placement import electrodes_for
from bci.switches.simulated import Gesturing
from input_devices.methods.recorder import CuedPeriods, Periods, Recorder, Subject
from input_devices.sources.eeg import Pump
from input_devices.sources.simulated_eeg import SimulatedEeg

Value = TypeVar("Value")
Steps = Generator[None, None, None]

_CONNECT_SECONDS, _FIT_SECONDS, _WORK_SECONDS = 75.0, 60.0, 60.0
_SOUND_SECONDS, _EXPLAIN_SECONDS = 2.0, 8.0
# The part of each rest that comes before its effort. It is not announced, so that the reaction is a true one.
_LEAD_SECONDS = 1.5
# For the simulated headset.
_QUICK_EFFORTS, _QUICK_BASELINE_SECONDS = 5, 15.0
_GOOD_SHARE = 0.8
_SIMULATED_REACTION_SHARE = 0.5

log = logging.getLogger(__name__)


class Teaching:
    def __init__(self, bench: Bench, slot: Slot, gesture: Gesture, simulated: bool) -> None:
        self._bench, self._slot = bench, slot
        self._gesture: Gesture = gesture
        self._headsets = headsets = bench.inputs.headsets
        self._world, self._lesson, self._pace = headsets.world, LESSONS[gesture], headsets.pace
        self._title = tr(HEADSET_LABELS[gesture])
        self._body: Gesturing | None = None
        self._recorder: Recorder | None = None
        self._listener: Pump[object] = Pump(self._world.eeg_worker)
        self._said = ""
        self._handed_on = False
        if simulated:
            draw = partial(self._world.chance.getrandbits, 32)
            self._body = Gesturing(gesture, SMALL_CAP, draw())
            self._title = tr("{input}, simulated headset", input=self._title)
            self._lesson = replace(self._lesson, efforts=_QUICK_EFFORTS, baseline=_QUICK_BASELINE_SECONDS, rest=4.0)

    def run(self) -> Wizard:
        bench, world, body = self._bench, self._world, self._body
        try:
            if body is None:
                source = self._headsets.connect(bench.stored.value)
            else:
                source = SimulatedEeg(lambda: None, bench.clock(), world.chance.getrandbits(32), SMALL_CAP, [body])
            self._headset = GaugedHeadset(source, bench.stored.value.mains_hertz, self._gesture)
            try:
                return (yield from self._teach())
            finally:
                if self._recorder is not None:
                    world.eeg_worker.submit(self._recorder.discard)
                if not self._handed_on:
                    world.eeg_worker.submit(source.close)
        except EegError as error:
            raise GiveUpError(tr(error.template, **error.values).rstrip(".") + ".") from error
        except OSError as error:
            words = tr("{name} cannot be used: {reason}.", name=tr("The headset"), reason=error.strerror)
            raise GiveUpError(words) from error
        except GiveUpError:
            raise
        except Exception as error:
            # Whatever failed, the person must get their usual input back.
            log.exception("The wizard of a switch from the headset failed")
            raise GiveUpError(tr("The headset’s input has failed and is stopped.")) from error

    def _teach(self) -> Wizard:
        self._stand_in()
        yield from self._connect()
        yield from self._check_electrodes()
        root = self._headsets.calibrations(self._gesture, simulated=self._body is not None)
        folder = yield from self._work(partial(calibrations.begin, root))
        yield from self._record_rest(folder)
        yield from self._record_efforts(folder)
        found = yield from self._work(partial(calibration_in, folder, self._gesture))
        figures = tr(
            "Seen: {caught} of {efforts}. False presses a minute: {false}.",
            caught=found.caught,
            efforts=found.efforts,
            false=f"{found.false_per_minute:.1f}",
        )
        if not found.usable:
            self._world.training_worker.submit(folder.reject)
            raise GiveUpError(f"{tr('The headset cannot tell this from rest. Try another switch.')} {figures}")
        folder = yield from self._work(folder.accept)
        if self._body is not None:
            return self._simulate(self._body, found)
        advice = tr("It will often take a second try.") * (found.caught < _GOOD_SHARE * found.efforts)
        settings = self._bench.stored.value
        if settings.use_headset and self._slot == "first_switch" and switch_role(settings, settings.paradigm) == "none":
            advice = f"{advice} {tr('Choose what it does under The switch, in Input settings.')}".strip()
        return Result(self._changes(found, folder), f"{self._title}. {figures} {advice}".strip())

    def _stand_in(self) -> None:
        """The examples must not press the switch that they replace, so the backup has Stop and the alarm meanwhile."""
        settings, same = self._bench.stored.value, SwitchSettings(name="space").moved_to(SIMULATED[self._gesture])
        if self._body is None and any(map(same.is_same_as, self._bench.inputs.switches.in_use)):
            backup = {"input": "mouse"} if same.is_same_as(settings.backup_switch) else {}
            self._bench.inputs.loan = Loan(settings.backup_changes() | backup)

    def _connect(self) -> Steps:
        for _ in self._bench.during(_CONNECT_SECONDS):
            if self._headset.source.streaming:
                return
            self._show(tr("Connecting to the headset…"), why_not_streaming(self._headset))
            yield from self._listen()
        raise GiveUpError(f"{tr(Fault.NO_HEADSET.text)} {why_not_streaming(self._headset)}".strip())

    def _check_electrodes(self) -> Steps:
        """One that stays faulty is done without, if there are others."""
        bench, headset = self._bench, self._headset
        if not (needed := electrodes_for(self._gesture, headset.source.channels)):
            raise GiveUpError(tr("This switch needs an electrode at Cz, and one near it."))
        faulty_at, words = bench.clock(), tr("Checking the electrodes…")
        for _ in bench.during(_FIT_SECONDS):
            state = headset.state
            if faults := {name: state.faults[name] for name in state.unusable if name in needed}:
                faulty_at = bench.clock()
            elif bench.clock() - faulty_at > _SOUND_SECONDS:
                return
            self._show(words, advise(faults, len(headset.source.channels)))
            yield from self._listen()

    def _record_rest(self, folder: CalibrationFolder) -> Steps:
        self._recorder = recorder = Recorder(self._headset, folder.baseline_path, self._world.eeg_worker)
        for done in self._bench.during(self._lesson.baseline):
            left = tr("{seconds} s", seconds=5 + 5 * int((1 - done) * self._lesson.baseline / 5 - 1e-6))
            self._show(tr("Rest with your eyes open, and blink as usual."), left)
            yield from self._record(recorder)
        yield from self._finish(recorder)

    def _record_efforts(self, folder: CalibrationFolder) -> Steps:
        lesson, pace = self._lesson, self._pace
        for _ in self._bench.during(_EXPLAIN_SECONDS * pace if self._body is None else 0):
            self._show(tr(lesson.how))
            yield from self._listen()
        rest = lesson.rest * pace - _LEAD_SECONDS
        periods = Periods(
            Subject(labels=(self._gesture,)), (0,) * lesson.efforts, _LEAD_SECONDS, lesson.effort * pace, rest
        )
        self._recorder = run = CuedPeriods(self._headset, folder.run_path(1), self._world.eeg_worker, periods)
        while not run.finished:
            effort = run.effort is not None
            if self._body is not None:
                self._body.making = effort
            if run.phase != "cue":
                count = tr("{number} of {count}", number=run.trial + 1, count=lesson.efforts)
                self._show(tr(lesson.begin if effort else lesson.end), count, effort)
            yield from self._record(run)
        yield from self._finish(run)

    def _changes(self, found: Calibration, folder: CalibrationFolder) -> dict[str, object]:
        settings, slot, taught = self._bench.stored.value, self._slot, Taught(self._gesture, folder.path.name)
        self._hand_on(taught, found)
        changes = with_switch(settings, slot, switch_in(settings, slot).moved_to(taught))
        if slot == "backup_switch" or settings.use_headset:
            return changes
        if slot == "first_switch" and not switch_slots(settings):
            changes |= {"select_by": "switch"} if settings.input in ("head", "eye") else {"input": "one-switch"}
        if changes.get("input", settings.input) == "one-switch":
            step = within_limits("scan_seconds", found.reaction / REACTION_SHARE)
            changes["scan_seconds"] = max(settings.scan_seconds, step)
        return changes

    def _simulate(self, body: Gesturing, found: Calibration) -> Result:
        bench, taught = self._bench, SIMULATED[self._gesture]
        self._hand_on(taught, found)
        changes = {
            "scan_seconds": within_limits("scan_seconds", max(1.0, found.reaction / _SIMULATED_REACTION_SHARE)),
            "input": "one-switch",
            "scan_advance": "automatic",
            "cues": False,
            "first_switch": SwitchSettings(name="space").moved_to(taught),
        }
        bench.inputs.simulation = Simulation(
            body, changes, bench.switchboard, lambda: bench.stored.value, bench.clock()
        )
        return Result(None, tr("The simulated person presses when the cell under the mouse is lit."))

    def _hand_on(self, taught: Taught, found: Calibration) -> None:
        self._headsets.adopt(taught, LiveSwitch(found.switch, self._headset.source, self._world))
        self._handed_on = True

    def _finish(self, recorder: Recorder) -> Steps:
        self._recorder = None
        yield from self._work(recorder.finish, self._world.eeg_worker)

    def _work(self, job: Callable[[], Value], worker: Executor | None = None) -> Generator[None, None, Value]:
        work = (worker or self._world.training_worker).submit(job)
        for _ in self._bench.during(_WORK_SECONDS):
            if work.done():
                return work.result()
            self._show(tr("One moment…"), spoken=False)
            yield from self._listen()
        raise GiveUpError(tr("The computer is too busy."))

    def _record(self, recorder: Recorder) -> Steps:
        if not self._headset.source.streaming:
            raise GiveUpError(tr(Fault.NO_HEADSET.text))
        recorder.tick(self._bench.clock())
        self._bench.guide.level = self._headset.level
        yield

    def _listen(self) -> Steps:
        now = self._bench.clock()
        self._listener.turn(now, lambda: partial(self._headset.read, now))
        self._bench.guide.level = self._headset.level
        yield

    def _show(self, words: str, caption: str = "", effort: bool = False, spoken: bool = True) -> None:
        """The words are spoken too, since the eyes may be shut."""
        if spoken and words != self._said:
            self._said = words
            self._bench.speaking.announce(words)
        stop = Cell(tr("Stop"), BACK, "close", Tone.CONTROL)
        page = Page(self._title, tools=(stop,), panel=Panel.FIGURE, figure=Level(effort), resting=True, full_grid=True)
        self._bench.show(replace(page, text=words, caption=caption))
