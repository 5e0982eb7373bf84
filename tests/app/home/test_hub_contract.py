"""What every hub must do. A new hub joins `HUBS`."""

import pytest

from app.home.contract import FULL, Kind
from app.home.virtual import VirtualApartment
from tests.support.rig import Clock

HUBS = [VirtualApartment]


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture(params=HUBS)
def hub(request, clock):
    return request.param(clock)


def test_devices_and_scenes_refer_to_things_that_exist(hub):
    devices = {device.id for device in hub.devices()}
    assert len(devices) == len(hub.devices())
    assert {device.room for device in hub.devices()} == {room.id for room in hub.rooms()}
    assert all(set(scene.levels) <= devices for scene in hub.scenes())


@pytest.mark.parametrize("level", [0, FULL])
def test_a_command_is_pending_then_confirmed_and_announced(hub, clock, level):
    for device in hub.devices():
        hub.command(device.id, level)
        assert hub.state(device.id).wanted == level
        clock.now += 5
        assert hub.poll() == [device.id]
        assert (hub.state(device.id).level, hub.state(device.id).wanted) == (level, None)
    assert hub.poll() == []


def test_the_virtual_apartment_has_every_kind_of_device(clock):
    assert {device.kind for device in VirtualApartment(clock).devices()} == set(Kind)
