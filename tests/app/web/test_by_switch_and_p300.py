"""What must work by one switch and by the simulated headset. One browser serves all the steps of each."""

import pytest

from app.web import child
from tests.support.web import HUNG, all_ended, family_of, ring


@pytest.mark.parametrize("way", ["one-switch", "simulated"])
def test_links_forms_and_pages_that_misbehave(surf, site, monkeypatch, way):
    person = surf(way)
    follow_a_link_send_a_form_and_go_back(person, site, way)
    if way == "simulated":
        reach_one_of_a_thousand_links_in_three_selections(person)
    ring_despite_a_pop_up_alerts_and_an_endless_script(person, site, monkeypatch)


def follow_a_link_send_a_form_and_go_back(person, site, way):
    rig = person.rig
    rig.aid.message.change("My own words", str)
    person.select("Web", "/")
    assert rig.title == "Reading pause"
    person.arrive("Start")
    person.use("Write to us")
    person.arrive("Form")

    person.use("Name…")
    person.select("e", "Done")
    person.use("Reply (not ticked)")
    person.use("Drink…")
    person.select("Coffee")
    person.use("Send")
    person.arrive("/sent")
    assert site.posted == [{"name": ["E"], "reply": ["on"], "drink": ["Coffee"]}]

    person.select("Previous page")
    person.arrive("Form")
    assert rig.text == "My own words"
    assert bool(person.browser.stored.value.uses) == (way != "simulated")


def reach_one_of_a_thousand_links_in_three_selections(person):
    person.selections = 0
    person.open("/thousand", "Thousand")
    person.find()
    marks = person.rig.aid.screen.page.figure.marks
    assert sum(len(mark.areas) for mark in marks) == 1000
    assert max(len(mark.areas) for mark in marks) <= 33

    person.take(person.names.index("750 … 780"))
    person.take(person.names.index("777"))
    person.arrive("/link/777")
    assert person.selections == 3


def ring_despite_a_pop_up_alerts_and_an_endless_script(person, site, monkeypatch):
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
