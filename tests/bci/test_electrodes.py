import math

import pytest

from bci.electrodes import position, standard_name


@pytest.mark.parametrize(
    ("given", "name"),
    [
        ("FZ", "Fz"),
        (" po7 ", "PO7"),
        ("EEG Fp2-Ref", "Fp2"),
        ("EEG FPZ-LE", "Fpz"),
        ("EEG_CP3", "CP3"),
        ("EEG.AF3", "AF3"),
        ("C5..", "C5"),
        ("C3-M2", "C3"),
        ("O1:A2", "O1"),
        ("Cz (uV)", "Cz"),
        ("EEG A1-Ref", "A1"),
        ("T3", "T7"),
        ("EEG T6-Ref", "P8"),
        ("tp10", "TP10"),
    ],
)
def test_names_are_recognised(given, name):
    assert standard_name(given) == name
    assert position(given) == position(name)


@pytest.mark.parametrize("given", ["", "EEG", "S1", "Fp1-F7", "Fp3", "C11", "POL $A1", "EXG Channel 0", "ECG", "A3"])
def test_other_names_are_not_electrodes(given):
    assert standard_name(given) is None
    assert position(given) is None


def test_the_midline_and_the_line_between_the_ears_are_evenly_spaced():
    steps = [step / 5 for step in range(-5, 6)]
    midline = ["Iz", "Oz", "POz", "Pz", "CPz", "Cz", "FCz", "Fz", "AFz", "Fpz", "Nz"]
    across = ["T9", "T7", "C5", "C3", "C1", "Cz", "C2", "C4", "C6", "T8", "T10"]
    assert [position(name) for name in midline] == [(0, step) for step in steps]
    assert [position(name) for name in across] == [(step, 0) for step in steps]


def test_the_outer_ring_goes_round_the_left_in_equal_steps():
    for step, name in enumerate(["Fpz", "Fp1", "AF7", "F7", "FT7", "T7", "TP7", "P7", "PO7", "O1", "Oz"]):
        angle = step * math.pi / 10
        assert position(name) == pytest.approx((-0.8 * math.sin(angle), 0.8 * math.cos(angle)), abs=1e-4)


def test_rows_run_from_left_to_right_and_mirror_each_other():
    front, back = ([position(row + place) for place in "7531z2468"] for row in "FP")
    assert front == sorted(front)
    assert back == [(x, -y) for x, y in front]
