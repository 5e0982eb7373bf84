import json
import re
import socket
import zipfile
from datetime import date

import numpy as np
import pytest

from app.boards.store import Boards
from app.brain import calibrations
from app.care.printing.overview import AboutMe
from app.evaluation.results import read_evaluations
from app.home.virtual import VirtualApartment
from app.messaging.contract import Incoming, Outgoing
from app.messaging.shelf import Shelf
from app.profile import restore
from app.profile.contents import open_database, stays
from app.profile.people import People
from app.profile.pin import Pin
from app.profile.secrets import Secrets
from app.progress.progress import Told
from app.progress.use_log import read_days
from app.rsvp.progress import PracticeProgress
from app.voices.pronunciation import Pronunciations
from bci.erp.self_calibration_memory import STORED_NAME
from bci.journal import ENTRY
from bci.recordings import read_recording
from prediction.personal_file import from_file
from tests.support.rig import Inline, Rig
from tests.support.samples import SAMPLES, contents_of, copy_of_sample
from tests.support.strings import ROOT

# Where each format's version is declared, and its file in a sample.
FORMATS = {
    "app/boards/obz.py": "profile/boards/boards.obz",
    "app/books/shelf.py:ShelfFile": "profile/books.json",
    "app/books/text.py:BookText": "profile/books/*.json",
    "app/calling/settings.py:CallState": "profile/open-call.json",
    "app/calling/settings.py:Plan": "profile/calls.json",
    "app/care/printing/overview.py:AboutMe": "profile/about-me.json",
    "app/computer/settings.py:ComputerSettings": "profile/computer.json",
    "app/evaluation/results.py:Evaluation": "profile/evaluations/*.json",
    "app/hearing/hearing.py:HearingSettings": "profile/listening.json",
    "app/home/settings.py:HomeSettings": "profile/home.json",
    "app/messaging/contract.py:Incoming": "profile/inbox/*.json",
    "app/messaging/contract.py:Outgoing": "profile/outbox/*.json",
    "app/messaging/settings.py:PostSettings": "profile/messages.json",
    "app/profile/backup_file.py": "backup.zip",
    "app/profile/people.py": "last-opened.json",
    "app/profile/pin.py": "profile/passwords/pin.json",
    "app/profile/records.py": "profile/history.sqlite3",
    "app/profile/secrets.py": "profile/passwords/passwords.json",
    "app/profile/settings.py:Draft": "profile/draft.json",
    "app/profile/settings.py:LearnedTiming": "profile/timing.json",
    "app/profile/settings.py:Settings": "profile/settings.json",
    "app/progress/progress.py:Told": "profile/advice.json",
    "app/progress/use_log.py": "profile/use.sqlite3",
    "app/rsvp/progress.py:PracticeProgress": "profile/rsvp-practice.json",
    "app/voices/pronunciation.py:_Entries": "profile/pronunciations.json",
    "app/web/settings.py:WebSettings": "profile/web.json",
    "bci/formats/description.py": "profile/calibrations/*/*/*_eeg.json",
    "bci/journal.py": "profile/calibrations/*/*/*.journal",
    "prediction/personal_file.py": "profile/personal-en.npz",
}
NEVER_READ_BACK = {"app/doctor/support_file.py"}
MODEL = re.compile(r"^class (\w+)\(.*\):\n(?:(?:    .*)?\n)*?    version: Literal\[.*\] = (\d+)", re.MULTILINE)
CONSTANT = re.compile(r'^(?:\w+, )*(?:_|_FILE_|FORMAT_)?VERSION = (?:.*, )?(\d+)$|\{"version": (\d+)', re.MULTILINE)


def declared_versions():
    found = {}
    for path in (path for package in ("app", "bci") for path in (ROOT / package).rglob("*.py")):
        found |= versions_in(path)
    return found | versions_in(ROOT / "prediction" / "personal_file.py")


def versions_in(path):
    name, source = path.relative_to(ROOT).as_posix(), path.read_text("utf-8")
    found = {f"{name}:{model}": int(version) for model, version in MODEL.findall(source)}
    if name not in NEVER_READ_BACK and (constant := CONSTANT.search(source)):
        found[name] = int(constant[1] or constant[2])
    return found


def version_of(path):
    if path.suffix == ".sqlite3":
        with open_database(path, "immutable=1") as database:
            return database.execute("PRAGMA user_version").fetchone()[0]
    if path.suffix == ".npz":
        with np.load(path) as arrays:
            return int(arrays["version"])
    if path.suffix in (".obz", ".zip"):
        with zipfile.ZipFile(path) as archive:
            content = archive.read("manifest.json" if path.suffix == ".obz" else "stillvoice-backup.json")
    else:
        content = path.read_bytes()
    if path.suffix == ".journal":
        content = content[ENTRY.size :][: ENTRY.unpack_from(content)[1]]
    return next(value for key, value in json.loads(content).items() if key.lower().endswith("version"))


