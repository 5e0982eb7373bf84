"""The pages that the walk from the menu cannot reach: they need a book, or listening."""

from itertools import product
from typing import get_args

import pytest

from app.pages.book import BACK
from app.pages.model import ALARM, OPEN_MENU, Action, link
from app.profile.input_names import InputName
from tests.support import rsvp, ssvep
from tests.support.hearing import shelve
from tests.support.people import PEOPLE, by_pointing, quick_settings
from tests.support.rig import STEP, Rig

OWN_INPUTS = ("click", "dwell", "eye", "head", "one-switch", "clocks", "two-switches", "narrowing")


@pytest.mark.usefixtures("no_chance_errors")
@pytest.mark.parametrize(("way", "grid"), [*product(OWN_INPUTS, (None, (2, 2))), ("simulated", None)], ids=str)
def test_each_can_be_left_and_is_two_selections_from_the_alarm(calibrated_folder, tmp_path, way, grid):
    grids = {} if grid is None else dict.fromkeys(get_args(InputName), grid)
    rig = Rig(calibrated_folder, grids=grids, flashing_allowed=True, self_calibration=False, **quick_settings(way))
    shelve(rig, tmp_path)
    if way == "simulated":
        rig.aid.use_headset("simulated")
        rig.wait_until(lambda: rig.aid.switchboard.lent)
    reading = link("reading", *rig.aid.beyond.reader.shelf.books)

    def choose(action, route):
        rig.aid.calls.end()
        for step in (Action("home"), *route):
            rig.aid.perform(step)
            rig.wait(STEP)
        for wanted in (*[OPEN_MENU] * bool(grid), action):
            assert PEOPLE[way][1](rig, [cell.action for cell in rig.cells].index(wanted)) == wanted

    routes = [reading], [reading, link("chapters")], [link("replies")]
    # Simulated EEG is slow to make, and the controls are in the same place on all three.
    for route in routes[:1] if way == "simulated" else routes:
        choose(ALARM, route)
        assert rig.bell.volume == 100
        choose(BACK, route)
        assert len(rig.aid._book.trail) == len(route)


@pytest.mark.parametrize("start", [rsvp.start_on_scores, ssvep.start_calibrated])
def test_a_headset_answers_a_question_turns_a_page_and_raises_the_alarm(tmp_path, start):
    rig = Rig(tmp_path / "profile", flashing_allowed=True, self_calibration=False)
    shelve(rig, tmp_path)
    start(rig)
    rig.aid.perform(link("replies"))
    rig.wait(1)
    rig.aid.beyond.hearing.hear("Tea or coffee?")
    rig.wait_until(lambda: "Coffee" in rig.labels)
    by_pointing(rig, rig.index("Coffee"))
    assert rig.speaker.said[-1] == "Coffee"
    rig.aid.perform(link("reading", *rig.aid.beyond.reader.shelf.books))
    rig.wait(2 * STEP)
    by_pointing(rig, rig.index("Next page"))
    page = rig.aid.screen.page
    assert page.figure.text.startswith("This is sentence")
    assert page.text == page.figure.text * (start is rsvp.start_on_scores)
    by_pointing(rig, rig.index("Alarm"))
    assert rig.bell.volume == 100
