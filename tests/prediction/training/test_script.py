"""A made-up Spanish corpus goes through the script, with nothing but data to describe the language."""

import gzip
import itertools
import sys

import pytest

import prediction.training
from prediction.shipped.model import LanguageModel
from prediction.shipped.storage import read
from prediction.training.__main__ import main

RECIPE = """
letters = "abcdefghijklmnopqrstuvwxyzáéíñóú"
rewrites = [["ò$", "ó"]]

[[sources]]
file = "care.txt"
target = true
well_spelled = true
held_out = 0.2

[[sources]]
file = "chat.txt.gz"
"""


@pytest.fixture
def folder(tmp_path):
    care = itertools.product(
        ["Hoy", "Ahora", "Mañana", "Luego"],
        ["quiero", "necesito", "prefiero"],
        ["un vaso de agua.", "ir a Madrid.", "dormir más.", "ver la televisión."],
    )
    chat = ["Ella llegò tarde.", "Yo tambien.", "Qué tontaina.", "Dos tontainas.", "Ella dice 你好."] * 2
    chat += ["Yo lo nesesito."] * 2 + ["Yo lo necesito."] * 60 + ["Una vez xyzzy."]
    (tmp_path / "care.txt").write_text("\n".join(map(" ".join, care)), encoding="utf-8")
    (tmp_path / "chat.txt.gz").write_bytes(gzip.compress("\n".join(chat).encode()))
    (tmp_path / "recipe.toml").write_text(RECIPE, encoding="utf-8")
    (tmp_path / "blocked.txt").write_text("# rude\ntontainas?\n", encoding="utf-8")
    (tmp_path / "corrections.txt").write_text("también tambien\n", encoding="utf-8")
    return tmp_path


def trained(folder):
    main([str(folder), str(folder)])
    return LanguageModel.load(folder)


def test_a_new_language_predicts_its_text(folder):
    model = trained(folder)
    probabilities = model.next_words(["un", "vaso", "de"])
    assert model.words[probabilities.argmax()] == "agua"
    assert 0.5 < probabilities.sum() < 1
    assert model.spelling("ma")["ñ"] > model.spelling("ma")["x"]


def test_names_keep_their_capital_and_first_words_lose_theirs(folder):
    assert {"Madrid", "hoy", "mañana"} <= set(trained(folder).spellings)


def test_spellings_are_mended(folder):
    words = set(trained(folder).words)
    assert {"llegó", "también"} <= words
    assert not {"llegò", "tambien"} & words


def test_rude_mistyped_foreign_and_stray_words_are_left_out(folder):
    assert not {"tontaina", "tontainas", "nesesito", "你好", "xyzzy"} & set(trained(folder).words)


def test_training_twice_gives_the_same_model(folder):
    first, second = trained(folder), trained(folder)
    assert first.spellings == second.spellings
    assert first.next_words(["hoy"]).tolist() == second.next_words(["hoy"]).tolist()


def test_comparing_prints_a_table_and_writes_no_model(folder, capsys):
    main([str(folder), str(folder), "--compare"])
    assert "| as shipped |" in capsys.readouterr().out
    assert not list(folder.glob("*.npz"))


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("well_spelled", "wel_spelled", "wel_spelled"),
        ("held_out = 0.2", "", "held_out"),
        ("held_out = 0.2", "held_out = 0.99", "too short"),
        ("care.txt", "absent.txt", "absent.txt"),
        ("abcdefghijklmnopqrstuvwxyzáéíñóú", "ж", "letters"),
    ],
)
def test_a_faulty_recipe_is_explained(folder, old, new, complaint):
    (folder / "recipe.toml").write_text(RECIPE.replace(old, new), encoding="utf-8")
    with pytest.raises(SystemExit, match=complaint):
        trained(folder)


def test_a_network_without_torch_is_explained(folder, monkeypatch):
    monkeypatch.setitem(sys.modules, "torch", None)
    monkeypatch.delitem(sys.modules, "prediction.training.lstm", raising=False)
    monkeypatch.delattr(prediction.training, "lstm", raising=False)
    (folder / "recipe.toml").write_text(RECIPE + "[network]\nsteps = 1\ntuning_steps = 1", encoding="utf-8")
    with pytest.raises(SystemExit, match="needs torch"):
        trained(folder)


def test_a_network_trained_with_torch_predicts_with_numpy(folder):
    pytest.importorskip("torch")
    network = "[network]\nwidth = 16\nhidden = 32\nsteps = 300\ntuning_steps = 10"
    (folder / "recipe.toml").write_text(RECIPE + network, encoding="utf-8")
    words = trained(folder).words
    tokens = [len(words) + 1, *map(words.index, ["hoy", "quiero", "un", "vaso", "de"])]
    assert words[read(folder).experts[-1].after(tokens).argmax()] == "agua"
