import json
from dataclasses import replace

import pytest

from app.cli.main import main
from bci.recordings import write_recording
from tests.bci.simulation import calibration


@pytest.fixture
def command(tmp_path):
    samples = calibration().samples[:, : 10 * 256].copy()
    samples[5, 5 * 256 :] = 0
    write_recording(calibration(), tmp_path / "good_eeg.edf")
    write_recording(replace(calibration(), samples=samples), tmp_path / "bad_eeg.edf")
    return ["quality", "--reference", str(tmp_path / "good_eeg.edf"), "--run", str(tmp_path / "bad_eeg.edf")]


def test_json_has_four_lines_a_second(command, capsys):
    assert main([*command, "--json"]) == 0
    lines = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert len(lines) == 37
    assert lines[0] == {"seconds": 1, "ok": True, "channels": []}
    assert lines[-1] == {"seconds": 10, "ok": False, "channels": ["PO7"]}


def test_the_summary_names_the_electrode_and_the_simulation(command, capsys):
    assert main(command) == 0
    out = capsys.readouterr().out
    assert "(simulated EEG)" in out
    assert "PO7  flat" in out
    assert "first at 5.25 s" in out


def test_a_bad_file_gets_one_line(command, capsys):
    assert main([*command[:-1], "absent_eeg.edf", "--json"]) == 2
    assert capsys.readouterr() == ("", "stillvoice: absent_eeg.edf is missing\n")
