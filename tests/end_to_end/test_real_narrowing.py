"""The real program, worked by four keys alone."""

from tests.support.desk import Desk

KEYS = {"1": "space", "2": "Return", "3": "3", "4": "4"}


def test_the_fixed_tree_is_typed_by_heart(x_server, sound_server, tmp_path):
    settings = {"input": "narrowing", "narrowing": {"tree": "fixed", "switches": 4}, "prior_strength": 0}
    with Desk(x_server, sound_server, tmp_path / "profile", **settings) as aid:

        def give(commands):
            x_server.xdotool("key", "--delay", 100, *(KEYS[command] for command in commands))

        aid.click("Keyboard")
        # The suggestions, when they come, start a selection afresh.
        aid.wait_for(lambda shown: shown["title"] == "Keyboard" and shown["cells"][0]["label"])
        give("132")
        aid.expect(message="H")
        give("421")
        aid.wait_for(lambda shown: shown["title"] == "Alarm")
