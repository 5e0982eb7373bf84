import subprocess
import sys

PROGRAM = """
import logging, pathlib, sys
from app.diagnostics import start_logging
start_logging(pathlib.Path(sys.argv[1]))
try:
    int(sys.argv[2])
except ValueError:
    logging.exception("Unexpected error")
"""


def test_the_log_names_an_error_without_what_the_person_wrote(tmp_path):
    subprocess.run([sys.executable, "-c", PROGRAM, tmp_path, "a private message"], check=True, capture_output=True)
    log = (tmp_path / "stillvoice.log").read_text()
    assert "ValueError" in log
    assert "private" not in log