def test_every_version_of_every_stored_format_has_a_sample():
    declared = declared_versions()
    assert sorted(declared) == sorted(FORMATS)
    for name, newest in declared.items():
        kept = {version_of(path) for path in SAMPLES.glob(f"version-*/{FORMATS[name]}")}
        assert kept == set(range(1, newest + 1)), name


@pytest.fixture
def folder(tmp_path):
    return copy_of_sample(tmp_path)


def test_version_1_opens_whole_with_no_problem(folder, monkeypatch):
    monkeypatch.setattr(socket, "getaddrinfo", lambda *_, **__: pytest.fail("the sample's servers do not exist"))
    rig = Rig(folder, build_hub=lambda _settings, _secret, clock: VirtualApartment(clock))
    rig.wait(1)
    profile, outside = rig.profile, rig.aid.outside
    outside.close()
    assert (rig.aid.settings.name, rig.aid.settings.input) == ("Zoë Quillon", "one-switch")
    assert (rig.text, profile.timing.value.lateness) == ("Perché no, Quillon", 0.12)
    assert [hub.kind for hub in outside.home.settings.value.hubs] == ["mqtt", "knx", "assistant"]
    assert outside.post.settings.value.contacts[0].email == "ada@quillon.invalid"
    assert (outside.calls.plan.value.steps[0].after_seconds, outside.calls.plan.value.caller) == (60, "Zoë Quillon")
    assert profile.stored_file("about-me.json", AboutMe()).value.yes == "I look up"
    assert profile.stored_file("advice.json", Told()).value.inputs["one-switch"].read
    assert profile.stored_file("rsvp-practice.json", PracticeProgress()).value.levels_passed == 2
    assert rig.aid.beyond.computer.settings.value.edge == "top"
    assert rig.aid.beyond.browser.stored.value.bookmarks[0].name == "Village news"
    assert Pronunciations(profile).respell("Quillon") == "kwillon"
    assert len(profile.records.messages("en", after=0)[0]) == 2
    assert profile.records.removed_words("en") == {"teh"}
    assert rig.aid.speaking.bank.phrases() == ["Good night Quillon"]
    assert not (rig.aid.notices.problems or profile.take_problems() or list(folder.rglob("*.damaged-*")))


def test_the_rest_of_version_1_is_read(folder):
    boards = Boards(folder, Inline(), lambda: "en")
    assert "Quillon garden" in [board.name for board in boards.all.values()]
    assert (boards.can_undo, boards.take_problems()) == (True, [])
    for kind, name, text in ((Incoming, "inbox", "On my way, Quillon"), (Outgoing, "outbox", "Come at five, Quillon")):
        (shelf := Shelf(kind, folder / name)).load()
        assert [item.text for item in shelf.newest_first()] == [text]
    with (folder / "personal-en.npz").open("rb") as file:
        assert "garden" in from_file(file)[0].words
    assert [(day.date, day.use.selections) for day in read_days(folder)] == [(date(2026, 1, 5), 120)]
    assert [evaluation.sus for evaluation in read_evaluations(folder).readable] == [72.5]
    assert Secrets(folder).get("hub mqtt at quillon.invalid") == "made-up-quillon"
    assert (Pin(folder).is_set, Pin(folder).matches("2468")) == (True, True)
    assert People(folder.parent).last() == folder


def test_the_recordings_of_version_1_are_read(folder):
    root = folder / "calibrations" / "simulated"
    baseline, (run,) = calibrations.accepted(root)[0].read()
    _, (recovered,) = calibrations.unfinished(root).read()
    (learned,) = root.glob("*/learned/*.edf")
    assert STORED_NAME.fullmatch(learned.name)
    assert (baseline.seconds, len(run.events)) == (4, 8)
    assert recovered.events == run.events == read_recording(learned).events


def test_the_backup_of_version_1_is_restored(folder, tmp_path):
    restore.prepare(restored := tmp_path / "restored", folder.parent / "backup.zip")
    restore.commit(restored)
    added_since = ("books", "computer", "listening", "rsvp-practice", "web")
    held = {
        path for path in contents_of(folder) if not stays(path.parts[0]) and not path.parts[0].startswith(added_since)
    }
    assert set(contents_of(restored)) == held
    assert (restored / "settings.json").read_bytes() == (folder / "settings.json").read_bytes()
