from PySide6.QtWidgets import QPushButton

from app.care.inputs.switch_form import headset_switch_form


def test_the_form_starts_a_simulated_switch_whose_cue_and_level_are_drawn(qtbot, rig, window):
    form = headset_switch_form(rig.aid, "first_switch", lambda build: None, lambda: None)
    qtbot.addWidget(form)
    next(one for one in form.findChildren(QPushButton) if one.accessibleName() == "Jaw clench: Simulated").click()
    view, pictures = window.board.figures.get("switch"), []
    for seen in (lambda: view.accessibleName() == "Clench", lambda: rig.aid.wizards.guide.level > 0.9):
        for _ in range(100):
            rig.skip(0.2)
            if seen():
                break
        assert seen() and view.isVisible()
        pictures.append(view.grab().toImage())
    assert pictures[0] != pictures[1]
    rig.click("Stop")
    assert not rig.aid.wizards.running and not rig.aid.pretending
