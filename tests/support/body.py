"""A head before a camera, and switches on their cables, for the aid on a test's clock.

The real camera and the real devices are tested in tests/input_devices and tests/end_to_end.
"""

from input_devices.camera.sight import CameraState, Face, Measure, Preview, Sight
from input_devices.switches.contract import Edge

WIDTH = 200.0


class Head:
    """`right` and `down` are how far it has turned, in face widths; `mouth` is the gap between the lips."""

    is_recording, has_mesh = False, True

    def __init__(self, clock):
        self._clock, self._seen_at = clock, None
        self.right = self.down = self.mouth = 0.0
        self.state, self.visible, self.brightness = CameraState.WORKING, True, 0.5
        self.open = self.previewed = False

    def open_camera(self, source, models):
        self.open, self.source = True, source
        return self

    def poll(self):
        if self.state is not CameraState.WORKING or self._clock() == self._seen_at:
            return []
        self._seen_at = self._clock()
        measures = tuple(self.mouth * ("LIPS" in measure.name) for measure in Measure) * self.has_mesh
        face = Face(320 - self.right * WIDTH, 240 + self.down * WIDTH, WIDTH, measures) if self.visible else None
        preview = Preview(4, 3, bytes(range(0, 240, 20))) if self.previewed else None
        return [Sight(self._seen_at, (640, 480), face, self.brightness, preview)]

    def want_preview(self, wanted):
        self.previewed = wanted

    def follow_nearest(self):
        pass

    def close(self):
        self.open = False


class PluggedDevices:
    def __init__(self):
        self.unplugged, self.watched, self._everything, self._edges = set(), set(), False, []

    def send(self, contact, down, at):
        if contact not in self.unplugged and (self._everything or contact in self.watched):
            self._edges.append(Edge(contact, down, at))

    def watch(self, contacts, everything=False):
        self.watched, self._everything = set(contacts), everything

    def poll(self):
        edges, self._edges = self._edges, []
        return edges

    def present(self, contact):
        return contact not in self.unplugged

    def hears(self, contact):
        return True

    def expect_own(self, presses):
        pass

    def any_down(self):
        return False

    def serial_ports(self):
        return ["COM3"]

    def key_devices(self):
        return ["Switch box"]
