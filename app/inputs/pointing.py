"""Whose pointer counts: the mouse, an eye tracker's, or the head's. And the caregiver, who may take the mouse."""

import math

from app.inputs.webcam import Webcam
from app.profile.settings import InputSettings
from input_devices.contract import OFF_BOARD, Box, Pointed
from input_devices.sources.head_pointer import HeadPointer
from input_devices.sources.smoothing import Smoother

CAREGIVER_SECONDS = 3.0
# In boards: less than this is a table that shakes.
_DELIBERATE_MOVE = 0.015


class Pointing:
    def __init__(self, webcam: Webcam) -> None:
        self.head = HeadPointer()
        self._webcam = webcam
        self._input = "mouse"
        self._gaze = Smoother(0)
        self._mouse = self._anchor = OFF_BOARD
        self._moved_at = self._clicked_at = -math.inf
        # Where a head or a gaze points, smoothed; None while that is not known.
        self.position: Pointed | None = None
        # Where the board lies, in fractions of the screen, while a head ranges over the whole screen.
        self.board_on_screen: Box | None = None

    def configure(self, settings: InputSettings) -> None:
        if settings.input == "head" != self._input:
            self.head.start_centring()
        self._input, self._gaze = settings.input, Smoother(settings.smoothing)
        self.head.configure(settings.head.mode, settings.head.gains, settings.smoothing)

    @property
    def follows_mouse(self) -> bool:
        return self._input not in ("eye", "head")

    @property
    def steering(self) -> bool:
        return self._input == "head" and self.head.steering

    @property
    def aimed(self) -> Pointed | None:
        """Where the person points, on the board or beyond it."""
        return self._mouse if self.follows_mouse and self._mouse != OFF_BOARD else self.position

    def move_mouse(self, pointer: Pointed, now: float) -> None:
        self._mouse = pointer
        if (
            pointer != OFF_BOARD
            and math.dist((pointer.x, pointer.y), (self._anchor.x, self._anchor.y)) > _DELIBERATE_MOVE
        ):
            # A window that opens under a mouse at rest is told its place once.
            self._moved_at = self._moved_at if self._anchor == OFF_BOARD else now
            self._anchor = pointer

    def board_moved(self) -> None:
        """Or a gaze that is still would be seen to glide."""
        self._gaze.reset()

    def click(self, now: float) -> None:
        self._clicked_at = now

    def mouse_is_in_use(self, now: float) -> bool:
        return now - self._moved_at < CAREGIVER_SECONDS

    def caregiver_has_it(self, now: float) -> bool:
        """Where the person moves the system's pointer too, only a click tells of the caregiver."""
        clicked = self._input in ("dwell", "eye", "head") and now - self._clicked_at < CAREGIVER_SECONDS
        return clicked or (self._input == "head" and self.mouse_is_in_use(now))

    def tick(self, now: float) -> None:
        self.position = None
        if self._input == "head":
            for sight in self._webcam.fresh:
                if sight.face is not None:
                    self.head.follow(sight.face, sight.at)
            if self._webcam.face is not None and self.head.centring is None:
                self.position = place = self.head.on_board
                if (board := self.board_on_screen) is not None:
                    self.position = Pointed((place.x - board.left) / board.width, (place.y - board.top) / board.height)
        elif self._input == "eye" and self._mouse != OFF_BOARD:
            self.position = self._gaze.smooth(self._mouse, now)
        else:
            self._gaze.reset()
