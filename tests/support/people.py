"""For each input, a person who selects a cell using only that input and what is lit."""

from input_devices.contract import OFF_BOARD, Look, Nudged, Pointed, Pressed


def _lit(rig):
    return next((light.cells for light in rig.aid.highlights if light.look in (Look.GROUP, Look.CURSOR)), frozenset())


def _press(rig, switch=0):
    rig.wait(0.1)
    rig.aid.receive(Pressed(switch))


def _until_selected(rig, act):
    """Repeat `act` until the aid has taken a selection, and return the action that it performed."""
    performed, perform = [], rig.aid.perform
    rig.aid.perform = lambda action: (performed.append(action), perform(action))
    deadline = rig.clock.now + 180
    try:
        while not performed:
            assert rig.clock.now < deadline, f"nothing can be selected on {rig.title}"
            act()
    finally:
        del rig.aid.perform
    return performed[0]


def by_click(rig, cell):
    return _until_selected(rig, lambda: (rig.aid.click(cell), rig.wait(0.025)))


def by_arrows(rig, cell):
    def act():
        here = next(iter(_lit(rig)), None)
        if here == cell:
            _press(rig)
        else:
            same_row = here is not None and rig.aid.screen.cells[here].row == rig.aid.screen.cells[cell].row
            rig.aid.receive(Nudged(0, 1) if same_row else Nudged(1, 0))
            rig.wait(0.025)

    return _until_selected(rig, act)


def by_pointing(rig, cell):
    """Dwell, or the simulated headset."""
    rig.aid.receive(OFF_BOARD)
    rig.aid.receive(Pointed(*rig.aid.screen.cells[cell].box.centre))
    action = _until_selected(rig, lambda: rig.wait(0.025))
    rig.aid.receive(OFF_BOARD)
    return action


def by_one_switch(rig, cell):
    def act():
        if not _lit(rig) or cell in _lit(rig):
            _press(rig)
        else:
            rig.wait(0.025)

    return _until_selected(rig, act)


def by_two_switches(rig, cell):
    return _until_selected(rig, lambda: _press(rig, 1 if cell in _lit(rig) else 0))


# The name of each way of selecting, the input that it needs, and the person who uses it.
PEOPLE = {
    "click": ("mouse", by_click),
    "arrows": ("mouse", by_arrows),
    "dwell": ("dwell", by_pointing),
    "one-switch": ("one-switch", by_one_switch),
    "two-switches": ("two-switches", by_two_switches),
    "simulated": ("simulated", by_pointing),
}
