"""Real recordings live outside the repository, because their licences forbid shipping them."""

from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[3] / "shared"

needs_shared = pytest.mark.skipif(
    not (SHARED / "data" / "p300").is_dir(),
    reason="needs the real recordings in the shared folder beside the repository",
)
