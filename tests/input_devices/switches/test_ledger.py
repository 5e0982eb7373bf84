from hypothesis import given
from hypothesis import strategies as st

from input_devices.switches.contract import Contact, Edge
from input_devices.switches.ledger import AWAY_SECONDS, ECHO_SECONDS, GRACE_SECONDS, Channel, Ledger, Unit

PAD, TWIN = Unit("pad", "Pad", 1), Unit("pad", "Pad", 2)
BUTTON = Contact("pad", "1", "Pad")
UP, DOWN = frozenset(), frozenset("1")


class Bench:
    def __init__(self):
        self.now = 0.0
        self.ledger, self.channel = Ledger(lambda: self.now), Channel("pad")
        self.ledger.watch([BUTTON], False, [self.channel])

    def report(self, held, then_wait=0.0):
        self.ledger.report(self.channel, held, self.now)
        self.now += then_wait
        return self.ledger.poll()


def test_present_until_known_to_be_absent():
    bench = Bench()
    assert bench.ledger.present(BUTTON)
    bench.report({})
    assert not bench.ledger.present(BUTTON)


def test_a_release_keeps_the_time_at_which_it_was_read():
    bench = Bench()
    bench.report({PAD: UP}, 1)
    assert bench.report({PAD: DOWN}, 1) == [Edge(BUTTON, True, 1)]
    assert bench.report({PAD: UP}, 1) == [Edge(BUTTON, False, 2)]


def test_a_release_just_before_the_unplugging_is_not_given():
    bench = Bench()
    bench.report({PAD: UP})
    bench.report({PAD: DOWN})
    assert bench.report({PAD: UP}, GRACE_SECONDS / 2) + bench.report({}, 1) == []


def test_a_press_that_is_cut_off_shows_as_absence_even_beside_a_twin():
    bench = Bench()
    bench.report({PAD: UP, TWIN: UP})
    bench.report({PAD: DOWN, TWIN: UP})
    assert bench.report({TWIN: UP}, AWAY_SECONDS / 2) == []
    assert not bench.ledger.present(BUTTON)
    bench.now += AWAY_SECONDS
    assert bench.ledger.present(BUTTON)


def test_a_reader_that_was_stopped_is_not_heard():
    bench = Bench()
    bench.report({PAD: UP})
    bench.ledger.watch([BUTTON], False, [Channel("pad")])
    assert bench.report({PAD: DOWN}, 1) == []


@given(
    st.lists(
        st.tuples(st.dictionaries(st.sampled_from([PAD, TWIN]), st.sampled_from([UP, DOWN])), st.floats(0, 0.4)),
        max_size=40,
    )
)
def test_a_caller_that_forgets_a_press_on_absence_is_never_misled(steps):
    bench, down, closings = Bench(), False, set()
    for held, wait in steps:
        before = bench.channel.held or {}
        if any(before.get(unit) == UP and names == DOWN for unit, names in held.items()):
            closings.add(bench.now)
        for edge in bench.report(held, wait):
            assert edge.down != down
            assert not edge.down or edge.at in closings
            down = edge.down
        down = down and bench.ledger.present(BUTTON)
    assert bench.report({}, 0) == []
    assert not bench.ledger.present(BUTTON)


def test_the_aids_own_presses_are_counted_off_and_one_that_never_comes_is_forgotten():
    bench, space, keys = Bench(), Contact("key", "space", "Switch box"), Unit("key")
    bench.ledger.watch([space], False, [channel := Channel("key")])
    bench.channel = channel

    def tap():
        return bench.report({keys: frozenset(["space"])}) + bench.report({keys: UP}, 1)

    assert not bench.ledger.hears(space)
    bench.report({keys: UP})
    assert bench.ledger.hears(space)
    bench.ledger.expect_own([Contact("key", "space"), Contact("key", "a"), Contact("key", "space")])
    assert [len(tap()) for _ in range(3)] == [0, 0, 2]
    bench.ledger.expect_own([Contact("key", "space")])
    bench.now += ECHO_SECONDS
    assert len(tap()) == 2
