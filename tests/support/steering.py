"""A simulated person in the real window, who steers to the cell under the mouse."""

ROUTE = (
    ("Continue", {"title": "Home"}),
    ("Keyboard", {"title": "Keyboard"}),
    ("h", {"message": "H"}),
    ("i", {"message": "Hi"}),
    ("Speak", {"notice": "Said: “Hi”"}),
    ("Back", {"title": "Home"}),
    ("My rooms", {"title": "My rooms"}),
    ("Bedroom", {"title": "Bedroom"}),
)


def say_hi_and_turn_off_the_light(desk):
    """From the last page of a calibration."""
    for label, then in ROUTE:
        desk.point_at(label)
        desk.expect(300, **then)
        desk.point_away()
    desk.expect_detail("Light", "On")
    desk.point_at("Light")
    desk.expect_detail("Light", "Off")
