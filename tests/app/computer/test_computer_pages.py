"""What the pages order the child to do, and what they never do."""

import shutil
from typing import get_args

import pytest

from app.computer import dispatch, hands, session
from app.computer.aiming import WHOLE
from app.computer.frame import COMPUTER, Shape
from app.computer.pointer import GRID, MAGNIFIER
from app.pages.book import BACK
from app.pages.model import ALARM, OPEN_MENU, Action, link
from app.profile.input_names import InputName
from app.watchdog.contract import Session
from app.watchdog.upkeep import take_up_page
from input_devices.contract import Pointed
from tests.support.computer import NotingHands, ReadyFrame, docked
from tests.support.people import EACH_INPUT, PEOPLE, press, quick_settings, steer
from tests.support.rig import STEP, Rig


@pytest.fixture
def orders(monkeypatch):
    monkeypatch.setattr(dispatch, "Hands", lambda: NotingHands(noted))
    return (noted := [])


@pytest.fixture
def start(tmp_path, orders):
    return lambda **settings: docked(Rig(tmp_path, reaches_out=True, **settings))


def tapped(orders):
    return ["+".join((*order.held, key)) for order in orders for key in order.keys]


def is_stored(text, folder):
    return any(text in file.read_bytes() for file in folder.rglob("*") if file.is_file())


def test_every_change_of_the_text_is_typed_and_the_own_message_is_untouched(start, orders):
    rig = start()
    rig.aid.message.change("Mine", lambda: "mine")
    rig.click("Write", "Delete letter", "Space", "h", "i")
    rig.aid.perform(Action("word", "Hello"))
    rig.wait(STEP)
    rig.click("Undo", "Enter")
    typed = ["backspace", "space", "H", "i", "backspace", *"ello", "space", *["backspace"] * 5, "i", "enter"]
    assert (tapped(orders), rig.text, rig.profile.draft.value.text) == (typed, "", "Mine")
    rig.click("a", "Alarm", "Keyboard", "b")
    assert (rig.text, tapped(orders)[-1], rig.aid.beyond.computer.shape) == ("Mineb", "A", Shape.USUAL)
    rig.click("Undo", "Undo")
    assert rig.text == ""


def test_a_password_is_typed_exactly_and_leaves_no_trace(start, orders, tmp_path):
    rig = start(input="one-switch", cues=True, scan_pattern="linear", scan_seconds=0.2)
    rig.click("Password")
    rig.cue_speaker.said.clear()
    rig.wait(3)
    rig.click("q", "z", "Capital", ".", "Digits, marks", "#", "j")
    rig.wait(3)
    assert tapped(orders) == ["q", "z", "backspace", "Z", ".", "#", "j"]
    assert (rig.text, rig.aid.just_selected) == ("•••••", None)
    assert rig.cells[rig.index("Undo")].detail == "Last change"
    cued = {word for said in rig.cue_speaker.said for word in said.replace(",", " ").split()}
    assert cued
    assert not [word for word in cued if len(word) == 1 and word.isalpha()]
    rig.click("Enter", "Back")
    assert not rig.speaker.said
    assert not is_stored(b"qZ.#", tmp_path)


def test_ordinary_writing_is_learned(start, tmp_path):
    rig = start()
    rig.click("Write", *"zqzq", "Enter")
    assert is_stored(b"Zqzq", tmp_path)


def test_after_a_restart_the_rest_of_a_password_cannot_go_into_the_message(tmp_path):
    rig = Rig(tmp_path)
    take_up_page(rig.aid, Session("", [[COMPUTER, ""], ["keyboard", "computer_password"], ["symbols", ""]]))
    rig.wait(STEP)
    assert rig.title == "Home"


def test_shift_stays_latched_only_on_its_page_and_closing_a_window_asks_first(start, orders):
    rig = start()
    rig.click("Keys", "Shift", "Left", "Left", "Back", "Shortcuts", "Copy", "Back", "Windows", "Close the window")
    assert tapped(orders) == ["shift+left", "shift+left", "ctrl+c"]
    rig.click("Yes")
    assert tapped(orders)[-1] == "alt+f4"


