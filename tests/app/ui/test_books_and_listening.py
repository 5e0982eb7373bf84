from dataclasses import replace

from app.hearing.catalogue import model_folder
from app.ui.figures import book
from app.ui.lettering import draw_text, fitted_pixels
from tests.support.hearing import write_epub, xhtml
from tests.support.panel import enter, settle, words_in
from tests.support.voices import until

PROSE = "It was late when we came down to the harbour, and most of the boats were already in. " * 40


def test_a_book_is_added_read_in_large_text_at_every_size_and_removed(qtbot, window, rig, press, tmp_path, monkeypatch):
    (tmp_path / "scan.txt").write_bytes(b"%PDF-1.4")
    press("Caregiver", "Advanced settings", "Books", "Add a book")
    enter(qtbot, rig, tmp_path / "scan.txt")
    assert "scan.txt is neither" in words_in(window)
    press("Add a book")
    enter(qtbot, rig, write_epub(tmp_path / "sea.epub", {"a.html": xhtml(PROSE)}))
    assert "“Sea & sky” is among the books." in words_in(window)
    press("Done")
    rig.click("Books", "Sea & sky", "Smaller")
    sizes = []

    def measure(painter, area, text, colour, largest, **options):
        sizes.append(fitted_pixels(text, int(area.width()), int(area.height()), int(largest)))
        draw_text(painter, area, text, colour, largest, **options)

    monkeypatch.setattr(book, "draw_text", measure)
    of_the_text = []
    for _ in range(5):
        window.grab()
        of_the_text.append(sizes[-2])
        rig.click("Larger")
    assert of_the_text == sorted(set(of_the_text)) and of_the_text[0] >= 20
    press("Caregiver", "Advanced settings", "Books", "Remove Sea & sky", "Yes, remove it")
    assert "no books yet" in rig.aid.screen.page.text


def test_the_strip_shows_what_was_heard_and_a_sign_while_the_microphone_is_open(window, rig):
    rig.aid.beyond.hearing.hear("Are you <b>cold</b>?")
    settle(rig)
    assert window.strip.status.notice == "Heard: “Are you <b>cold</b>?”"
    assert "Listening" not in window.strip.accessibleName()
    without = window.strip.grab().toImage()
    window.strip.present(replace(window.strip.status, listening=True))
    assert "Listening" in window.strip.accessibleName() and window.strip.grab().toImage() != without


def test_removing_the_model_in_use_switches_listening_off(window, rig, press, monkeypatch):
    monkeypatch.setattr("app.hearing.catalogue.has_libraries", lambda: True)
    model_folder("whisper-tiny").mkdir(parents=True)
    (model_folder("whisper-tiny") / "model.bin").touch()
    (hearing := rig.aid.beyond.hearing).change(model="whisper-tiny", on=True)
    press("Caregiver", "Advanced settings", "Listening", "Remove Whisper tiny")
    until(lambda: "has been removed" in words_in(window), lambda: settle(rig))
    assert (hearing.settings.value.on, model_folder("whisper-tiny").exists()) == (False, False)
