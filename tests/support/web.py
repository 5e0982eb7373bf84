"""A small site on loopback, and the steps of a person who uses it through the real browser process."""

import io
import os
import sys
import threading
import time
import wave
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import psutil

from app.pages.model import Action
from app.web.settings import Bookmark
from tests.support.rig import Rig

HUNG = "That page stopped answering, so it was closed."
_LINKS = "".join(f'<a href="/link/{number}">{number}</a> ' for number in range(1000))
_FAR = '<p style="margin-top: 110vh"><a href="/far">Far down</a>'
PAGES = {
    "/": """<title>Start</title><h1 style="display: contents">Village news</h1>
        <div><template shadowrootmode="open"><p>The <slot></slot> opens<br>at nine.</template><b>market</b></div>
        <p><a href="/form">Write to us</a> or see <a href="/long">the long page</a>, <a href="/form">or write</a>.
        <p><a href="/long" hidden>Hidden</a> <a href="/tab" target="_blank">New tab</a>
        <a href="mailto:someone@localhost">Mail</a>
        <p style="margin-top: 200vh"><a href="/far">Far down</a>""",
    "/form": """<title>Form</title><form action="/sent" method="post" target="_blank">
        <p><label>Name <input name="name"></label> <p><label>Secret <input name="secret" type="password"></label>
        <p><label><input type="checkbox" name="reply"> Reply</label>
        <p><label>Drink <select name="drink"><option>Tea<option disabled>Wine<option>Coffee</select></label>
        <p><button>Send</button></form>""",
    "/long": """<title>Long</title><p>Top<p style="margin-top: 110vh"><a href="/far">Far down</a>
        <p style="height: 300vh">""",
    "/thousand": f'<title>Thousand</title><body style="font: 10px sans-serif; margin: 2px">{_LINKS}',
    "/endless": """<title>Endless</title><script>const note = new XMLHttpRequest();
        note.open("GET", "/spinning", false); note.send(); for (;;);</script>""",
    "/alerts": "<title>Alerts</title><script>onload = () => setTimeout(() => { for (;;) alert('Hi'); }, 50)</script>",
    "/pushy": """<title>Pushy</title>
        <button onclick="open('/popped', 'ad', 'width=200,height=200')">Pop-up</button>
        <a href="/download">Download</a>
        <button onclick="location = window.URL.createObjectURL(new Blob([], {type: 'text/html'}))">Scheme</button>
        <button onclick="document.title = [confirm('Sure?'), prompt('Who?'), typeof stillvoice, typeof qt]">Ask</button>
        <button onclick="Notification.requestPermission().then(answer => document.title = answer)">Permit</button>
        <button onclick="document.body.requestFullscreen().catch(() => document.title = 'small')">Full</button>
        <button onclick="this.nextElementSibling.click()">File</button><input type="file" hidden>
        <a href="/left">Leave</a>
        <script>open("/popped"); onbeforeunload = event => event.preventDefault()</script>""",
    "/restless": """<title>Restless</title><p id="news"></p><script>let n = 0;
        setInterval(() => { document.title = ++n;
            news.innerHTML = `<a href="/gone/${n}">${n}</a>`; alert(n) }, 20)</script>""",
    "/large": '<title>Large link</title><a href="/large/field" style="display: block; height: 90vh">On</a>',
    "/large/field": '<title>Large field</title><textarea name="Note" style="width: 90vw; height: 90vh"></textarea>',
    "/video": '<title>Video</title><video src="/silence.wav" autoplay loop></video>',
    "/framed": '<title>Framed</title><p>Cookies?</p><iframe style="margin: 60px" src="{other}/inner"></iframe>',
    "/drawn": """<title>Drawn</title><x-button id="host">Slotted</x-button>
        <span id="plain" style="cursor: pointer"><b>Scripted</b></span> <input readonly placeholder="Calendar">
        <a href="/picture"><img alt="Floating" style="float: right; width: 90px; height: 90px"></a>
        <span id="words">Named</span><input aria-labelledby="words">
        <script>host.attachShadow({mode: "open"}).innerHTML = "<button><slot></slot></button>";
        plain.addEventListener("click", () => document.title = "Pressed")</script>""",
    "/pane": f'<title>Pane</title><div style="width: 20vw; height: 90vh; overflow: auto">{_FAR}</div>',
    "/far_frame": '<title>Far frame</title><iframe style="width: 90vw; height: 90vh" src="/long"></iframe>',
    "/sticky": """<title>Sticky</title><div style="position: fixed; inset: 0 0 60vh; background: white"></div>
        <p style="margin-top: 102vh; height: 300vh"><a href="/far">Far down</a>""",
    "/leftwards": """<html dir="rtl"><title>Leftwards</title>
        <p style="width: 150vw; text-align: left"><a href="/far">Far down</a>""",
    "/redrawn": """<title>Redrawn</title><p id="part"></p><script>let n = 0;
        const draw = () => { part.innerHTML = `<input name="Day" type="date" oninput="fetch('/' + value)">`;
            document.title = ++n };
        setInterval(draw, 50)</script>""",
    "/inner": '<p><button onclick="fetch(`/agreed`)">Agree</button>',
}


