"""A person who cannot see the screen."""

import pytest

from app.pages.message import Errand
from app.pages.model import Action, Cell
from app.speech.contract import Outcome, SpeechReport
from tests.support.people import press
from tests.support.rig import NotingSpeaker, Rig


class SlowSpeaker(NotingSpeaker):
    """Takes a twentieth of a second for each character."""

    def __init__(self, clock):
        super().__init__()
        self._clock, self._until = clock, None

    @property
    def speaking(self):
        return self._until is not None

    def speak(self, text, choice):
        self.stop()
        self.said.append(text)
        self.choice, self._until = choice, self._clock() + len(text) / 20
        self._reports.append(SpeechReport(text, Outcome.STARTED))

    def stop(self, outcome=Outcome.STOPPED):
        if self.speaking:
            self._until = None
            self._reports.append(SpeechReport(self.said[-1], outcome))

    def poll(self):
        if self.speaking and self._clock() >= self._until:
            self.stop(Outcome.FINISHED)
        return super().poll()


@pytest.fixture
def rig(tmp_path):
    return Rig(tmp_path, speakers=SlowSpeaker, input="one-switch", cues=True, cue_output="earpiece")


def on_hearing(rig, *cues):
    """Press after each cue in turn, knowing nothing but what is said."""
    said = rig.cue_speaker.said
    for cue in cues:
        heard = len(said)
        rig.wait_until(lambda: len(said) > heard and cue in said[-1] and not rig.cue_speaker.speaking)  # noqa: B023
        rig.wait(0.6)
        press(rig)
        said.append("")


def test_a_message_is_written_checked_and_spoken(rig):
    rig.cue_speaker.said.append("")
    on_hearing(rig, "Keyboard, Yes / no", "Keyboard", "A to J", "H", "A to J", "I")
    on_hearing(rig, "Read to me", "Read to me", "Spell to me", "Spell to me", "Speak", "Speak")
    assert {"Hi", "H, I"} <= set(rig.cue_speaker.said)
    assert rig.speaker.said == ["Hi"]
    assert (rig.cue_speaker.choice.output, rig.speaker.choice.output) == ("earpiece", "")
    assert rig.cue_speaker.choice.voice == "en-high"


def test_the_suggestions_are_read_out_and_a_question_too(rig):
    rig.click("Keyboard", "w")
    words = ", ".join(cell.label for cell in rig.cells if cell.action and cell.action.name == "word")
    rig.wait_until(lambda: rig.cue_speaker.said[-1].startswith(words))
    rig.click("Alarm", "Cancel the alarm")
    assert "Stop calling for help?" in rig.cue_speaker.said[-1]


def test_cues_are_silent_and_the_light_is_still_during_speech(rig):
    rig.aid.speaking.say("A rather long message, which takes some seconds to say out loud.")
    rig.wait(0.05)
    light = rig.aid.highlights
    while rig.speaker.speaking:
        assert (rig.cue_speaker.speaking, rig.aid.highlights) == (False, light)
        rig.wait(0.025)
    rig.wait_until(lambda: rig.cue_speaker.speaking, 1)


def test_a_press_ends_a_long_speech_and_selects_nothing_but_a_tremor_does_not(rig):
    rig.aid.speaking.say("On and on. " * 200)
    for seconds, speaking in ((0.3, True), (2, False)):
        rig.wait(seconds)
        press(rig)
        assert rig.speaker.speaking == speaking
    assert len(rig.aid.highlights[0].cells) > 1


def test_a_rest_is_silent(rig):
    rig.click("Rest")
    rig.wait(5)
    rig.cue_speaker.said.clear()
    rig.wait(120)
    assert rig.cue_speaker.said == []


def test_no_cue_names_a_key_of_a_password(rig):
    rig.click("Keyboard")
    rig.aid.message.lend(Errand("Password", Cell("Done", Action("back")), secret=True))
    rig.aid.change_settings(scan_pattern="linear", scan_order="fixed")
    rig.click("q")
    rig.wait(20)
    assert "Key" in rig.cue_speaker.said
    assert not [cue for cue in rig.cue_speaker.said if len(cue) == 1]


@pytest.mark.parametrize(("output", "named"), [("earpiece", True), ("unplugged", False), ("", False)])
def test_by_choice_cues_name_the_keys_of_a_password_but_only_in_an_earpiece(rig, output, named):
    rig.click("Keyboard")
    rig.aid.message.lend(Errand("Password", Cell("Done", Action("back")), secret=True))
    rig.aid.change_settings(scan_pattern="linear", scan_order="fixed", cues_name_secrets=True, cue_output=output)
    rig.wait(20)
    assert any(len(cue) == 1 for cue in rig.cue_speaker.said) == named
