import json
import subprocess
import sys

import pytest

from app.pages.model import Action
from tests.support.desk import ROOT
from tests.support.rig import Rig
from tests.support.shared_data import SHARED, needs_shared
from tests.support.tiers import thorough

STILLVOICE = [sys.executable, "-m", "app"]


def predict(lines, *arguments):
    done = subprocess.run([*STILLVOICE, "predict", *arguments], input=lines, cwd=ROOT, capture_output=True, check=True)
    return [json.loads(line) for line in done.stdout.splitlines()]


def test_each_line_gets_five_words_and_nothing_is_learned():
    answers = predict(b"\nthank \r\n\xff\xfe\nsee zyxwv now\nsee zyx\nthank ")
    assert (len(answers), len(answers[0]), answers[1][0]) == (6, 5, "you")
    assert "zyxwv" not in answers[4]
    assert answers[5] == answers[1]


def test_a_profile_adds_the_persons_words_and_is_left_as_it_was(tmp_path):
    rig = Rig(tmp_path, language="it")
    rig.aid.perform(Action("say", "Chiama Zvonimir"))
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    answers = predict(b"chiama \nchiama z\nchiama zv\n", "--language", "it", "--profile", tmp_path)
    assert "Zvonimir" in [word for words in answers for word in words]
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@needs_shared
@pytest.mark.parametrize("every", [4, thorough(1)])
@pytest.mark.parametrize(("language", "sentences", "least"), [("en", "aac_dev", 63.5), ("it", "it_dev", 63.0)])
def test_keystroke_savings(tmp_path, language, sentences, least, every):
    lines = (SHARED / "data" / "text" / f"{sentences}.txt").read_bytes().splitlines(keepends=True)
    (tmp_path / "sentences.txt").write_bytes(b"".join(lines[::every]))
    scorer = [sys.executable, SHARED / "tools" / "score_prediction.py", tmp_path / "sentences.txt"]
    printed = subprocess.check_output([*scorer, "--", *STILLVOICE, "predict", "--language", language], cwd=ROOT)
    assert json.loads(printed)["savings%"] >= least
