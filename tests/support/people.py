"""For each input, a person who selects a cell using only that input and what is shown or heard."""

import math

from app.narrowing.plans import command_for
from input_devices.contract import OFF_BOARD, Look, Nudged, Pointed, Pressed

STEP = 0.025


def lit(rig):
    return next((light.cells for light in rig.aid.highlights if light.look in (Look.GROUP, Look.CURSOR)), frozenset())


def working_switches(rig):
    """Under a backup, the person turns to the switch that is still plugged in."""
    switches = rig.aid.inputs.switches.in_use
    if rig.aid.inputs.handover.cause is None:
        return switches
    return [switch for switch in switches if switch.contact not in rig.devices.unplugged] or switches


def set_switch(rig, down, number=0):
    _move(rig, working_switches(rig)[number], down)


def _move(rig, switch, down):
    if switch.kind == "gesture":
        rig.head.mouth = 0.1 * down
    elif switch.kind in ("key", "mouse"):
        rig.aid.contact(switch.contact, down)
    else:
        rig.devices.send(switch.contact, down, rig.clock.now)


def press(rig, number=0, seconds=STEP):
    _move(rig, switch := working_switches(rig)[number], True)
    rig.wait(seconds)
    _move(rig, switch, False)
    rig.wait(2 * STEP)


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
    return _until_selected(rig, lambda: (rig.aid.click(cell), rig.wait(STEP)))


def by_arrows(rig, cell):
    def act():
        here = next(iter(lit(rig)), None)
        same_row = here is not None and rig.aid.screen.cells[here].row == rig.aid.screen.cells[cell].row
        rig.aid.receive(Pressed(0) if here == cell else Nudged(0, 1) if same_row else Nudged(1, 0))
        rig.wait(STEP)

    return _until_selected(rig, act)


def _wait_for_the_caregiver(rig):
    """The tests open pages by clicking, which holds a dwell back."""
    while rig.aid.inputs.pointing.caregiver_has_it(rig.clock.now):
        rig.skip(1)


def by_pointing(rig, cell):
    """Dwell, an eye tracker, or the simulated headset."""
    _wait_for_the_caregiver(rig)
    rig.aid.receive(OFF_BOARD)
    rig.wait(STEP)
    rig.aid.receive(Pointed(*rig.aid.screen.cells[cell].box.centre))
    action = _until_selected(rig, lambda: rig.wait(STEP))
    rig.aid.receive(OFF_BOARD)
    return action


def steer(rig, x, y, speed=0.3):
    """One moment of turning the head towards a place, watching the pointer."""
    pointer, gains = rig.aid.inputs.pointing.head.pointer, rig.aid.inputs.settings.head
    if gains.mode == "joystick":
        rig.head.right, rig.head.down = (x - pointer.x) * 8 / gains.right, (y - pointer.y) * 8 / gains.down
    else:
        rig.head.right += (x - pointer.x) * speed / gains.right
        rig.head.down += (y - pointer.y) * speed / gains.down
    rig.wait(STEP)


def by_head(rig, cell):
    _wait_for_the_caregiver(rig)
    while rig.aid.inputs.pointing.head.centring is not None:
        rig.skip(1)

    def act():
        # A cell that the pointer was left on must be left first.
        steer(rig, *(centre if moved_away else (0.5, -0.1)), speed=0.8)
        pointer = rig.aid.inputs.pointing.head.pointer
        if pointer.y < -0.07:
            moved_away.append(True)
        arrived = math.dist((pointer.x, pointer.y), centre) < 0.02
        if rig.aid.inputs.settings.select_by == "switch" and arrived:
            press(rig, seconds=0.4)

    moved_away, centre = [], rig.aid.screen.cells[cell].box.centre
    return _until_selected(rig, act)


def by_one_switch(rig, cell):
    return _until_selected(
        rig, lambda: press(rig) if rig.aid.switchboard.asleep or cell in lit(rig) else rig.wait(STEP)
    )


def by_ear(rig, cell):
    """Presses only once the cell has been cued."""

    def act():
        heard = len(rig.cue_speaker.said)
        rig.wait(STEP)
        if rig.aid.switchboard.asleep or (cell in lit(rig) and len(rig.cue_speaker.said) == heard):
            press(rig)

    return _until_selected(rig, act)


def by_stepping(rig, cell):
    def act():
        on_an_item = rig.aid.switchboard.own._place >= 0
        rig.wait(STEP) if on_an_item and cell in lit(rig) else press(rig)

    return _until_selected(rig, act)


def by_holding(rig, cell):
    def act():
        set_switch(rig, True)
        rig.wait(STEP)
        rig.wait_until(lambda: cell in lit(rig) or not rig.aid.switchboard.own._held)
        set_switch(rig, False)
        rig.wait(3 * STEP)

    return _until_selected(rig, act)


def seconds_to_noon(rig, cell):
    return (1 - dict(rig.aid.highlights[0].hands)[cell]) % 1 * rig.aid.inputs.settings.clock_seconds


def by_clocks(rig, cell):
    def act():
        if not rig.aid.switchboard.asleep:
            rig.skip(seconds_to_noon(rig, cell) + 0.25)
        press(rig)

    return _until_selected(rig, act)


def by_two_switches(rig, cell):
    return _until_selected(rig, lambda: press(rig, 1 if cell in lit(rig) else 0))


def by_narrowing(rig, cell):
    return _until_selected(rig, lambda: press(rig, command_for(rig.aid.switchboard.own, cell)))


# The name of each way of selecting, the settings that it needs, and the person who uses it.
PEOPLE = {
    "click": ({"input": "mouse"}, by_click),
    "arrows": ({"input": "mouse"}, by_arrows),
    "dwell": ({"input": "dwell"}, by_pointing),
    "eye": ({"input": "eye"}, by_pointing),
    "head": ({"input": "head", "smoothing": 0, "dwell_seconds": 0.6}, by_head),
    "head-and-switch": ({"input": "head", "smoothing": 0, "select_by": "switch"}, by_head),
    "one-switch": ({"input": "one-switch"}, by_one_switch),
    "by-ear": ({"input": "one-switch", "scan_pattern": "groups", "cues": True}, by_ear),
    "stepping": ({"input": "one-switch", "scan_advance": "step", "scan_pattern": "linear"}, by_stepping),
    "holding": ({"input": "one-switch", "scan_advance": "hold", "scan_order": "likeliest"}, by_holding),
    "clocks": ({"input": "clocks"}, by_clocks),
    "two-switches": ({"input": "two-switches"}, by_two_switches),
    "narrowing": ({"input": "narrowing"}, by_narrowing),
    "fixed-narrowing": ({"input": "narrowing", "narrowing": {"tree": "fixed", "switches": 4}}, by_narrowing),
    "simulated": ({"input": "simulated"}, by_pointing),
}
# One way for each input, for the walks of single features.
EACH_INPUT = ("click", "dwell", "eye", "head", "one-switch", "clocks", "two-switches", "narrowing", "simulated")


def quick_settings(way):
    """The simulated headset is started apart, and leaves the mouse as the person's own input."""
    quick = {"scan_seconds": 0.2, "scan_first_extra": 0, "dwell_seconds": 0.3}
    return quick | ({} if way == "simulated" else PEOPLE[way][0])