def test_nothing_is_typed_while_a_switch_is_down(start, orders):
    rig = start()
    rig.devices.any_down = lambda: True
    rig.click("Write", "a")
    assert not orders
    del rig.devices.any_down
    rig.wait(STEP)
    assert tapped(orders) == ["A"]


def test_what_has_waited_too_long_is_dropped_and_the_person_is_told(start, orders):
    rig = start()
    rig.devices.any_down = lambda: True
    rig.click("Write", "a")
    rig.skip(20)
    del rig.devices.any_down
    rig.wait(STEP)
    assert (orders, rig.text, rig.notice) == ([], "", "That did not reach the other program.")


def test_on_wayland_it_says_what_cannot_work_and_offers_the_clipboard(start, orders, monkeypatch):
    monkeypatch.setenv("WAYLAND_DISPLAY", "no-such-display")
    rig = start()
    assert "Wayland" in rig.aid.screen.page.text
    rig.click("Keyboard", "h", "i", "Back", "Copy the message")
    assert (rig.aid.beyond.computer.frame.copied, rig.aid.beyond.computer.shape, orders) == ("Hi", Shape.USUAL, [])


@pytest.mark.parametrize("cause", ["panel", "unheard switch", "rehearsal"])
def test_it_comes_back_to_the_full_screen_and_says_why(start, cause):
    rig = start(input="one-switch")
    rig.click("Write", "a")
    rig.aid.beyond.computer.panel_is_open = cause == "panel"
    rig.devices.hears = lambda _: cause != "unheard switch"
    rig.aid.rehearse(cause == "rehearsal")
    rig.wait(0.2)
    assert (rig.title, rig.aid.beyond.computer.shape, rig.aid.message.errand) == ("Computer", Shape.USUAL, None)
    assert rig.aid.screen.page.text


def test_simulated_input_acts_only_when_it_is_let(calibrated_folder, orders):
    rig = Rig(calibrated_folder, reaches_out=True, flashing_allowed=True)
    rig.aid.use_headset("simulated")
    rig.wait_until(lambda: rig.aid.switchboard.lent)
    docked(rig)
    assert "Write" not in rig.labels
    assert rig.cells[rig.index("Copy the message")].action is None
    rig.aid.beyond.computer.simulation_may_act = True
    rig.wait(0.1)
    rig.click("Write", "a")
    assert tapped(orders) == ["A"]


def test_the_grid_drags_and_scrolls_and_back_takes_back_one_step(start, orders):
    rig = start()
    rig.click("Pointer", "Drag", "1", "2", "Back", "1", "Here", "9", "Here", "Scroll", "Here", "Down")
    rig.wait(0.1)
    assert [(order.kind, order.places) for order in orders] == [
        ("drag", ((71, 44), (1066, 666))),
        ("scroll", ((640, 400),)),
    ]


def look_at(rig, x, y, seconds=1.0):
    """In fractions of the screen."""
    board = ReadyFrame.board
    for _ in range(round(seconds / STEP)):
        if rig.aid.input_name == "head":
            steer(rig, x, y, speed=0.8)
        else:
            rig.aid.receive(Pointed((x - board.left) / board.width, (y - board.top) / board.height))
            rig.wait(STEP)


@pytest.mark.parametrize("way", ["dwell", "eye", "head", "head-and-switch"])
def test_pointing_clicks_once_through_the_magnifier_and_then_pauses(start, orders, way):
    rig = start(**quick_settings(way) | {"smoothing": 0})
    rig.wait(4)
    rig.aid.perform(Action("computer_aim", "right"))
    look_at(rig, 0.7, 0.9, 0.1)
    look_at(rig, 0.25, 0.5)
    if way == "head-and-switch":
        press(rig, seconds=0.4)
    assert (rig.aid.wizards.book.place.page, orders) == (MAGNIFIER, [])
    # A fifth of the picture to the right of its middle, at four times the size.
    look_at(rig, 0.7, ReadyFrame.board.top + ReadyFrame.board.height * rig.aid.screen.panel.centre[1])
    if way == "head-and-switch":
        press(rig, seconds=0.4)
    look_at(rig, 0.4, 0.3, 2)
    [order] = orders
    assert order.buttons == ("right",)
    assert order.places[0] == pytest.approx((0.3 * 1280, 400), abs=10)


