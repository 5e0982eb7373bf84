import os
import subprocess
import sys

SHOW_A_WINDOW = """
from PySide6.QtWidgets import QApplication, QLabel
application = QApplication()
label = QLabel("Hello")
label.show()
application.processEvents()
print(application.platformName(), application.primaryScreen().size().width())
"""


def test_the_system_has_all_that_qt_needs_to_open_a_window(x_server):
    command = [sys.executable, "-c", SHOW_A_WINDOW]
    printed = subprocess.check_output(command, env=os.environ | x_server.env, text=True, timeout=60)
    assert printed.split() == ["xcb", str(x_server.width)]
    assert x_server.xdotool("getdisplaygeometry") == f"{x_server.width} {x_server.height}"
