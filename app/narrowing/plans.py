"""TODO"""

from dataclasses import dataclass

from app.narrowing.settings import NarrowingSettings
from input_devices.contract import Method


@dataclass(frozen=True)
class Plan:
    """`commands` are the rows of the confusion matrix that are used, in the order in which the method knows them."""

    commands: tuple[int, ...]
    method: Method


def plan_for(settings: NarrowingSettings, confusion: tuple[tuple[float, ...], ...]) -> Plan:
    raise NotImplementedError


def command_for(method: Method, cell: int) -> int | None:
    """What someone who wants this cell would give next."""
    raise NotImplementedError
