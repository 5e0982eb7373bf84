from types import SimpleNamespace

import pytest
from PySide6.QtWidgets import QPushButton

from app.care.brain.rsvp import add_settings
from app.care.form import Form
from app.pages.message import Errand
from app.pages.model import Action, Cell, Page, Panel, link
from app.web.figure import WebFigure
from tests.support.rsvp import start_on_scores


@pytest.fixture
def view(window, rig):
    rig.aid.change_settings(flashing_allowed=True, self_calibration=False)
    start_on_scores(rig)
    rig.wait(0.05)
    return window.board.overlays.get("serial")


def test_it_shows_the_message_the_last_selection_the_words_on_offer_and_then_one_cell(view, rig):
    rig.click("Keyboard", "h")
    assert view.isVisible() and view.accessibleDescription() == "H|\nKeyboard   ✓ H"
    assert view.accessibleName().split() == [cell.label for cell in rig.aid.screen.page.suggestions if cell.action]
    rig.wait_until(lambda: not view.accessibleName())
    empty = view.grab().toImage()
    rig.wait_until(lambda: view.accessibleName() in set(rig.labels) - {""})
    assert view.grab().toImage() != empty


def test_it_shows_a_notice_in_the_same_place_and_goes_with_the_input(view, rig):
    rig.aid.notices.warn("Check the cap.")
    rig.wait_until(lambda: view.accessibleName() == "Check the cap.", 1)
    rig.aid.stop_flashing()
    rig.wait(0.05)
    assert not view.isVisible()


def test_it_does_not_show_a_letter_of_a_password(view, rig):
    rig.aid.message.lend(Errand("Password", Cell("Done", Action("back")), secret=True))
    rig.click("Keyboard", "q")
    assert "q" not in (view.accessibleDescription() + view.accessibleName()).lower()


def test_the_card_is_small_over_a_web_page_and_leaves_it_only_if_told_to(view, rig):
    figure = WebFigure(SimpleNamespace(picture=None, fit=lambda width, height: None))
    rig.aid.wizards.book.add_page("figure", lambda _: Page("Page", panel=Panel.FIGURE, figure=figure))
    usual = view._place()
    rig.aid.perform(link("figure"))
    rig.wait(0.05)
    assert view._place().height() < 0.6 * usual.height() and view._place().center() == usual.center()
    rig.aid.change_settings(rsvp={"card_moves_aside": True})
    rig.wait(0.05)
    assert view._place().left() > figure.share * view.width()


def test_the_form_opens_the_practice(view, rig, qtbot):
    qtbot.addWidget(form := Form())
    add_settings(form, rig.aid, lambda path: print)
    next(button for button in form.findChildren(QPushButton) if button.text() == "Practice").click()
    rig.wait(0.05)
    assert rig.title == "Practice"
