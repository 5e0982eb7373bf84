"""Pages that misbehave, served on loopback."""

import psutil
import pytest

from app.pages.model import Action
from app.web import child
from tests.support.web import all_ended

HUNG = "That page stopped answering, so it was closed."


def family_of(person):
    process = psutil.Process(person.child.process.pid)
    return [process, *process.children(recursive=True)]


def ring(person):
    person.select("Alarm")
    assert person.rig.bell.volume == 100
    person.rig.aid.alarm.answer()
    person.rig.wait(0.05)


@pytest.mark.parametrize("way", ["one-switch", "simulated"])
def test_a_pop_up_an_alert_loop_and_an_endless_script_leave_the_alarm_working(surf, site, monkeypatch, way):
    person = surf(way)
    rig = person.rig
    person.browser.change(pause_seconds=0)
    person.open("/pushy", "Pushy")
    person.use("Pop-up")
    person.until(lambda: rig.notice.startswith("Pop-ups"))
    ring(person)
    assert "/popped" not in site.asked

    person.open("/restless")
    person.until(lambda: rig.notice.startswith("The page says"))
    ring(person)

    person.open("/endless")
    person.until(lambda: "/spinning" in site.asked)
    ring(person)
    family = family_of(person)
    monkeypatch.setattr(child, "HUNG_SECONDS", 1)
    person.until(lambda: rig.title == "Web")
    assert rig.aid.screen.page.text == HUNG
    person.until(lambda: all_ended(family))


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
    assert "/gone" not in site.asked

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
    for process in family_of(person):
        if "--type=renderer" in " ".join(process.cmdline()):
            process.kill()
    person.until(lambda: rig.title == "Web")
    assert (rig.notice, rig.text) == ("That page crashed, so it was closed.", "Mine")

    person.select("/")
    person.arrive("Start")
    family = family_of(person)
    rig.aid.perform(Action("home"))
    person.until(lambda: all_ended(family))


def test_a_missing_engine_is_explained_on_the_page(surf, tmp_path, monkeypatch):
    (tmp_path / "lacking" / "PySide6").mkdir(parents=True)
    (tmp_path / "lacking" / "PySide6" / "__init__.py").touch()
    (tmp_path / "lacking" / "app").symlink_to(child._ROOT / "app")
    monkeypatch.setattr(child, "_ROOT", tmp_path / "lacking")
    person = surf()
    person.open("/")
    person.until(lambda: person.rig.title == "Web")
    assert "Qt WebEngine" in person.rig.aid.screen.page.text
