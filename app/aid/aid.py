"""The one loop: page, choices, input, selection, action, next page."""

from collections.abc import Callable

from app.aid.beyond import Beyond
from app.aid.care import Care
from app.aid.observers import Abstention, Observer, tell
from app.aid.outside import Outside
from app.aid.selecting import Selecting
from app.aid.switchboard import Switchboard
from app.aid.world import World
from app.boards.store import Boards
from app.brain.inputs import BrainInputs
from app.brain.stage import Opening, ReplayFiles, Stage
from app.brain_switch.headsets import HeadsetSwitches
from app.i18n import set_language, tr
from app.inputs.cues import Cues
from app.inputs.listening import Listening
from app.inputs.own import OwnInputs
from app.inputs.trial import Trial
from app.inputs.tuning import Tuning
from app.inputs.wizards.bench import Bench, Wizard
from app.learning.habits import Habits
from app.learning.surroundings import Surroundings
from app.learning.vocabulary import Vocabulary
from app.pages.boards import BoardPages
from app.pages.book import Book, Place
from app.pages.company import Company
from app.pages.grid import FREE_GRID, Grid
from app.pages.keyboard import KEYBOARD, Keyboard
from app.pages.menu import add_menu
from app.pages.message import Message
from app.pages.model import Action
from app.pages.notices import Notices
from app.pages.rest import STANDBY, Rest
from app.pages.screen import Screen
from app.pages.speaking import Speaking
from app.pages.suggestions import Suggestions
from app.profile.input_names import InputName, OwnInput, Paradigm, is_pretence, paradigm_of
from app.profile.settings import HeadsetSettings, Settings
from input_devices.contract import Highlight, Offer, Pointed, Signal
from input_devices.methods.scanning import StepScan
from input_devices.switches.contract import Contact, Edge


