import csv
import io
import json
import os
import subprocess
import sys
from datetime import date, datetime, timedelta
from pathlib import Path

import pypdfium2
import pytest
from PySide6.QtWidgets import QLabel, QLineEdit, QPushButton

from app.care.reports.overview import reports_form
from app.care.reports.pdf import as_pdf
from app.cli.main import main
from app.evaluation.results import Evaluation, ScreeningResult, TaskResult, save_evaluation
from app.progress.report import read_report
from app.progress.spreadsheet import as_csv
from app.progress.use import Day, Use
from app.progress.use_log import REAL_INPUTS, add_days
from tests.support.rig import Rig
from tests.support.use_logs import Life, falling, simulate

TODAY = date(2030, 1, 1)
COPY = TaskResult(kind="copy", subject="word", completed=True, seconds=68, correct=17, errors=3, choices=36)


def evaluate(folder, name, day=1, simulated=False, **parts):
    save_evaluation(folder, Evaluation(started=datetime(2029, 12, day), input=name, simulated=simulated, **parts))


def words(pdf):
    with pypdfium2.PdfDocument(pdf) as document:
        return " ".join(word for page in document for word in page.get_textpage().get_text_bounded().split())


def rows(content, delimiter=","):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline=""), delimiter=delimiter))


@pytest.fixture
def folder(tmp_path):
    Rig(folder := tmp_path / "person", name="=1+1 <b>Zoë</b>", input="one-switch")
    add_days(folder, simulate(1, 112, Life(0.05), falling(84), start=TODAY - timedelta(111)))
    evaluate(folder, "head", 1, tasks=(COPY.model_copy(update={"correct": 3}),), sus=10)
    evaluate(folder, "head", 2, tasks=(COPY,))
    evaluate(folder, "head", 3, sus=82.5, tlx=31, satisfaction=9)
    screening = ScreeningResult(completed=True, trials=160, first_correct=120, both_correct=60)
    evaluate(folder, "one-switch", 4, tasks=(COPY.model_copy(update={"errors": 0}),), sus=55, screening=screening)
    evaluate(folder, "head", 5, simulated=True, sus=100)
    return folder


def test_the_pdf_sets_the_latest_real_results_side_by_side(qapp, folder):
    text = words(as_pdf(read_report(folder, TODAY)))
    for expected in (
        "=1+1 <b>Zoë</b>",
        "What to try next One switch. In the last weeks, selecting has taken longer.",
        "Days of use 112",
        "Accuracy 85% 100%",
        "Seconds per correct selection 4.0 4.0",
        "Usability (SUS) 82.5 55.0",
        "Head tracker (simulated)",
        "75 / 50",
        "Brooke, 1996",
    ):
        assert expected in text


def test_the_csv_has_weeks_and_every_part_of_every_evaluation(folder):
    add_days(folder, [Day(date(2029, 12, day), "eye", Use(100, 5, 1, 60, 180, 1800)) for day in (2, 3, 9)])
    table = rows(as_csv(read_report(folder, TODAY)))
    columns = ("date", "hours", "selections_per_minute", "corrections_percent")
    assert [[row[key] for key in columns] for row in table if row["input"] == "eye"] == [
        ["2029-11-26", "0.5", "20.0", "5.0"],
        ["2029-12-03", "1.0", "20.0", "5.0"],
    ]
    assert [row["accuracy"] for row in table if row["kind"] == "copy"] == ["0.5", "0.85", "1.0"]
    assert [row["sus"] for row in table if row["simulated"] == "yes"] == ["100.0"]
    assert [row["t2_percent"] for row in table if row["kind"] == "screening"] == ["50.0"]


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(1)", "\t=1", "a\r=1", 'a";=1;"=2', "a,=1", "a;=1"])
def test_a_name_is_no_formula_whichever_separator_the_spreadsheet_uses(folder, name):
    Rig(folder, name=name)
    content = as_csv(read_report(folder, TODAY)).decode("utf-8-sig")
    for delimiter in ",;\t":
        cells = [cell for row in csv.reader(io.StringIO(content, newline=""), delimiter=delimiter) for cell in row]
        assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))]


def test_every_input_wrong_dates_and_a_bad_file_still_make_a_report(qapp, folder):
    add_days(folder, [Day(day, name, Use(1)) for name in REAL_INPUTS for day in (date.min, TODAY, date.max)])
    (folder / "evaluations" / "bad.json").write_text("{")
    text = words(as_pdf(read_report(folder, TODAY)))
    assert f"dated after today: {len(REAL_INPUTS)}." in text
    assert "could not be read: 1." in text


def test_the_command_needs_no_screen_and_leaves_out_the_messages(rig, tmp_path):
    rig.click("Keyboard", "q", "z", "x", "Speak")
    rig.aid.progress.close()
    env = {key: value for key, value in os.environ.items() if "DISPLAY" not in key} | {"QT_QPA_PLATFORM": "xcb"}
    command = [sys.executable, "-m", "app", "report", tmp_path, "--profile", rig.profile.folder, "--json"]
    done = subprocess.run(command, env=env, cwd=Path(__file__).parents[3], capture_output=True, timeout=120, check=True)
    pdf, table = (Path(json.loads(line)["file"]).read_bytes() for line in done.stdout.splitlines())
    assert [row["selections"] for row in rows(table)] == ["5"]
    assert "Days of use 1" in words(pdf)
    assert "qzx" not in (words(pdf) + table.decode()).lower()


@pytest.mark.parametrize(
    ("profile", "file", "cause"),
    [
        ("nobody", "r.csv", "There is no profile"),
        ("person", "r.docx", "does not end in .pdf or .csv"),
        ("person", "nowhere/r.csv", "nowhere is missing"),
        ("person", "r" * 300 + ".csv", "could not be saved"),
    ],
)
def test_the_command_names_what_is_wrong(folder, capsys, profile, file, cause):
    assert main(["report", str(folder.parent / file), "--profile", str(folder.parent / profile)]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert list(folder.parent.iterdir()) == [folder]


def test_the_panel_shows_the_advice_and_saves_reports_without_overwriting(qtbot, folder, tmp_path):
    rig, builds = Rig(folder), []
    rig.skip(11)

    def press(form, text):
        next(button for button in form.findChildren(QPushButton) if button.text() == text).click()
        return builds.pop()()

    def save(form):
        chooser = press(form, "Save a report")
        chooser.findChild(QLineEdit).setText(str(tmp_path))
        waiting = press(chooser, "Save it here")
        qtbot.waitUntil(lambda: waiting.tick() or bool(builds), timeout=60_000)
        return builds.pop()()

    def shown(form):
        return " ".join(label.text() for label in form.findChildren(QLabel))

    form = save(save(reports_form(rig.aid, builds.append, pytest.fail)))
    assert "switch wizard" in shown(form)
    assert "stillvoice-report-2030-01-01-2.pdf" in shown(form)
    assert ["Zoë" in words(path) for path in tmp_path.glob("*.pdf")] == [True, True]
    (folder / "use.sqlite3").write_bytes(b"damaged" * 100)
    assert "use.sqlite3 cannot be used" in shown(save(form))
