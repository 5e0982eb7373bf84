from itertools import combinations, pairwise
from typing import get_args

import pytest
from PySide6.QtCore import QPoint, QRect, QSize
from PySide6.QtWidgets import QComboBox

from app.care.brain.settings import add_headset_settings
from app.care.form import Form
from app.ssvep.settings import Shape, Spot
from app.ui.figures.flicker_beat import Beat
from app.ui.figures.flicker_layout import areas_for, margins_for
from tests.support.ssvep import start_calibrated


def brightness(view, place):
    """Of a patch's first check."""
    area = areas_for(view.size(), view.aid.brain.prompt.spots, view.aid.settings.ssvep.shape)[place]
    return view.grab(QRect(area.topLeft() + QPoint(2, 2), QSize(1, 1))).toImage().pixelColor(0, 0).red()


def swap(rig, view, frames=1):
    """A screen of 60 Hz, since the tests have none."""
    for _ in range(frames):
        rig.clock.now += 1 / 60
        view.findChild(Beat).swapped.emit()


@pytest.mark.parametrize("shape", get_args(Shape))
@pytest.mark.parametrize("size", [(470, 220), (660, 480), (1016, 480), (1060, 1700), (3820, 1740)])
def test_patches_cover_neither_each_other_nor_the_board(shape, size):
    room, spots = QRect(0, 0, *size), get_args(Spot)
    areas = areas_for(room.size(), spots, shape)
    board = room.marginsRemoved(margins_for(room.size(), spots, shape))
    assert all(room.contains(area) for area in areas)
    assert not any(first.intersects(second) for first, second in combinations([board, *areas], 2))


def test_each_swap_of_the_screen_shows_the_next_frame(window, rig):
    start_calibrated(rig)
    view = window.surround.views.get("flicker")
    assert 0 < brightness(view, 0) < 60
    swap(rig, view, 125)
    rig.wait_until(lambda: rig.aid.brain.prompt.listening)
    assert (rig.aid.brain.prompt.screen.refresh, rig.aid.brain.prompt.screen.trouble) == (pytest.approx(60), "")
    frames = []
    for _ in range(20):
        swap(rig, view)
        frames.append((brightness(view, 0), brightness(view, 1)))
    assert [left for left, _ in frames] == [255, 255, 255, 0, 0] * 4
    assert [right for _, right in frames] == [255, 255, 0, 0] * 5
    for _ in range(30):
        rig.clock.now += 1 / 60
        swap(rig, view)
    rig.wait(0.05)
    assert "dropping frames" in rig.notice


def test_with_no_swaps_it_says_so_and_flickers_by_a_timer(qtbot, window, rig):
    start_calibrated(rig)
    view, seen = window.surround.views.get("flicker"), []
    rig.wait_until(lambda: rig.aid.brain.prompt.listening)
    assert "cannot keep in step" in rig.notice

    def has_flickered():
        rig.wait(0.025)
        seen.append(brightness(view, 0))
        assert {(0, 255), (255, 0)} <= set(pairwise(seen))

    qtbot.waitUntil(has_flickered, timeout=30_000)
    rig.aid.brain.stop()
    rig.wait(0.05)
    assert view.isHidden()


def test_the_caregiver_moves_a_patch(qtbot, rig):
    start_calibrated(rig)
    qtbot.addWidget(form := Form())
    add_headset_settings(form, rig.aid, "simulated-ssvep", "ssvep", lambda _: None, lambda: None)
    menu = next(menu for menu in form.findChildren(QComboBox) if menu.accessibleName() == "Patch 4")
    menu.activated.emit(menu.findText("Top right"))
    rig.wait(0.05)
    assert rig.aid.brain.prompt.names == ("Left", "Right", "Top", "Top right")
