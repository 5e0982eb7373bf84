from functools import partial

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QCursor, QKeyEvent
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit, QListWidget, QSlider, QWidget

from app.brain.stage import Opening
from app.inputs.wizards.switch import detect_wizard
from app.ui.apartment.plan import SPOTS
from input_devices.contract import Look, Pointed
from tests.support.panel import control, enter, settle, words_in

LEFT = Qt.MouseButton.LeftButton


def test_the_caregiver_changes_the_input_in_two_clicks_and_the_message_stays(window, rig, press):
    rig.click("Keyboard", "h")
    press("Caregiver")
    settle(rig)
    press("Two switches")
    assert rig.title == "On trial"
    press("Keep the change")
    rig.skip(100)
    assert rig.title == "Keyboard"
    assert (rig.aid.input_name, window.message_bar.text, window.strip.status.input) == (
        "two-switches",
        "H",
        "Two switches",
    )


def test_the_panel_covers_no_cell_swallows_no_switch_and_closes_when_forgotten(qtbot, window, rig, press):
    rig.aid.use_input("one-switch")
    press("Caregiver")
    settle(rig)
    assert not window.panel.geometry().intersects(window.board.geometry())
    slider = control(window, QSlider, "Volume")
    slider.setFocus()
    for _ in range(2):
        qtbot.keyClick(slider, Qt.Key.Key_Space)
        rig.wait(0.1)
    assert rig.title == "Keyboard"
    rig.clock.now += 200
    settle(rig)
    assert window.panel is None


@pytest.mark.parametrize("name", ["mouse", "dwell", "eye", "head", "one-switch", "clocks", "two-switches"])
def test_every_setting_in_the_panel_is_named_and_valid_at_both_ends(window, rig, press, name):
    rig.aid.use_input(name)
    press("Caregiver", "Advanced settings", "Input settings")
    try_both_ends(window, rig)


def test_every_other_setting_is_named_and_valid_at_both_ends(window, rig, press):
    press("Caregiver")
    try_both_ends(window, rig)
    press("Advanced settings", "Prediction")
    try_both_ends(window, rig)
    press("Back", "Screen and alarm")
    try_both_ends(window, rig)
    assert window.strip.caregiver.text() == "Assistente"


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("head", "Pointer settings"),
        ("eye", "Pointer settings"),
        ("head", "Backup input"),
        ("one-switch", "Scanning and cues"),
        ("two-switches", "Select switch: Enter"),
    ],
)
def test_every_finer_setting_is_named_and_valid_at_both_ends(window, rig, press, name, form):
    rig.aid.use_input(name)
    press("Caregiver")
    press("Advanced settings", "Input settings", form)
    try_both_ends(window, rig)


def try_both_ends(window, rig):
    settle(rig)
    controls = [(kind, child.accessibleName()) for kind in (QSlider, QComboBox) for child in window.findChildren(kind)]
    assert all(title for _, title in controls)
    # These two take other controls away.
    for kind, title in sorted(controls, key=lambda found: found[1] in ("Language", "Switch")):
        seen, widget = {rig.aid.settings.model_dump_json()}, control(window, kind, title)
        for end in (0, -1):
            if kind is QSlider:
                widget.setValue(widget.maximum() if end else 0)
            else:
                widget.activated.emit(end % widget.count())
            seen.add(rig.aid.settings.model_dump_json())
        assert len(seen) > 1 or title == "Camera", f"{title} changes nothing"
        settle(rig)


def test_a_field_left_in_focus_gives_the_switch_back(qtbot, window, rig, press):
    rig.aid.use_input("two-switches")
    press("Caregiver")
    press("Advanced settings", "Prediction", "People and places")
    enter(qtbot, rig, "Aunt Jo")
    assert (rig.aid.settings.people, rig.title) == (("Aunt Jo",), "Home")
    rig.wait(4)
    for _ in range(2):
        enter(qtbot, rig, "")
    assert rig.title == "Keyboard"


def test_the_panel_opens_and_closes_by_keyboard(qtbot, window, rig):
    qtbot.keyClick(window, Qt.Key.Key_F2)
    settle(rig)
    assert window.panel.isAncestorOf(QApplication.focusWidget())
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Escape)
    assert window.panel is None