def test_a_head_turned_past_the_screen_shows_at_its_edge_and_clicks_nothing(start, orders):
    rig = start(**quick_settings("head") | {"smoothing": 0})
    rig.wait(4)
    rig.aid.perform(Action("computer_aim", "click"))
    look_at(rig, 1.3, 0.4, 2)
    place, _ = rig.aid.beyond.computer.session.pointer.mark
    assert ((place.x, place.y), orders) == (pytest.approx((1, 0.4), abs=0.02), [])


@pytest.mark.parametrize("killed", [True, False])
def test_only_a_start_after_a_kill_while_docked_lets_go(start, tmp_path, monkeypatch, killed):
    let_go = []
    monkeypatch.setattr(hands, "let_go", lambda: let_go.append(True))
    rig = start()
    if not killed:
        rig.aid.beyond.close()
    for _ in range(2):
        Rig(tmp_path, reaches_out=True).wait(4 * STEP)
        assert len(let_go) == killed


def test_a_pointer_that_does_not_move_clicks_nothing(start, orders):
    rig = start(input="dwell", dwell_seconds=0.3)
    rig.aid.perform(Action("computer_aim", "click"))
    look_at(rig, 0.2, 0.2, 0.1)
    look_at(rig, 0.5, 0.5, 10)
    assert (rig.aid.wizards.book.place.page, orders) == (MAGNIFIER, [])


ROUTES = [
    *(link(page) for page in session.PAGES if page != MAGNIFIER),
    link("keyboard", "computer_words"),
    link("keyboard", "computer_password"),
]


@pytest.mark.usefixtures("no_chance_errors")
@pytest.mark.parametrize(("way", "grid"), [*((way, None) for way in EACH_INPUT), ("dwell", (2, 2)), ("clocks", (2, 2))])
def test_every_page_can_be_left_and_is_two_selections_from_the_alarm(tmp_path, calibration, orders, way, grid):
    shutil.copytree(calibration.parents[1], tmp_path / "calibrations" / "simulated")
    grids = {} if grid is None else dict.fromkeys(get_args(InputName), grid)
    settings = quick_settings(way) | {"grids": grids, "flashing_allowed": True, "self_calibration": False}
    rig, person = Rig(tmp_path, saving=False, reaches_out=True, **settings), PEOPLE[way][1]
    computer, book = rig.aid.beyond.computer, rig.aid.wizards.book
    if way == "simulated":
        computer.simulation_may_act = True
        rig.aid.use_headset("simulated")
        rig.wait_until(lambda: rig.aid.switchboard.lent)
    docked(rig)
    # The people aim at the board, which here is all of the screen.
    computer.frame.board = computer.frame.area = WHOLE
    routes = [*ROUTES, *[link(MAGNIFIER)] * computer.session.pointer.direct]
    # Flashing is slow to simulate, and the other pages are laid out as any of the aid's.
    for route in [link(GRID)] if way == "simulated" else routes:
        for action in (BACK, ALARM):
            rig.aid.calls.end()
            for step in (link(COMPUTER), route):
                rig.aid.perform(step)
            rig.wait(4 * STEP)
            before = book.place
            if action not in (offered := [cell.action for cell in rig.cells]):
                assert person(rig, offered.index(OPEN_MENU)) == OPEN_MENU
            assert person(rig, [cell.action for cell in rig.cells].index(action)) == action
            assert book.place != before
        rig.wait(4 * STEP)
        assert (rig.bell.volume, computer.shape) == (100, Shape.USUAL)
    assert not orders