class Site(ThreadingHTTPServer):
    """Any other path gives a page with that path as its title."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.address = f"http://127.0.0.1:{self.server_port}"
        self.asked, self.posted = [], []

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def settings(self, *paths):
        """With nothing that leads off this computer."""
        bookmarks = [Bookmark(name=path, address=self.address + path).model_dump() for path in paths]
        return {"bookmarks": bookmarks, "search": f"{self.address}/search?q=%s", "pause_seconds": 1}


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        path = urlsplit(self.path).path
        page = PAGES.get(path, f"<title>{path}</title>").replace(
            "{other}", f"http://localhost:{self.server.server_port}"
        )
        kind = {"/download": "application/octet-stream", "/silence.wav": "audio/wav"}.get(path, "text/html")
        content = _silence() if path == "/silence.wav" else f"<!doctype html><meta charset=utf-8>{page}".encode()
        self.send_response(200)
        self.send_header("Content-Type", kind)
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content)

    def do_POST(self):
        self.server.posted.append(parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        self.do_GET()

    def log_message(self, *_):
        pass


def _silence():
    content = io.BytesIO()
    with wave.open(content, "wb") as sound:
        sound.setparams((1, 2, 8000, 0, "NONE", ""))
        sound.writeframes(bytes(160_000))
    return content.getvalue()


def all_ended(processes):
    def runs(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return not any(map(runs, processes))


def allow_root(monkeypatch):
    """Chromium has no sandbox for root."""
    if sys.platform == "linux" and os.geteuid() == 0:
        monkeypatch.setenv("QTWEBENGINE_DISABLE_SANDBOX", "1")


class Surfer:
    """`select` is one of tests.support.people. The rig's clock stands still while the browser is waited for."""

    def __init__(self, folder, site, select, **settings):
        self.rig, self.site, self._select = Rig(folder, reaches_out=True, **settings), site, select
        self.browser = self.rig.aid.beyond.browser
        self.browser.change(**site.settings(*PAGES))
        self.selections = 0

    @property
    def child(self):
        return self.browser.visit.child

    @property
    def names(self):
        return [cell.detail for cell in self.rig.aid.screen.page.cells]

    def until(self, condition, seconds=90):
        deadline = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < deadline, f"still waiting on {self.rig.title}: {self.rig.notice}"
            time.sleep(0.01)
            self.rig.step()
        self.rig.step()

    def select(self, *labels):
        for label in labels:
            self.take(self.rig.index(label))

    def take(self, cell):
        wanted = self.rig.cells[cell].action
        assert self._select(self.rig, cell) == wanted
        self.selections += 1

    def open(self, path, title=None):
        """Straight to a bookmark, by no input."""
        self.rig.aid.perform(Action("open", "web/"))
        self.rig.aid.perform(Action("web_open", self.site.address + path))
        if title is not None:
            self.arrive(title)

    def arrive(self, title):
        """Wait for the page, and for the reading pause to end."""
        self.until(lambda: self.child.status.title == title and not self.child.busy and self.child.picture)
        if self.rig.title == "Reading pause":
            self.rig.skip(self.browser.stored.value.pause_seconds + 1)

    def find(self):
        self.select("Links and fields")
        self.until(lambda: self.rig.title != "Links and fields" or self.rig.aid.screen.page.cells)

    def use(self, name):
        self.find()
        self.take(self.names.index(name))


def family_of(person):
    process = psutil.Process(person.child.process.pid)
    return [process, *process.children(recursive=True)]


def ring(person):
    person.select("Alarm")
    assert person.rig.bell.volume == 100
    person.rig.aid.alarm.answer()
    person.rig.wait(0.05)