def test_old_writing_is_imported_seen_and_a_word_removed(qtbot, window, rig, press, tmp_path):
    chat = tmp_path / "chat.txt"
    lines = ["Sam: Ask Wojtek to come", "Ann: Wombats are great and so are many other animals", "Sam: Thank Wojtek"]
    chat.write_text("".join(f"03/04/2024, 10:1{n} - {line}\n" for n, line in enumerate(lines)), encoding="utf-16")
    rig.click("Keyboard", "w", "o")
    press("Caregiver")
    press("Advanced settings", "Prediction", "Import old writing")
    enter(qtbot, rig, chat)
    who = control(window, QComboBox, "Who is the person?")
    who.activated.emit(who.findText("Sam"))
    settle(rig)
    press("Yes, learn it")
    settle(rig)
    assert "has been imported" in words_in(window)
    press("Back")
    press("Learned words")
    listed = control(window, QListWidget, "Learned words")
    assert listed.item(0).text() == "Wojtek   (× 2)"
    assert not listed.findItems("ombats", Qt.MatchFlag.MatchContains)
    qtbot.keyClicks(QApplication.focusWidget(), "woj")
    press("Remove")
    assert rig.aid.vocabulary.removed == {"wojtek"}


def test_a_file_that_cannot_be_imported_says_why(qtbot, window, rig, press, tmp_path):
    (tmp_path / "letter.txt").write_bytes(b"%PDF-1.7 and so on")
    press("Caregiver")
    press("Advanced settings", "Prediction", "Import old writing")
    enter(qtbot, rig, tmp_path / "letter.txt")
    assert "PDF" in words_in(window)


def test_the_window_takes_the_switch_back_from_another(qtbot, window, rig):
    rig.aid.use_input("one-switch")
    intruder = QWidget()
    qtbot.addWidget(intruder)
    intruder.show()
    intruder.activateWindow()
    qtbot.waitUntil(intruder.isActiveWindow)
    settle(rig)
    assert "Another window" in window.strip.status.notice
    rig.wait(4)
    qtbot.waitUntil(window.isActiveWindow)


def test_closing_the_window_asks_first(window, rig):
    window.close()
    settle(rig)
    assert window.isVisible()
    assert "Quit Stillvoice?" in words_in(window)


def test_a_recording_is_chosen_inside_the_panel(qtbot, window, rig, press, tmp_path):
    rig.aid.change_settings(flashing_allowed=True, input="two-switches")
    press("Caregiver")
    settle(rig)
    press("Other brain inputs")
    press("P300, replayed recording")
    settle(rig)
    enter(qtbot, rig, tmp_path / "my run_eeg.edf")
    assert "my run_eeg.edf is missing" in words_in(window)
    (tmp_path / "my run_eeg.edf").touch()
    enter(qtbot, rig, "")
    assert (window.panel, rig.title) == (None, "Home")
    assert "my run_eeg.edf is empty" in window.strip.status.notice


def test_a_headset_is_chosen_and_its_electrodes_named(lsl, qtbot, window, rig, press):
    lsl(name="my cap").origin  # noqa: B018 - waits until it streams
    press("Caregiver")
    press("P300 headset")
    settle(rig)
    boards = control(window, QComboBox, "Headset")
    assert min(boards.findText("Cyton"), boards.findText("LSL: my cap")) > 0
    boards.activated.emit(boards.findText("Cyton"))
    settle(rig)
    control(window, QLineEdit, "Port or address").setText("COM3")
    for name, problem in (("forehead", "not names of electrodes: forehead"), ("c3", "same name"), ("pz", "")):
        control(window, QLineEdit, "Channel 1").setText(name)
        press("Use this headset")
        assert problem in words_in(window)
    headset = rig.aid.settings.headset
    assert (headset.name, headset.port, headset.electrodes[0], rig.title) == (
        "CYTON_BOARD",
        "COM3",
        "Pz",
        "Flashing light",
    )


def test_the_head_map_and_the_geospell_ring_show_what_the_headset_does(window, rig, press):
    rig.aid.change_settings(flashing_allowed=True, flash_pattern="geospell")
    rig.aid.use_headset("simulated", Opening.SIGNAL)
    rig.wait(3)
    assert window.board.signal.isVisible()
    assert window.board.signal.verdict == "Every electrode is good."
    press("Caregiver")
    press("Advanced settings", "Input settings", "Calibrate again")
    rig.click("Start")
    rig.wait_until(lambda: len(window.board.ring.accessibleName().split()) == 6)
    assert window.board.ring.isVisible()
    assert not any(view.appearance.look for view in window.board.cells[:36])


def test_quitting_asks_first(window, rig, press):
    press("Caregiver")
    press("Quit")
    settle(rig)
    assert window.isVisible()
    press("Yes, quit")
    assert not window.isVisible()


