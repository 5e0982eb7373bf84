import json
import logging
import shutil
import threading
from contextlib import closing
from dataclasses import replace
from logging.handlers import RotatingFileHandler
from types import SimpleNamespace

import cv2
import numpy as np
import pytest

from app.cli.main import main
from app.diagnostics import start_logging
from app.doctor import computer, devices, hubs, login, power_cut, sound
from app.doctor.examination import CHECKS, examine
from app.doctor.findings import LEFT_TO_THE_AID, NOT_SET_UP, TITLES
from app.doctor.setup import Live, read_setup
from app.doctor.support_file import save_support_file
from app.errors import UserError
from app.home.contract import Connection, Status
from app.home.settings import HomeSettings
from app.lock import holding
from app.profile import secrets
from app.profile.profile import Profile
from input_devices.camera.sight import CameraState
from tests.support.knx_server import KnxServer
from tests.support.mqtt_server import MqttServer
from tests.support.rig import Inline
from tests.support.samples import PLANTED, contents_of, copy_of_sample

SYNTHETIC = {"kind": "brainflow", "name": "SYNTHETIC_BOARD"}


@pytest.fixture
def set_up(tmp_path):
    def set_up(hubs=(), **settings):
        profile = Profile(tmp_path / "person", Inline())
        profile.settings.change(name="Anna", **settings)
        profile.stored_file("home.json", HomeSettings()).change(hubs=hubs)
        return read_setup(profile.folder, aid_is_open=False)

    return set_up


@pytest.fixture
def log_to():
    root = logging.getLogger()
    before = root.handlers[:], root.level, logging.raiseExceptions
    yield start_logging
    for handler in root.handlers:
        if isinstance(handler, RotatingFileHandler):
            handler.close()
    root.handlers[:], root.level, logging.raiseExceptions = before


def verdict(check, setup):
    (finding,) = check(setup)
    assert finding.advice or finding.verdict in ("ok", "skipped")
    return finding.verdict


def test_the_command_leaves_a_running_aid_its_devices_and_its_files(set_up, tmp_path, capsys, monkeypatch):
    (clip := tmp_path / "face.avi").touch()
    folder = set_up(input="head", camera=str(clip), headset=SYNTHETIC).folder
    monkeypatch.setattr(devices, "open_live_camera", None)
    monkeypatch.setattr(devices, "connect_headset", None)
    with holding(folder):
        before = sorted(folder.rglob("*"))
        assert main(["doctor", "--profile", str(folder), "--json", "--support-file", str(tmp_path)]) == 1
        assert sorted(folder.rglob("*")) == before
    report = json.loads(capsys.readouterr().out)
    checks = {check["check"]: check for check in report["checks"]}
    assert list(checks) == list(TITLES)
    assert checks["camera"]["found"] == checks["headset"]["found"] == LEFT_TO_THE_AID.text
    assert checks["hubs"]["found"] == NOT_SET_UP.text
    assert [checks[name]["verdict"] for name in ("sound", "profile", "autostart")] == ["fault", "ok", "warning"]
    assert report["support_file"] == str(next(tmp_path.glob("stillvoice-support-*.json")))


def test_a_check_that_hangs_or_breaks_hides_no_other(set_up):
    never = threading.Event()
    checks = {"sound": lambda _: [never.wait()], "voice": lambda _: [1 / 0], "hubs": hubs.check_hubs}
    found = [finding.text for _, finding in examine(set_up(), checks, seconds=1)]
    never.set()
    assert found == ["It did not answer in time.", "The check failed: ZeroDivisionError.", NOT_SET_UP.text]


def test_sound_and_voice(set_up, sound_server):
    assert verdict(sound.check_sound, set_up()) == verdict(sound.check_voice, set_up()) == "ok"
    assert verdict(sound.check_voice, set_up(voices={"en": "piper:gone"})) == "warning"
    sound_server.pactl("set-sink-volume", "@DEFAULT_SINK@", "10%")
    assert verdict(sound.check_sound, set_up()) == "warning"
    sound_server.pactl("set-sink-mute", "@DEFAULT_SINK@", "1")
    assert verdict(sound.check_sound, set_up()) == verdict(sound.check_voice, set_up()) == "fault"


def test_camera_and_headset(set_up, tmp_path):
    assert verdict(devices.check_camera, set_up()) == verdict(devices.check_headset, set_up()) == "skipped"
    setup = set_up(input="head", camera=str(tmp_path / "unplugged"), headset=SYNTHETIC)
    assert verdict(devices.check_camera, setup) == "fault"
    assert [finding.text for finding in devices.check_headset(setup)] == ["Its signals are simulated."]
    in_the_aid = replace(setup, aid_is_open=True, live=Live((640, 400), CameraState.WORKING, streaming=False))
    checks = (devices.check_camera, devices.check_headset, computer.check_display)
    assert [verdict(check, in_the_aid) for check in checks] == ["ok", "fault", "warning"]


def test_a_camera_that_gives_pictures_is_fine(set_up, tmp_path):
    clip = cv2.VideoWriter(str(tmp_path / "a.avi"), cv2.VideoWriter.fourcc(*"MJPG"), 30, (64, 48))
    for shade in range(0, 250, 50):
        clip.write(np.full((48, 64, 3), shade, np.uint8))
    clip.release()
    assert verdict(devices.check_camera, set_up(input="head", camera=str(tmp_path / "a.avi"))) == "ok"


