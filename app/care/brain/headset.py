"""Choosing the headset."""

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import TYPE_CHECKING

from app.aid.aid import Aid
from app.care.form import Form, TurnTo, Waiting, button, label, text_field
from app.i18n import tr
from app.profile.settings import HeadsetSettings
from bci.electrodes import is_eog, standard_name, without_eog

if TYPE_CHECKING:
    from bci.acquisition.headsets import Found

_SEARCH_SECONDS = 1.5
_FEWEST_ELECTRODES, _MOST_ELECTRODES = 4, 32
_Search = tuple[list["Found"], list[str]]


class HeadsetChooser:
    def __init__(
        self, aid: Aid, turn_to: TurnTo, back: Callable[[], None], use: Callable[[HeadsetSettings], None]
    ) -> None:
        self._use = use
        self._aid = aid
        self._turn_to = turn_to
        self._back = back

    def search(self) -> None:
        searching = self._aid.world.training_worker.submit(_search)
        self._turn_to(partial(Waiting, searching, self._have_searched))

    def _have_searched(self, searching: Future[_Search]) -> None:
        if searching.exception() is not None:
            self._aid.notices.warn(tr("The headset libraries could not be loaded."))
            self._back()
            return
        found, ports = searching.result()
        saved = self._aid.settings.headset
        last = next((one for one in found if saved and (one.kind, one.name) == (saved.kind, saved.name)), None)
        self._turn_to(partial(self._form, found, ports, last))

    def _form(self, found: list["Found"], ports: list[str], chosen: "Found | None") -> Form:
        form = Form()
        form.heading(tr("Choose the headset"))
        options: dict[Found | None, str] = {None: tr("Choose…")}
        options |= {one: f"LSL: {one.name}" if one.kind == "lsl" else _board_title(one.name) for one in found}
        form.menu(tr("Headset"), options, chosen, lambda one: self._turn_to(partial(self._form, found, ports, one)))
        if chosen is not None:
            self._add_details(form, chosen, ports)
        form.add(button(tr("Search again"), self.search), button(tr("Back"), self._back))
        return form

    def _add_details(self, form: Form, chosen: "Found", ports: list[str]) -> None:
        aid, saved = self._aid, self._aid.settings.headset
        if saved is None or (saved.kind, saved.name) != (chosen.kind, chosen.name):
            port = ports[0] if ports and chosen.port_kind == "serial" else ""
            saved = HeadsetSettings(kind=chosen.kind, name=chosen.name, port=port)
        port_field = text_field(tr("Port or address"), lambda: None, saved.port)
        if chosen.port_kind != "none":
            form.add(label(tr("Port or address")), port_field)
        form.menu(
            tr("Mains"),
            {50: "50 Hz", 60: "60 Hz"},
            aid.settings.mains_hertz,
            lambda hz: aid.change_settings(mains_hertz=hz),
        )
        form.add(
            label(tr("Where is each electrode? Use 10-20 names such as Pz; leave a channel empty if unused."), "hint")
        )
        form.explain(tr("For motor imagery, electrodes beside the eyes may be named EOG1 and EOG2."))
        names = saved.electrodes if len(saved.electrodes) == len(chosen.electrodes) else without_eog(chosen.electrodes)
        fields = [text_field(tr("Channel {number}", number=n), lambda: None, name) for n, name in enumerate(names, 1)]
        for field in fields:
            form.add(label(field.accessibleName()), field)
        problem = label("", "problem")

        def use() -> None:
            typed = [field.text().strip() for field in fields]
            problem.setText(_problem_with(typed))
            if not problem.text():
                electrodes = tuple(standard_name(name) or name for name in typed)
                self._use(saved.model_copy(update={"port": port_field.text().strip(), "electrodes": electrodes}))
                self._back()

        form.add(problem)
        form.add(button(tr("Use this headset"), use))


def _problem_with(names: list[str]) -> str:
    used = [name for name in names if name]
    if unknown := [name for name in used if standard_name(name) is None and not is_eog(name)]:
        return tr("These are not names of electrodes: {names}.", names=", ".join(unknown)[:80])
    if len({standard_name(name) or name.casefold() for name in used}) < len(used):
        return tr("Two channels have the same name.")
    if not _FEWEST_ELECTRODES <= len(used) <= _MOST_ELECTRODES:
        return tr("From {fewest} to {most} electrodes are needed.", fewest=_FEWEST_ELECTRODES, most=_MOST_ELECTRODES)
    return ""


def _board_title(name: str) -> str:
    return name.removesuffix("_BOARD").replace("_", " ").title()


def _search() -> _Search:
    from bci.acquisition.headsets import boards, serial_ports, streams

    return [*streams(_SEARCH_SECONDS), *boards()], serial_ports()
