"""The first two promises: no dead end, and the alarm within two selections."""

import functools
import shutil
from collections import deque
from typing import NamedTuple, get_args

import pytest

from app.brain.stage import Opening, ReplayFiles
from app.evaluation import evaluating
from app.learning import vocabulary
from app.p300.session import Session
from app.pages import home_pages, mail
from app.pages.boards import ready_phrases
from app.pages.book import BACK, MENU, Place
from app.pages.model import ALARM, Action, link
from app.pages.rest import STANDBY
from app.pages.screen import Screen
from app.profile.input_names import PARADIGMS, InputName, Visit
from app.progress import progress
from tests.support import motor, rsvp, ssvep
from tests.support.people import EACH_INPUT, PEOPLE, quick_settings
from tests.support.rig import Rig
from tests.support.tiers import thorough

pytestmark = pytest.mark.usefixtures("no_chance_errors")

GRIDS = [None, (2, 2), (3, 3), (6, 6)]
ALL_GRIDS = [None, *((rows, columns) for rows in range(2, 7) for columns in range(2, 7))]
# In order of preference, what someone who wants to get out would choose.
WAYS_OUT = [Action("wake"), BACK, Action("ask_to_wake"), Action("ask_to_wake", "night"), Action("open_menu")]
WITHIN_A_PAGE = ("turn", "enter_group", "open_menu")
LEAD_NOWHERE_NEW = ("type", "type_and_return", "say", "undo", "back")
ON_A_HEADSET = {
    "simulated-rsvp": rsvp.start_on_scores,
    "simulated-ssvep": ssvep.start_calibrated,
    "simulated-imagery": motor.start_calibrated,
}
PREPARE = Session.prepare
DRAFT = "I w"


@pytest.fixture(autouse=True, scope="module")
def _train_once(calibration, tmp_path_factory):
    """Each walk starts the aid hundreds of times, on one and the same calibration."""
    prepare = functools.cache(functools.partial(Session.prepare, tmp_path_factory.mktemp("calibrations")))
    shutil.copytree(calibration.parents[1], prepare.__wrapped__.args[0], dirs_exist_ok=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Session, "prepare", lambda _, *rest: prepare(*rest))
        yield


@pytest.fixture(autouse=True)
def _few_phrases(monkeypatch):
    """Indexing them all would take a third of each start, and only these can be offered."""
    phrases = [phrase for phrase in ready_phrases("en") if phrase.startswith(DRAFT)]
    monkeypatch.setattr(vocabulary, "ready_phrases", lambda language: phrases)


@pytest.fixture
def uncalibrated(monkeypatch):
    monkeypatch.setattr(Session, "prepare", PREPARE)


def start(folder, way, grid):
    grids = {} if grid is None else dict.fromkeys(get_args(InputName), grid)
    rig = Rig(folder, saving=False, self_calibration=False, grids=grids, flashing_allowed=True, **quick_settings(way))
    rig.aid.message.change(DRAFT, lambda: "")
    if way == "simulated":
        rig.aid.use_headset("simulated")
        rig.wait_until(lambda: rig.aid.switchboard.lent)
    rig.wait(0.05)
    return rig


def where(rig):
    return rig.aid._book.place, tuple(cell.action for cell in rig.cells if cell.action == ALARM)


def follow(rig, route):
    for cell in route:
        rig.aid.click(cell)
    return rig


class Found(NamedTuple):
    route: tuple[int, ...]
    place: Place
    screen: Screen


@functools.cache
def screens(folder, grid):
    """Every page, sheet, group and opened menu, with the clicks that lead to it."""
    found, tried, waiting = {}, set(), deque([()])
    while waiting:
        rig = follow(start(folder, "click", grid), route := waiting.popleft())
        if where(rig) in found:
            continue
        found[where(rig)] = Found(route, rig.aid._book.place, screen := rig.aid.screen)
        for choice in screen.offer().choices:
            action = screen.cells[choice.cell].cell.action
            if action.name in WITHIN_A_PAGE or (action.name not in LEAD_NOWHERE_NEW and action not in tried):
                tried.add(action)
                waiting.append((*route, choice.cell))
    return list(found.values())


