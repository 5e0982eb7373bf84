"""TODO"""

from typing import TYPE_CHECKING

from app.pages.book import Book
from app.pages.model import Page

if TYPE_CHECKING:
    from app.aid.aid import Aid

WEB = "web"


class Browser:
    def __init__(self, aid: "Aid", book: Book) -> None:
        book.add_page(WEB, lambda _: Page(""))

    def tick(self) -> None:
        pass

    def close(self) -> None:
        pass
