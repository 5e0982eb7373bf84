"""The person's own input, from its devices to signals. A backup, or a wizard, may stand in for it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from app.aid.switchboard import Switchboard
from app.brain_switch.headsets import HeadsetSwitches
from app.brain_switch.simulation import SIMULATED, Simulation
from app.i18n import tr
from app.inputs.handover import Fault, Handover
from app.inputs.kinds import INPUT_LABELS, method_for, switch_in, switch_slots
from app.inputs.pointing import Pointing
from app.inputs.switches import LongPress, Switches, Timed
from app.inputs.webcam import OpenCamera, Webcam
from app.profile.input_settings import SwitchSettings
from app.profile.profile import Profile
from app.profile.settings import InputSettings, Settings
from input_devices.camera.gestures import fits
from input_devices.camera.sight import CameraState
from input_devices.contract import OFF_BOARD
from input_devices.methods.scanning import AutomaticScan, StepScan
from input_devices.switches.contract import Contact, Devices

_CAMERA_FAULTS = {
    CameraState.STARTING: Fault.CAMERA_STARTING,
    CameraState.MISSING: Fault.NO_CAMERA,
    CameraState.FROZEN: Fault.FROZEN,
}


@dataclass(frozen=True)
class Loan:
    """What a wizard needs. None of it is stored, so a wizard that is cut short leaves nothing behind."""

    changes: Mapping[str, object] = field(default_factory=dict)
    camera: bool = False
    # Listen for a switch that is not known yet, on these serial ports too.
    listening: bool = False
    ports: tuple[str, ...] = ()


class OwnInputs:
    """`settings` are those in force, which differ from the stored ones under a backup or a loan.

    `report` is told in words when the backup takes over, and None when that is over.
    """

    def __init__(
        self,
        profile: Profile,
        switchboard: Switchboard,
        devices: Devices,
        open_camera: OpenCamera,
        report: Callable[[str | None], None],
        headsets: HeadsetSwitches,
    ) -> None:
        self._profile = profile
        self._switchboard = switchboard
        self._report = report
        self.switches = Switches(devices)
        self.webcam = Webcam(open_camera)
        self.pointing = Pointing(self.webcam)
        self.headsets = headsets
        self.handover = Handover()
        self.loan = Loan()
        # A simulated person with a switch, in the place of the real one. It is never stored.
        self.simulation: Simulation | None = None
        # A camera or a video file for this run alone.
        self.camera_for_now: str | None = None
        self.settings = self._wanted = profile.settings.value
        # Why the input in force can select nothing just now.
        self.fault: Fault | None = None
        self._configured_for: object = None
        self._method_for: InputSettings | None = None

    @property
    def replayed(self) -> bool:
        """A video file is doing the selecting."""
        camera = self.webcam.camera
        return camera is not None and camera.is_recording and self._needs_camera(self.settings)

    @property
    def simulated(self) -> bool:
        """A simulated headset is doing the pressing."""
        return self.simulation is not None or self.headsets.simulated

    @property
    def switch_is_lost(self) -> bool:
        """The first switch cannot press just now, whichever input has the cells."""
        switch = self._wanted.first_switch
        if switch.gesture is not None:
            return self.webcam.face is None or not fits(switch.gesture, self.webcam.face)
        if switch.taught is not None:
            return self.headsets.fault(switch.taught) is not None
        return switch.contact is not None and not self.switches.devices.present(switch.contact)

    def end_simulation(self) -> None:
        self.simulation = None

    def tick(self, now: float) -> list[Timed]:
        self.configure(now)
        self.webcam.tick(now)
        for sight in self.webcam.fresh:
            self.switches.see(sight)
        self.headsets.tick(now)
        self.switches.follow_headset(self.headsets.fresh)
        self._watch_for_faults(now)
        self.pointing.tick(now)
        position = self.pointing.position
        blind = self.settings.input == "head" and (position is None or self.pointing.head.proof is not None)
        if not self.pointing.follows_mouse and not self._switchboard.lent:
            self._switchboard.receive(position or OFF_BOARD, now)
        self._switchboard.suspend(blind or self.pointing.caregiver_has_it(now), now)
        signals = self.switches.poll(now, self.webcam.face is not None)
        scan = self._switchboard.own
        if isinstance(scan, AutomaticScan | StepScan) and not signals and self.switches.headset_is_recovering(now):
            # The light must not pass cells while the eyes are still shut, or no press would count.
            scan.wait(now)
        if self.simulation is not None and not self.simulation.tick(signals, now):
            self.end_simulation()
            self.configure(now)
            return [(signal, at) for signal, at in signals if signal == LongPress("alarm")]
        return signals

    def configure(self, now: float) -> None:
        stored, loan = self._profile.settings.value, self.loan
        state = stored, loan, self.simulation, self.handover.cause, self._switchboard.lent, self.camera_for_now
        if state == self._configured_for:
            return
        self._configured_for = state
        changes = loan.changes if self.simulation is None else self.simulation.changes
        self.settings = self._wanted = stored.model_copy(update=changes)
        if self.handover.cause is not None:
            self.settings = stored.model_copy(update=stored.backup_changes())
        if loan.camera or self._needs_camera(self.settings) or self._needs_camera(self._wanted):
            self.webcam.use(self.camera_for_now or self._wanted.camera, stored.face_models)
        else:
            self.webcam.close()
        if self.webcam.camera is not None:
            self.webcam.camera.want_preview(loan.camera)
        awaited = [contact for switch in self._switches_of(self._wanted) if (contact := switch.contact)]
        ports = [Contact("serial", "byte", port) for port in loan.ports]
        in_force = self._switches_in_force(stored)
        self.switches.configure(in_force, [*awaited, *ports], loan.listening)
        self.headsets.use({taught for one in (*in_force, *self._switches_of(self._wanted)) if (taught := one.taught)})
        # A change of voice or colours must not restart a selection.
        if (method := self.settings.input_part()) != self._method_for:
            self._method_for = method
            self.pointing.configure(self.settings)
            self._switchboard.set_own(method_for(self.settings, self._profile.timing), now)

    def close(self) -> None:
        self.webcam.close()
        self.headsets.use(())

    def _switches_of(self, settings: Settings) -> list[SwitchSettings]:
        slots = switch_slots(settings)
        # Beside a headset the switch undoes or confirms, and beside dwell a long press can still call for help.
        has_a_role = settings.p300_switch != "none" or settings.narrowing.tree == "cursor"
        if not slots and (
            (self._switchboard.lent and has_a_role)
            or (settings.input != "mouse" and settings.first_switch.long_press != "none")
        ):
            slots = ("first_switch",)
        return [switch_in(settings, slot) for slot in slots]

    def _switches_in_force(self, stored: Settings) -> list[SwitchSettings]:
        """Under a backup or a loan the person's usual switches go on working too, with their long press."""
        standing_in = self._switches_of(self.settings)
        # A wizard's examples must not press the switch that they replace.
        unfit = ("gesture", "headset") if self.loan.changes else ("gesture",)
        usual = [switch for switch in self._switches_of(stored) if switch.kind not in unfit]
        first, then = (standing_in, usual) if self.handover.cause is None else (usual, standing_in)
        # A simulated gesture is not the person's, though it may have the same name.
        real = [switch for switch in first if switch.source != SIMULATED.get(switch.name)]
        switches = [*first, *(switch for switch in then if not any(map(switch.is_same_as, real)))]
        if self.settings.input == "one-switch" and self.settings.scan_advance == "hold" and not self._switchboard.lent:
            # Here holding and letting go are the method itself.
            return [switch.model_copy(update={"on_release": False, "long_press": "none"}) for switch in switches]
        return switches

    def _needs_camera(self, settings: Settings) -> bool:
        by_head = settings.input == "head" and not self._switchboard.lent
        return by_head or any(switch.gesture is not None for switch in self._switches_of(settings))

    def _watch_for_faults(self, now: float) -> None:
        before = self.handover.cause
        self.handover.follow(None if self._switchboard.lent else self._fault_of(self._wanted), now)
        if (cause := self.handover.cause) != before:
            self.configure(now)
            backup = tr("The backup input is in use: {input}.", input=tr(INPUT_LABELS[self.settings.input]))
            self._report(None if cause is None else f"{tr(cause.text)} {backup}")
        self.fault = self._fault_of(self.settings)

    def _fault_of(self, settings: Settings) -> Fault | None:
        needed = [switch_in(settings, slot) for slot in switch_slots(settings)]
        gestures = [switch.gesture for switch in needed if switch.gesture is not None]
        if not self._switchboard.lent and (settings.input == "head" or gestures):
            if (face := self.webcam.face) is None:
                return _CAMERA_FAULTS.get(self.webcam.state, Fault.NO_FACE)
            if not all(fits(gesture, face) for gesture in gestures):
                return Fault.NO_MESH
        for taught in filter(None, (switch.taught for switch in needed)):
            if (fault := self.headsets.fault(taught)) is not None:
                return fault
        unplugged = any(switch.contact and not self.switches.devices.present(switch.contact) for switch in needed)
        return Fault.NO_SWITCH if unplugged else None