def test_a_screen_is_measured_and_its_absence_survived(set_up, x_server, monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    assert verdict(computer.check_display, set_up()) == "fault"
    monkeypatch.setenv("DISPLAY", x_server.env["DISPLAY"])
    assert "1280 by 800" in next(computer.check_display(set_up())).text


def test_the_disk_and_a_damaged_profile_which_is_left_as_it_is(set_up, monkeypatch):
    folder = set_up(theme="light").folder
    (folder / "settings.json").write_text("{")
    before, setup = contents_of(folder), read_setup(folder, aid_is_open=False)
    assert (verdict(computer.check_profile, setup), setup.settings.theme) == ("fault", "light")
    for megabytes, expected in ((900, "ok"), (300, "warning"), (1, "fault")):
        monkeypatch.setattr(shutil, "disk_usage", lambda _, free=megabytes * 10**6: SimpleNamespace(free=free))
        assert verdict(computer.check_disk, setup) == expected
    assert contents_of(folder) == before


def test_a_file_that_the_aid_would_open_is_not_called_damaged(tmp_path):
    (tmp_path / "settings.json").write_text("{}")
    assert read_setup(tmp_path, aid_is_open=False).unusable == ()


def test_a_broker_is_tried_without_publishing_anything(set_up, tmp_path):
    with closing(MqttServer(tmp_path)) as server:
        server.start()
        setup = set_up([server.settings])
        assert verdict(hubs.check_hubs, setup) == "fault"
        setup.secrets.put(server.settings.secret_name, server.secret, in_file=True).result(30)
        assert verdict(hubs.check_hubs, setup) == "ok"
        assert not server.kept("stillvoice/#")
        assert not [topic for topic, _ in server.messages if topic.startswith("stillvoice") or topic.endswith("et")]
    assert verdict(hubs.check_hubs, setup) == "fault"


def test_knx_is_tried_without_moving_anything(set_up, tmp_path, private_network):
    with closing(KnxServer(tmp_path)) as server:
        server.start()
        setup = set_up([server.settings])
        assert verdict(hubs.check_hubs, setup) == "ok"
        assert verdict(hubs.check_hubs, replace(setup, aid_is_open=True)) == "skipped"
        assert server.heard == []


def test_the_keyring_matters_only_for_passwords_that_are_in_it(tmp_path, monkeypatch):
    def found():
        return next(power_cut.check_keyring(read_setup(folder, aid_is_open=False))).text

    def locked():
        raise secrets._LockedError

    folder = tmp_path
    assert "No password" in found()
    folder = copy_of_sample(tmp_path)
    assert "not saved" in found()
    monkeypatch.setattr(secrets, "_open_keyring", locked)
    assert "is locked" in found()


@pytest.mark.parametrize(
    ("file", "content", "expected"),
    [
        ("etc/gdm3/daemon.conf", "[daemon]\nAutomaticLoginEnable = True\n AutomaticLogin=anna", True),
        ("etc/gdm3/custom.conf", "[daemon]\n#AutomaticLoginEnable=true\nAutomaticLogin=anna", False),
        ("etc/lightdm/lightdm.conf.d/1.conf", "[Seat:*]\nautologin-user=anna", True),
        ("etc/lightdm/lightdm.conf", "[Seat:*]\nautologin-user=tom", False),
        ("etc/sddm.conf.d/kde.conf", "[Autologin]\nUser=anna", True),
        ("etc/sddm.conf", "no section", None),
        ("etc/other.conf", "", None),
    ],
)
def test_automatic_login_is_recognised(tmp_path, file, content, expected):
    (tmp_path / file).parent.mkdir(parents=True)
    (tmp_path / file).write_text(content)
    assert login.on_linux(tmp_path, "anna") is expected


@pytest.mark.parametrize(
    ("line", "asks"),
    [("a UUID=1 none luks", True), ("a UUID=1", True), ("# a b", False), ("a b - tpm2-device=auto", False)],
)
def test_a_disk_that_asks_for_a_passphrase_is_recognised(tmp_path, line, asks):
    (tmp_path / "etc").mkdir()
    (tmp_path / "etc" / "crypttab").write_text(f"swap /dev/sda2 /dev/urandom swap\n\n{line}\n")
    assert login.disk_asks_for_a_passphrase(tmp_path) is asks


def test_the_support_file_holds_no_word_from_any_store(tmp_path, log_to):
    folder = copy_of_sample(tmp_path / PLANTED)
    log_to(folder)
    try:
        compile(f"int('{PLANTED}'", f"/home/{PLANTED}/x.py", "exec")
    except SyntaxError:
        logging.getLogger("xknx.log").exception("No answer from %s\n%s", PLANTED, PLANTED)
    stores = {path.parts[0] for path, content in contents_of(folder).items() if PLANTED.encode() in content.lower()}
    assert stores >= {
        *(f"{name}.json" for name in ("settings", "draft", "home", "calls", "messages", "about-me", "pronunciations")),
        *("history.sqlite3", "personal-en.npz", "inbox", "outbox", "banked", "calibrations", "passwords"),
        "stillvoice.log",
    }
    down = Connection(Status.DOWN, f"{PLANTED}.invalid does not answer")
    setup = read_setup(folder, aid_is_open=True, live=Live((1280, 800), hubs={"mqtt": down}))
    findings = examine(setup, CHECKS)
    assert any(PLANTED in finding.text for _, finding in findings)
    text = save_support_file(tmp_path / "support.json", setup, findings).read_text()
    assert PLANTED not in text.lower()
    assert all(word in text for word in ("SyntaxError", "test_doctor.py", "ERROR xknx.log:", '"scan_seconds": 1.5'))
    with pytest.raises(UserError, match="exists already"):
        save_support_file(folder / "settings.json", setup, findings)


def test_the_log_rotates(tmp_path, log_to):
    log_to(tmp_path)
    for _ in range(30):
        logging.getLogger(__name__).warning("x" * 100_000)
    sizes = [path.stat().st_size for path in tmp_path.glob("stillvoice.log*")]
    assert (len(sizes), max(sizes) <= 500_000) == (3, True)
