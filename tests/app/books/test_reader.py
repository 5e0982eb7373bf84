import shutil

import pytest

from app.calling.settings import Reason
from app.pages.rest import STANDBY
from app.speech.contract import Outcome, SpeechReport
from tests.support.hearing import shelve
from tests.support.rig import STEP, NotingSpeaker, Rig
from tests.support.samples import SAMPLES


class SlowSpeaker(NotingSpeaker):
    """Goes on until the test says how it ends."""

    current = None

    def speak(self, text, choice):
        self.stop()
        self.said.append(text)
        self.current = text

    def stop(self):
        self.end(Outcome.STOPPED)

    def end(self, outcome):
        if self.current is not None:
            self._reports.append(SpeechReport(self.current, outcome))
        self.current = None


@pytest.fixture
def rig(tmp_path):
    rig = Rig(tmp_path / "profile", speakers=lambda _: SlowSpeaker())
    shelve(rig, tmp_path)
    rig.click("Books", "Tale")
    return rig


def shown(rig):
    return rig.aid.screen.page.figure.text


def finish_page(rig, outcome=Outcome.FINISHED):
    rig.speaker.end(outcome)
    rig.wait(2 * STEP)


def test_pages_turn_both_ways_and_the_place_and_size_outlast_a_kill(rig, tmp_path):
    first = shown(rig)
    rig.click("Previous page", "Next page")
    second = shown(rig)
    assert first.startswith("Chapter 1\nThis is sentence 0") and second.startswith("This is sentence")
    rig.click("Next page", "Previous page", "Larger")
    assert second[:30] in shown(rig) and len(shown(rig)) < len(second)
    (tmp_path / "Tale.txt").unlink()
    again = Rig(tmp_path / "profile")
    again.click("Books", "Tale")
    assert shown(again) == shown(rig)


def test_a_jump_to_a_chapter_can_be_undone(rig):
    rig.click("Next page")
    before = shown(rig)
    rig.click("Chapters", "Chapter 3")
    assert shown(rig).startswith("Chapter 3")
    rig.click("Undo")
    assert shown(rig) == before


def test_a_book_with_no_chapters_is_entered_by_tenths(tmp_path):
    shelve(rig := Rig(tmp_path / "profile"), tmp_path, chapters=1)
    rig.click("Books", "Tale", "Chapters", "90%")
    assert "sentence 36 " in shown(rig)


def test_reading_aloud_says_the_whole_book_through_standby_and_learns_nothing(rig, tmp_path):
    rig.click("Read aloud")
    offer = rig.aid.screen.offer()
    finish_page(rig)
    assert (rig.speaker.current.strip(), rig.aid.screen.offer()) == (shown(rig), offer)
    rig.aid._book.open(STANDBY)
    for _ in range(30):
        finish_page(rig)
    rig.click("Wake")
    assert " ".join(rig.speaker.said).split() == (tmp_path / "Tale.txt").read_text().split()
    assert rig.aid.screen.page.figure.footer == "Chapter 3 · The end"
    assert "Read aloud" in rig.labels
    assert rig.profile.records.messages("en", after=0)[0] == []


@pytest.mark.parametrize(
    "interrupt",
    [
        lambda rig: rig.click("Stop"),
        lambda rig: rig.click("Back"),
        lambda rig: rig.click("Alarm"),
        lambda rig: rig.aid.calls.ask(Reason.COME),
        lambda rig: rig.aid.speaking.stop(),
        lambda rig: rig.speaker.end(Outcome.FAILED),
    ],
)
def test_an_interrupted_page_is_not_turned(rig, interrupt):
    rig.click("Read aloud")
    interrupt(rig)
    rig.wait(1)
    assert (rig.speaker.current, len(rig.speaker.said)) == (None, 1)
    assert [entry.place for entry in rig.aid.beyond.reader.shelf.books.values()] == [0]


def test_a_lost_copy_is_told_and_adding_it_again_keeps_the_place(rig, tmp_path):
    rig.click("Next page")
    before = shown(rig)
    rig.click("Back")
    shutil.rmtree(tmp_path / "profile" / "books")
    rig.click("Tale")
    assert "cannot be opened" in rig.aid.screen.page.text
    rig.click("Back")
    shelve(rig, tmp_path)
    rig.click("Tale")
    assert shown(rig) == before


def test_removing_the_open_book_stops_the_voice_and_deletes_its_copy(rig, tmp_path):
    rig.click("Read aloud")
    rig.aid.beyond.reader.remove(*rig.aid.beyond.reader.shelf.books)
    rig.wait(STEP)
    assert (rig.title, rig.speaker.current, list(tmp_path.glob("profile/books/*"))) == ("Books", None, [])


def test_the_books_of_version_1_are_read(tmp_path):
    (folder := tmp_path / "old").mkdir()
    shutil.copytree(SAMPLES / "version-1" / "profile" / "books", folder / "books")
    for name in ("books.json", "listening.json"):
        shutil.copy(SAMPLES / "version-1" / "profile" / name, folder)
    (rig := Rig(folder)).click("Books", "Quillon tales")
    assert (shown(rig), rig.aid.beyond.hearing.settings.value.model) == ("Chapter 1\nOnce upon a time.", "whisper-base")
