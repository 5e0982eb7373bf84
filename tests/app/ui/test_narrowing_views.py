"""The marks over the cells, the legend, and the form of the narrowing switches."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QComboBox

from app.narrowing.marks import MARKS
from app.ui.lettering import icon_names
from tests.support.panel import control, settle


def test_every_cell_is_framed_in_its_commands_colour_and_the_board_keeps_its_size(qtbot, window, rig):
    rig.aid.change_settings(input="narrowing", narrowing={"switches": 4})
    rig.click("Keyboard")
    settle(rig)
    size, picture = window.board.geometry(), window.board.grab().toImage()
    for mark, group in zip(MARKS, rig.aid.highlights[0].groups, strict=True):
        assert mark.icon in icon_names()
        for area in (window.board.cells[cell].geometry() for cell in group):
            assert picture.pixelColor(area.center().x(), area.bottom()).name() == mark.colour
    qtbot.keyClick(window, Qt.Key.Key_3)
    settle(rig)
    assert window.surround.views.get("legend").accessibleDescription().startswith("Step 2")
    assert window.board.geometry() == size
    assert window.childAt(size.center()) is window.board


def test_more_switches_go_on_trial_and_each_gets_its_form(window, rig, press):
    rig.aid.use_input("narrowing")
    press("Caregiver", "Advanced settings", "Input settings")
    control(window, QComboBox, "Switches").activated.emit(1)
    settle(rig)
    assert rig.title == "On trial" and len(rig.aid.highlights[0].groups) == 3
    assert control(window, QAbstractButton, "Switch 3: Key 3")
