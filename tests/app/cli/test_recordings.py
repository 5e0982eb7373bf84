import json

import numpy as np
import pytest

from app.cli.main import main
from bci.recordings import read_recording


@pytest.fixture
def command(tmp_path):
    np.savetxt(tmp_path / "plain.txt", np.random.default_rng(0).normal(0, 20, (500, 3)))
    return ["recordings", "convert", str(tmp_path / "plain.txt"), str(tmp_path), "--rate", "250"]


def test_json_is_one_object(command, tmp_path, capsys):
    assert main([*command, "--channels", "fz,,PZ", "--line-frequency", "60", "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == {
        "recording": str(tmp_path / "plain_eeg.edf"),
        "paradigm": "rest",
        "channels": ["Fz", "Pz"],
        "rate": 250,
        "seconds": 2,
        "line_frequency": 60,
        "events": 0,
        "trials": 0,
        "notes": ["Left out: Ch2."],
    }
    assert read_recording(tmp_path / "plain_eeg.edf").channels == ("Fz", "Pz")


def test_a_refusal_is_one_line_whose_option_works(command, capsys):
    assert main(command) == 2
    out, error = capsys.readouterr()
    assert (out, error.count("\n")) == ("", 1)
    assert "--unknown keep" in error
    assert main([*command, "--unknown", "keep"]) == 0
    assert "2.0 s at 250 Hz: Ch1, Ch2, Ch3" in capsys.readouterr().out


@pytest.mark.parametrize("scale", ["0", "nan", "inf", "much"])
def test_a_senseless_number_is_refused(command, capsys, scale):
    with pytest.raises(SystemExit, match="2"):
        main([*command, "--scale", scale])
    assert "not a number above zero" in capsys.readouterr().err
