"""The cells beside a web page. The most needed come first, for a grid that shows only a few at a time."""

from app.i18n import tr
from app.pages.model import Action, Cell, Tone


def tool_cells(playing: bool, is_kept: bool) -> tuple[Cell, ...]:
    keep = (tr("Remove bookmark"), "bookmark-remove") if is_kept else (tr("Add bookmark"), "bookmark-plus-outline")
    return (
        Cell(tr("Links and fields"), Action("web_find"), "link-variant", Tone.GO, weight=6),
        Cell(tr("Scroll down"), Action("web_scroll", "0 1"), "arrow-down", weight=6),
        Cell(tr("Scroll up"), Action("web_scroll", "0 -1"), "arrow-up", weight=2),
        Cell(tr("Previous page"), Action("web_previous"), "arrow-u-left-top", weight=3),
        Cell(tr("Reading pause"), Action("web_pause"), "book-open-outline", weight=2),
        Cell(tr("Read aloud"), Action("web_read"), "volume-high"),
        video_cell(playing),
        Cell(tr("Press Enter"), Action("web_enter"), "keyboard-return"),
        Cell(keep[0], Action("web_keep"), keep[1]),
        Cell(tr("Zoom in"), Action("web_zoom", "1"), "magnify-plus-outline"),
        Cell(tr("Zoom out"), Action("web_zoom", "-1"), "magnify-minus-outline"),
        Cell(tr("Scroll sideways"), Action("web_scroll", "1 0"), "arrow-left-right"),
    )


def video_cell(playing: bool) -> Cell:
    if playing:
        return Cell(tr("Pause video"), Action("web_play"), "pause")
    return Cell(tr("Play video"), Action("web_play", "yes"), "play")
