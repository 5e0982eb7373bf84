"""What the window is told of the patches, and what it finds out about the screen."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from app.brain.stage import Prompt
from app.i18n import tr
from app.ssvep.settings import Spot, SsvepSettings


@dataclass(eq=False)
class ScreenReport:
    """Filled in by the window, which measures the screen anew for each report that it is handed."""

    refresh: float | None = None
    trouble: str = ""


@dataclass(frozen=True)
class Patches(Prompt):
    spots: tuple[Spot, ...] = ()
    screen: ScreenReport = field(default_factory=ScreenReport)


def spot_names() -> dict[Spot, str]:
    return {
        "left": tr("Left"),
        "right": tr("Right"),
        "top": tr("Top"),
        "bottom": tr("Bottom"),
        "top-left": tr("Top left"),
        "top-right": tr("Top right"),
        "bottom-left": tr("Bottom left"),
        "bottom-right": tr("Bottom right"),
    }


def arrow_to(spot: Spot) -> str:
    return "arrow-" + {"top": "up", "bottom": "down"}.get(spot, spot)


def patches(settings: SsvepSettings, numbers: Sequence[int], hertz: Sequence[float], screen: ScreenReport) -> Patches:
    spots, names = tuple(settings.spots[number] for number in numbers), spot_names()
    return Patches(
        names=tuple(names[spot] for spot in spots),
        icons=tuple(map(arrow_to, spots)),
        hertz=tuple(hertz),
        spots=spots,
        screen=screen,
    )