def test_whoever_comes_answers_the_alarm_with_one_click(window, rig, press):
    rig.click("Alarm", "Keyboard")
    rig.bell.healthy = False
    settle(rig)
    assert "cannot be heard" in window.strip.status.notice
    press("I am here")
    assert rig.bell.volume is None


def test_arrows_enter_and_typing(qtbot, window, rig):
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Return):
        qtbot.keyClick(window, key)
    qtbot.keyClicks(window, "hi therx")
    qtbot.keyClick(window, Qt.Key.Key_Backspace)
    assert rig.text == "Hi ther"


def test_a_switch_held_down_counts_once(qtbot, window, rig):
    rig.aid.use_input("one-switch")
    for repeated in (False, True, True):
        event = QKeyEvent(QEvent.Type.KeyPress, Qt.Key.Key_Space, Qt.KeyboardModifier.NoModifier, " ", repeated)
        QApplication.sendEvent(window, event)
        rig.wait(0.1)
    assert (rig.title, rig.aid.highlights[0].look) == ("Home", Look.CURSOR)


@pytest.mark.parametrize(
    ("key", "name"), [(Qt.Key.Key_A, "a"), (Qt.Key.Key_F9, "f9"), (Qt.Key.Key_PageDown, "page_down")]
)
def test_any_key_is_found_by_pressing_it(qtbot, window, rig, key, name):
    rig.aid.start_wizard(partial(detect_wizard, "first_switch"))
    for _ in range(2):
        rig.wait(0.5)
        qtbot.keyClick(window, key)
    rig.wait(0.1)
    assert rig.aid.settings.first_switch.name == name


def test_the_left_button_is_the_switch_until_the_caregiver_moves_the_mouse(qtbot, window, rig):
    rig.aid.change_settings(input="one-switch", scan_seconds=6, first_switch={"kind": "mouse", "name": "left"})
    place = window.board.cells[rig.index("Phrases")].geometry().center()
    QCursor.setPos(window.board.mapToGlobal(place))
    rig.wait(4)
    qtbot.mouseClick(window.board, LEFT, pos=place)
    rig.wait(0.1)
    assert (rig.title, rig.aid.highlights[0].look) == ("Home", Look.CURSOR)
    qtbot.mouseClick(window.board, LEFT, pos=window.board.cells[rig.index("Keyboard")].geometry().center())
    assert rig.title == "Keyboard"


def test_the_head_pointer_is_drawn_and_the_strip_says_when_the_face_is_lost(window, rig):
    rig.aid.use_input("head")
    rig.wait(1)
    assert (len(window.board.pointer.marks), window.strip.status.notice) == (1, "Face the middle, and keep still.")
    rig.wait(3)
    assert window.board.pointer.pointer == Pointed(0.5, 0.5)
    rig.head.visible = False
    rig.wait(0.1)
    assert window.strip.status.notice == "The camera cannot see the face."


def test_every_cell_that_can_be_selected_has_a_clock_that_turns(window, rig):
    rig.aid.use_input("clocks")
    settle(rig)
    views = window.board.cells[: len(rig.cells)]
    assert [view.clock.isVisible() for view in views] == [cell.action is not None for cell in rig.cells]
    before = views[0].grab().toImage()
    rig.wait(0.3)
    assert views[0].grab().toImage() != before


def test_a_double_click_does_not_act_on_the_page_that_it_opened(qtbot, window, rig):
    place = window.board.cells[rig.index("Yes / no")].geometry().center()
    qtbot.mouseClick(window.board, LEFT, pos=place)
    qtbot.mouseDClick(window.board, LEFT, pos=place)
    assert (rig.title, rig.speaker.said) == ("Yes / no", [])


def test_the_apartment_draws_every_device_and_moves_smoothly(window, rig):
    assert set(SPOTS) == {device.id for device in rig.hub.devices()}
    rig.click("My rooms", "Bedroom")
    before = window.board.apartment.grab().toImage()
    rig.click("Curtains")
    rig.wait(0.9)
    assert 0.2 < window.board.apartment.levels["bedroom.curtains"] < 0.8
    assert window.board.apartment.grab().toImage() != before


def test_the_night_screen_is_nearly_black(window, rig):
    rig.click("Keyboard", "h", "Back", "Night")
    image = window.grab().toImage()
    lightness = [image.pixelColor(x, y).lightnessF() for x in range(0, 1024, 7) for y in range(0, 600, 7)]
    assert sum(lightness) / len(lightness) < 0.01