def routes(folder, grid, way):
    """An input knows only where the cells are, so it walks each arrangement of a page once. The mouse walks all."""
    arrangements = {(found.place.page, found.screen.offer()): found.route for found in reversed(screens(folder, grid))}
    return [found.route for found in screens(folder, grid)] if way == "click" else list(arrangements.values())


def cell_for(rig, *actions):
    offered = [cell.action for cell in rig.cells]
    return next(offered.index(action) for action in actions if action in offered)


def ring_the_alarm(rig, person):
    rig.bell.silence()
    for _ in range(2):
        if rig.bell.volume is None:
            person(rig, cell_for(rig, ALARM, Action("open_menu")))
    assert rig.bell.volume is not None, f"the alarm is more than two selections from {rig.title}"


def go_home(rig, person):
    for _ in range(30):
        if rig.aid._book.place.page == MENU:
            return
        person(rig, cell_for(rig, *WAYS_OUT))
    pytest.fail(f"no way out of {rig.title}")


def only_redraw(book, action):
    book.stale = True


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("walk")


def test_every_input_has_a_person_who_walks():
    """A real headset runs the very session that the simulated one does."""
    walked = {settings["input"] for settings, _ in PEOPLE.values()} | set(ON_A_HEADSET)
    assert walked | {*PARADIGMS, *get_args(Visit)} == set(get_args(InputName))


def test_the_walk_reaches_every_page(folder):
    reached = {found.place.page for found in screens(folder, None)}
    # Those that need a hub or an account are walked in test_outside_pages_with_every_input.py.
    elsewhere = {"flashing_consent", "standby", "on_trial", "switch_test", *home_pages.PAGES, *mail.PAGES}
    # These need a book, or listening to be installed, and are walked by the tests of those.
    elsewhere |= {"reading", "chapters", "replies"}
    assert reached | elsewhere | {*evaluating.PAGES, *progress.PAGES} == set(
        start(folder, "click", None).aid._book._pages
    )


@pytest.mark.parametrize(
    ("way", "grid"),
    [
        thorough(way, grid, unless=way == "click" or grid is None or (grid == (2, 2) and way != "simulated"))
        for grid in GRIDS
        for way in PEOPLE
        if way in EACH_INPUT or grid in GRIDS[:2]
    ],
    ids=str,
)
def test_every_screen_can_be_left_and_is_two_selections_from_the_alarm(folder, way, grid):
    person = PEOPLE[way][1]
    for route in routes(folder, grid, way):
        ring_the_alarm(follow(start(folder, way, grid), route), person)
        rig = follow(start(folder, way, grid), route)
        # Every shorter route is walked as well, so one step nearer home is enough.
        before = rig.aid._book.place
        for _ in range(2):
            if before.page != MENU and rig.aid._book.place == before:
                person(rig, cell_for(rig, *WAYS_OUT))
        assert before.page == MENU or rig.aid._book.place != before
        go_home(rig, PEOPLE["click"][1])


@pytest.mark.parametrize("name", ON_A_HEADSET)
def test_every_page_can_be_left_and_rings_the_alarm_with_the_other_brain_inputs(folder, tmp_path, name):
    """Once each, since their methods walk every arrangement above: RSVP's is P300's, and the others narrow."""
    rig, person = start(tmp_path, "click", None), PEOPLE["simulated"][1]
    rig.aid.change_settings(narrowing={"pause_seconds": 0.5}, flash_pause_seconds=1)
    ON_A_HEADSET[name](rig)
    places = {found.place.page: found.place for found in reversed(screens(folder, None))} | {STANDBY: Place(STANDBY)}
    for page, place in places.items():
        for aim in (ring_the_alarm, go_home):
            rig.aid.perform(link(MENU))
            rig.aid.perform(link(page, place.argument))
            aim(rig, person)
            rig.aid.alarm.answer()
            rig.wait(0.05)
    assert (rig.aid.in_charge, len(places) > 15) == (name, True)


@pytest.mark.parametrize("way", [way for way in PEOPLE if way != "simulated"])
@pytest.mark.parametrize("grid", [None, thorough((2, 2)), thorough((5, 2))], ids=str)
def test_every_cell_can_be_selected(folder, way, grid):
    person = PEOPLE[way][1]
    for route in routes(folder, grid, way):
        rig = follow(start(folder, way, grid), route)
        # The page stays as it is, so that one start serves for all its cells.
        screen, rig.aid._book.perform = rig.aid.screen, functools.partial(only_redraw, rig.aid._book)
        rig.aid._habits.note = rig.aid.tuning.note = rig.aid.wizards.tick = lambda *_: None
        for choice in screen.offer().choices:
            assert person(rig, choice.cell) == screen.cells[choice.cell].cell.action


