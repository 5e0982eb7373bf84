"""Boards, translations and other data that ship with the aid."""

from pathlib import Path

RESOURCES = Path(__file__).parent
