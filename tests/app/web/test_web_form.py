"""The caregiver's form."""

import json

from PySide6.QtWidgets import QLineEdit, QPushButton

from app.care.web_form import web_form
from tests.support.panel import control, words_in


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
