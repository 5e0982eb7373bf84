"""Put the real parts together and open the window."""

import gc
import logging
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path
from types import TracebackType
from typing import cast

from PySide6.QtCore import QEvent, QLocale, QSize
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from app.aid.aid import Aid
from app.aid.profiles import Reopening
from app.aid.world import World
from app.brain.stage import ReplayFiles
from app.care.panel import CaregiverPanel
from app.care.starting import SafePanel
from app.desktop.awake import screen_awake
from app.diagnostics import start_logging
from app.errors import UserError
from app.home.virtual import VirtualApartment
from app.i18n import LANGUAGES, tr
from app.lock import holding
from app.profile import restore
from app.profile.contents import is_new, is_newer, stand_in_for
from app.profile.input_names import OWN_INPUTS, InputName
from app.profile.people import People
from app.profile.profile import Profile, default_folder
from app.speech.bell import AlarmBell
from app.speech.speaker import ProcessSpeaker
from app.ui.window import Window
from app.voices.speaker import own_speaker
from app.watchdog.contract import REFUSED, Orders, Session
from app.watchdog.pulse import Pulse
from app.watchdog.safe_mode import Idle, SafeProfile, enter_safe_mode
from app.watchdog.upkeep import Upkeep, report_restart, take_up_draft, take_up_page
from input_devices.switches.devices import SystemDevices
from resources import RESOURCES

log = logging.getLogger(__name__)


def open_aid(orders: Orders, pulse: Pulse) -> int:
    """Opens one person's aid after another, until someone quits."""
    folder = Path(orders.session.folder) if orders.session.folder else default_folder()
    # Set by a signal, which may come between one window and the next.
    stopped = threading.Event()
    with ExitStack() as lock, screen_awake():
        # Two copies would overwrite each other's message.
        try:
            lock.enter_context(holding(folder))
        except UserError as error:
            print(f"stillvoice: {error}", file=sys.stderr)
            return REFUSED
        application = QApplication(["Stillvoice"])
        application.setStyle("Fusion")
        application.setDesktopFileName("stillvoice")
        application.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
        news: str | UserError = ""
        while (wish := _run(application, folder, orders, news, pulse, stopped)) is not None:
            # The last aid, with its language model, is full of cycles and would otherwise linger.
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            sys.excepthook = sys.__excepthook__
            gc.collect()
            orders, news = Orders(windowed=orders.windowed, camera=orders.camera), wish.news
            try:
                if wish.meanwhile is not None:
                    wish.meanwhile(folder)
                if wish.folder is not None:
                    with ExitStack() as next_lock:
                        next_lock.enter_context(holding(wish.folder))
                        lock.close()
                        lock.push(next_lock.pop_all())
                    folder = wish.folder
            except UserError as error:
                # Whatever went wrong, the person gets an aid back.
                news = error
    return 0


def _run(
    application: QApplication,
    folder: Path,
    orders: Orders,
    news: str | UserError,
    pulse: Pulse,
    stopped: threading.Event,
) -> Reopening | None:
    safe, retry = orders.mode != "full", threading.Event()
    if not safe:
        news = _finish_restore(folder) or news
    as_asked = not (orders.input_name or orders.replay or orders.after)
    first_start = as_asked and is_new(folder) and not restore.is_unfinished(folder)
    with ExitStack() as stack:
        aid = _build(stack, folder, orders)
        _prepare(aid, orders, news)
        window = Window(aid, SafePanel if safe else CaregiverPanel)

        def end(reason: threading.Event, *_: object) -> None:
            reason.set()
            application.exit()

        if safe:
            enter_safe_mode(aid, orders.mode == "bare", partial(end, retry))
        _show(window, orders, Upkeep(aid, folder, pulse.beat))
        if first_start:
            window.welcome()
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, partial(end, stopped))
        window.start()
        # The start is over, so a loop that never completes even one turn is a hang like any other.
        pulse.announce("running")
        if not stopped.is_set():
            application.exec()
        window.quit()
        window.deleteLater()
        # A signal is no Quit: unless the watchdog had it too, the aid comes back.
        if stopped.is_set():
            return None
        if aid.profiles.reopening is not None:
            pulse.announce("busy", Session(str(folder)))
        else:
            pulse.announce("retry" if retry.is_set() else "quit")
    return None if stopped.is_set() else aid.profiles.reopening


