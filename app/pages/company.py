"""Who is here and where we are, each one selection; and the private mode."""

from collections.abc import Callable, Iterable

from app.i18n import tr
from app.learning.surroundings import PLACES, ROLES, Surroundings, shown_name
from app.pages.book import Book
from app.pages.model import Action, Cell, Page, Tone
from app.profile.profile import Profile

COMPANY = "company"
SWITCH_PRIVATE = Action("switch_private")


class Company:
    def __init__(self, book: Book, surroundings: Surroundings, profile: Profile) -> None:
        self._profile = profile
        # Listening to the partner adds its cells here.
        self.tools: Callable[[], tuple[Cell, ...]] = tuple
        book.add_page(COMPANY, lambda _: self._page())
        book.add_action("meet", surroundings.meet)
        book.add_action("go_to", surroundings.go_to)
        book.add_action(
            SWITCH_PRIVATE.name, lambda _: profile.settings.change(private=not profile.settings.value.private)
        )

    def _page(self) -> Page:
        settings, draft = self._profile.settings.value, self._profile.draft.value
        people = _cells((*settings.people, *ROLES), draft.companion, "meet", "account", tr("Is here"))
        places = _cells((*settings.places, *PLACES), draft.place, "go_to", "map-marker", tr("We are here"))
        return Page(tr("Who and where"), (*people, *places), self.tools(), habitual=True)


def _cells(names: Iterable[str], chosen: str, action: str, icon: str, mark: str) -> list[Cell]:
    """Selecting the chosen one again lets it go, so it keeps its cell even after the caregiver has removed it."""
    return [
        Cell(shown_name(name), Action(action), icon, Tone.ON, mark)
        if name == chosen
        else Cell(shown_name(name), Action(action, name), f"{icon}-outline")
        for name in dict.fromkeys(filter(None, (*names, chosen)))
    ]
