"""The bookmarks, the search and the reading pause."""

from collections.abc import Callable
from functools import partial

from app.aid.aid import Aid
from app.care.form import Form, TurnTo, button, label, text_field
from app.errors import UserError
from app.i18n import later, tr
from app.web.settings import LONGEST_NAME, LONGEST_PAUSE, WORDS, Bookmark, web_address


def web_form(aid: Aid, turn_to: TurnTo, back: Callable[[], None]) -> Form:
    browser, form = aid.beyond.browser, Form()
    settings, here = browser.stored.value, partial(turn_to, partial(web_form, aid, turn_to, back))

    def edit(bookmark: Bookmark | None) -> None:
        turn_to(partial(_bookmark_form, aid, bookmark, here))

    form.heading(tr("Bookmarks"))
    for bookmark in settings.bookmarks:
        form.add(button(bookmark.name, partial(edit, bookmark)))
    form.add(button(tr("Add bookmark"), partial(edit, None)))
    form.heading(tr("Web"))
    steps = range(0, 1000 * LONGEST_PAUSE + 1, 1000)
    form.seconds(tr("Reading pause"), steps, settings.pause_seconds, lambda s: browser.change(pause_seconds=round(s)))
    form.explain(tr("After a page has loaded, only Carry on and the alarm work for this long."))
    form.add(button(tr("Search address"), partial(turn_to, partial(_search_form, aid, here))))
    form.add(button(tr("Forget which links are used often"), lambda: browser.change(uses={})))
    form.add(button(tr("Back"), back))
    return form


def _bookmark_form(aid: Aid, old: Bookmark | None, back: Callable[[], None]) -> Form:
    browser = aid.beyond.browser

    def change() -> None:
        settings = browser.stored.value
        if old is not None:
            moved = old.model_copy(update={"address": web_address(address.text())})
            in_place = tuple(moved if bookmark == old else bookmark for bookmark in settings.bookmarks)
            settings = settings.model_copy(update={"bookmarks": in_place})
        browser.change(bookmarks=settings.with_bookmark(name.text(), address.text()))

    def remove(bookmark: Bookmark) -> None:
        browser.change(bookmarks=browser.stored.value.without(bookmark.address))
        back()

    form = _SavingForm(change, back)
    form.first_field = name = text_field(tr("Name"), form.save, old.name if old else "")
    name.setMaxLength(LONGEST_NAME)
    address = text_field(tr("Web address"), form.save, old.address if old else "")
    form.add(name)
    form.add(address)
    form.add_buttons()
    if old is not None:
        form.add(button(tr("Remove bookmark"), partial(remove, old)))
    return form


def _search_form(aid: Aid, back: Callable[[], None]) -> Form:
    browser = aid.beyond.browser

    def change() -> None:
        if WORDS not in (search := web_address(address.text())):
            raise UserError(later("The address needs %s, which stands for the words."))
        browser.change(search=search)

    form = _SavingForm(change, back)
    form.first_field = address = text_field(tr("Search address"), form.save, browser.stored.value.search)
    form.add(address)
    form.explain(tr("The address needs %s, which stands for the words."))
    form.add_buttons()
    return form


class _SavingForm(Form):
    """It stays open, with what was typed, when the change is refused."""

    def __init__(self, change: Callable[[], None], back: Callable[[], None]) -> None:
        super().__init__()
        self._change = change
        self._back = back
        self._problem = label("", "problem")

    def add_buttons(self) -> None:
        self.add(self._problem)
        self._problem.hide()
        self.add(button(tr("Save"), self.save), button(tr("Cancel"), self._back))

    def save(self) -> None:
        try:
            self._change()
        except UserError as error:
            self._problem.setText(error.text)
            self._problem.show()
        else:
            self._back()
