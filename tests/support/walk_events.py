"""The home of a random walk, with all that may happen in it besides the person's selections."""

from functools import partial
from itertools import count

from app.boards.model import BACK, PHRASES, Board, Button, in_rows
from app.brain.stage import Opening, ReplayFiles
from app.brain.wizard_pages import FIT, STEP_ACTION
from app.evaluation.evaluating import Plan
from app.inputs.wizards.gesture import gesture_wizard
from app.inputs.wizards.switch import detect_wizard
from app.messaging.contract import Channel, Contact, Fate, Incoming, Outgoing
from app.messaging.settings import ModemPort
from app.pages.model import Action, link
from app.pages.rest import STANDBY
from app.profile.input_settings import SwitchSettings
from app.progress.progress import TRY_NEXT
from input_devices.camera.sight import CameraState
from tests.support.rig import Rig
from tests.support.scripted_hub import FLAT, ScriptedHub, set_up
from tests.support.worn_headset import SETTINGS, WornHeadset

PAD = SwitchSettings(kind="pad", name="0")
ANNA = Contact(name="Anna", email="anna@example.org", phone="+393331234567")
_PREFERENCES = {
    "language": ("en", "it"),
    "suggestions": ("words", "chain", "off"),
    "keyboard_order": ("alphabetical", "frequency", "qwerty"),
    "backup_input": ("one-switch", "clocks", "dwell"),
    "people": ((), ("Anna", "Luca")),
    "flashing_allowed": (True, True, False),
}


class Household:
    """The folder must hold a calibration for the simulated headset and one for the real."""

    def __init__(self, folder, chance):
        self.chance, self.down, self.dropouts, self._letters = chance, set(), 0, count()
        self.rig = Rig(folder, build_hub=self._build_hub, connect=self._connect, self_calibration=False, **SETTINGS)
        self.aid = aid = self.rig.aid
        self._recording = next(folder.glob("calibrations/simulated/*/*_eeg.edf"))
        set_up(aid.home)
        aid.post.settings.change(contacts=[ANNA])
        # No such modem exists, so what is sent waits, and is tried again.
        aid.post.use_sms(ModemPort(port=str(folder / "modem")))
        self._write()
        self._add_board()

    def close(self):
        self.aid.outside.close()

    def disturb(self):
        aid, pick = self.aid, self.chance.choice
        events = {
            self.drop_or_restore: 20,
            lambda: self.hub.ring("bell"): 4,
            lambda: self.hub.at_wall(pick(FLAT)[0].id, pick((0, 50, 100))): 4,
            lambda: self.hub.relist([device for device, _ in FLAT if self.chance.random() < 0.9]): 2,
            self._write: 2,
            aid.alarm.answer: 6,
            lambda: self.rig.skip(pick((10, 100, 1000))): 4,
            lambda: aid.change_settings(**{(name := pick(list(_PREFERENCES))): pick(_PREFERENCES[name])}): 4,
            self._add_board: 0.3,
            aid.boards.undo: 0.3,
            lambda: aid.try_input(pick(("mouse", "dwell", "eye", "head", "one-switch", "clocks", "two-switches"))): 1,
            lambda: aid.start_wizard(partial(detect_wizard, "first_switch")): 0.3,
            lambda: aid.start_wizard(partial(gesture_wizard, "first_switch", "mouth")): 0.3,
            lambda: aid.evaluating.start(self._plan()): 1,
            lambda: aid.use_headset(pick(("simulated", "p300")), pick(list(Opening)[1:])): 0.1,
            self._replay: 0.03,
            aid.stop_flashing: 2,
        }
        self.chance.choices(list(events), list(events.values()))[0]()

    def rare_openings(self):
        return self._replay, self._fit_the_cap, *(partial(self.aid.perform, link(page)) for page in (STANDBY, TRY_NEXT))

    def drop_or_restore(self):
        parts = ("hub", "answers", "switch", "camera", "face", "headset", "voice")
        restoring = self.down and self.chance.random() < 0.6
        self.down ^= {self.chance.choice(sorted(self.down) if restoring else parts)}
        self.dropouts += not restoring
        self._follow()

    def mend(self):
        self.down.clear()
        self._follow()

    def _follow(self):
        rig, down = self.rig, self.down
        self.hub.go_down() if "hub" in down else self.hub.come_back()
        self.hub.obeys = "answers" not in down
        rig.devices.unplugged = {PAD.contact} if "switch" in down else set()
        rig.head.state = CameraState.MISSING if "camera" in down else CameraState.WORKING
        rig.head.visible = "face" not in down
        rig.speaker.healthy = "voice" not in down

    def _build_hub(self, settings, secret, clock):
        self.hub = ScriptedHub(clock)
        return self.hub

    def _connect(self, settings):
        return WornHeadset(self.rig, lambda: "headset" not in self.down)

    def _replay(self):
        self.aid.replay(ReplayFiles(self._recording, (self._recording,)))

    def _fit_the_cap(self):
        self.aid.use_headset("simulated", Opening.WIZARD)
        for _ in range(3):
            self.rig.wait(0.5)
            if self.aid._book.place.page != FIT:
                self.aid.perform(Action(STEP_ACTION, "go"))

    def _plan(self):
        copy, self_managed, rest, scales, screening = (self.chance.random() < 0.4 for _ in range(5))
        return Plan(copy, self_managed, (1,) * rest, scales, screening)

    def _write(self):
        post, pick, number = self.aid.post, self.chance.choice, next(self._letters)
        words = {"id": f"m{number}", "channel": Channel.SMS, "text": "Hello there. " * pick((1, 70)), "time": number}
        address = pick((ANNA.phone, "+15555550100"))
        post.inbox.shelf.add(Incoming(address=address, reply_address=address, whole_text="All", **words))
        post.outbox.shelf.add(Outgoing(address=ANNA.phone, fate=pick((Fate.SENT, Fate.FAILED, Fate.UNSURE)), **words))

    def _add_board(self):
        """A board of any size, which links to itself and is reached from the phrases."""
        words = [Button(f"w{number}", f"word {number}") for number in range(self.chance.choice((0, 3, 50)))]
        there, back = Button("own", "Own", link="own"), Button("back", "Back", commands=(BACK,))
        boards, phrases = self.aid.boards, self.aid.boards.all[PHRASES]
        own = Board("own", "Own", in_rows((there, back, *words), self.chance.choice((2, 7))))
        kept = [button for row in phrases.rows for button in row if button and button != there]
        boards.change({**boards.all, PHRASES: Board(PHRASES, phrases.name, in_rows((*kept, there), 4)), "own": own})
