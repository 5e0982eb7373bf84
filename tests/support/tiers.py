"""Cases that only widen or lengthen a test which runs anyway. They run with `pytest -m thorough`."""

import pytest


def thorough(*values, unless=False):
    """One row for `parametrize`."""
    return pytest.param(*values, marks=() if unless else pytest.mark.thorough)
