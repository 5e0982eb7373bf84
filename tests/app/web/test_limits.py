"""The parts that need no browser: levels of cells, addresses, and what the pipe may carry."""

import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.errors import UserError
from app.web import wire
from app.web.choosing import counted, digest, level
from app.web.settings import MOST_BOOKMARKS, MOST_USES, WebSettings, web_address

LINK = {"kind": "link", "name": "News", "areas": [[0, 0, 1, 1]]}


def selections_to_each(uses, slots, path=()):
    groups = level(uses, slots, path)
    assert len(groups) <= slots
    for place, group in enumerate(groups):
        yield from [(group[0], len(path) + 1)] if len(group) == 1 else selections_to_each(uses, slots, (*path, place))


@given(st.lists(st.integers(0, 4), max_size=80), st.sampled_from([3, 5, 6, 7, 9, 13, 33]))
def test_each_link_is_reached_once_on_any_grid(uses, slots):
    assert sorted(number for number, _ in selections_to_each(uses, slots)) == list(range(len(uses)))


@pytest.mark.parametrize("often", [0, 1, 1000])
def test_favourites_cost_less_and_a_thousand_links_still_take_two_levels(often):
    cost = dict(selections_to_each([0] * (1000 - often) + list(range(2, often + 2)), 33))
    assert max(cost.values()) == 2
    assert cost[999] == (1 if often else 2)


def test_the_links_longest_unused_are_forgotten():
    uses = {}
    for address in ("kept", "dropped", "kept", *map(str, range(MOST_USES - 1))):
        uses = counted(uses, address)
    assert uses[digest("kept")] == 2 and digest("dropped") not in uses


@pytest.mark.parametrize(
    ("typed", "address"),
    [(" example.org ", "https://example.org"), ("box:8123/a", "https://box:8123/a"), ("HTTP://a.b", "HTTP://a.b")],
)
def test_an_address_is_taken_as_people_type_it(typed, address):
    assert web_address(typed) == address


@pytest.mark.parametrize(
    "typed", ["", "file:///a", "javascript:go()", "two words", "http://[", "a:99999", "me:x@a.b", "https://me:x@a.b"]
)
def test_anything_else_is_refused(typed):
    with pytest.raises(UserError):
        web_address(typed)


def test_the_bookmarks_have_a_limit():
    full = WebSettings(bookmarks=[{"name": "a", "address": f"a.b/{number}"} for number in range(MOST_BOOKMARKS)])
    assert full.with_bookmark("New  name", "a.b/0")[0].name == "New name"
    with pytest.raises(UserError, match="full"):
        full.with_bookmark("One more", "a.b/more")


def carried(content, *size):
    pipe = io.BytesIO()
    wire.write(pipe, content if isinstance(content, bytes) else json.dumps(content).encode(), *size)
    pipe.seek(0)
    return wire.read(pipe)


def test_a_page_s_words_become_one_plain_line():
    assert carried({"report": "status", "title": "a\n\u202e b\0"}).title == "a b"


@pytest.mark.parametrize(
    "sent",
    [
        (bytes(8), 1, 1),
        (bytes(4 * 1601), 1601, 1),
        (b"", 1, 0),
        (b" " * 4_000_001,),
        (b"[" * 100_000,),
        ({"report": "status", "title": "a" * 201},),
        ({"report": "targets", "targets": [LINK] * 1501},),
        ({"report": "targets", "targets": [LINK | {"areas": [[0, 0, float("nan"), 1]]}]},),
        ({"report": "alarm"},),
    ],
    ids=lambda sent: str(sent)[:20],
)
def test_what_is_past_the_limits_is_refused(sent):
    with pytest.raises(ValueError, match=r"too large|validation error"):
        carried(*sent)
