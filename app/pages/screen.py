"""A page fitted to a grid: what is where, right now."""

from dataclasses import dataclass

from app.pages.model import ALARM, OPEN_MENU, UNDO, Action, Cell, Page, Tone
from app.pages.priors import priors
from input_devices.contract import Box, Choice, Offer, Section

_SPACE = Action("type", " ")
# A key with less than this share of all the keys' weight may be passed over.
_UNLIKELY_SHARE = 0.002


@dataclass(frozen=True)
class Placed:
    """`in_body` is false in the rows that hold the controls; `is_control` marks back, undo, home and the alarm."""

    cell: Cell
    row: int
    column: int
    box: Box
    in_body: bool = False
    is_control: bool = False


@dataclass(frozen=True)
class Screen:
    """Body cells come first, row by row."""

    page: Page
    cells: tuple[Placed, ...]
    panel: Box | None = None

    def can_select(self, cell: int) -> bool:
        if not 0 <= cell < len(self.cells):
            return False
        return self.cells[cell].cell.action is not None and not (self.page.watched and self.cells[cell].in_body)

    def offer(self, prior_strength: float = 0.0) -> Offer:
        live = {index: placed for index, placed in enumerate(self.cells) if self.can_select(index)}
        chances = priors([None if p.is_control else p.cell.weight for p in live.values()], prior_strength)
        sections = self._sections()
        unlikely = self._unlikely_keys(sections) if prior_strength else set()
        choices = tuple(
            Choice(
                index,
                placed.row,
                placed.column,
                placed.box,
                prior,
                urgent=placed.cell.action in (ALARM, OPEN_MENU),
                corrects=placed.cell.action == UNDO,
                section=sections[index],
                unlikely=index in unlikely,
            )
            for (index, placed), prior in zip(live.items(), chances, strict=True)
        )
        return Offer(choices, resting=self.page.resting or self.page.watched, asking=self.page.asking)

    def _sections(self) -> list[Section]:
        page = self.page
        own = {cell.action for cell in page.cells} | {_SPACE}
        suggested = {cell.tone for cell in page.suggestions} | {Tone.SENTENCE} if page.suggestions else set()

        def section(placed: Placed) -> Section:
            action = placed.cell.action
            if placed.cell.tone in suggested:
                return Section.SUGGESTED
            # Only the keyboard has tools among its cells.
            is_main = (action in own or action.name == "enter_group") if page.shape and action else placed.in_body
            if is_main and not placed.is_control:
                return Section.MAIN
            if action is not None and action.name == "back":
                return Section.LEAVE
            return Section.FINISH if placed.cell.tone is Tone.GO else Section.TOOLS

        return [section(placed) for placed in self.cells]

    def _unlikely_keys(self, sections: list[Section]) -> set[int]:
        keys = {
            index: placed.cell.weight
            for index, placed in enumerate(self.cells)
            if sections[index] is Section.MAIN and placed.cell.action and placed.cell.action.name == "type"
        }
        least = _UNLIKELY_SHARE * sum(keys.values())
        return {index for index, weight in keys.items() if weight < least}
