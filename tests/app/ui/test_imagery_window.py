from PySide6.QtWidgets import QComboBox

from app.imagery.figures import Arena, Confusion, Cue, HeatMaps
from input_devices.contract import OFF_BOARD, Pointed
from tests.support.motor import hurry, start_calibrated
from tests.support.panel import control


def think_of(rig, label):
    """The simulated person steers to the cell under the mouse."""
    hurry(rig, lambda: label in rig.labels and rig.aid.switchboard.lent)
    cell, before = rig.index(label), (rig.title, len(rig.speaker.said), rig.cells[rig.index(label)].detail)
    rig.aid.receive(Pointed(*rig.aid.screen.cells[cell].box.centre))
    hurry(rig, lambda: rig.title != before[0] or (len(rig.speaker.said), rig.cells[cell].detail) != before[1:])
    rig.aid.receive(OFF_BOARD)


def drawn(window, rig, kind):
    hurry(rig, lambda: isinstance(rig.aid.screen.page.figure, kind) and rig.aid.screen.page.text)
    view = window.board.figures.get("imagery")
    picture = view.grab().toImage()
    colours = {picture.pixel(x, y) for x in range(0, picture.width(), 9) for y in range(0, picture.height(), 9)}
    return view.isVisible() and view.accessibleName() == rig.aid.screen.page.text and len(colours) > 10


def test_it_calibrates_speaks_a_word_and_turns_off_a_light(window, rig):
    rig.aid.use_headset("simulated-imagery")
    hurry(rig, lambda: "Start" in rig.labels)
    rig.click("Start")
    assert drawn(window, rig, Cue)
    assert drawn(window, rig, Confusion)
    assert "Left hand, Right hand, Both feet, Both hands" in rig.aid.screen.page.text
    rig.click("Maps")
    assert drawn(window, rig, HeatMaps)
    rig.click("Continue", "Practice")
    assert drawn(window, rig, Arena)
    hurry(rig, lambda: "Use it" in rig.labels)
    assert "Practice: " in rig.aid.screen.page.text
    rig.click("Use it")
    for label in ("Continue", "Yes / no", "Yes", "Back", "My rooms", "Bedroom", "Light"):
        think_of(rig, label)
    assert rig.speaker.said == ["Yes"]
    hurry(rig, lambda: rig.cells[rig.index("Light")].detail == "Off")


def test_the_form_sets_the_feedback_and_opens_the_game(window, rig, press):
    start_calibrated(rig)
    press("Caregiver", "Advanced settings", "Input settings")
    control(window, QComboBox, "Feedback by sound").activated.emit(1)
    control(window, QComboBox, "Caution").activated.emit(2)
    assert (rig.aid.settings.imagery.sound, rig.aid.settings.imagery.caution) == (True, 10)
    press("Practice game")
    assert rig.title == "Practice"
    rig.aid.brain.close()
