"""The switches from a headset that are in use. No EEG code is loaded until there is one."""

import logging
from collections.abc import Callable, Collection
from concurrent.futures import Future
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from app.aid.world import World
from app.inputs.handover import Fault
from app.inputs.switches import Contacts
from app.profile.input_settings import Taught
from app.profile.settings import Settings
from bci.switches.kinds import Gesture
from input_devices.sources.eeg import EegSource
from input_devices.sources.shared_eeg import SharedEeg

if TYPE_CHECKING:
    from app.brain_switch.live import LiveSwitch
    from input_devices.sources.headset import Headset

_Start = Callable[[EegSource, World], "LiveSwitch"]

_RETRY_SECONDS = 15.0

log = logging.getLogger(__name__)


class _Seat:
    """One switch, trained again from its recordings. Whatever fails, it is tried again."""

    def __init__(self, live: "LiveSwitch | None" = None) -> None:
        self.live = live
        self.loading: Future[_Start] | None = None
        self.failure: Fault | None = None
        self.retry_at = 0.0

    def close(self) -> None:
        if self.live is not None:
            self.live.close()
        self.live = self.loading = None


class HeadsetSwitches:
    def __init__(self, world: World) -> None:
        self.world = world
        # What the switches did since the last tick.
        self.fresh: dict[Taught, Contacts] = {}
        # How many times slower than usual the wizard's cues come.
        self.pace = 1.0
        self._shared = SharedEeg()
        self._seats: dict[Taught, _Seat] = {}
        self._chosen = world.profile.settings.value.headset

    @property
    def in_use(self) -> bool:
        return bool(self._seats)

    @property
    def headset(self) -> "Headset | None":
        return next((seat.live.headset for seat in self._seats.values() if seat.live is not None), None)

    @property
    def simulated(self) -> bool:
        return any(seat.live is not None and seat.live.headset.source.simulated for seat in self._seats.values())

    def connect(self, settings: Settings) -> EegSource:
        """The person's headset, for any input: they all share one connection."""
        return self._shared.reader(settings.headset, partial(self.world.connect, settings))

    def calibrations(self, gesture: Gesture, simulated: bool) -> Path:
        return self.world.profile.calibrations(simulated, f"switch-{gesture}")

    def adopt(self, taught: Taught, live: "LiveSwitch") -> None:
        """One that a wizard has just trained, and that is about to be used."""
        self._seats.pop(taught, _Seat()).close()
        self._seats[taught] = _Seat(live)

    def use(self, switches: Collection[Taught]) -> None:
        chosen = self.world.profile.settings.value.headset
        for taught in list(self._seats):
            if taught not in switches or chosen != self._chosen:
                self._seats.pop(taught).close()
        self._chosen = chosen
        self._seats |= {taught: _Seat() for taught in switches if taught not in self._seats}

    def live(self, taught: Taught | None) -> "LiveSwitch | None":
        return self._seats[taught].live if taught is not None and taught in self._seats else None

    def fault(self, taught: Taught) -> Fault | None:
        seat = self._seats.get(taught, _Seat())
        return (seat.failure or Fault.HEADSET_STARTING) if seat.live is None else seat.live.fault

    def tick(self, now: float) -> None:
        self.fresh = {}
        for taught, seat in self._seats.items():
            failure = Fault.NOT_CALIBRATED
            try:
                start = self._loaded(taught, seat, now)
                failure = Fault.NO_HEADSET
                if start is not None:
                    seat.live = start(self.connect(self.world.profile.settings.value), self.world)
                self.fresh[taught] = [(None, now)] if seat.live is None else seat.live.tick(now)
            except Exception:
                # Whatever failed, the person must get their backup input.
                if seat.failure is not failure:
                    log.exception("A switch from the headset failed")
                seat.close()
                seat.failure, seat.retry_at, self.fresh[taught] = failure, now + _RETRY_SECONDS, [(None, now)]

    def _loaded(self, taught: Taught, seat: _Seat, now: float) -> _Start | None:
        if seat.live is None and seat.loading is None and now >= seat.retry_at:
            folder = self.calibrations(taught.gesture, simulated=False) / taught.calibration
            seat.loading = self.world.training_worker.submit(_load, taught.gesture, folder)
        if seat.loading is None or not seat.loading.done():
            return None
        loaded, seat.loading = seat.loading, None
        return loaded.result()


def _load(gesture: Gesture, folder: Path) -> _Start:
    # Imported on the worker: most people never need the EEG code.
    from app.brain.calibrations import CalibrationFolder
    from app.brain_switch.live import LiveSwitch, calibration_in

    return partial(LiveSwitch, calibration_in(CalibrationFolder(folder), gesture).switch)
