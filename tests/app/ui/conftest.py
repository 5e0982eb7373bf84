import pytest

from app.ui.window import Window


@pytest.fixture
def window(qtbot, rig):
    """The real window, turned by the rig's clock."""
    window = Window(rig.aid)
    qtbot.addWidget(window)
    window.resize(1024, 600)
    window.show()
    qtbot.waitExposed(window)
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    window.start()
    rig.step = window.step
    rig.wait(0.025)
    yield window
    window.quit()