class Aid:
    """The window draws `screen` and `highlights`, calls `tick` often, and passes on what the person does."""

    def __init__(self, world: World) -> None:
        self.world = world
        profile = world.profile
        set_language(self.settings.language)
        self.notices = Notices(world.clock)
        self.observers: list[Observer] = []
        surroundings = Surroundings(profile, world.calendar, lambda: self.pretending or self.rehearsing)
        self.vocabulary = Vocabulary(profile, world.learning_worker, world.language_model, surroundings, self.notices)
        self._habits = Habits(profile.records, world.learning_worker, surroundings)
        self._book = book = Book(self._habits.weigh)
        self.message = Message(profile, book.history, self.notices, lambda: surroundings.may_learn)
        self.speaking = Speaking(book, self.message, world.speaker, profile, self.notices, self.vocabulary.learn)
        self._rest = Rest(book, profile.draft, world.clock)
        self.trial = Trial(book, profile.settings, self.notices, world.clock, self.change_settings)
        self.outside = outside = Outside(self, book)
        self.home, self.post, self.mail = outside.home, outside.post, outside.mail
        self.calls, self.alarm = outside.calls, outside.alarm
        suggestions = Suggestions(book, self.message, self.vocabulary, profile.settings)
        Keyboard(book, self.message, profile.settings, suggestions, outside.mail.send_cell)
        self.company = Company(book, surroundings, profile)
        self.boards = Boards(profile.folder, profile.writer, lambda: self.settings.language)
        self.board_pages = BoardPages(book, self.boards, self.message, self.speaking, self.home, self.notices)
        self.switchboard = board = Switchboard()
        headsets = HeadsetSwitches(world)
        self.inputs = OwnInputs(profile, board, world.devices, world.open_camera, self._report_backup, headsets)
        self.wizards = Bench(
            book, profile.settings, self.inputs, board, self.speaking, self.notices, world.clock, self.trial
        )
        self.tuning = Tuning(self.wizards, lambda: self.brain.active)
        self.cues = Cues(world.cue_speaker, book, self.message, self.notices)
        self._listening = Listening(self.cues, self.speaking, board)
        stage = Stage(
            book,
            profile,
            self.switchboard,
            self.speaking,
            self.notices,
            world.eeg_worker,
            world.training_worker,
            world.clock,
            world.chance,
            headsets.connect,
            self.message,
            lambda: self.screen,
            self.rehearse,
            lambda: self.inputs.switch_is_lost,
        )
        self.brain = BrainInputs(stage)
        self.care = Care(self, book)
        self.profiles, self.evaluating, self.progress = self.care.profiles, self.care.evaluating, self.care.progress
        self.beyond = Beyond(self, book)
        passing = outside.home_control.menu_cells, self.progress.menu_cells, self.beyond.hearing.menu_cells
        add_menu(book, profile, outside.mail.menu_cell, *passing, self.brain.menu_cells)
        self._offered: tuple[Place, Offer] | None = None
        self._selecting = Selecting(self, book, self._habits, self._listening, self._begin_afresh)
        self.screen: Screen = book.screen(self._wanted_grid())
        self._offer_cells()
        self.inputs.configure(world.clock())

    @property
    def settings(self) -> Settings:
        return self.world.profile.settings.value

    @property
    def input_name(self) -> InputName:
        return self.brain.name or self.inputs.settings.input

    @property
    def pretending(self) -> bool:
        """The selections come from a simulation or a recording, and not from a person here and now."""
        return self.brain.is_trial or self.inputs.replayed or self.inputs.simulated

    @property
    def in_charge(self) -> InputName:
        """The input that has the cells now, which may be the backup."""
        return self.input_name if self.switchboard.lent else self.inputs.settings.input

    @property
    def rehearsing(self) -> bool:
        return self._book.rehearsing

    @property
    def highlights(self) -> tuple[Highlight, ...]:
        return self.switchboard.highlights

    @property
    def just_selected(self) -> int | None:
        return self._selecting.just_selected

    @property
    def takes_typing(self) -> bool:
        """Someone who can still reach the keys may type on them."""
        return self.input_name == "mouse" and self._book.place.page == KEYBOARD

    def tick(self) -> None:
        now = self.world.clock()
        for problem in self.world.profile.take_problems():
            self.notices.warn(problem)
        self.speaking.tick()
        self.outside.tick()
        self.board_pages.tick()
        self._rest.tick()
        self._habits.tick()
        self._book.stale |= self.vocabulary.tick()
        self.refresh()
        page, selected = self.screen.page, self.brain.tick(now)
        if self._book.place.page == STANDBY and not page.resting:
            tell(self.observers, Abstention(page, self.input_name, self.pretending, now))
        self._selecting.select(selected)
        for signal, at in self.inputs.tick(now):
            self._selecting.take(signal, at)
        self.wizards.tick()
        self.trial.tick(self.brain.wants_headset, self.brain.headset_has_the_pages, self.wizards.running)
        self.tuning.tick()
        self.care.tick()
        self.beyond.tick()
        self.refresh()
        # In step scanning a pause selects, and a switch that has dropped out is not the person's pause.
        cut_off = self.inputs.fault is not None and isinstance(self.switchboard.own, StepScan)
        if self._listening.tick(self.inputs.settings, self.screen, now) or self.inputs.pointing.steering or cut_off:
            self.switchboard.own.wait(now)
        else:
            awake = not self.switchboard.asleep and not self.screen.page.resting
            selected = self.switchboard.tick_own(now)
            if awake and selected is None and self.switchboard.asleep:
                tell(self.observers, Abstention(self.screen.page, self.input_name, self.pretending, now))
            self._selecting.select_by_own_input(selected)

    def receive(self, signal: Signal) -> None:
        """From the window: where the mouse is, or a key that needs no filter."""
        now, pointing = self.world.clock(), self.inputs.pointing
        if isinstance(signal, Pointed):
            pointing.move_mouse(signal, now)
        if not isinstance(signal, Pointed) or pointing.follows_mouse or self.switchboard.lent:
            self._selecting.take(signal, now)

    def contact(self, contact: Contact, down: bool) -> None:
        """From the window: a key or a mouse button that is, or may become, a switch."""
        self.inputs.switches.feed(Edge(contact, down, self.world.clock()))

    def click(self, cell: int) -> None:
        """The mouse always works, whatever the input."""
        self.inputs.pointing.click(self.world.clock())
        if self.screen.can_select(cell):
            self._selecting.select(cell, clicked=True)

    def perform(self, action: Action) -> None:
        self._book.perform(action)
        self.refresh()

    def refresh(self) -> None:
        if self._book.stale:
            self.screen = self._book.screen(self._wanted_grid())
            self._offer_cells()

    def appeared(self, highlight: Highlight) -> None:
        self.switchboard.appeared(highlight, self.world.clock())

    def use_input(self, name: OwnInput) -> None:
        self.inputs.end_simulation()
        self.trial.revert()
        self.brain.stop()
        self.change_settings(input=name)

    def try_input(self, name: OwnInput) -> None:
        """As the caregiver changes it: on trial."""
        self.inputs.end_simulation()
        self.wizards.stop()
        self.trial.change(input=name, use_headset=False)
        self.brain.close()
        self.refresh()

    def start_wizard(self, wizard: Callable[[Bench], Wizard]) -> None:
        self.wizards.start(wizard)
        self.refresh()

    def use_headset(self, name: InputName, opening: Opening = Opening.USE) -> None:
        self.wizards.stop()
        self.brain.start_headset(name, opening)
        self.refresh()

    def choose_headset(self, headset: HeadsetSettings, paradigm: Paradigm = "p300") -> None:
        self.brain.stop()
        self.change_settings(headset=headset)
        self.try_headset(paradigm)

    def try_headset(self, paradigm: Paradigm) -> None:
        self.trial.await_headset(paradigm)
        self.use_headset(paradigm)

    def replay(self, files: ReplayFiles) -> None:
        self.brain.start_replay(files)
        self.refresh()

    def stop_flashing(self) -> None:
        self.inputs.end_simulation()
        if self.brain.active:
            if self.switchboard.flashing:
                self.notices.tell(tr("The flashing is stopped."))
            # Stopping a trial says nothing about the real headset, which comes back at the next start.
            if is_pretence(self.brain.name):
                self.brain.close()
            else:
                self.brain.stop()
                self.trial.leave_headset_off()
            self.refresh()

    def change_settings(self, **changes: object) -> None:
        before = self.settings.use_headset and self.settings.paradigm
        self.world.profile.settings.change(**changes)
        if (self.settings.use_headset and self.settings.paradigm) != before:
            self.brain.follow_settings()
        set_language(self.settings.language)
        if not self.brain.allowed:
            self.stop_flashing()
        self.inputs.configure(self.world.clock())
        self._book.stale, self._offered = True, None
        self.refresh()

    def rehearse(self, on: bool) -> None:
        if on != self.rehearsing:
            self._book.rehearsing, self._book.stale, self._selecting.way_back = on, True, None
            self.message.set_aside(on)
            self._book.history.set_aside(on)

    def set_word_removed(self, word: str, removed: bool) -> None:
        self.vocabulary.set_removed(word, removed)
        self._book.stale = True

    def _report_backup(self, problem: str | None) -> None:
        text = problem or tr("The usual input works again.")
        (self.notices.warn if problem else self.notices.settle)(text)
        self._book.stale = True
        # A face that is lost in the dark must not wake a sleeper, and the person's own words come first.
        if not self.screen.page.resting and not self.speaking.busy:
            self.speaking.announce(text)

    def _wanted_grid(self) -> Grid:
        size = self.settings.grids.get(self.in_charge)
        if size is None and paradigm_of(self.in_charge) == "p300" and self.settings.flash_pattern == "geospell":
            # The ring has room for 36 cells.
            return Grid(6, 6)
        return FREE_GRID if size is None else Grid(*size)

    def _begin_afresh(self) -> None:
        self._offered = None

    def _offer_cells(self) -> None:
        """A label that changes, such as a device's state, does not interrupt a selection under way."""
        offered = self._book.place, self.screen.offer(self.settings.prior_strength)
        if offered != self._offered:
            self._offered = offered
            self.switchboard.offer(offered[1], self.screen.page.watched, self.world.clock())
