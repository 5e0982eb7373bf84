import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from app.pages.model import Action, Cell, Tone, link
from app.ui.cell_layout import arrange
from app.ui.cell_view import Appearance, colours
from app.ui.lettering import fits, fitted_pixels, glyph
from app.ui.theme import ALARM_RED, CHAIN_TONES, DARK, NIGHT, THEMES
from input_devices.contract import Look
from resources import RESOURCES

PAGES = [
    *(
        link(page)
        for page in ("menu", "keyboard", "symbols", "accents", "rooms", "company", "sentences", "rest", "wake", "alarm")
    ),
    *(link("room", room) for room in ("bedroom", "living")),
    *(link("board", path.stem) for path in (RESOURCES / "boards" / "en").glob("*.obf")),
    link("cancel_alarm"),
    link("flashing_consent"),
]


def contrast(first, second):
    def luminance(colour):
        linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in QColor(colour).getRgbF()[:3]]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05

    return max(luminance(first), luminance(second)) / min(luminance(first), luminance(second))


@pytest.mark.parametrize("theme", [*THEMES.values(), NIGHT], ids=[*THEMES, "night"])
def test_text_has_a_contrast_of_seven(theme):
    pairs = [
        (ink, paper) for ink in (theme.text, theme.muted, theme.warning) for paper in (theme.background, theme.surface)
    ]
    for tone in Tone:
        for look in (None, Look.CURSOR, Look.GROUP):
            cell = Cell("label", Action("any"), tone=tone)
            fill, _, label, detail = colours(Appearance(cell, theme, 20, look))
            pairs += [(label, fill)] if tone is Tone.ALARM else [(label, fill), (detail, fill)]
    pairs.append(("#ffffff", ALARM_RED))
    assert [(QColor(a).name(), QColor(b).name()) for a, b in pairs if contrast(a, b) < 7] == []


@pytest.mark.parametrize("language", ["en", "it"])
@pytest.mark.parametrize("grid", [None, (2, 2), (6, 2), (2, 6), (4, 4), (6, 6)], ids=str)
@pytest.mark.parametrize("size", [(1024, 600), (3840, 2160)], ids=str)
def test_no_label_is_cut_off_or_tiny(window, rig, size, grid, language):
    window.resize(*size)
    window.setUpdatesEnabled(False)
    rig.aid.change_settings(language=language, grids={"mouse": grid} if grid else {})
    rig.aid.perform(Action("type", "i"))
    for page in PAGES:
        rig.aid.perform(page)
        rig.wait(0.025)
        for view in window.board.cells[: len(rig.cells)]:
            cell, pixels = view.appearance.cell, view.appearance.pixels
            layout = arrange(cell, view.width(), view.height(), pixels)
            assert view.accessibleName() == cell.label
            assert not cell.icon or glyph(cell.icon)
            assert pixels >= 12, cell.label
            assert fits(cell.label, layout.label.width(), layout.label.height(), pixels, bold=True), cell.label
            assert QRectF(view.rect()).contains(layout.label.united(layout.detail)), cell.label


@pytest.mark.parametrize("text", ["word " * 1000, "w" * 5000], ids=["words", "one word"])
def test_the_longest_message_fits_when_shown_large_and_draws_in_the_bar(window, rig, text):
    rig.aid.message.change(text, str)
    rig.wait(0.025)
    assert window.message_bar.text == text
    assert not window.grab().isNull()
    assert fits(text, 900, 330, fitted_pixels(text, 900, 330, 200, True), True)


def test_each_part_of_the_chain_has_its_own_colour(window):
    window.message_bar.present("I w", True, DARK, ("a", "lked", " home"))
    image = window.message_bar.grab().toImage()
    drawn = {image.pixelColor(x, y).name() for x in range(400) for y in range(image.height())}
    assert drawn >= {DARK.text, *(DARK.tones[tone][1] for tone in CHAIN_TONES)}
