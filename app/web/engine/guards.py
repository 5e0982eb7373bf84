"""All that a page may not do."""

import math
import os
import time
from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import QObject, QUrl
from PySide6.QtWebEngineCore import (
    QWebEngineNewWindowRequest,
    QWebEnginePage,
    QWebEngineProfile,
    QWebEngineScript,
    QWebEngineSettings,
)

from app.web.wire import STUCK

# Our script shares the page's document, and none of its variables or functions.
OUR_WORLD = QWebEngineScript.ScriptWorldId.ApplicationWorld.value

_WEB_SCHEMES = ("http", "https")
_FRAME_SCHEMES = (*_WEB_SCHEMES, "about", "blob", "data")
_Attribute = QWebEngineSettings.WebAttribute
_TURNED_OFF = (
    _Attribute.AutoLoadIconsForPage,
    _Attribute.DnsPrefetchEnabled,
    _Attribute.FullScreenSupportEnabled,
    _Attribute.HyperlinkAuditingEnabled,
    _Attribute.JavascriptCanAccessClipboard,
    _Attribute.JavascriptCanOpenWindows,
    _Attribute.LocalContentCanAccessFileUrls,
    _Attribute.NavigateOnDropEnabled,
    _Attribute.PdfViewerEnabled,
    # Our Play is no gesture to Chromium, so reading.js holds videos back instead.
    _Attribute.PlaybackRequiresUserGesture,
    _Attribute.PluginsEnabled,
    _Attribute.ScreenCaptureEnabled,
)
# Qt puts a page's plea not to be left as a confirmation with these words.
_LEAVING = "Are you sure you want to leave this page?"
_SECONDS_TO_FOLLOW = 3.0
_MOST_DIALOGS = 200
_SCRIPTS = ("sight.js", "targets.js", "reading.js")
_CALLED = "find, aim, fill, choose, canScroll, scroll, read, reveal, videoSize, isPlaying, play, pause"


def guarded_profile(parent: QObject, language: str, tell: Callable[[str], None]) -> QWebEngineProfile:
    """Having no name, it keeps cookies, cache and history in memory only."""
    profile = QWebEngineProfile(parent)
    profile.setHttpAcceptLanguage(language)
    # A download that nobody accepts is cancelled.
    profile.downloadRequested.connect(lambda _: tell("refused"))
    settings = profile.settings()
    for attribute in _TURNED_OFF:
        settings.setAttribute(attribute, False)
    settings.setAttribute(_Attribute.WebRTCPublicInterfacesOnly, True)
    settings.setUnknownUrlSchemePolicy(QWebEngineSettings.UnknownUrlSchemePolicy.DisallowUnknownUrlSchemes)
    settings.setImageAnimationPolicy(QWebEngineSettings.ImageAnimationPolicy.AnimateOnce)
    script = QWebEngineScript()
    script.setSourceCode(_our_script())
    script.setWorldId(OUR_WORLD)
    script.setInjectionPoint(QWebEngineScript.InjectionPoint.DocumentCreation)
    script.setRunsOnSubFrames(True)
    profile.scripts().insert(script)
    return profile


def _our_script() -> str:
    """Its files share one scope. It runs in every frame, where the page can neither see nor call it."""
    source = "".join(Path(__file__).with_name(name).read_text("utf-8") for name in _SCRIPTS)
    return f"var stillvoice = (() => {{ {source} return {{{_CALLED}}}; }})();"


class GuardedPage(QWebEnginePage):
    """Qt itself turns down bad certificates, log-in prompts and access to files, unless someone accepts them."""

    def __init__(self, profile: QWebEngineProfile, parent: QObject, tell: Callable[..., None]) -> None:
        super().__init__(profile, parent)
        self.pressed_at = -math.inf
        # Since the page last answered.
        self.dialogs = 0
        self._tell = tell
        self.newWindowRequested.connect(self._open_here)
        self.permissionRequested.connect(lambda permission: permission.deny())
        self.webAuthUxRequested.connect(lambda request: request.cancel())

    def acceptNavigationRequest(self, url: QUrl | str, kind: QWebEnginePage.NavigationType, is_main: bool) -> bool:
        allowed = QUrl(url).scheme() in (_WEB_SCHEMES if is_main else _FRAME_SCHEMES)
        if is_main and not allowed:
            self._tell("refused")
        return allowed

    def javaScriptAlert(self, origin: QUrl | str, text: str) -> None:
        self._dismiss(text)

    def javaScriptConfirm(self, origin: QUrl | str, text: str) -> bool:
        if text.startswith(_LEAVING):
            return True
        self._dismiss(text)
        return False

    def javaScriptPrompt(self, origin: QUrl | str, text: str, default: str) -> tuple[bool, str]:
        self._dismiss(text)
        return False, ""

    def javaScriptConsoleMessage(self, *_: object) -> None:
        """Qt would print it."""

    def chooseFiles(
        self, mode: QWebEnginePage.FileSelectionMode, old: Iterable[str], kinds: Iterable[str]
    ) -> list[str]:
        self._tell("refused")
        return []

    def _dismiss(self, text: str) -> None:
        self._tell("dialog", text)
        self.dialogs += 1
        if self.dialogs > _MOST_DIALOGS:
            os._exit(STUCK)

    def _open_here(self, request: QWebEngineNewWindowRequest) -> None:
        """A link that wants a tab of its own is followed in this one, if it has just been pressed."""
        pressed, self.pressed_at = time.monotonic() - self.pressed_at < _SECONDS_TO_FOLLOW, -math.inf
        is_pop_up = request.destination() is QWebEngineNewWindowRequest.DestinationType.InNewDialog
        if pressed and not is_pop_up and request.requestedUrl().scheme() in _WEB_SCHEMES:
            self.load(request.requestedUrl())
        else:
            self._tell("refused")
