"""How the patches look, and where they are."""

from typing import Literal, Self

from pydantic import Field, field_validator

from app.profile.input_settings import Part

Spot = Literal["left", "right", "top", "bottom", "top-left", "top-right", "bottom-left", "bottom-right"]
Shape = Literal["bars", "squares"]
LEAST_PATCHES, MOST_PATCHES = 2, 4


class SsvepSettings(Part):
    contrast: float = Field(default=1, ge=0.2, le=1)
    shape: Shape = "bars"
    # At most this many are tried in the next calibration.
    patches: int = Field(default=MOST_PATCHES, ge=LEAST_PATCHES, le=MOST_PATCHES)
    # In the order of the cursor's directions.
    spots: tuple[Spot, ...] = ("left", "right", "top", "bottom")

    @field_validator("spots")
    @classmethod
    def _one_for_each_patch(cls, spots: tuple[Spot, ...]) -> tuple[Spot, ...]:
        if not len(spots) == len(set(spots)) == MOST_PATCHES:
            raise ValueError("each of the four patches needs a place of its own")
        return spots

    def moved(self, patch: int, spot: Spot) -> Self:
        """A patch that was there takes this one's place."""
        swap = {spot: self.spots[patch], self.spots[patch]: spot}
        return self.model_copy(update={"spots": tuple(swap.get(old, old) for old in self.spots)})
