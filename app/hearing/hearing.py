"""TODO"""

from typing import TYPE_CHECKING

from app.pages.book import Book

if TYPE_CHECKING:
    from app.aid.aid import Aid


class Hearing:
    def __init__(self, aid: "Aid", book: Book) -> None:
        pass

    def tick(self) -> None:
        pass

    def close(self) -> None:
        pass
