"""Pages that misbehave, served on loopback."""

import json

import psutil

from app.pages.model import Action
from app.web import child
from tests.support.desk import Desk
from tests.support.web import HUNG, all_ended, family_of, ring


def test_a_page_gets_no_dialog_permission_download_or_other_scheme_and_cannot_hold_on(surf, site, monkeypatch):
    person = surf()
    rig = person.rig
    person.open("/pushy", "Pushy")
    for name in ("Download", "Scheme", "File"):
        rig.aid.notices.tell("")
        person.use(name)
        person.until(lambda: rig.notice == "Pop-ups, downloads and files are turned off here.")
    for name, title in (("Ask", "false,,undefined,undefined"), ("Permit", "denied"), ("Full", "small")):
        person.use(name)
        person.arrive(title)
    person.use("Leave")
    person.arrive("/left")

    person.open("/restless")
    person.until(lambda: person.child.status.title.isdigit())
    person.find()
    offer, notice, title = rig.aid.screen.offer(), rig.aid.notices.current, int(person.child.status.title)
    person.until(lambda: int(person.child.status.title) > title + 5)
    assert rig.aid.screen.offer() == offer and rig.aid.notices.current is notice
    person.take(0)
    person.until(lambda: not person.child.busy)
    assert "/gone" not in str(site.asked)

    monkeypatch.setattr(child, "HUNG_SECONDS", 1000)
    person.open("/alerts")
    person.until(lambda: rig.title == "Web")
    assert rig.aid.screen.page.text == HUNG
    ring(person)


def test_the_browser_runs_only_while_needed_and_a_crash_returns_to_the_bookmarks(surf, site):
    person = surf()
    rig = person.rig
    rig.aid.message.change("Mine", str)
    person.select("Web")
    assert person.browser.visit is None
    person.open("/form", "Form")
    person.use("Name…")
    rig.aid.message.change("Long in the writing", str)
    for process in family_of(person):
        if "--type=renderer" in " ".join(process.cmdline()):
            process.kill()
    person.until(lambda: rig.title == "Web")
    assert (rig.notice, rig.text) == ("That page crashed, so it was closed.", "Mine")

    assert "Return to the page" not in rig.labels

    person.select("/form")
    person.arrive("Form")
    person.use("Name…")
    assert rig.text == "Long in the writing"
    family = family_of(person)
    rig.aid.perform(Action("home"))
    person.until(lambda: all_ended(family))
    person.select("Web")
    assert "Return to the page" in rig.labels


def test_a_missing_engine_is_explained_on_the_page(surf, tmp_path, monkeypatch):
    (tmp_path / "lacking" / "PySide6").mkdir(parents=True)
    (tmp_path / "lacking" / "PySide6" / "__init__.py").touch()
    (tmp_path / "lacking" / "app").symlink_to(child._ROOT / "app")
    monkeypatch.setattr(child, "_ROOT", tmp_path / "lacking")
    person = surf()
    person.open("/")
    person.until(lambda: person.rig.title == "Web")
    assert "Qt WebEngine" in person.rig.aid.screen.page.text


def test_the_mouse_works_on_the_page_and_the_browser_dies_with_the_aid(qtbot, x_server, sound_server, site, tmp_path):
    (profile := tmp_path / "profile").mkdir()
    (profile / "web.json").write_text(json.dumps(site.settings("/large")))
    with Desk(x_server, sound_server, profile) as desk:
        desk.click("Web")
        aid = psutil.Process(desk.aid_pid)
        others = aid.children(recursive=True)
        desk.click("/large")
        # Two clicks in one place could pass for a double click.
        for title, x in (("Large link", 300), ("Large field", 400)):
            desk.expect(message=f"127.0.0.1 · {title}")
            x_server.xdotool("mousemove", x, 300, "click", 1)
        desk.expect(title="Note")
        assert not any("WebEngine" in mapped.path for mapped in aid.memory_maps())

        browser = [process for process in aid.children(recursive=True) if process not in others]
        assert browser
        aid.kill()
        qtbot.waitUntil(lambda: all_ended(browser), timeout=60_000)
