"""The real child process and a real program, on a private X server with a window manager."""

import os
import signal
import subprocess
import sys
from contextlib import closing
from dataclasses import replace

import pytest

from app.computer.hands import Hands, let_go
from app.computer.orders import Order
from tests.support.computer import (
    PROGRAMS,
    SENTENCE,
    OtherProgram,
    docked,
    eventually,
    next_key,
    path_to,
    window_manager,
)
from tests.support.desk import ROOT
from tests.support.display import XServer
from tests.support.needs import require
from tests.support.people import PEOPLE, quick_settings
from tests.support.processes import children_named
from tests.support.rig import Rig

# Long enough to be killed in.
HOLDING = Order("keys", ("left",) * 25, ("shift", "ctrl"))
DRAGGING = Order("drag", buttons=("left",), places=((300, 300), (500, 500)))


@pytest.fixture(scope="module")
def desktop():
    require(PROGRAMS)
    with XServer() as x, window_manager(x), OtherProgram(x) as other, pytest.MonkeyPatch.context() as patch:
        patch.setenv("DISPLAY", x.env["DISPLAY"])
        yield x, other


@pytest.fixture
def other(desktop):
    x, other = desktop
    x.xdotool("key", "ctrl+a", "BackSpace")
    other.expect(text="")
    return other


@pytest.fixture
def hands(desktop):
    hands = Hands()
    eventually(lambda: hands.ready)
    yield hands
    hands.close()
    eventually(lambda: hands.ended)


@pytest.fixture
def is_down(desktop):
    from Xlib.display import Display

    with closing(Display(desktop[0].env["DISPLAY"])) as display:
        yield lambda: any(display.query_keymap()) or bool(display.screen().root.query_pointer().mask)


def carry_out(hands, *orders):
    for order in orders:
        hands.send(order)
        eventually(lambda: not hands.busy)


@pytest.mark.usefixtures("no_chance_errors")
@pytest.mark.parametrize(("way", "text"), [("one-switch", SENTENCE), ("simulated", "È")])
def test_an_accented_sentence_is_typed_and_a_small_button_is_clicked(calibrated_folder, other, way, text):
    """The headset types the whole sentence in tests/benchmarks/computer.py."""
    settings = quick_settings(way) | {"flashing_allowed": True, "self_calibration": False}
    rig = Rig(calibrated_folder, saving=False, reaches_out=True, **settings)
    computer, clicks = rig.aid.beyond.computer, other.state["clicks"]
    if way == "simulated":
        computer.simulation_may_act = True
        rig.aid.use_headset("simulated")
        rig.wait_until(lambda: rig.aid.switchboard.lent)

    def choose(label):
        PEOPLE[way][1](rig, rig.labels.index(label))
        eventually(lambda: rig.step() or computer.session.dispatch.idle)

    docked(rig)
    eventually(lambda: rig.step() or computer.session.dispatch.working)
    rig.click("Write")
    for _ in range(50):
        if rig.text != text:
            choose(next_key(rig.aid.wizards.book.place.page, rig.labels, rig.text, text))
    rig.click("Back", "Click")
    for label in (*path_to(*other.state["button"], 1280, 800), "Here"):
        choose(label)
    rig.click("Back")
    other.expect(text=text, clicks=clicks + 1)
    eventually(lambda: rig.step() or not computer.session.dispatch.working)


def test_more_strange_letters_than_there_are_unused_keys_then_copy_and_paste(hands, other):
    text = "aZ@_|ÀÈÌÒÙéèêëàáâäçíîïñóôöúùûü€£ß"
    carry_out(hands, Order("keys", tuple(text)), Order("keys", tuple("acvv"), ("ctrl",)))
    other.expect(text=text * 2)


def test_double_click_drag_and_scroll_land_where_they_are_sent(hands, other):
    def seen(kind, x, y):
        return eventually(lambda: [event for event in other.state["mouse"] if [event[0], *event[2:]] == [kind, x, y]])

    carry_out(hands, Order("click", buttons=("left", "left"), places=((200, 400),)))
    assert seen("MouseButtonDblClick", 200, 400)
    carry_out(hands, replace(DRAGGING, places=((310, 310), (510, 510))))
    assert seen("MouseButtonPress", 310, 310)
    assert seen("MouseButtonRelease", 510, 510)
    carry_out(hands, Order("scroll", places=((250, 450),), wheel=(0, -1)))
    assert seen("Wheel", 250, 450)[0][1] < 0


def test_an_open_menu_is_closed_when_the_aid_needs_the_keyboard_again(hands, other):
    carry_out(hands, Order("click", buttons=("right",), places=((200, 400),)))
    other.expect(menu=True)
    hands.close()
    other.expect(menu=False)


def test_a_guarded_switch_types_nothing_and_escape_is_reported(desktop, hands, other):
    hands.guard = Order("guard", ("space", "esc"))
    carry_out(hands, Order("keys", ("a",)), Order("keys", ("space",)))
    desktop[0].xdotool("key", "space", "b", "Escape")
    other.expect(text="a b")
    eventually(lambda: "escape" in hands.news)


@pytest.mark.parametrize("order", [HOLDING, DRAGGING], ids=lambda order: order.kind)
def test_nothing_stays_down_when_the_child_is_killed(hands, is_down, order):
    [child] = children_named("app.computer.child")
    hands.send(order)
    eventually(is_down)
    child.kill()
    eventually(lambda: "lost" in hands.news and hands.ready)
    assert not is_down()


def test_the_next_start_lets_go_of_whatever_was_left_down(desktop, is_down):
    desktop[0].xdotool("mousemove", 300, 300, "mousedown", 1, "keydown", "shift", "keydown", "Left")
    assert is_down()
    let_go()
    eventually(lambda: not is_down() and not children_named("app.computer.child"))


def test_nothing_stays_down_when_the_aid_and_its_group_are_killed(is_down):
    script = "import time\nfrom app.computer.hands import Hands, Order\n"
    script += f"Hands().send({DRAGGING!r})\ntime.sleep(60)"
    with subprocess.Popen([sys.executable, "-c", script], cwd=ROOT, start_new_session=True) as aid:
        try:
            eventually(is_down)
        finally:
            os.killpg(aid.pid, signal.SIGKILL)
    eventually(lambda: not is_down())
