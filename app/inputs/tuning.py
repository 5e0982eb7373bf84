"""The pages on which the person, or a therapist, tunes the input: timing, centring, the wizards, the switch test."""

from collections.abc import Callable, Sequence
from functools import partial

from app.i18n import tr
from app.inputs.advice import STEP, Advice, Proposal
from app.inputs.kinds import Timing, timing_of, within_limits
from app.inputs.wizards.bench import Bench
from app.inputs.wizards.head import head_wizard
from app.inputs.wizards.switch import switch_wizard
from app.pages.book import question
from app.pages.model import UNDO, Action, Cell, Page, Panel, Tone, link
from input_devices.methods.scanning import AutomaticScan, Reaction
from input_devices.sources.presses import Event, Happening

MY_INPUT, SWITCH_TEST = "my_input", "switch_test"
HEAD_WIZARD, SWITCH_WIZARD, CENTRE = Action("head_wizard"), Action("switch_wizard"), Action("centre")
_ASK_FOR_WIZARD = "ask_for_wizard"
_PRESSES_SHOWN = 4


class Tuning:
    def __init__(self, bench: Bench, flashing: Callable[[], bool]) -> None:
        self._bench = bench
        self._trial = bench.trial
        self._flashing = flashing
        self._last_press: Event | None = None
        self.advice = Advice()
        book = bench.book
        book.add_page(MY_INPUT, lambda _: self._page())
        book.add_page(SWITCH_TEST, lambda _: _test_page(list(bench.inputs.switches.log)))
        book.add_page(_ASK_FOR_WIZARD, _ask_for_wizard_page)
        book.add_action("timing", self._retime)
        book.add_action("accept_proposal", lambda _: self.accept())
        book.add_action("decline_proposal", lambda _: self.decline())
        book.add_action(CENTRE.name, lambda _: bench.inputs.pointing.head.start_centring())
        book.add_action("test_press", lambda _: None)
        for action, wizard in ((HEAD_WIZARD, head_wizard), (SWITCH_WIZARD, switch_wizard)):
            book.add_action(action.name, partial(self._start, partial(bench.start, wizard)))

    def tick(self) -> None:
        bench = self._bench
        self.advice.follow(bench.stored.value)
        if (last := next(reversed(bench.inputs.switches.log), None)) is not self._last_press:
            self._last_press = last
            bench.book.stale |= bench.book.place.page == SWITCH_TEST

    def note(self, action: Action) -> None:
        """The person's own input has made a selection."""
        bench, reactions = self._bench, list[Reaction]()
        if isinstance(scan := bench.switchboard.own, AutomaticScan):
            reactions = scan.take_reactions()
        usual = not bench.running and not self._trial.running and bench.inputs.handover.cause is None
        undone = action in (UNDO, Action("edit", "delete_letter"))
        if usual and self.advice.note(bench.stored.value, undone, reactions) and (proposal := self.advice.proposal):
            bench.notices.tell(f"{tr(proposal.reason)} {tr('My input has another speed to try.')}")
            bench.book.stale = True

    def accept(self) -> None:
        if (proposal := self.advice.proposal) is not None:
            self.decline()
            self._trial.change(**{proposal.timing: proposal.seconds})

    def decline(self) -> None:
        self.advice.decline()
        self._bench.book.stale = True

    def _start(self, start: Callable[[], None], _: str) -> None:
        self._bench.book.close(_ASK_FOR_WIZARD)
        start()

    def _retime(self, way: str) -> None:
        if (timing := timing_of(self._bench.stored.value)) is not None:
            self._trial.change(**{timing: self._stepped(timing, way)})

    def _stepped(self, timing: Timing, way: str) -> float:
        seconds = getattr(self._bench.stored.value, timing)
        return within_limits(timing, seconds * STEP if way == "slower" else seconds / STEP)

    def _page(self) -> Page:
        settings, own = self._bench.stored.value, not self._flashing()
        timing = timing_of(settings) if own else None

        def speed(label: str, way: str, icon: str) -> Cell:
            if timing is None or (seconds := self._stepped(timing, way)) == getattr(settings, timing):
                return Cell(label, None, icon)
            return Cell(label, Action("timing", way), icon, detail=tr("{seconds} s", seconds=f"{seconds:g}"))

        def offered(label: str, action: Action, icon: str, usable: bool = True) -> Cell:
            return Cell(label, action if own and usable else None, icon, Tone.PLAIN if action == CENTRE else Tone.LINK)

        cells = (
            speed(tr("Slower"), "slower", "tortoise"),
            speed(tr("Faster"), "faster", "rabbit"),
            offered(tr("Centre the pointer"), CENTRE, "crosshairs-gps", settings.input == "head"),
            offered(tr("Test the switch"), link(SWITCH_TEST), "gesture-tap", bool(self._bench.inputs.switches.in_use)),
            offered(tr("Switch wizard"), link(_ASK_FOR_WIZARD, SWITCH_WIZARD.name), "radiobox-marked"),
            offered(tr("Head wizard"), link(_ASK_FOR_WIZARD, HEAD_WIZARD.name), "face-recognition"),
        )
        if (proposal := self.advice.proposal) is None or not own:
            return Page(tr("My input"), cells)
        answers = (
            Cell(tr("No, thank you"), Action("decline_proposal"), "close", Tone.STOP),
            Cell(tr("Try it"), Action("accept_proposal"), "check", Tone.GO),
        )
        return Page(tr("My input"), answers, panel=Panel.TEXT, text=describe(proposal), asking=True)


def describe(proposal: Proposal) -> str:
    return f"{tr(proposal.reason)} {tr('Try a timing of {seconds} s?', seconds=f'{proposal.seconds:g}')}"


def _ask_for_wizard_page(wizard: str) -> Page:
    if wizard == HEAD_WIZARD.name:
        title, text = tr("Head wizard"), tr("It turns the camera on, and takes about three minutes. Start?")
    else:
        title, text = tr("Switch wizard"), tr("It measures your reactions, and takes about three minutes. Start?")
    return question(title, text, tr("Not now"), tr("Start"), Action(wizard))


def _test_page(presses: Sequence[Event]) -> Page:
    # Every selection starts the scan again on this cell, so that presses in a row do no harm.
    harmless = Cell(tr("Press here"), Action("test_press"), "gesture-tap", Tone.GO)
    lines = [_verdict(press) for press in reversed(presses[-_PRESSES_SHOWN:])]
    text = "\n".join(lines) or tr("Press the switch. Each press is shown here, with the reason if it is ignored.")
    return Page(tr("Switch test"), (harmless,), panel=Panel.TEXT, text=text, caption="")


def _verdict(press: Event) -> str:
    seconds = f"{press.seconds:.2f}"
    if press.happening is Happening.TOO_SHORT:
        return tr("Ignored: held for {seconds} s, less than the hold time.", seconds=seconds)
    if press.happening is Happening.TOO_LONG:
        return tr("Ignored: held for {seconds} s, too long to be meant.", seconds=seconds)
    if press.happening is Happening.TOO_SOON:
        return tr("Ignored: {seconds} s after the last press, within the repeat filter.", seconds=seconds)
    return tr("A long press.") if press.happening is Happening.LONG_PRESS else tr("Counted.")