@pytest.mark.parametrize("grid", ALL_GRIDS[1:], ids=str)
def test_every_page_fits_every_grid_and_loses_nothing(folder, grid):
    def actions(on):
        return {placed.cell.action for found in screens(folder, on) for placed in found.screen.cells}

    fitted, on_this_grid = [found.screen for found in screens(folder, grid)], actions(grid)
    # The marks beside the letters are only a short cut to those on the page of digits.
    short_cuts = {Action("home"), *(Action("type", mark) for mark in ".,?'")}
    wanted = {action for action in actions(None) - short_cuts if action and action.name != "word"}
    assert wanted <= on_this_grid
    assert sum(action is not None and action.name == "word" for action in on_this_grid) >= 3
    for screen in fitted:
        places = [(placed.row, placed.column) for placed in screen.cells]
        assert len(set(places)) == len(places)
        assert screen.page.full_grid or all(row < grid[0] and column < grid[1] for row, column in places)
        for placed in screen.cells:
            assert [other for other in screen.cells if other.box.contains(*placed.box.centre)] == [placed]
            assert screen.panel is None or not screen.panel.contains(*placed.box.centre)
    for control in (BACK, Action("undo"), ALARM, Action("open_menu")):
        boxes = {
            placed.box
            for screen in fitted
            for placed in screen.cells
            if placed.cell.action == control and not (placed.in_body or screen.page.resting or screen.page.full_grid)
        }
        assert len(boxes) <= 1, f"{control} moves about"


def consent(rig, calibration):
    rig.aid.change_settings(flashing_allowed=False)
    rig.aid.use_headset("simulated")


def introduction(rig, calibration):
    rig.aid.use_headset("simulated", Opening.QUICK_CALIBRATION)


def calibrating(rig, calibration):
    introduction(rig, calibration)
    rig.wait(0.1)
    rig.click("Start")
    rig.wait(5)


def fitting_the_cap(rig, calibration):
    rig.aid.use_headset("simulated", Opening.WIZARD)
    rig.wait(0.1)
    rig.aid.perform(Action("calibration_step", "other" if "Resume" in rig.labels else "go"))
    rig.wait(1)


def replaying(rig, calibration):
    rig.aid.replay(ReplayFiles(calibration, (calibration,)))
    rig.wait(5)


@pytest.mark.parametrize("grid", [None, (2, 2)], ids=str)
@pytest.mark.parametrize("opening", [consent, introduction, calibrating, fitting_the_cap, replaying])
@pytest.mark.parametrize("way", [way for way in EACH_INPUT if way != "simulated"])
@pytest.mark.parametrize("aim", [ring_the_alarm, go_home])
def test_the_own_input_still_works_on_the_pages_that_a_caregiver_opens(
    uncalibrated, folder, calibration, aim, way, opening, grid
):
    person = PEOPLE[way][1]
    rig = start(folder, way, grid)
    opening(rig, calibration)
    rig.wait(0.1)
    assert rig.aid._book.place.page != MENU
    aim(rig, person)
    rig.wait(0.1)
    assert rig.aid._book.place.page in (MENU, "alarm")


@pytest.mark.parametrize("grid", GRIDS, ids=str)
@pytest.mark.parametrize("page", ["standby", "signal"])
@pytest.mark.parametrize("aim", [ring_the_alarm, go_home])
def test_the_pages_of_a_headset_in_use_are_left_by_the_headset(folder, aim, page, grid):
    rig = start(folder, "simulated", grid)
    rig.aid.perform(link(page))
    aim(rig, PEOPLE["simulated"][1])
    assert rig.aid._book.place.page != page


@pytest.mark.parametrize("aim", [ring_the_alarm, go_home])
def test_the_result_of_a_calibration_is_left_by_the_headset_itself(uncalibrated, tmp_path, aim):
    rig = Rig(tmp_path, flashing_allowed=True)
    rig.calibrate()
    aim(rig, PEOPLE["simulated"][1])
    assert rig.aid.input_name == "simulated"
