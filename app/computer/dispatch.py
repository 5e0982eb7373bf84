"""Orders wait here until they can do no harm: the aid has no focus, is out of the way, and no switch is down."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace

from app.computer.frame import Frame, Shape
from app.computer.hands import Hands
from app.computer.orders import Order, Pixel
from input_devices.contract import Pointed
from input_devices.switches.contract import Devices

# So that each order is short, and the listeners hear its presses soon after they are announced.
_MOST_KEYS = 12
_LEAVING_SECONDS = 3.0
# Any later, an order would come as a surprise.
_STALE_SECONDS = 15.0


class Dispatch:
    def __init__(self, frame: Frame, devices: Devices) -> None:
        self._frame = frame
        self._devices = devices
        self._hands: Hands | None = None
        self._waiting: deque[Order] = deque()
        self._under_way: Order | None = None
        self._wanted_at = self._flowed_at = 0.0
        self._closed = False
        # The window must keep out of the pointer's way.
        self.hiding = False
        self.failed = False
        # The child has been ready since it was last wanted, and has not yet gone.
        self.working = False

    @property
    def idle(self) -> bool:
        return self._under_way is None and not self._waiting

    @property
    def moves_pointer(self) -> bool:
        return self._under_way is not None and bool(self._under_way.places)

    def tap(self, keys: Sequence[str], held: Sequence[str] = ()) -> None:
        named = tuple({" ": "space", "\n": "enter"}.get(key, key) for key in keys)
        for start in range(0, len(named), _MOST_KEYS):
            self._waiting.append(Order("keys", named[start : start + _MOST_KEYS], tuple(held)))

    def point(self, order: Order, *places: Pointed) -> None:
        """The places are in fractions of the screen."""
        self._waiting.append(replace(order, places=tuple(map(self._pixel, places))))

    def tick(self, wanted: bool, shape: Shape, guard: Order, now: float) -> list[str]:
        """Return the news of `Hands`."""
        if wanted:
            self._wanted_at = now
            if self._hands is None:
                self._hands, self._closed = Hands(), False
        if (hands := self._hands) is None:
            return self._drop()
        hands.guard = guard
        self.working |= hands.ready
        # The alarm must not be out of sight while a new child starts.
        self.hiding &= hands.ready
        ended, busy = hands.ended, hands.busy
        news = [hands.news.popleft() for _ in range(len(hands.news))]
        if self._under_way is not None and (ended or not busy):
            self._under_way, self.hiding = None, False
        if not self._waiting or busy or not hands.ready:
            self._flowed_at = now
        if ended or "lost" in news or now - self._flowed_at > _STALE_SECONDS:
            # What was to follow would make no sense, and might be a Delete or an Enter.
            news += self._drop()
        if ended:
            self._hands, self.working, self.failed = None, False, hands.failed
        elif not wanted and (self.idle or now - self._wanted_at > _LEAVING_SECONDS):
            self.close()
        elif not self._closed and self._under_way is None and self._waiting:
            self._send_next(hands, shape)
        return news

    def close(self) -> None:
        self._closed = True
        if self._hands is not None:
            self._hands.close()

    def _send_next(self, hands: Hands, shape: Shape) -> None:
        # A switch that is down would change the keys, or take them for itself.
        if not hands.ready or self._devices.any_down() or shape is Shape.USUAL:
            self.hiding = False
        elif self._frame.has_taken(shape):
            if shape is not Shape.HIDDEN and any(map(self._is_covered, self._waiting[0].places)):
                self.hiding = True
                return
            self._under_way = self._waiting.popleft()
            self._devices.expect_own(self._under_way.presses())
            hands.send(self._under_way)

    def _drop(self) -> list[str]:
        news, self.hiding = ["lost"] * bool(self._waiting), False
        self._waiting.clear()
        return news

    def _pixel(self, place: Pointed) -> Pixel:
        screen = self._frame.pixels
        x = min(max(place.x * screen.width, 0), screen.width - 1)
        y = min(max(place.y * screen.height, 0), screen.height - 1)
        return int(screen.left + x), int(screen.top + y)

    def _is_covered(self, pixel: Pixel) -> bool:
        screen = self._frame.pixels
        x, y = (pixel[0] - screen.left) / screen.width, (pixel[1] - screen.top) / screen.height
        return self._frame.area.grown(0.01, 0.01).contains(x, y)
