import hashlib
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.errors import UserError
from app.speech.natural import NaturalVoices, config_of
from app.voices import installing
from app.voices.catalogue import OFFERS, Offer, RemoteFile
from app.voices.chores import Chore
from app.voices.installing import add_personal, download
from tests.support.needs import require
from tests.support.voices import write_humming_voice

MODEL = bytes(range(256)) * 1000


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        site = self.server
        is_model = self.path.endswith(".onnx")
        body, fault = (MODEL, site.fault) if is_model else (site.config, "")
        start = 0 if fault == "no ranges" else int(self.headers.get("Range", "bytes=0-")[6:-1])
        site.starts += [start] * is_model
        body = {"log-in page": b"<html>", "changed": body[::-1]}.get(fault, body[start:])
        self.send_response(503 if fault == "busy" else 206 if start and fault != "log-in page" else 200)
        if fault != "endless":
            self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[:1000] if fault in ("cut", "stalls") else body * 2 if fault == "endless" else body)
        if fault == "stalls":
            self.rfile.read(1)

    def log_message(self, *_):
        """Quiet."""


@pytest.fixture(autouse=True)
def _espeak():
    require(["espeak-ng"])


@pytest.fixture
def site(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as site:
        site.config = config_of(write_humming_voice(tmp_path / "source")).read_bytes()
        files = [RemoteFile(len(content), hashlib.sha256(content).hexdigest()) for content in (MODEL, site.config)]
        offer, folder = Offer("en_GB-test-medium", "Test", "", "main", *files), tmp_path / "voices"
        site.fault, site.starts, site.handle_error = "", [], lambda *_: None
        site.voices = lambda: [voice.name for voice in NaturalVoices([folder]).find()]
        site.download = lambda progress=lambda _: None, port=site.server_port: download(
            offer, folder, progress, f"http://127.0.0.1:{port}"
        )
        threading.Thread(target=site.serve_forever, args=(0.01,), daemon=True).start()
        yield site
        site.shutdown()


def test_a_download_shows_its_progress_and_is_not_repeated(site):
    shares = []
    assert site.download(shares.append).id == "piper:en_GB-test-medium"
    site.download()
    assert (shares == sorted(shares), shares[-1], site.starts, site.voices()) == (True, 1, [0], ["Test"])


@pytest.mark.parametrize(
    ("fault", "words", "resumed_at"),
    [
        ("cut", "broke off", 1000),
        ("stalls", "broke off", 1000),
        ("busy", "503", 0),
        ("log-in page", "not the right file", 0),
        ("changed", "not the right file", 0),
        ("endless", "not the right file", 0),
    ],
)
def test_a_failed_download_is_named_offers_no_voice_and_can_be_run_again(site, monkeypatch, fault, words, resumed_at):
    site.fault = fault
    with monkeypatch.context() as patch, pytest.raises(UserError, match=words):
        patch.setattr(installing, "_TIMEOUT_SECONDS", 1.5 if fault == "stalls" else 20)
        site.download()
    assert site.voices() == []
    site.fault = ""
    site.download()
    assert (site.starts, site.voices()) == ([0, resumed_at], ["Test"])


@pytest.mark.parametrize("then", ["", "no ranges"])
def test_a_stopped_download_carries_on_or_starts_again(site, then):
    chore = Chore("Test")

    def stop_midway(progress):
        return site.download(lambda share: (setattr(chore, "cancelled", share > 0), progress(share))).name

    chore.run(stop_midway)
    assert (chore.failed, chore.outcome.startswith("Stopped"), site.voices()) == (True, True, [])
    site.fault = then
    site.download()
    assert (site.starts[1] > 0, site.voices()) == (not then, ["Test"])


def test_without_a_network(site):
    with socket.socket() as unheard, pytest.raises(UserError, match="cannot be reached"):
        unheard.bind(("127.0.0.1", 0))
        site.download(port=unheard.getsockname()[1])


def test_each_language_has_a_voice_on_offer():
    assert {offer.path.split("/")[1] for offer in OFFERS} == {"en", "it"}


def test_a_personal_voice_is_copied_and_never_over_an_older_one(tmp_path):
    write_humming_voice(tmp_path / "profile", "model")
    model = write_humming_voice(tmp_path / "stick", "model", "it")
    config = config_of(model).rename(model.with_name("config.json"))
    config.write_text(config.read_text(), "utf-16")
    voice = add_personal(model, tmp_path / "profile")
    assert (voice.name, voice.language) == ("Model 2", "it")
    assert sorted(found.language for found in NaturalVoices([tmp_path / "profile"]).find()) == ["en", "it"]


@pytest.mark.parametrize(
    ("language", "spoil", "words"),
    [
        ("en", lambda model: config_of(model).unlink(), "Grandad.onnx.json is missing"),
        ("en", lambda model: model.write_bytes(model.read_bytes()[:50]), "does not speak"),
        ("de", lambda model: None, "neither English nor Italian"),
    ],
)
def test_a_personal_voice_that_cannot_speak_is_refused(tmp_path, language, spoil, words):
    spoil(model := write_humming_voice(tmp_path / "stick", language=language))
    with pytest.raises(UserError, match=words):
        add_personal(model, tmp_path / "profile")
    assert not list(tmp_path.glob("profile/*"))


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.binary(max_size=20) | st.sampled_from([b"[" * 9999, b"[]", b'{"espeak": 1}', b'{"espeak": {"voice": 1}}']))
def test_a_damaged_description_is_named_and_changes_nothing(tmp_path_factory, content):
    folder = tmp_path_factory.mktemp("damaged")
    config_of(model := write_humming_voice(folder)).write_bytes(content)
    with pytest.raises(UserError, match="description cannot be read"):
        add_personal(model, folder / "profile")
    assert not list(folder.glob("profile/*"))