def _finish_restore(folder: Path) -> UserError | None:
    try:
        restore.finish(folder)
    except UserError as error:
        return error
    restore.discard(folder)
    return None


def _prepare(aid: Aid, orders: Orders, news: str | UserError) -> None:
    aid.inputs.camera_for_now = orders.camera
    _carry_on_after_errors(aid)
    if orders.after:
        report_restart(aid, orders.after)
    if orders.session.trail and orders.mode == "full":
        take_up_page(aid, orders.session)
    recordings = [Path(file) for file in orders.replay]
    replay = ReplayFiles(recordings[0], tuple(recordings[1:])) if recordings else None
    _choose_input(aid, cast(InputName | None, orders.input_name), replay)
    if isinstance(news, UserError):
        aid.notices.warn(news.text)
    elif news:
        aid.notices.tell(tr(news))


def _build(stack: ExitStack, folder: Path, orders: Orders) -> Aid:
    people, safe = People(), orders.mode != "full"
    is_listed = folder.resolve().parent == people.root.resolve()
    if is_listed:
        people.remember(folder)
    if hands_off := is_newer(folder / "settings.json") or restore.is_unfinished(folder):
        folder = stack.enter_context(stand_in_for(folder))
    start_logging(folder)
    # Leaving the stack waits for the last save.
    writer = stack.enter_context(ThreadPoolExecutor(1, "profile"))
    profile = (SafeProfile if safe else Profile)(folder, writer, _system_language())
    stack.callback(profile.save_again)
    take_up_draft(profile, orders.session)
    world = World(
        profile=profile,
        eeg_worker=stack.enter_context(ThreadPoolExecutor(1, "eeg")),
        training_worker=stack.enter_context(ThreadPoolExecutor(1, "training")),
        learning_worker=Idle() if safe else stack.enter_context(ThreadPoolExecutor(1, "learning")),
        speaker=stack.enter_context(closing(ProcessSpeaker() if safe else own_speaker(profile))),
        cue_speaker=stack.enter_context(closing(ProcessSpeaker())),
        devices=stack.enter_context(closing(SystemDevices())),
        bell=stack.enter_context(closing(AlarmBell())),
        hub=VirtualApartment(time.monotonic),
        clock=time.monotonic,
        people=people if is_listed else None,
        backs_up=not hands_off and not safe,
        reaches_out=not safe,
    )
    aid = Aid(world)
    # In reverse: the motors are stopped before anything that may take a moment.
    for close in (aid.care.close, aid.beyond.close, aid.brain.close, aid.inputs.close, aid.outside.close):
        stack.callback(close)
    return aid


def _system_language() -> str:
    language = QLocale.system().name().partition("_")[0]
    return language if language in LANGUAGES else "en"


def _choose_input(aid: Aid, name: InputName | None, replay: ReplayFiles | None) -> None:
    own = next((own for own in OWN_INPUTS if own == name), None)
    if own is not None:
        aid.use_input(own)
    if replay is not None:
        aid.replay(replay)
    elif own is None and name is not None and name != "replay":
        aid.use_headset(name)


def _show(window: Window, orders: Orders, upkeep: Upkeep) -> None:
    fitted = window.screen().geometry()

    def step() -> None:
        nonlocal fitted
        # Asked each time, since the screen itself may be unplugged for another.
        if (screen := window.screen().geometry()) != fitted:
            fitted = screen
            if not window.docked:
                _fit(window, orders.windowed, window.size())
            upkeep.unsettle()
        upkeep.before_step()

    window.stepping.connect(step)
    window.stepped.connect(upkeep.after_step)
    window.reshaped.connect(upkeep.unsettle)
    if orders.session.trail:
        upkeep.unsettle()
    _fit(window, orders.windowed, QSize(1280, 760))
    if orders.windowed:
        window.show()
    else:
        window.showFullScreen()
    window.activateWindow()


def _fit(window: Window, windowed: bool, size: QSize) -> None:
    if windowed:
        window.resize(window.screen().availableSize().boundedTo(size))
    else:
        # Without a window manager nobody else would make it fill the screen.
        window.setGeometry(window.screen().geometry())


def _carry_on_after_errors(aid: Aid) -> None:
    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        log.error("Unexpected error", exc_info=(kind, error, trace))
        aid.notices.warn(tr("Something went wrong, and was written in the log. The aid carries on."))

    sys.excepthook = report
