"""The real engine, on pages served on loopback."""

from app.pages.book import BACK
from app.pages.model import ALARM, OPEN_MENU, Action
from app.web.choosing import digest
from tests.support.people import EACH_INPUT, PEOPLE, quick_settings


def stored_bytes(rig):
    return b"".join(path.read_bytes() for path in rig.profile.folder.iterdir() if path.is_file())


def test_links_in_sight_are_merged_and_learned_unless_in_private(surf, site):
    person = surf(private=True)
    for private in (True, False, False):
        person.rig.aid.change_settings(private=private)
        person.open("/", "Start")
        person.find()
        assert person.names == ["Write to us", "the long page", "New tab"]
        assert len(person.rig.aid.screen.page.figure.marks[0].areas) == 2
        person.take(2)
        person.arrive("/tab")
    assert person.browser.stored.value.uses == {digest(f"{site.address}/tab"): 2}

    person.select("Previous page")
    person.arrive("Start")
    person.find()
    assert person.names[0] == "New tab"
    assert site.asked[0] == "/" and set(site.asked) == {"/", "/tab"}


def test_a_password_is_not_shown_spoken_or_stored_and_the_alarm_s_keyboard_is_the_person_s(surf, site):
    person = surf()
    rig = person.rig
    person.open("/form", "Form")
    person.use("Secret…")
    person.select("q", "z", "x", "j", "Alarm")
    rig.aid.perform(Action("open", "keyboard/"))
    assert rig.text == "" and "Speak" in rig.labels
    person.select("Back", "Back", "q")
    assert rig.text == "•••••"
    person.select("Done", "Press Enter")
    person.arrive("/sent")

    assert site.posted[0]["secret"] == ["qzxjq"]
    assert b"qzxj" not in stored_bytes(rig) and "qzxj" not in str(rig.speaker.said)


def test_search_scroll_zoom_bookmark_read_aloud_frames_and_video(surf, site):
    person = surf()
    rig = person.rig
    person.select("Web", "Search")
    rig.aid.message.change("Tè & cake", str)
    person.select("Done")
    person.arrive("/search")
    assert site.asked == ["/search?q=T%C3%A8+%26+cake"]
    person.select("Add bookmark", "Back")
    assert "/search" in rig.labels
    person.select("Return to the page", "Remove bookmark", "Back")
    assert "/search" not in rig.labels

    person.open("/long", "Long")
    person.select("Zoom in")
    person.find()
    assert rig.notice == "No links or fields are in sight."
    person.select("Scroll down")
    person.use("Far down")
    person.arrive("/far")
    assert person.browser.stored.value.zoom == 125

    person.open("/", "Start")
    person.select("Read aloud")
    person.until(lambda: rig.title == "Web page")
    assert rig.speaker.said[:2] == ["Village news", "The market opens at nine."]
    assert "Hidden" not in str(rig.speaker.said)

    person.open("/framed", "Framed")
    person.use("Agree")
    person.until(lambda: "/agreed" in site.asked)

    person.open("/video", "Video")
    person.until(lambda: not person.child.status.playing)
    for stop in ("Pause video", "Alarm"):
        person.select("Play video")
        person.until(lambda: person.child.status.playing)
        person.select(stop)
        person.until(lambda: not person.child.status.playing)


def test_what_real_pages_do_stays_within_reach(surf, site):
    person = surf()
    rig = person.rig
    person.open("/drawn", "Drawn")
    person.find()
    assert person.names == ["Slotted", "Scripted", "Calendar", "Floating", "Named…"]
    person.take(1)
    person.arrive("Pressed")

    for title in ("Pane", "Far frame", "Sticky", "Leftwards"):
        person.open("/" + title.lower().replace(" ", "_"), title)
        person.select("Scroll sideways" if title == "Leftwards" else "Scroll down")
        person.find()
        assert person.names == ["Far down"], title

    person.open("/redrawn")
    person.until(lambda: person.child.status.title.isdigit())
    person.use("Day…")
    rig.aid.message.change("31/12/2030", str)
    person.select("Done")
    person.until(lambda: rig.notice.startswith("The field did not take that."))
    person.use("Day…")
    assert rig.text == "31/12/2030"
    rig.aid.message.change("2030-12-31", str)
    drawn = person.child.status.title
    person.until(lambda: person.child.status.title != drawn)
    person.select("Done")
    person.until(lambda: "/2030-12-31" in site.asked)

    person.open("/", "Start")
    person.select("Home", "Web", "Return to the page")
    person.arrive("Start")


def test_every_web_page_can_be_left_and_rings_the_alarm_with_every_input(surf):
    """One browser serves all the person's own inputs in turn."""
    person = surf(grids={"one-switch": (2, 2), "dwell": (3, 2), "clocks": (3, 3)})
    aid, rig = person.rig.aid, person.rig
    person.open("/form", "Form")
    aid.perform(Action("web_find"))
    person.until(lambda: aid.screen.page.cells)

    def choose(select, action):
        if action not in (offered := [cell.action for cell in rig.cells]):
            select(rig, offered.index(OPEN_MENU))
        assert select(rig, [cell.action for cell in rig.cells].index(action)) == action

    for way in (way for way in EACH_INPUT if way != "simulated"):
        aid.change_settings(**quick_settings(way))
        for page in ("web/", "web_page/", "web_pause/video", "web_links/", "web_options/3"):
            aid.perform(Action("open", page))
            rig.wait(0.05)
            choose(PEOPLE[way][1], ALARM)
            assert rig.bell.volume == 100
            aid.alarm.answer()
            rig.wait(0.05)
            if page != "web/":
                title = rig.title
                choose(PEOPLE[way][1], BACK)
                assert rig.title != title
