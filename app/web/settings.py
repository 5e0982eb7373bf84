"""The bookmarks, and how the person likes the web."""

import re
from typing import Annotated, Literal
from urllib.parse import quote_plus, urlsplit

from pydantic import AfterValidator, BaseModel, Field, StringConstraints

from app.errors import UserError
from app.i18n import later
from app.profile.settings import Stored

MOST_BOOKMARKS, LONGEST_NAME, LONGEST_ADDRESS = 60, 40, 2000
MOST_USES = 500
ZOOMS = (50, 75, 100, 125, 150, 200, 250, 300)
LONGEST_PAUSE = 60
WORDS = "%s"

# A colon before digits is a port's.
_SCHEME = re.compile(r"[a-z][a-z0-9+.-]*:(?!\d+(?:[/?#]|$))", re.IGNORECASE)


def web_address(text: str) -> str:
    """What was typed or pasted, with https:// where it names no scheme."""
    text = text.strip()
    address = text if _SCHEME.match(text) else f"https://{text}"
    try:
        parts = urlsplit(address)
        is_web = parts.scheme in ("http", "https") and parts.hostname and " " not in parts.netloc and parts.port != 0
    except ValueError:
        is_web = False
    if not is_web or not address.isprintable() or len(address) > LONGEST_ADDRESS:
        raise UserError(later("That is not a web address. One looks like https://example.org."))
    if "@" in parts.netloc:
        raise UserError(later("Leave the name and password out of the address."))
    return address


def site_of(address: str) -> str:
    try:
        return (urlsplit(address).hostname or "").removeprefix("www.")
    except ValueError:
        return ""


def _stored_address(text: str) -> str:
    try:
        return web_address(text)
    except UserError as error:
        raise ValueError(str(error)) from error


Address = Annotated[str, AfterValidator(_stored_address)]


class Bookmark(BaseModel):
    model_config = Stored.model_config

    name: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=LONGEST_NAME)]
    address: Address


class WebSettings(Stored):
    version: Literal[1] = 1
    bookmarks: tuple[Bookmark, ...] = Field(
        default=(Bookmark(name="Wikipedia", address="https://www.wikipedia.org/"),), max_length=MOST_BOOKMARKS
    )
    search: Annotated[Address, Field(pattern=WORDS)] = f"https://lite.duckduckgo.com/lite/?q={WORDS}"
    pause_seconds: int = Field(default=8, ge=0, le=LONGEST_PAUSE)
    zoom: int = Field(default=100, ge=ZOOMS[0], le=ZOOMS[-1])
    # How often each link was followed, by a digest of its address; the one followed last comes last.
    uses: dict[str, Annotated[int, Field(ge=1)]] = Field(default={}, max_length=MOST_USES)

    def search_for(self, words: str) -> str:
        return self.search.replace(WORDS, quote_plus(words.strip()))

    def without(self, address: str) -> tuple[Bookmark, ...]:
        return tuple(bookmark for bookmark in self.bookmarks if bookmark.address != address)

    def with_bookmark(self, name: str, address: str) -> tuple[Bookmark, ...]:
        """An address that is there already takes the new name, and keeps its place."""
        address = web_address(address)
        new = Bookmark(name=(" ".join(name.split()) or site_of(address))[:LONGEST_NAME], address=address)
        by_address = {bookmark.address: bookmark for bookmark in (*self.bookmarks, new)}
        if len(by_address) > MOST_BOOKMARKS:
            raise UserError(later("The list is full."))
        return tuple(by_address.values())
