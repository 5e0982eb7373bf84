"""The caregiver's form, and the real program with a real mouse."""

import json

import psutil
from PySide6.QtWidgets import QLineEdit, QPushButton

from app.care.web_form import web_form
from tests.support.desk import Desk
from tests.support.panel import control, words_in
from tests.support.web import all_ended


def test_the_caregiver_adds_changes_and_removes_bookmarks(qtbot, rig):
    forms, browser = [], rig.aid.beyond.browser

    def turn_to(build):
        forms.append(build())
        qtbot.addWidget(forms[-1])
        forms[-1].show()

    def press(name, **fields):
        for field, text in fields.items():
            control(forms[-1], QLineEdit, field.replace("_", " ")).setText(text)
        control(forms[-1], QPushButton, name).click()

    turn_to(lambda: web_form(rig.aid, turn_to, lambda: None))
    press("Add bookmark")
    press("Save", Name="News", Web_address="file:///news")
    assert "not a web address" in words_in(forms[-1])
    press("Save", Web_address="example.org")
    press("Wikipedia")
    press("Save", Name="Recipes", Web_address="example.org/recipes")
    assert [(mark.name, mark.address) for mark in browser.stored.value.bookmarks] == [
        ("Recipes", "https://example.org/recipes"),
        ("News", "https://example.org"),
    ]
    press("Recipes")
    press("Remove bookmark")
    press("Search address")
    press("Save", Search_address="example.org/find")
    assert "needs %s" in words_in(forms[-1])
    press("Save", Search_address="example.org/find?%s")

    saved = json.loads((rig.profile.folder / "web.json").read_text())
    assert (len(saved["bookmarks"]), saved["search"]) == (1, "https://example.org/find?%s")


def test_the_mouse_works_on_the_page_and_the_browser_dies_with_the_aid(qtbot, x_server, sound_server, site, tmp_path):
    (profile := tmp_path / "profile").mkdir()
    (profile / "web.json").write_text(json.dumps(site.settings("/large")))
    with Desk(x_server, sound_server, profile) as desk:
        desk.click("Web")
        aid = psutil.Process(desk.aid_pid)
        others = aid.children(recursive=True)
        desk.click("/large")
        for title in ("Large link", "Large field"):
            desk.expect(message=f"127.0.0.1 · {title}")
            x_server.xdotool("mousemove", 300, 300, "click", 1)
        desk.expect(title="Note")
        assert not any("WebEngine" in mapped.path for mapped in aid.memory_maps())

        browser = [process for process in aid.children(recursive=True) if process not in others]
        assert browser
        aid.kill()
        qtbot.waitUntil(lambda: all_ended(browser), timeout=60_000)
