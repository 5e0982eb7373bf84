"""The real program docked beside another, at 200% scaling, under a real window manager."""

import time
from contextlib import closing
from itertools import cycle

from tests.support.computer import PROGRAMS, OtherProgram, eventually, path_to, window_manager
from tests.support.desk import Desk
from tests.support.display import XServer
from tests.support.needs import require


def lit(shown):
    """The rows that are."""
    return {cell["centre"][1] for cell in shown["cells"] if cell["look"]}


def test_it_types_and_clicks_under_itself_without_pressing_its_own_switch(sound_server, tmp_path):
    require(PROGRAMS)
    from Xlib import X
    from Xlib.display import Display

    def click(label, **then):
        # Far enough from the last click not to be a double one.
        place = desk.cell(label)["centre"]
        x.xdotool("mousemove", place[0] + next(nudges), place[1], "click", 1)
        desk.expect(**then)

    def press_until_the_scan_moves():
        """Presses are ignored for a moment after the window has changed its shape."""
        before = lit(desk.shown)
        eventually(lambda: x.xdotool("key", "space") or time.sleep(0.3) or lit(desk.shown) != before)

    nudges, scaled = cycle((16, -16)), ("env", "QT_SCALE_FACTOR=2")
    with (
        XServer(1600, 1000) as x,
        window_manager(x),
        OtherProgram(x, button=(903, 811)) as other,
        Desk(x, sound_server, tmp_path / "profile", within=scaled, input="two-switches") as desk,
    ):
        # Higher than its share of so low a screen.
        click("Computer", shape="DOCKED", size=[800, 324])
        click("Write", title="Write")
        press_until_the_scan_moves()
        click("a", message="A")
        other.expect(text="A", active=True)

        first_row = lit(desk.shown)
        click("Space", message="A ")
        other.expect(text="A ")
        time.sleep(0.5)
        assert lit(desk.shown) == first_row

        click("Back", title="Computer")
        click("Click", shape="COVERING")
        for count, part in enumerate(path := path_to(*other.state["button"], x.width, x.height), 1):
            click(part, place=["computer_grid", path[:count]])
        click("Here", title="Computer")
        other.expect(clicks=1, text="A ")

        desk.expect(shape="DOCKED", title="Computer")
        time.sleep(0.5)
        click("Alarm", shape="USUAL", title="Alarm", size=[800, 500])
        other.expect(active=False)
        press_until_the_scan_moves()

        # A program that keeps the keyboard, Escape or not.
        click("Back", shape="DOCKED")
        with closing(Display(x.env["DISPLAY"])) as greedy:
            root, mode = greedy.screen().root, X.GrabModeAsync
            eventually(lambda: root.grab_keyboard(False, mode, mode, X.CurrentTime) == X.GrabSuccess)
            click("Home", shape="USUAL", size=[800, 500])
            press_until_the_scan_moves()
